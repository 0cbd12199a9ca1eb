"""A sheet set up to print on letter paper, with no table cut in two if it fits on a page."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from ratemaking.formats.package import Package

# In points, inside the margins, with some slack for programs that measure fonts differently.
_PORTRAIT, _LANDSCAPE = (515, 670), (695, 490)
_SMALLEST_SCALE = 0.66
# Excel's are 0.75; LibreOffice prints a little wider.
_POINTS_PER_PIXEL = 0.8


def pixels(width: float) -> int:
    return round(width * 7 + 5)


def _escaped(text: str, longest: int) -> str:
    """An ampersand starts a code in a header, and the whole header may have only 255 characters."""
    return (text if len(text) <= longest else f"{text[: longest - 1]}…").replace("&", "&&")


def caption(sheet: Any, package: Package) -> None:
    font = '&8&"Arial,Regular"'
    standing = "DRAFT" if package.draft else _escaped(package.status, 45)
    name = _escaped(package.name, 90 if package.name.count("&") < 10 else 45)
    sheet.set_header(f'&L{font}{name}&R&8&"Arial,Bold"{standing}', {"scale_with_doc": False})
    sheet.set_footer(f"&L{font}{package.revision_text}&C{font}&A&R{font}Page &P of &N", {"scale_with_doc": False})
    sheet.set_paper(1)
    sheet.set_margins(left=0.6, right=0.6, top=0.75, bottom=0.75)
    sheet.hide_gridlines(2)


class Paper:
    """Upright if the columns fit, else turned; shrunk a little, and split across pages if they still do not."""

    def __init__(self, widths: Sequence[float], repeated: int = 0, tallest: float = 0, section: float = 0) -> None:
        """`tallest` is the height of the tallest table, and `section` that of the tallest section."""
        self.widths = [pixels(width) * _POINTS_PER_PIXEL for width in widths]
        self.repeated, whole = repeated, sum(self.widths)
        too_tall = tallest * _SMALLEST_SCALE > _LANDSCAPE[1]
        self.turned = whole * 0.7 > _PORTRAIT[0] and not too_tall
        self.size = _LANDSCAPE if self.turned else _PORTRAIT
        tallest = section if section * 0.7 <= self.size[1] else tallest
        self.scale = max(_SMALLEST_SCALE, min(1, self.size[0] / whole, self.size[1] / (tallest or 1)))

    @property
    def column_breaks(self) -> list[int]:
        breaks, stub = [], sum(self.widths[: self.repeated])
        used = stub
        for column, width in list(enumerate(self.widths))[self.repeated :]:
            if (used + width) * self.scale > self.size[0] + 0.01 and used > stub:
                breaks.append(column)
                used = stub
            used += width
        return breaks

    def row_breaks(self, heights: Sequence[float], starts: Sequence[int], sections: Sequence[int]) -> list[int]:
        """A page begins at one of the `starts` if that table, or the section that it opens, would not fit."""
        edges, room = [0.0, *accumulate(heights)], self.size[1] / self.scale
        breaks, top = [], 0.0
        for start, end in zip(starts, [*starts[1:], len(heights)], strict=True):
            kept = next((row for row in sections if row > start), len(heights)) if start in sections else end
            if edges[kept] - top > room + 0.01 and edges[start] - top > room / 5:
                breaks.append(start)
                top = edges[start]
            for row in range(start, end):
                if edges[row + 1] - top > room + 15:
                    breaks.append(row)
                    top = edges[row]
        return breaks

    def set_up(self, sheet: Any, heights: Sequence[float], starts: Sequence[int], sections: Sequence[int] = ()) -> None:
        if self.turned:
            sheet.set_landscape()
        sheet.set_print_scale(int(self.scale * 100))
        sheet.set_h_pagebreaks(self.row_breaks(heights, starts, sections))
        sheet.print_area(0, 0, len(heights) - 1, len(self.widths) - 1)
        if breaks := self.column_breaks:
            sheet.set_v_pagebreaks(breaks)
            sheet.repeat_columns(0, self.repeated - 1)
