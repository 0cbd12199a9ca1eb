"""What the browser has in sight, and so what of a tab is made into HTML."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from urllib.parse import parse_qsl, urlencode

from pydantic import BaseModel, Field

from frontend.windows import MOST_CELLS, Window
from frontend.workbench.outcome import Outcome
from frontend.workbench.parts import Part, part_at
from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Table


@dataclass(frozen=True, slots=True)
class Sight:
    """`windows` are by table id. The user is going to the `figure`, or to the `place` in the document, if either."""

    part: Part
    windows: Mapping[str, Window]
    figure: Figure | None
    place: str

    def window(self, id: str, cells: int, sought: Callable[[], tuple[int, int] | None]) -> Window | None:
        """None for a table that is sent whole. `sought` finds the cell that the user is going to."""
        if cells <= MOST_CELLS:
            return None
        window = self.windows.get(id, Window())
        return window._replace(held=sought() or window.held)

    def window_of(self, table: Table) -> Window | None:
        return self.window(table.id, len(table.rows) * len(table.columns), lambda: self.cell_in(table))

    def cell_in(self, table: Table) -> tuple[int, int] | None:
        return cell_of(self.figure, table) if self.figure else None


def cell_of(figure: Figure, table: Table) -> tuple[int, int] | None:
    """Its row and column. An outline makes its figures anew, so they are told by their ids."""
    # A triangle's link ratios are too many to look through for another's figure.
    if table.selects not in ("", figure.owner.path):
        return None
    for place, row in enumerate(table.rows):
        for column, cell in enumerate(row.cells):
            if isinstance(cell, Figure) and cell.id == figure.id:
                return place, column
    return None


class Looking(BaseModel):
    """As the browser says it. `query` is that of its address, which names the part and any revision or scenario.

    `find` is the id of a figure to go to, and `place` a path. After a scroll, it asks for the exhibit only.
    """

    tab: str = "page-1"
    query: str = ""
    windows: dict[str, Window] = Field(default_factory=dict)
    find: str = ""
    place: str = ""
    exhibit_only: bool = False

    def sight(self, outcome: Outcome, tab: str) -> Sight:
        asked = dict(parse_qsl(self.query))
        part = Part(asked.get("coverage", ""), asked.get("kind", ""))
        figure = outcome.calculation.all.get(self.find) if outcome.calculation and self.find else None
        place = figure.path if figure and tab == "data" else self.place
        owner = part_at(outcome.document, place)
        return Sight(part.turned_to(owner), self.windows, figure, place)

    def address(self, url: str, tab: str, part: Part) -> str:
        return f"{url}{tab}/{self.query_for(part)}"

    def query_for(self, part: Part) -> str:
        opened = {key: value for key, value in parse_qsl(self.query) if key in ("revision", "scenario")}
        query = urlencode({key: value for key, value in (opened | part._asdict()).items() if value})
        return f"?{query}" if query else ""
