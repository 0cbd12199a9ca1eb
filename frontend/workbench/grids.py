"""The Data tab's grids: which place in the document each cell stands for."""

from dataclasses import dataclass, field
from typing import NamedTuple

from frontend.workbench.structure import CLAIM_STATUSES, Document, all_years, mapping_at, rows_at, source_of, years_in
from ratemaking.declarations.controls import Unit
from ratemaking.document.fields import KINDS, MOST_REPORTS
from ratemaking.document.paths import get_path

APPLIES = {"new_policies": "New policies", "all_in_force": "All in force"}


class GridColumn(NamedTuple):
    """`path` has `{}` for the row: its year or its index. `@YEAR` stands for that year's row of `data.years`."""

    heading: str
    kind: Unit
    path: str
    choices: dict[str, str] | None = None


@dataclass(slots=True)
class Grid:
    """`shape` is `years`, `triangle` or `list`. `widths` limits how many cells of a row can be typed in.

    A triangle has its `amounts` by year and column, and may have the age in months at its first report.
    """

    path: str
    title: str
    shape: str
    rows: list[int]
    columns: list[GridColumn]
    widths: dict[int, int] = field(default_factory=dict)
    amounts: dict[int, dict[int, float]] = field(default_factory=dict)
    first_age: int | None = None

    def column(self, index: int) -> GridColumn | None:
        if self.shape == "triangle" and index < MOST_REPORTS:
            return self.report(index)
        return self.columns[index] if index < len(self.columns) else None

    def report(self, index: int) -> GridColumn:
        heading = self.first_age + 12 * index if self.first_age else index + 1
        return GridColumn(str(heading), "amount", f"{self.path}.{{}}.{index}")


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


def triangle_grids(document: Document) -> list[Grid]:
    return [
        _triangle_grid(
            document,
            f"data.coverages.{index}.triangles.{kind}",
            f"{coverage_name(coverage)} {kind.title()} Losses, Cumulative",
        )
        for index, coverage in enumerate(rows_at(document, "data.coverages"))
        for kind in KINDS
        if source_of(coverage) in (kind, "both")
    ]


def claim_count_grids(document: Document) -> list[Grid]:
    return [
        _triangle_grid(document, f"data.claim_counts.{status}", f"{status.title()} Claims")
        for status in CLAIM_STATUSES
        if status in mapping_at(document, "data.claim_counts")
    ]


def _triangle_grid(document: Document, path: str, name: str) -> Grid:
    years = all_years(document)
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


def _list_grid(document: Document, path: str, title: str, *columns: GridColumn) -> Grid:
    placed = [column._replace(path=f"{path}.{{}}.{column.path}") for column in columns]
    return Grid(path, title, "list", list(range(len(rows_at(document, path)))), placed)


def list_grids(document: Document) -> list[Grid]:
    when, size = GridColumn("Date", "date", "date"), GridColumn("Change, %", "percent", "change")
    # The first choice is the default: new policies for rates, all in force for benefits.
    rates = GridColumn("Applies To", "text", "applies", APPLIES)
    benefits = rates._replace(choices=dict(reversed(APPLIES.items())))
    return [
        _list_grid(document, "data.rate_changes", "Rate Changes", when, size, rates),
        *(
            _list_grid(
                document,
                f"data.coverages.{i}.benefit_changes",
                f"{coverage_name(c)} Benefit Changes",
                when,
                size,
                benefits,
            )
            for i, c in enumerate(rows_at(document, "data.coverages"))
        ),
        _list_grid(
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


def grid_at(document: Document, path: str) -> Grid | None:
    grids = [
        experience_grid(document),
        *triangle_grids(document),
        *claim_count_grids(document),
        *list_grids(document),
        typed_ultimates_grid(document),
    ]
    return next((grid for grid in grids if grid.path == path), None)
