"""A long PDF, set a part at a time. Typst holds all that it has set, which for class pages is 1.5 MB each.

The largest exhibits are set apart, with their headers. The package leaves that many pages for each, with only their
footers, so that its contents and its page numbers are whole. The parts' pages are then laid on those.
"""

import io
from collections.abc import Callable, Iterator
from typing import Any

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, NameObject

from ratemaking.formats.package import Progress

Content = dict[str, Any]
# Typst sets these in about 400 MB.
MOST_CELLS_AT_ONCE = 20_000
# A line of a merged cell, and a point of a drawn line, are much less work than a cell.
_A_LINE = 0.2
_A_POINT = 0.05


def cells_in(exhibit: Content) -> float:
    return sum(_cells_in(tier) for section in exhibit["sections"] for tier in section["tiers"])


def _cells_in(tier: list[Content]) -> float:
    cells = 0.0
    for part in (part for stack in tier for part in stack["parts"]):
        if part["kind"] == "table":
            lines = sum(row["label"].count("\n") for row in part["rows"])
            cells += len(part["widths"]) * (1 + len(part["rows"]) + _A_LINE * lines)
        else:
            cells += sum(1 + _A_POINT * len(shape.get("points", ())) for shape in part["shapes"])
    return cells


def set_in_parts(content: Content, compiled: Callable[[Content], bytes], progress: Progress) -> bytes:
    exhibits = list(content["exhibits"])
    sizes = [*map(cells_in, exhibits)]
    whole = sum(sizes)
    pages: dict[int, list[PageObject]] = {}
    done = 0.0
    while sum(sizes) > MOST_CELLS_AT_ONCE:
        place = sizes.index(max(sizes))
        sizes[place] = 0
        pages[place] = []
        for part in _parts_of(exhibits[place]):
            progress(0.3 + 0.6 * done / whole)
            pdf = PdfReader(io.BytesIO(compiled(content | {"exhibits": [], "part": part})))
            pages[place] += pdf.pages
            done += cells_in(part)
        exhibits[place] = exhibits[place] | {"sections": [], "pages_apart": len(pages[place])}
    package = compiled(content | {"exhibits": exhibits})
    return _joined(package, {exhibits[place]["title"]: each for place, each in pages.items()}) if pages else package


def _parts_of(exhibit: Content) -> Iterator[Content]:
    """Only the first has the title. A part ends after an even count of sections, since two classes share a page."""
    part = exhibit | {"sections": []}
    cells = 0.0
    for section in exhibit["sections"]:
        for place, tier in enumerate(section["tiers"]):
            may_end = not section["whole"] or (place == 0 and len(part["sections"]) % 2 == 0)
            if cells + _cells_in(tier) > MOST_CELLS_AT_ONCE and part["sections"] and may_end:
                yield part
                part = exhibit | {"title": "", "running_title": section["running_title"], "words": [], "sections": []}
                cells = 0
            if place == 0 or not part["sections"]:
                part["sections"].append(section | {"title": "" if place else section["title"], "tiers": []})
            part["sections"][-1]["tiers"].append(tier)
            cells += _cells_in(tier)
    yield part


def _joined(package: bytes, pages: dict[str, list[PageObject]]) -> bytes:
    """An exhibit's bookmark says where its pages begin."""
    reader = PdfReader(io.BytesIO(package))
    starts = {each.title: reader.get_destination_page_number(each) for each in reader.outline if isinstance(each, dict)}
    writer = PdfWriter(clone_from=reader)
    writer.pdf_header = reader.pdf_header
    for title, laid in pages.items():
        start = starts[title]
        assert start is not None
        assert start + len(laid) in starts.values(), "The pages left for an exhibit end where the next begins."
        for number, page in enumerate(laid, start):
            _lay_on(writer, writer.pages[number], page)
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def _lay_on(writer: PdfWriter, page: PageObject, part: PageObject) -> None:
    """The part's drawing takes the page, and the footer becomes a form in it. pypdf's merge would parse them both."""
    footer = _stream(page, b"%b")
    footer[NameObject("/Subtype")] = NameObject("/Form")
    footer[NameObject("/BBox")] = ArrayObject(page.mediabox)
    footer[NameObject("/Resources")] = page.raw_get("/Resources")
    cloned: Any = part["/Resources"].clone(writer)
    resources = DictionaryObject(cloned)
    forms = dict(cloned["/XObject"]) if "/XObject" in cloned else {}
    resources[NameObject("/XObject")] = DictionaryObject(forms | {NameObject("/Footer"): writer._add_object(footer)})
    page[NameObject("/Resources")] = resources
    page[NameObject("/Contents")] = writer._add_object(_stream(part, b"q\n%b\nQ\n/Footer Do").flate_encode())


def _stream(page: PageObject, around: bytes) -> DecodedStreamObject:
    stream = DecodedStreamObject()
    stream.set_data(around % page["/Contents"].get_data())  # type: ignore[attr-defined]
    return stream
