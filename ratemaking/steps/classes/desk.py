"""Where the classes' figures are written: a column for each line, and a ledger for each group."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ratemaking.figures.columns import Columnar, FigureColumn, Picked
from ratemaking.figures.expression import Expression, Figure
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Key, Line
from ratemaking.steps.classes.lines import ALL_CLASSES, CLASS
from ratemaking.steps.classes.roster import Pool, Roster
from ratemaking.steps.classes.selections import PATH
from ratemaking.steps.context import Context


class Desk:
    """A line's keys, after a class's code, are its part and then its year."""

    name = "Classes"
    reaches_page_one = False

    def __init__(self, context: Context) -> None:
        self.context = context
        self.selections = context.selections.classes
        self.roster = Roster(context.filing)
        self.overall = context.ledger(ALL_CLASSES)
        self.classes = context.ledger(CLASS)
        self.ledgers = [context.ledger(pool.owner) for pool in self.roster.pools]

    def pools(self) -> Iterator[tuple[Pool, Ledger]]:
        return zip(self.roster.pools, self.ledgers, strict=True)

    def words(self, keys: Sequence[Key]) -> dict[str, Any]:
        return {"title": self.roster.parts[keys[0]]} if keys and isinstance(keys[0], str) else {}

    def put(self, line: Line, formula: Columnar, *keys: Key) -> FigureColumn:
        return self.classes.put_column(line, self.roster.codes, formula, *keys, **self.words(keys))

    def given(
        self, line: Line, values: Sequence[float | None], key: str, *keys: Key, otherwise: Columnar | None = None
    ) -> FigureColumn:
        """A column of the classes' data, which is under `key` in each."""
        path = ".".join(["data.classes.{}", key, *map(str, keys)])
        roster = self.roster
        given = np.array(values, dtype=float)
        return self.classes.given_column(
            line, roster.codes, given, path, roster.places, *keys, otherwise=otherwise, **self.words(keys)
        )

    def typed(self, line: Line, key: str, otherwise: Columnar) -> FigureColumn:
        """A column in which the selections of single classes overrule a formula."""
        codes = self.roster.codes
        values = np.full(len(codes), np.nan)
        places = np.full(len(codes), -1, dtype=np.intp)
        for row, place, value in self.typed_rows(key):
            values[row] = value
            places[row] = place
        path = f"{PATH}.by_class.{{}}.{key}"
        return self.classes.given_column(line, codes, values, path, places, otherwise=otherwise)

    def typed_rows(self, key: str) -> Iterator[tuple[int, int, float]]:
        """Each one's row, its place among the selections, and its value."""
        rows = {code: row for row, code in enumerate(self.roster.codes)} if self.selections.by_class else {}
        for place, one in enumerate(self.selections.by_class):
            if getattr(one, key) is not None:
                yield rows[one.code], place, getattr(one, key)

    def selected(self, line: Line, key: str, default: float = 0.0) -> Figure:
        """One of the selections for all classes. Its figure is made when it is first needed."""
        value = getattr(self.selections, key)
        is_default = value is None or key not in self.selections.model_fields_set
        return self.overall.get(line) or self.overall.given(
            line, default if value is None else value, f"{PATH}.{key}", default=is_default
        )

    def for_pools(self, line: Line, formula: Callable[[Pool, Ledger], Expression], *keys: Key) -> Columnar:
        """Write a figure for each pool, and give each class its own pool's."""
        words = self.words(keys)
        return self.gathered(
            [figures.put(line, formula(pool, figures), *keys, **words) for pool, figures in self.pools()]
        )

    def gathered(self, by_pool: Sequence[Columnar | Expression]) -> Columnar:
        return Picked(by_pool, self.roster.pool_of)
