"""Whether an export can be made within a process's memory, known before it is begun."""

from collections.abc import Iterable

from ratemaking.document.weight import megabytes_of
from ratemaking.errors import Refusal
from ratemaking.figures.layout import Exhibit, Table
from ratemaking.formats.package.class_pages import CLASS_PAGES, without_working_table
from ratemaking.formats.package.contents import PAGE_ONE
from ratemaking.formats.package.model import Package
from ratemaking.steps.classes.derivation import derivation
from ratemaking.steps.classes.step import CLASS_WORKINGS, CLASSES
from ratemaking.wording import joined

# What the calculation and the writer may take together, in a process of under 1 GB.
ROOM_MEGABYTES = 780
# Even the largest filing can export Page 1 and a few exhibits.
LEAST_MEGABYTES = 60
# With its side exhibits and its tables, a calculation takes this many times its weight.
_LAID_OUT = 1.25
# For each cell of a table or point of a chart: about a fifth more than was measured.
BYTES_IN_A_LIVE_WORKBOOK = 1_100
BYTES_IN_A_WORKBOOK_OF_VALUES = 500
BYTES_IN_A_PDF = 700
# A class's figure is made only for the export.
BYTES_FOR_A_CLASS_FIGURE = 800
# A longer PDF fits in memory, since it is set in parts, but takes minutes and has thousands of pages.
MOST_CELLS_IN_A_PDF = 400_000
_MOST_NAMED = 3


def check_size(package: Package, extension: str) -> None:
    """Refuses what is too large, and says how to make it smaller. The package's calculation may be an outline."""
    is_pdf = extension == "pdf"
    is_live = package.is_live and not is_pdf
    cells = _on_paper(package) if is_pdf else _in_a_workbook(package)
    each = BYTES_IN_A_PDF if is_pdf else BYTES_IN_A_LIVE_WORKBOOK if is_live else BYTES_IN_A_WORKBOOK_OF_VALUES
    total = sum(cells.values())
    of_classes = sum(count for (slug, _), count in cells.items() if slug in (CLASSES, CLASS_WORKINGS, CLASS_PAGES))
    needed = total * each + of_classes * BYTES_FOR_A_CLASS_FIGURE
    room = max(ROOM_MEGABYTES - _LAID_OUT * megabytes_of(package.filing), LEAST_MEGABYTES) * 1e6
    most = min(total * room / max(needed, 1), MOST_CELLS_IN_A_PDF if is_pdf else total)
    if total > most:
        kind = "PDF" if is_pdf else "workbook with formulas" if is_live else "workbook"
        said = f"This {kind} is too large to make: it has {total:,} cells, and may have about {round(most, -3):,.0f}."
        raise Refusal.at("exhibits", " ".join([said, *_advice(package, cells, is_live)]))


def _advice(package: Package, cells: dict[tuple[str, str], int], is_live: bool) -> list[str]:
    largest = sorted((each for each in cells if each[0] != PAGE_ONE), key=lambda each: -cells[each])[:_MOST_NAMED]
    named = joined(f"{title} ({cells[slug, title]:,})" for slug, title in largest)
    is_of_classes = largest[0][0] in (CLASS_WORKINGS, CLASS_PAGES) if largest else False
    fewer = "" if is_of_classes or len(package.coverages or package.filing.data.coverages) == 1 else "coverages or "
    advice = [f"Choose fewer {fewer}exhibits: the largest are {named}."]
    if is_live:
        return ["Export values only, since formulas also need the exhibits that you leave out.", *advice]
    return advice


def _on_paper(package: Package) -> dict[tuple[str, str], int]:
    """Without laying out a page for each class."""
    cells = _counted(without_working_table(each) for each in package.exhibits if each.slug in package.shown)
    if package.classes and CLASS_PAGES in package.shown:
        codes = package.classes.codes
        cells[CLASS_PAGES, "Class pages"] = len(codes) * _cells_in(derivation(package.classes, codes[0]))
    return cells | _counted(package.studies)


def _in_a_workbook(package: Package) -> dict[tuple[str, str], int]:
    """Formulas may read any exhibit, but only the classes' own read theirs."""
    exhibits = package.exhibits
    if package.is_live:
        has_classes = any(each.slug in (CLASSES, CLASS_WORKINGS) for each in exhibits)
        slugs = [slug for slug in package.calculation.exhibits if has_classes or slug not in (CLASSES, CLASS_WORKINGS)]
        exhibits = [package.calculation.exhibits[slug] for slug in slugs]
    return _counted([*exhibits, *package.studies])


def _counted(exhibits: Iterable[Exhibit]) -> dict[tuple[str, str], int]:
    return {(exhibit.slug, exhibit.title): _cells_in(exhibit) for exhibit in exhibits}


def _cells_in(exhibit: Exhibit) -> int:
    points = sum(len(series.points) for chart in exhibit.charts for series in chart.series)
    return points + sum(map(_filled, exhibit.tables))


def _filled(table: Table) -> int:
    if table.is_long:
        return len(table.rows) * len(table.columns)
    return sum(cell is not None for row in table.rows for cell in row.cells)
