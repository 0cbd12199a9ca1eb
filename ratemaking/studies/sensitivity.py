"""What matters: the indication against each selection, and against any two."""

from typing import Annotated, Any

from pydantic import Field

from ratemaking.declarations.lever import Lever, Value
from ratemaking.errors import Refusal
from ratemaking.studies.levers import lever_named, levers_of
from ratemaking.studies.study import Document, Finding, Findings, Options, Progress, Study, Trial, attempt, watched

MOST_VALUES = 40

LeverId = Annotated[str, Field(max_length=300, description="An `id` from the filing's list of levers.")]


class Setting(Trial):
    value: Value
    text: str


class Swing(Finding):
    """Of the values tried, `low` and `high` give the lowest and highest indication, on either side of the filing's."""

    selection: str
    label: str
    current: str
    low: Setting | None
    high: Setting | None
    swing: float
    detached: bool = Field(description="Whether it changes the method too. Then it swings from `low` to `high` only.")
    tried: list[Setting]


class Tornado(Findings):
    indicated: float
    swings: list[Swing] = Field(description="The widest first.")


class TornadoOptions(Options):
    only: list[LeverId] | None = Field(None, min_length=1, max_length=200, description="By default, all.")


def setting(document: Document, lever: Lever, value: Value) -> Setting:
    return Setting(**dict(attempt(document, lever.edits(value))), value=value, text=lever.text(value))


def lever_notes(*levers: Lever) -> list[str]:
    return list(dict.fromkeys(lever.note for lever in levers if lever.note))


class TornadoStudy(Study[Tornado]):
    def __init__(self, document: Document, options: TornadoOptions) -> None:
        super().__init__(document)
        levers = levers_of(self.workings)
        asked = [lever_named(levers, id, "only") for id in options.only or levers]
        self.levers = {each.id: each for lever in asked for each in lever.members or [lever] if each.trials}
        self.tasks = [(lever, value) for lever in self.levers.values() for value in lever.trials]
        self.bound(len(self.tasks), "Name fewer selections.")

    def shares(self) -> list[Any]:
        return self.spans(len(self.tasks)) or [[0, 0]]

    def run(self, share: Any, progress: Progress) -> Any:
        return [setting(self.document, *task).model_dump() for task in watched(self.tasks[slice(*share)], progress)]

    def combine(self, parts: list[Any]) -> Tornado:
        found = (Setting(**each) for part in parts for each in part)
        swings = [self._swing(lever, [next(found) for _ in lever.trials]) for lever in self.levers.values()]
        swings.sort(key=lambda swing: -swing.swing)
        return Tornado(indicated=self.indicated, swings=swings, notes=lever_notes(*self.levers.values()))

    def _swing(self, lever: Lever, tried: list[Setting]) -> Swing:
        ranked = sorted((each.factor, place) for place, each in enumerate(tried) if each.factor is not None)
        detached = lever.detached and len(ranked) > 1
        factors = [factor for factor, _ in ranked] + [self.indicated] * (not detached)
        return Swing(
            selection=lever.id,
            label=lever.label,
            current=lever.text(lever.current),
            low=tried[ranked[0][1]] if detached or min(factors) < self.indicated else None,
            high=tried[ranked[-1][1]] if detached or max(factors) > self.indicated else None,
            swing=max(factors) - min(factors),
            detached=detached,
            tried=tried,
        )


class AxisOptions(Options):
    selection: LeverId
    values: list[Value] | None = Field(
        None, min_length=1, max_length=MOST_VALUES, description="By default, the lever's own."
    )


class GridOptions(Options):
    rows: AxisOptions
    columns: AxisOptions


class Axis(Finding):
    selection: str
    label: str
    values: list[Value]
    texts: list[str]
    current: int | None = Field(description="The place of the value that is now selected.")


class Grid(Findings):
    indicated: float
    rows: Axis
    columns: Axis
    cells: list[list[Trial]]


class GridStudy(Study[Grid]):
    def __init__(self, document: Document, options: GridOptions) -> None:
        super().__init__(document)
        levers = levers_of(self.workings)
        self.down, self.rows = _axis(levers, options.rows, "rows")
        self.across, self.columns = _axis(levers, options.columns, "columns")
        if self.down.paths & self.across.paths:
            raise Refusal.at("columns.selection", "The rows and the columns move the same selection. Choose another.")
        self.tasks = [(row, column) for row in self.rows.values for column in self.columns.values]
        self.bound(len(self.tasks), "Use fewer values.")

    def shares(self) -> list[Any]:
        return self.spans(len(self.tasks))

    def run(self, share: Any, progress: Progress) -> Any:
        return [
            attempt(self.document, self.down.edits(row) + self.across.edits(column)).model_dump()
            for row, column in watched(self.tasks[slice(*share)], progress)
        ]

    def combine(self, parts: list[Any]) -> Grid:
        found = (Trial(**each) for part in parts for each in part)
        cells = [[next(found) for _ in self.columns.values] for _ in self.rows.values]
        notes = lever_notes(self.down, self.across)
        return Grid(indicated=self.indicated, rows=self.rows, columns=self.columns, cells=cells, notes=notes)


def _axis(levers: dict[str, Lever], options: AxisOptions, path: str) -> tuple[Lever, Axis]:
    lever = lever_named(levers, options.selection, f"{path}.selection")
    values = list(dict.fromkeys(lever.checked(value, f"{path}.values") for value in options.values or lever.values))
    # Typing the value that was fitted is still another selection.
    current = values.index(lever.current) if lever.current in values and not (lever.bounds and lever.note) else None
    texts = [lever.text(value) for value in values]
    return lever, Axis(selection=lever.id, label=lever.label, values=values, texts=texts, current=current)
