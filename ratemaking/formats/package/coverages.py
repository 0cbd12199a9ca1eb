"""A package of some coverages: the tables and charts that are only about others are left out."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from ratemaking.document import FilingDocument
from ratemaking.errors import Refusal
from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Chart, Exhibit, Section


def chosen_coverages(filing: FilingDocument, chosen: Sequence[str] | None, path: str = "coverages") -> list[str] | None:
    """Their ids in the filing's order, or None if that is all of them."""
    ids = [coverage.id for coverage in filing.data.coverages]
    for id in chosen or ():
        if id not in ids:
            raise Refusal.at(path, f"This filing has no coverage “{id[:60]}”. It has: {', '.join(ids)}.")
    if chosen is not None and not chosen:
        raise Refusal.at(path, "Choose at least one coverage.")
    return None if chosen is None or set(chosen) == set(ids) else [id for id in ids if id in chosen]


def of_coverages(exhibit: Exhibit, chosen: Collection[str]) -> Exhibit:
    def narrowed(section: Section) -> Section:
        tables = [table for table in section.tables if table.is_long or _concerns(table.figures, chosen)]
        charts = [chart for chart in section.charts if _concerns(_plotted(chart), chosen)]
        return replace(section, tables=tables, charts=charts)

    return replace(exhibit, sections=[each for each in map(narrowed, exhibit.sections) if each.tables or each.charts])


def _plotted(chart: Chart) -> Iterable[Figure]:
    return (height for series in chart.series for _, height in series.points if isinstance(height, Figure))


def _concerns(figures: Iterable[Figure], chosen: Collection[str]) -> bool:
    """What is of no coverage, such as premium, concerns them all."""
    is_of_others = False
    for figure in figures:
        if figure.owner.coverage in chosen:
            return True
        is_of_others = is_of_others or bool(figure.owner.coverage)
    return not is_of_others
