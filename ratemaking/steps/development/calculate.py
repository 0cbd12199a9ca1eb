"""A triangle's amounts, its link ratios, and the chosen average of each step."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import isnan
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Literal

from ratemaking.document.data import Coverage
from ratemaking.document.fields import KINDS, Kind
from ratemaking.errors import Problem, Refusal, for_each, refuse
from ratemaking.figures.expression import ONE, Figure
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line, Owner
from ratemaking.steps.context import Context, CoverageContext, coverage_owner, to_decimals
from ratemaking.steps.development.averages import BY_NAME, Average, Links
from ratemaking.steps.kept import Keeper
from ratemaking.steps.workings import Workings
from ratemaking.wording import agreeing, joined, listed, numbered

if TYPE_CHECKING:
    from ratemaking.document.selections import DevelopmentSelections
    from ratemaking.steps.tail.fit import FittedCurve

MOST_FLAGGED = 10
_value = attrgetter("value")
EXCLUSIONS = ("excluded", "excluded_diagonals")
_AVERAGED_PARTS = ("given", "decimals", "amounts", "empty_years", "width", "reports", "ratios", "links", "averages")

AMOUNT = Line("triangle", "amount.{year}.{report}", "{name} losses, {year}, report {report}", "dollars")
LINK_RATIO = Line("triangle", "link.{year}.{step}", "{name} link ratio, {year}, step {step}", shaped_by=EXCLUSIONS)
AVERAGE = Line(
    "triangle",
    "average.{step}",
    "{name} {how} average, step {step}",
    shaped_by=("average", "years", "drop_high", "drop_low", *EXCLUSIONS),
)


# By year and report.
Cells = dict[int, dict[int, Figure]]


def triangle_owner(coverage: Coverage, kind: Kind) -> Owner:
    its = coverage_owner(coverage)
    return Owner(f"{its.id}.{kind}", f"{its.name} {kind}", f"{its.path}.development.{kind}", its.id)


@dataclass(slots=True)
class Triangle:
    """One triangle on its way to ultimate. `amounts` are by year and report, `ratios` by year and step.

    `width` is its last report. `reports` is the last that needs a factor: years with no losses add none.
    `given` says what the data has in place of the amounts' own development. Factors are rounded to any `decimals`.
    The tail step fills `curve`, `selected` and `to_ultimate`.
    """

    coverage: CoverageContext
    kind: Kind
    figures: Ledger
    selections: "DevelopmentSelections"
    given: Literal["link_ratios", "to_ultimate"] | None = None
    decimals: int | None = None
    amounts: dict[int, dict[int, Figure]] = field(default_factory=dict)
    empty_years: list[int] = field(default_factory=list)
    width: int = 0
    reports: int = 0
    ratios: dict[int, dict[int, Figure]] = field(default_factory=dict)
    links: dict[int, Links] = field(default_factory=dict)
    averages: dict[int, Figure] = field(default_factory=dict)
    curve: "FittedCurve | None" = None
    selected: dict[int, Figure] = field(default_factory=dict)
    to_ultimate: dict[int, Figure] = field(default_factory=dict)
    reaches_page_one: bool = True

    @property
    def id(self) -> str:
        return self.figures.owner.id

    @property
    def name(self) -> str:
        return self.figures.owner.name

    @property
    def title(self) -> str:
        return f"{self.coverage.name} {self.kind.title()}"

    @property
    def path(self) -> str:
        return self.figures.owner.path

    @property
    def data_path(self) -> str:
        return f"{self.coverage.data_path}.triangles.{self.kind}"

    @property
    def given_path(self) -> str:
        return f"{self.coverage.data_path}.{self.given}.{self.kind}"

    @property
    def average(self) -> Average:
        chosen = self.selections
        how = Average(chosen.average, chosen.years, chosen.drop_high, chosen.drop_low)
        return how.without_volume if self.given else how

    @property
    def step_averages(self) -> dict[int, Average]:
        """The steps that take another average than the triangle's."""
        chosen = {step: BY_NAME[name] for step, name in sorted(self.selections.step_averages.items())}
        usable = {step: how.without_volume if self.given else how for step, how in chosen.items()}
        return {step: how for step, how in usable.items() if step in self.links and how != self.average}

    @property
    def steps_by_average(self) -> dict[Average, list[int]]:
        """Each average in use, with the steps that take it."""
        if not self.selections.step_averages:
            return {self.average: list(self.links)}
        usual = self.average
        others = self.step_averages
        steps: dict[Average, list[int]] = {}
        for step in self.links:
            steps.setdefault(others.get(step, usual), []).append(step)
        return steps

    @property
    def average_title(self) -> str:
        return "Averages by step" if self.step_averages else self.average.title

    @property
    def average_note(self) -> str:
        """Which average each step takes."""
        if not self.step_averages:
            return f"The average is the {self.average.name}."
        parts = [f"the {how.name} at {numbered('step', steps)}" for how, steps in self.steps_by_average.items()]
        return f"The average is {'; '.join(parts)}."

    def latest(self, year: int) -> tuple[int, Figure]:
        """A year's latest report, and its amount."""
        return next(reversed(self.amounts[year].items()))

    def warn(self, path: str, message: str) -> None:
        self.figures.sheet.warn(path, message)


def average_link_ratios(workings: Workings) -> None:
    """Each link ratio is the later amount ÷ the earlier; each step takes the chosen average. Friedland, chapter 7."""
    context = workings.context
    wanted = [(each, kind) for each in context.all_coverages for kind in KINDS if kind in (each.data.triangles or {})]
    restated = {each.coverage.id: each.developed for each in workings.restatements}

    def averaged(pair: tuple[CoverageContext, Kind]) -> Triangle:
        coverage, kind = pair
        amounts = restated.get(coverage.id, {}).get(kind)
        if workings.keeper is None or amounts is not None:
            return averaged_triangle(context, coverage, kind, amounts)
        return _kept_or_averaged(workings.keeper, context, coverage, kind)

    workings.triangles = for_each(averaged, wanted)
    workings.worked.update({triangle.path: triangle for triangle in workings.triangles})


def averaged_triangle(
    context: Context, coverage: CoverageContext, kind: Kind, amounts: Cells | None = None
) -> Triangle:
    """One triangle, as far as its averages. Its `amounts` are those of the data, unless an earlier step gives them."""
    figures = context.ledger(triangle_owner(coverage.data, kind))
    triangle = Triangle(coverage, kind, figures, coverage.selections.of_triangle(kind))
    if amounts is None:
        amounts = read_cells(figures, AMOUNT, (coverage.data.triangles or {})[kind], triangle.data_path)
    triangle.amounts = amounts
    if kind in coverage.data.link_ratios:
        triangle.given = "link_ratios"
    if kind in coverage.data.to_ultimate:
        triangle.given = "to_ultimate"
    take_averages(context, triangle)
    return triangle


def _kept_or_averaged(keeper: Keeper, context: Context, coverage: CoverageContext, kind: Kind) -> Triangle:
    data = coverage.data
    owner = triangle_owner(data, kind)
    chosen = coverage.selections.of_triangle(kind)
    sources = (
        owner,
        coverage.data_path,
        (data.triangles or {})[kind],
        data.link_ratios.get(kind),
        data.to_ultimate.get(kind),
        # The averages do not depend on the cutoff, whose slider is moved so often.
        vars(chosen) | {"curve": chosen.curve and vars(chosen.curve) | {"cutoff": None}},
        context.calendar,
        context.selections.factor_decimals,
        context.sheet.rounded,
        context.sheet.assumed,
    )

    def parts() -> dict[str, Any]:
        averaged = averaged_triangle(context, coverage, kind)
        return {name: getattr(averaged, name) for name in _AVERAGED_PARTS}

    kept = keeper.reuse_or(parts, owner.id, sources)
    return Triangle(coverage, kind, context.ledger(owner), chosen, **kept)


def take_averages(context: Context, triangle: Triangle) -> None:
    """From its amounts, or from the link ratios that are given."""
    triangle.decimals = context.selections.factor_decimals
    _measure(triangle)
    if triangle.given == "to_ultimate":
        return
    if triangle.given:
        _take_link_ratios(context, triangle)
    else:
        _link(context, triangle)
    refuse(_misplaced_exclusions(context, triangle))
    _average(triangle)


def read_cells(figures: Ledger, line: Line, rows: Mapping[int, Sequence[float | None]], path: str) -> Cells:
    """A year with nothing in it is left out."""
    by_year = {year: figures.given_row(line, row, f"{path}.{year}", year) for year, row in sorted(rows.items())}
    return {year: cells for year, cells in by_year.items() if cells}


def _measure(triangle: Triangle) -> None:
    for year, cells in triangle.amounts.items():
        if not any(map(_value, cells.values())):
            triangle.empty_years.append(year)
    if not triangle.amounts:
        raise Refusal.at(triangle.data_path, f"{triangle.name} triangle: it has no amounts yet.")
    triangle.width = max(map(max, triangle.amounts.values()))
    if triangle.given:
        return
    triangle.reports = _last_report_in_use(triangle)
    if triangle.reports < triangle.width:
        chosen = triangle.selections
        remedy = "" if chosen.tail or chosen.bondy or chosen.curve else " Type a tail for any development after that."
        triangle.warn(
            f"{triangle.path}.tail",
            f"{triangle.name}: only years with no losses ({listed(triangle.empty_years)}) reach "
            f"{numbered('step', range(triangle.reports, triangle.width))}, so the triangle ends at report "
            f"{triangle.reports}.{remedy}",
        )


def _last_report_in_use(triangle: Triangle) -> int:
    """That of the years with losses, and beyond it any step that the actuary has given a factor."""
    chosen = triangle.selections
    with_losses = [max(cells) for year, cells in triangle.amounts.items() if year not in triangle.empty_years]
    typed = [step + 1 for step in chosen.factors if step < triangle.width]
    last = max([*with_losses, *typed]) if with_losses else triangle.width
    if chosen.curve and chosen.curve.gives != "tail" and chosen.curve.from_step <= last:
        return triangle.width
    return last


def _link(context: Context, triangle: Triangle) -> None:
    chosen = triangle.selections
    all_links = triangle.links = {step: Links([], [], [], []) for step in range(1, triangle.reports)}
    last = triangle.reports
    diagonals = chosen.excluded_diagonals
    undefined = []
    for year, cells in triangle.amounts.items():
        formulas = {step: cells[step + 1] / cell for step, cell in cells.items() if step + 1 in cells and step < last}
        ratios = triangle.ratios[year] = triangle.figures.put_each(LINK_RATIO, formulas, year)
        excluded = chosen.excluded.get(year, ())
        for step, ratio in ratios.items():
            if step in excluded or (diagonals and context.calendar.diagonal(year, step) in diagonals):
                ratio.mark = "excluded"
                continue
            links = all_links[step]
            links.ratios.append(ratio)
            links.before.append(cells[step])
            links.after.append(cells[step + 1])
            if isnan(ratio.value):
                ratio.mark = "undefined"
                undefined.append((year, step))
            else:
                links.defined.append(ratio)
    _flag_undefined(triangle, [(year, step) for year, step in undefined if year not in triangle.empty_years])


def _take_link_ratios(context: Context, triangle: Triangle) -> None:
    """The steps are those of the ratios. A year that is older than they reach takes the tail alone."""
    chosen = triangle.selections
    for year, row in sorted(triangle.coverage.data.link_ratios[triangle.kind].items()):
        ratios = triangle.figures.given_row(LINK_RATIO, row, f"{triangle.given_path}.{year}", year)
        if ratios:
            triangle.ratios[year] = ratios
    if not triangle.ratios:
        raise Refusal.at(triangle.given_path, f"{triangle.name}: it has no link ratios yet.")
    given = [ratio for ratios in triangle.ratios.values() for ratio in ratios.values()]
    refuse(Problem(ratio.path, f"{ratio.label}: it must be above zero.") for ratio in given if ratio.value <= 0)
    triangle.reports = max([*(ratio.key("step") for ratio in given), *chosen.factors]) + 1
    triangle.links = {step: Links([], [], [], []) for step in range(1, triangle.reports)}
    for year, ratios in triangle.ratios.items():
        for step, ratio in ratios.items():
            diagonal = context.calendar.diagonal(year, step)
            if step in chosen.excluded.get(year, ()) or diagonal in chosen.excluded_diagonals:
                ratio.mark = "excluded"
                continue
            links = triangle.links[step]
            links.ratios.append(ratio)
            links.defined.append(ratio)
            links.before.append(ONE)
            links.after.append(ratio)
    kinds = {f"step_averages.{step}": BY_NAME[name].kind for step, name in chosen.step_averages.items()}
    by_volume = [key for key, kind in {"average": chosen.average, **kinds}.items() if kind == "volume"]
    if by_volume:
        said = "link ratios that are given have no amounts to weight them, so the simple average is used."
        triangle.warn(f"{triangle.path}.{by_volume[0]}", f"{triangle.name}: {said}")
    if triangle.width > triangle.reports:
        said = f"the link ratios end at report {triangle.reports}, so years past it take the whole tail."
        triangle.warn(triangle.given_path, f"{triangle.name}: {said}")


def _flag_undefined(triangle: Triangle, undefined: list[tuple[int, int]]) -> None:
    for year, step in undefined[:MOST_FLAGGED]:
        triangle.warn(
            triangle.amounts[year][step].path or triangle.data_path,
            f"{triangle.name}, {year}: the link ratio of step {step} is undefined, because report {step} "
            "is zero. Only a volume average counts its amounts.",
        )
    more = undefined[MOST_FLAGGED:]
    if more:
        said = f"{len(more)} more link ratios are undefined, in {listed(year for year, _ in more)}."
        triangle.warn(triangle.data_path, f"{triangle.name}: {said}")


def _misplaced_exclusions(context: Context, triangle: Triangle) -> Iterator[Problem]:
    chosen = triangle.selections
    for step, links in triangle.links.items():
        if links.ratios or step in chosen.factors:
            continue
        years = [year for year, ratios in triangle.ratios.items() if step in ratios]
        if years:
            one_by_one = any(step in chosen.excluded.get(year, ()) for year in years)
            yield Problem(
                f"{triangle.path}.{'excluded' if one_by_one else 'excluded_diagonals'}",
                f"{triangle.name}: every link ratio of step {step} is excluded ({listed(years)}). "
                "Keep one, or type a factor for the step.",
            )
    for year, steps in chosen.excluded.items():
        for step in steps:
            if step not in triangle.ratios.get(year, ()):
                path = f"{triangle.path}.excluded.{year}"
                message = f"{triangle.name}: step {step} of {year} is excluded, but has no link ratio."
                if year in triangle.amounts and step < triangle.width:
                    triangle.warn(path, message)
                else:
                    yield Problem(path, message)
    if chosen.excluded_diagonals:
        pairs = [(year, step) for year, cells in triangle.amounts.items() for step in cells if step + 1 in cells]
        if triangle.given:
            pairs = [(year, step) for year, ratios in triangle.ratios.items() for step in ratios]
        unknown = set(chosen.excluded_diagonals) - {context.calendar.diagonal(*pair) for pair in pairs}
        for diagonal in sorted(unknown):
            message = f"{triangle.name}: the {diagonal} diagonal is excluded, but has no link ratios."
            yield Problem(f"{triangle.path}.excluded_diagonals", message)


def _average(triangle: Triangle) -> None:
    averages: dict[int, Figure] = {}
    for how, steps in triangle.steps_by_average.items():
        formulas = how.of({step: triangle.links[step] for step in steps})
        averages |= triangle.figures.put_each(AVERAGE, formulas, how=how.name)
        if how.drop_high or how.drop_low:
            for step in steps:
                _mark_dropped(how, triangle.links[step], averages[step])
    triangle.averages = dict(sorted(averages.items())) if triangle.selections.step_averages else averages
    for average in averages.values() if triangle.decimals else ():
        to_decimals(average, triangle.decimals)
    blank = [step for step, each in triangle.averages.items() if each.blank and step not in triangle.selections.factors]
    if blank:
        refuse(_without_logarithms(triangle, blank))
        said = f"{numbered('step', blank)} {agreeing(blank, 'has', 'have')} no usable link ratio to average."
        triangle.warn(triangle.data_path, f"{triangle.name}: {said}")


def _mark_dropped(how: Average, links: Links, average: Figure) -> None:
    window = how.window(links)
    for place in how.dropped(window):
        window[place].mark = "dropped"
        # A simple average finds its own extremes, by rank.
        if how.kind != "simple":
            average.fixed = "which ratios are dropped as high or low"


def _without_logarithms(triangle: Triangle, blank: list[int]) -> Iterator[Problem]:
    others = triangle.step_averages
    choices = [("average", triangle.average, [step for step in blank if step not in others])]
    choices += [(f"step_averages.{step}", others[step], [step]) for step in blank if step in others]
    for key, how, steps in choices:
        windows = (how.window(triangle.links[step]) for step in steps if how.kind == "geometric")
        unusable = [ratio for window in windows for ratio in window if ratio.value <= 0 and not ratio.mark]
        if unusable:
            ratios = joined(f"of {ratio.year}, step {ratio.key('step')}, is {ratio.text}" for ratio in unusable)
            yield Problem(
                f"{triangle.path}.{key}",
                f"{triangle.name}: a geometric average takes logarithms, and the link ratio {ratios}. "
                f"Exclude {agreeing(unusable, 'it', 'them')}, or choose another average.",
            )
