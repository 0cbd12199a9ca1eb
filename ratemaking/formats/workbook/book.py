"""The whole workbook."""

import io
import re
from datetime import datetime, time
from typing import Any

import xlsxwriter

from ratemaking.figures.expression import Figure
from ratemaking.formats.package import Package, Progress, listings, unreported
from ratemaking.formats.workbook.chart_data import ChartData
from ratemaking.formats.workbook.charts import Charts
from ratemaking.formats.workbook.class_checks import fixed_among_classes
from ratemaking.formats.workbook.exhibit_sheet import STALE, ExhibitSheet, Shared
from ratemaking.formats.workbook.fixed import fixed_things
from ratemaking.formats.workbook.labels import Labels
from ratemaking.formats.workbook.plan import ABOUT, CHART_DATA, REVIEW, SELECTIONS, Plan
from ratemaking.formats.workbook.styles import FONT, Styles
from ratemaking.formats.workbook.text_sheets import OUT_OF_DATE, TextSheet, write_about
from ratemaking.steps.classes import lines

# An id serves as a name unless it could be read as a cell's address, or has a character that names may not.
_NAME = re.compile(r"(?!(?i:r|c|rc)\.)[A-Za-z_]+(\.[A-Za-z0-9_]+)*")
_OPTIONS = {
    "in_memory": True,
    "strings_to_formulas": False,
    "strings_to_urls": False,
    # Column widths are counted in this font's digits, so it must be one that every computer has or can match.
    "default_format_properties": {"font_name": FONT, "font_size": 10},
}


def write_workbook(package: Package, progress: Progress = unreported) -> bytes:
    output = io.BytesIO()
    book = xlsxwriter.Workbook(output, _OPTIONS)
    created = datetime.combine(package.made, time(12))
    book.set_properties({"title": package.name, "subject": package.revision_text, "created": created})
    plan, styles = Plan(package), Styles(book)
    sheets = [book.add_worksheet(layout.name) for layout in plan.sheets]

    worded = {SELECTIONS: listings.judgement(package)}
    if package.review:
        worded[REVIEW] = listings.review_record(package.review)
    for name, parts in worded.items():
        sheet = TextSheet(book.add_worksheet(name), name, package, styles)
        for listing in parts:
            sheet.listing(listing)
        sheet.finish()
    about = TextSheet(book.add_worksheet(ABOUT), ABOUT, package, styles)
    placed = {figure.id: figure for figure in package.calculation.overall() if figure in plan.places}
    general = list(fixed_things(placed, plan))
    rows = write_about(about, [*general, *fixed_among_classes(package.classes, plan)], plan)

    labels = Labels(package, plan)
    charts = Charts(book, ChartData(book.add_worksheet(CHART_DATA), styles), plan, labels)
    shared = Shared(package, plan, styles, labels, charts, _alarm(rows[: len(general)]), _alarm(rows))
    for done, (worksheet, layout) in enumerate(zip(sheets, plan.sheets, strict=True)):
        progress(0.1 + 0.6 * done / len(sheets))
        ExhibitSheet(worksheet, layout, shared).write()
    _name_figures(book, {figure.id: figure for figure in plan.places if _is_named(figure)}, plan)
    progress(0.8)
    book.close()
    return output.getvalue()


def _alarm(rows: range) -> str:
    """The formula that warns when one of these rows of the About sheet is out of date."""
    if not rows:
        return ""
    return f'=IF(COUNTIF({ABOUT}!${rows[0] + 1}:${rows[-1] + 1},"{OUT_OF_DATE}")>0,"{STALE}","")'


def _is_named(figure: Figure) -> bool:
    """A name for every figure of every class would bury the rest."""
    return not figure.line.many or figure.line in (lines.LOSS_COST, lines.CHANGE, lines.RATE)


def _name_figures(book: Any, figures: dict[str, Figure], plan: Plan) -> None:
    # Names ignore case; the ids that are always there come first.
    named: set[str] = set()
    for id in sorted(figures, key=lambda id: id != id.lower()):
        if _NAME.fullmatch(id) and id.lower() not in named:
            named.add(id.lower())
            book.define_name(id, f"={plan.home(figures[id]).absolute}")
