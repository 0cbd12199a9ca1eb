"""The package as data, set by Typst. The data is never markup, so nothing in it can be read as any."""

import json
from dataclasses import replace
from datetime import UTC, datetime, time
from functools import cache
from pathlib import Path
from typing import Any

import typst

from ratemaking.figures.layout import Chart, Exhibit, Series
from ratemaking.formats.package import Package, Progress, listings, unreported
from ratemaking.formats.package.method import account_of_method
from ratemaking.formats.pdf.charts import chart_drawing
from ratemaking.formats.pdf.measure import LANDSCAPE, PORTRAIT, breakable, shortened
from ratemaking.formats.pdf.tables import needs_turning, table_parts
from ratemaking.studies.bands import BAND_NAME, Band, trend_bands

TEMPLATE = Path(__file__).with_name("package.typ")
MISSING_LETTERS = "Some characters are in no font on the computer that made this file, and print as boxes."


@cache
def _fonts() -> typst.Fonts:
    """Typst's own fonts set the text; the computer's are used only for letters that those lack."""
    return typst.Fonts()


def write_pdf(package: Package, progress: Progress = unreported) -> bytes:
    content = _content(package)
    progress(0.3)
    made = datetime.combine(package.made, time(12), UTC)
    compiler = typst.Compiler(TEMPLATE, root=TEMPLATE.parent, font_paths=_fonts())

    def compiled(standards: "typst.PDFStandards") -> bytes:
        inputs = {"package": json.dumps(content, allow_nan=False)}
        pdf = compiler.compile(sys_inputs=inputs, pdf_standards=standards, timestamp=made, pdf_tags=False)
        assert isinstance(pdf, bytes)
        return pdf

    try:
        return compiled(["a-2b"])
    except typst.TypstError as error:
        # The archival standard forbids a missing letter, which is how one is noticed.
        if "could not be displayed" not in error.message:
            raise
    content["facts"].append(("Note", MISSING_LETTERS))
    return compiled([])


def _content(package: Package) -> dict[str, Any]:
    exhibits = [*package.calculation.exhibits.values()]
    titles = [exhibits[0].title, *(f"Exhibit {n}. {exhibit.title}" for n, exhibit in enumerate(exhibits[1:], 1))]
    titles += [f"Study {n}. {study.title}" for n, study in enumerate(package.studies, 1)]
    appendices = [("Selections, assumptions and warnings", listings.judgement(package))]
    if package.review:
        appendices.append(("Review", listings.review_record(package.review)))
    bands = trend_bands(package.calculation) if package.bands else {}
    return {
        "name": breakable(package.name, 24),
        "short_name": shortened(package.name, 2 * 230, 8.5),
        "subject": exhibits[0].tables[0].title,
        "revision": package.revision_text,
        "draft": package.draft,
        "status": "DRAFT" if package.draft else shortened(package.status, 110, 8.5),
        "facts": [(label, breakable(text)) for label, text in package.facts],
        "method": [(title, [*map(breakable, paragraphs)]) for title, paragraphs in account_of_method(package)],
        "exhibits": [_exhibit(*pair, bands) for pair in zip(titles, [*exhibits, *package.studies], strict=True)],
        "appendices": [(title, [*map(_listing, parts)]) for title, parts in appendices],
    }


def _exhibit(title: str, exhibit: Exhibit, bands: dict[str, Band]) -> dict[str, Any]:
    turned = needs_turning(exhibit.tables)
    width = LANDSCAPE if turned else PORTRAIT
    sections = [
        {
            "title": breakable(section.title),
            "running_title": shortened(f"{title}: {section.title}" if section.title else title, 190, 8.5),
            "tables": [
                part for table in section.tables for part in table_parts(table, width, exhibit.slug == "page-1")
            ],
            "charts": [
                # Under many tables, a lower chart can still share their page.
                chart_drawing(_banded(chart, bands), low=len(section.tables) > 3)
                for chart in section.charts
                if any(series.values for series in chart.series)
            ],
        }
        for section in exhibit.sections
    ]
    return {"title": breakable(title), "turned": turned, "width": width, "sections": sections}


def _banded(chart: Chart, bands: dict[str, Band]) -> Chart:
    if not (band := bands.get(chart.id)):
        return chart
    highs, lows = [(x, high) for x, _, high in band], [low for _, low, _ in band]
    return replace(chart, series=[*chart.series, Series(BAND_NAME, "band", chart.series[0].group, highs, lows)])


def _listing(listing: listings.Listing) -> dict[str, Any]:
    longest = [int(80 * share / sum(listing.shares)) for share in listing.shares]
    rows = [[breakable(*pair) for pair in zip(row, longest, strict=True)] for row in listing.rows]
    return listing._asdict() | {"title": breakable(listing.title), "rows": rows}
