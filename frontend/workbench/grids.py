"""The Data tab's grids: which place in the document each cell stands for."""

from dataclasses import dataclass, field
from typing import NamedTuple

from frontend.workbench.entries import Kind
from frontend.workbench.structure import Document, all_years, mapping_at, rows_at, source_of, years_in
from ratemaking.document.fields import KINDS, MOST_REPORTS

APPLIES = {"new_policies": "New policies", "all_in_force": "All in force"}


class GridColumn(NamedTuple):
    """`path` has `{}` for the row: its year or its index. `@YEAR` stands for that year's row of `data.years`."""

    heading: str
    kind: Kind
    path: str
    choices: dict[str, str] | None = None


@dataclass(slots=True)
class Grid:
    """`shape` is `years`, `triangle` or `list`. `widths` limits how many cells of a row can be typed in."""

    path: str
    title: str
    shape: str
    rows: list[int]
    columns: list[GridColumn]
    widths: dict[int, int] = field(default_factory=dict)

    def column(self, index: int) -> GridColumn | None:
        if self.shape == "triangle" and index < MOST_REPORTS:
            return _report(self.path, index)
        return self.columns[index] if index < len(self.columns) else None


def _report(path: str, index: int) -> GridColumn:
    return GridColumn(str(index + 1), "amount", f"{path}.{{}}.{index}")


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
    grids, years = [], all_years(document)
    for index, coverage in enumerate(rows_at(document, "data.coverages")):
        for kind in (kind for kind in KINDS if source_of(coverage) in (kind, "both")):
            path = f"data.coverages.{index}.triangles.{kind}"
            rows = mapping_at(document, path)
            lengths = {year: len(row) for year in years_in(rows) if isinstance(row := rows.get(str(year)), list)}
            # There is always room for one more diagonal, and one more report.
            diagonal = max([year + length for year, length in lengths.items()] + years[-1:], default=0)
            most = min(max(lengths.values(), default=len(years) - 1) + 1, MOST_REPORTS)
            widths = {year: min(most, max(diagonal + 1 - year, 1)) for year in years}
            title = f"{coverage_name(coverage)} {kind.title()} Losses, Cumulative, by Report"
            grids.append(Grid(path, title, "triangle", years, [_report(path, r) for r in range(most)], widths))
    return grids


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
        *list_grids(document),
        typed_ultimates_grid(document),
    ]
    return next((grid for grid in grids if grid.path == path), None)
