"""The Data tab's grids: which place in the document each cell stands for."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from frontend.workbench.structure import CLAIM_STATUSES, Document, all_years, mapping_at, rows_at, source_of, years_in
from ratemaking.declarations.controls import Unit
from ratemaking.document.fields import KINDS, LAST_CUTOFF, MOST_REPORTS
from ratemaking.document.paths import get_path

APPLIES = {"new_policies": "New policies", "all_in_force": "All in force"}


class GridColumn(NamedTuple):
    """`path` has `{}` for the row: its year or its index. `@YEAR` stands for that year's row of `data.years`.

    A row that is in `elsewhere` has that path instead.
    """

    heading: str
    kind: Unit
    path: str
    choices: dict[str, str] | None = None
    elsewhere: Mapping[int, str] | None = None

    def at(self, row: int) -> str:
        return self.elsewhere[row] if self.elsewhere and row in self.elsewhere else self.path.format(row)

    def chosen_by(self, text: str) -> str | None:
        """The choice with this title. Other text is kept, to be refused at its cell."""
        keys = {title.lower(): key for key, title in (self.choices or {}).items()}
        return keys.get(text.lower(), text or None)


def year_rows(document: Document) -> dict[str, int]:
    return {str(row.get("year")): index for index, row in enumerate(rows_at(document, "data.years"))}


def place_of(address: str, rows: Mapping[str, int]) -> str:
    """A cell's path, with its `@YEAR` looked up in the document's `year_rows`."""
    if not address.startswith("data.years.@"):
        return address
    year, _, key = address.removeprefix("data.years.@").partition(".")
    return f"data.years.{rows.get(year)}.{key}"


@dataclass(slots=True)
class Grid:
    """`shape` is `years`, `triangle`, `latest`, `factors`, `reports` or `list`. `widths` limits how many cells of a
    row can be typed in. `labels` name the rows that their keys do not. A list may end in a `spare` row, to type in.

    A triangle has its `amounts` by year and column, and may have the age in months at its first report.
    One `of_steps` holds link ratios.
    """

    path: str
    title: str
    shape: str
    rows: list[int]
    columns: list[GridColumn]
    widths: dict[int, int] = field(default_factory=dict)
    amounts: dict[int, dict[int, float]] = field(default_factory=dict)
    first_age: int | None = None
    of_steps: bool = False
    labels: dict[int, str] = field(default_factory=dict)
    spare: bool = False

    def column(self, index: int) -> GridColumn | None:
        if self.shape == "triangle" and index < MOST_REPORTS:
            return self.report(index)
        return self.columns[index] if index < len(self.columns) else None

    def width(self, row: int) -> int:
        return self.widths.get(row, len(self.columns))

    def report(self, index: int) -> GridColumn:
        path = f"{self.path}.{{}}.{index}"
        if self.of_steps:
            return GridColumn(f"{self.age(index)}-{self.age(index + 1)}", "ratio", path)
        return GridColumn(str(self.age(index)), "amount", path)

    def age(self, index: int) -> int:
        return self.first_age + 12 * index if self.first_age else index + 1


def coverage_name(coverage: dict[str, object]) -> str:
    return str(coverage.get("name") or coverage.get("id"))


def experience_grid(document: Document) -> Grid:
    coverages = rows_at(document, "data.coverages")
    columns = [
        GridColumn("Premium", "amount", "data.years.@{}.premium"),
        GridColumn("On-Level Factor", "ratio", "data.years.@{}.on_level_factor"),
        *(
            GridColumn(f"{coverage_name(coverage)} Loss Ratio", "ratio", f"data.coverages.{index}.loss_ratios.{{}}")
            for index, coverage in enumerate(coverages)
            if source_of(coverage) == "loss_ratios"
        ),
        GridColumn("Claim Frequency", "ratio", "data.years.@{}.claim_frequency"),
        GridColumn("Normalized Frequency", "ratio", "data.years.@{}.normalized_frequency"),
        GridColumn("Claim Count", "amount", "data.years.@{}.claim_count"),
        GridColumn("Exposure", "amount", "data.years.@{}.exposure"),
    ]
    return Grid("data.years", "Experience", "years", all_years(document), columns)


def triangles_of(document: Document) -> list[tuple[str, str]]:
    """Each triangle's coverage, by its path, and its kind."""
    return [
        (f"data.coverages.{index}", kind)
        for index, coverage in enumerate(rows_at(document, "data.coverages"))
        for kind in KINDS
        if source_of(coverage) in (kind, "both")
    ]


def triangle_grids(document: Document, wanted: Callable[[str], bool] = lambda path: True) -> list[Grid]:
    """Of the triangles whose paths are `wanted`."""
    return [
        grid
        for path, kind in triangles_of(document)
        if wanted(f"{path}.triangles.{kind}")
        for grid in _grids_of_kind(document, path, kind)
    ]


def _grids_of_kind(document: Document, path: str, kind: str) -> list[Grid]:
    """A triangle, and any link ratios or factors to ultimate that develop it."""
    name = f"{coverage_name(mapping_at(document, path))} {kind.title()}"
    amounts = _triangle_grid(document, f"{path}.triangles.{kind}", f"{name} Losses, Cumulative")
    ratios = f"{path}.link_ratios.{kind}"
    factors = f"{path}.to_ultimate.{kind}"
    has_ratios = get_path(document, ratios) is not None
    has_factors = get_path(document, factors) is not None
    latest = max(amounts.rows, default=0)
    is_one_diagonal = all(year + index == latest for year, cells in amounts.amounts.items() for index in cells)
    if (has_ratios or has_factors) and is_one_diagonal:
        amounts = latest_grid(amounts.path, f"{name} Losses, Latest", amounts.rows, factors if has_factors else "")
        age = get_path(document, "data.first_report_months")
        for year in amounts.rows:
            back = latest - year
            amounts.labels[year] = (
                f"{year}, {age + 12 * back} months" if type(age) is int else f"{year}, report {back + 1}"
            )
    found = [amounts]
    if has_ratios:
        found.append(_link_ratio_grid(document, ratios, f"{name} Link Ratios"))
    if has_factors:
        given = [int(key) for key in mapping_at(document, factors) if key.isdecimal() and len(key) < 4]
        if amounts.shape != "latest" or max(given, default=0) > len(amounts.rows):
            count = min(max([*given, len(amounts.rows)]) + 1, LAST_CUTOFF)
            column = GridColumn("Factor to Ultimate", "ratio", f"{factors}.{{}}")
            found.append(Grid(factors, f"{name} Factors to Ultimate", "reports", list(range(1, count + 1)), [column]))
            if amounts.shape == "latest":
                del amounts.columns[1:]
    return found


def latest_grid(path: str, title: str, years: list[int], factors: str) -> Grid:
    """The latest diagonal as a column, on which the last year is at its first report."""
    reports = {year: years[-1] - year + 1 for year in years}
    cells = {year: f"{path}.{year}.{report - 1}" for year, report in reports.items()}
    columns = [GridColumn("Amount", "amount", "", elsewhere=cells)]
    if factors:
        cells = {year: f"{factors}.{report}" for year, report in reports.items()}
        columns.append(GridColumn("Factor to Ultimate", "ratio", factors, elsewhere=cells))
    return Grid(path, title, "latest", years, columns)


def _link_ratio_grid(document: Document, path: str, title: str) -> Grid:
    """Its years are its own, and may go back further than the filing's."""
    known = years_in(mapping_at(document, path)) | set(all_years(document)[:-1])
    years = list(range(min(known), max(known) + 1)) if known else []
    grid = _triangle_grid(document, path, title, years)
    grid.title = title
    grid.of_steps = True
    grid.columns = [grid.report(index) for index in range(len(grid.columns))]
    return grid


def claim_count_grids(document: Document) -> list[Grid]:
    return [
        _triangle_grid(document, f"data.claim_counts.{status}", f"{status.title()} Claims")
        for status in CLAIM_STATUSES
        if status in mapping_at(document, "data.claim_counts")
    ]


def _triangle_grid(document: Document, path: str, name: str, own_years: list[int] | None = None) -> Grid:
    years = all_years(document) if own_years is None else own_years
    table = mapping_at(document, path)
    rows = {year: table[str(year)] for year in years_in(table) if isinstance(table[str(year)], list)}
    age = get_path(document, "data.first_report_months")
    first_age = age if type(age) is int and age > 0 else None
    title = f"{name}, by {'Age in Months' if first_age else 'Report'}"
    grid = Grid(path, title, "triangle", years, [], first_age=first_age)
    # There is always room for one more diagonal, and one more report.
    diagonal = max([year + len(row) for year, row in rows.items()] + years[-1:], default=0)
    most = min(max(map(len, rows.values()), default=len(years) - 1) + 1, MOST_REPORTS)
    grid.columns = [grid.report(index) for index in range(most)]
    grid.widths = {year: min(most, max(diagonal + 1 - year, 1)) for year in years}
    for year, row in rows.items():
        grid.amounts[year] = {index: amount for index, amount in enumerate(row) if isinstance(amount, int | float)}
    return grid


def list_grid(document: Document, path: str, title: str, *columns: GridColumn) -> Grid:
    placed = [column._replace(path=f"{path}.{{}}.{column.path}") for column in columns]
    return Grid(path, title, "list", list(range(len(rows_at(document, path)))), placed)


def list_grids(document: Document) -> list[Grid]:
    when, size = GridColumn("Date", "date", "date"), GridColumn("Change, %", "percent", "change")
    # The first choice is the default: new policies for rates, all in force for benefits.
    rates = GridColumn("Applies To", "text", "applies", APPLIES)
    benefits = rates._replace(choices=dict(reversed(APPLIES.items())))
    return [
        list_grid(document, "data.rate_changes", "Rate Changes", when, size, rates),
        *(
            list_grid(
                document,
                f"data.coverages.{i}.benefit_changes",
                f"{coverage_name(c)} Benefit Changes",
                when,
                size,
                benefits,
            )
            for i, c in enumerate(rows_at(document, "data.coverages"))
        ),
        list_grid(
            document,
            "data.industry_groups",
            "Industry Groups and Their Collectible Premium Ratios",
            GridColumn("Name", "text", "name"),
            GridColumn("Current", "ratio", "current"),
            GridColumn("Anticipated", "ratio", "anticipated"),
            GridColumn("Weight", "ratio", "weight"),
        ),
    ]


def typed_ultimates_grid(document: Document) -> Grid:
    columns = [
        GridColumn(
            coverage_name(coverage), "amount", f"selections.coverages.{_plain(coverage.get('id'))}.ultimate.typed.{{}}"
        )
        for coverage in rows_at(document, "data.coverages")
        if source_of(coverage) != "loss_ratios"
    ]
    return Grid("selections.ultimates", "Typed Ultimates", "years", all_years(document), columns)


def _plain(id: object) -> str:
    return str(id).replace("{", "").replace("}", "")
