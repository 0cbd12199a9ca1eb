"""The result of calculating a filing."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any

from ratemaking.errors import Problem
from ratemaking.figures import snapshot
from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Exhibit


class Exhibits(Mapping[str, Exhibit]):
    """Exhibits by slug, each laid out when first asked for: a preview shows only one."""

    def __init__(self, layouts: Mapping[str, Callable[[], Exhibit]]) -> None:
        self._layouts = layouts
        self._done: dict[str, Exhibit] = {}

    def __getitem__(self, slug: str) -> Exhibit:
        if slug not in self._done:
            self._done[slug] = self._layouts[slug]()
        return self._done[slug]

    def __contains__(self, slug: object) -> bool:
        return slug in self._layouts

    def __iter__(self) -> Iterator[str]:
        return iter(self._layouts)

    def __len__(self) -> int:
        return len(self._layouts)


class Calculation:
    """`all` has every figure, blanks and dates too, each after its inputs. `doubts` are the warnings."""

    def __init__(self, all: dict[str, Figure], doubts: list[Problem], exhibits: Mapping[str, Exhibit]) -> None:
        self.all = all
        self.doubts = doubts
        self.exhibits = exhibits

    @cached_property
    def figures(self) -> dict[str, float]:
        """Each figure's number by its id. Blanks and dates are left out."""
        return {id: value + 0.0 for id, f in self.all.items() if (value := f.value) == value and f.format != "date"}

    @property
    def warnings(self) -> list[str]:
        return [doubt.message for doubt in self.doubts]

    def page_one_lines(self) -> list[dict[str, Any]]:
        lines = []
        for table in self.exhibits["page-1"].tables:
            for row in table.rows:
                cells = zip(table.columns, row.cells, strict=True)
                shown = {column.id: cell for column, cell in cells if isinstance(cell, Figure)}
                lines.append(
                    {
                        "line": row.line,
                        "label": row.label,
                        "values": {id: self.figures.get(cell.id) for id, cell in shown.items()},
                        "figures": {id: cell.id for id, cell in shown.items()},
                    }
                )
        return lines

    def snapshot(self) -> dict[str, Any]:
        """Everything, as JSON, so that it can be shown again without calculating."""
        return snapshot.dump(self.all, self.doubts, self.exhibits)

    @classmethod
    def from_snapshot(cls, stored: Mapping[str, Any]) -> "Calculation":
        return cls(*snapshot.load(stored))
