"""The package as data, set by Typst. The data is never markup, so nothing in it can be read as any."""

import json
import subprocess
import sys
from datetime import UTC, datetime, time
from typing import Any

from ratemaking.figures.layout import Exhibit, Section
from ratemaking.formats.package import Package, Progress, listings, unreported
from ratemaking.formats.package.class_pages import CLASS_PAGES
from ratemaking.formats.package.contents import PAGE_ONE
from ratemaking.formats.package.method import account_of_method
from ratemaking.formats.pdf import compiling
from ratemaking.formats.pdf.arranging import Part, across_the_page, arranged
from ratemaking.formats.pdf.charts import ChartPart
from ratemaking.formats.pdf.in_parts import set_in_parts
from ratemaking.formats.pdf.measure import BOLD, PAGE_HEIGHT, PAGE_WIDTH, breakable, lines_of, shortened, width_of
from ratemaking.formats.pdf.tables import table_parts

# An exhibit with more sections, as one for each class, has one line in the contents.
_MOST_SECTIONS_LISTED = 12
# Two must fit on a page with their titles, or each would leave half of one empty.
_TALLEST_CLASS_KEPT_WHOLE = PAGE_HEIGHT / 2 - 16
# Characters of content. Typst keeps what it has set in memory, so more is set in processes that then end.
_MOST_IN_THIS_PROCESS = 300_000


def write_pdf(package: Package, progress: Progress = unreported) -> bytes:
    content = _content(package)
    progress(0.3)
    made = datetime.combine(package.made, time(12), UTC)
    text = json.dumps(content, allow_nan=False)
    if len(text) <= _MOST_IN_THIS_PROCESS:
        return compiling.compiled(text, made)
    return set_in_parts(content, lambda part: _compiled_apart(json.dumps(part), made), progress)


def _compiled_apart(content: str, made: datetime) -> bytes:
    # With -P, the script's neighbours cannot stand in for modules of the same name.
    command = [sys.executable, "-P", compiling.__file__, made.isoformat()]
    return subprocess.run(command, input=content.encode(), stdout=subprocess.PIPE, check=True).stdout


def _content(package: Package) -> dict[str, Any]:
    page_one, *exhibits = package.exhibits_on_paper
    titled = [(f"Exhibit {n}. {exhibit.title}", exhibit) for n, exhibit in enumerate(exhibits, 1)]
    titled += [(f"Study {n}. {study.title}", study) for n, study in enumerate(package.studies, 1)]
    appendices = [("Selections, assumptions and warnings", listings.judgement(package))]
    if package.review:
        appendices.append(("Review", listings.review_record(package.review)))
    words = package.filing.package
    summary = [*map(breakable, package.summary)]
    name_size = 24 if width_of(package.name, 24) < 2 * PAGE_WIDTH else 15
    # A long summary would push the contents on to a page of their own, so it follows Page 1.
    on_cover = _height_above(summary) <= _room_on_cover(package, name_size)
    return {
        "part": None,
        "width": PAGE_WIDTH,
        "height": PAGE_HEIGHT,
        "name": breakable(package.name, 24),
        "name_size": name_size,
        "short_name": shortened(package.name, 2 * 230, 8.5),
        "kind": "Rate filing" if words.line else "Workers’ compensation rate filing",
        "subject": page_one.tables[0].title,
        "revision": package.revision_text,
        "draft": package.draft,
        "status": "DRAFT" if package.draft else shortened(package.status, 110, 8.5),
        "facts": [(label, breakable(text)) for label, text in package.facts],
        "signed": bool(words.actuary),
        "cover_summary": summary if on_cover else [],
        "later_summary": [] if on_cover else summary,
        "left_out": breakable(package.left_out_text),
        "method": [(title, [*map(breakable, paragraphs)]) for title, paragraphs in account_of_method(package)],
        "page_one": _exhibit(page_one.title, page_one, package),
        "exhibits": [_exhibit(title, exhibit, package) for title, exhibit in titled],
        "appendices": [(title, [*map(_listing, parts)]) for title, parts in appendices],
    }


def _exhibit(title: str, exhibit: Exhibit, package: Package) -> dict[str, Any]:
    words = package.words_on(exhibit.slug)
    sections = [_section(title, section, exhibit, words) for section in exhibit.sections]
    return {
        "title": breakable(title),
        "running_title": shortened(title, 190, 8.5),
        "words": [*map(breakable, words)],
        # A few lines stay with the table that they introduce.
        "words_are_brief": _height_above(words) < 90,
        "lists_sections": len(sections) <= _MOST_SECTIONS_LISTED,
        "sections": sections,
        "pages_apart": 0,
    }


def _section(title: str, section: Section, exhibit: Exhibit, words: list[str]) -> dict[str, Any]:
    is_page_one = exhibit.slug == PAGE_ONE
    is_a_class = exhibit.slug == CLASS_PAGES
    parts: list[Part] = [part for table in section.tables for part in table_parts(table, is_page_one, is_a_class)]
    parts += [ChartPart(chart) for chart in section.charts if any(series.values for series in chart.series)]
    if is_page_one:
        tiers = across_the_page(parts, _height_above(words) if len(exhibit.sections) == 1 else PAGE_HEIGHT)
    else:
        tiers = arranged(parts)
    return {
        "title": breakable(section.title),
        "running_title": shortened(f"{title}: {section.title}" if section.title else title, 230, 8.5),
        "tiers": tiers,
        "whole": is_a_class and sum(tier[0]["height"] for tier in tiers) < _TALLEST_CLASS_KEPT_WHOLE,
    }


def _room_on_cover(package: Package, name_size: int) -> float:
    name = 1.25 * name_size * lines_of(width_of(package.name, name_size) * BOLD, PAGE_WIDTH)
    facts = sum(3 + 12.2 * lines_of(width_of(text, 10), PAGE_WIDTH - 110) for _, text in package.facts)
    exhibits = [*package.exhibits_on_paper, *package.studies]
    sections = [sum(bool(each.title) for each in exhibit.sections) for exhibit in exhibits]
    entries = 9 + sum(1 + (count if count <= _MOST_SECTIONS_LISTED else 0) for count in sections)
    # The rest is the headings, the signature, and the line that names what was left out.
    return PAGE_HEIGHT - name - facts - 5.5 * entries - 195


def _height_above(paragraphs: list[str]) -> float:
    """Of a title and the actuary's text under it, with some to spare."""
    lines = [line for paragraph in paragraphs for line in paragraph.split("\n")]
    return 40 + 5 * len(paragraphs) + 12.2 * sum(lines_of(width_of(line, 10), PAGE_WIDTH) for line in lines)


def _listing(listing: listings.Listing) -> dict[str, Any]:
    longest = [int(80 * share / sum(listing.shares)) for share in listing.shares]
    rows = [[breakable(*pair) for pair in zip(row, longest, strict=True)] for row in listing.rows]
    return listing._asdict() | {"title": breakable(listing.title), "rows": rows}
