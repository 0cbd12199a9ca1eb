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
from ratemaking.formats.workbook.exhibit_sheet import STALE, ExhibitSheet, Shared
from ratemaking.formats.workbook.fixed import fixed_things
from ratemaking.formats.workbook.labels import Labels
from ratemaking.formats.workbook.plan import ABOUT, CHART_DATA, REVIEW, SELECTIONS, Plan
from ratemaking.formats.workbook.styles import FONT, Styles
from ratemaking.formats.workbook.text_sheets import OUT_OF_DATE, TextSheet, write_about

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
    placed = {id: figure for id, figure in package.calculation.all.items() if figure in plan.places}
    checks = write_about(about, list(fixed_things(placed, plan)), plan)

    labels = Labels(package, plan)
    charts = Charts(book, ChartData(book.add_worksheet(CHART_DATA), styles), plan, labels)
    alarm = f'=IF(COUNTIF({checks},"{OUT_OF_DATE}")>0,"{STALE}","")' if checks else ""
    shared = Shared(package, plan, styles, labels, charts, alarm)
    for done, (worksheet, layout) in enumerate(zip(sheets, plan.sheets, strict=True)):
        progress(0.1 + 0.6 * done / len(sheets))
        ExhibitSheet(worksheet, layout, shared).write()
    _name_figures(book, {figure.id: figure for figure in plan.places}, plan)
    progress(0.8)
    book.close()
    return output.getvalue()


def _name_figures(book: Any, figures: dict[str, Figure], plan: Plan) -> None:
    # Names ignore case; the ids that are always there come first.
    named: set[str] = set()
    for id in sorted(figures, key=lambda id: id != id.lower()):
        if _NAME.fullmatch(id) and id.lower() not in named:
            named.add(id.lower())
            book.define_name(id, f"={plan.home(figures[id]).absolute}")
