"""One owner's figures, read and written by their lines: `triangle.put(LINK_RATIO, after / before, year, step)`."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from math import floor, isfinite, nan
from typing import TypeVar

import numpy as np

from ratemaking.figures.columns import Columnar, Entered, FigureColumn, Places
from ratemaking.figures.expression import Expression, Figure
from ratemaking.figures.lines import Key, Line, Owner
from ratemaking.figures.names import Keys, Name, remembered_for, spell, spell_id
from ratemaking.figures.worksheet import RepeatedFigure, Worksheet
from ratemaking.methods.arrays import Array
from ratemaking.methods.rounding import HALF, ORDINARY, ROUNDERS, SCALES, STRETCH, round_each

K = TypeVar("K", int, str)


class Reading:
    """`find` gives a figure by its id."""

    __slots__ = ("_names", "find", "owner")

    def __init__(self, find: Callable[[str], Figure | None], owner: Owner) -> None:
        self.find = find
        self.owner = owner
        self._names = remembered_for(owner)

    def _id(self, line: Line, keys: Keys) -> str:
        id = self._names[keys, line.key] = spell_id(line, self.owner, keys)
        return id

    def get(self, line: Line, *keys: Key) -> Figure | None:
        return self.find(self._names.get((keys, line.key)) or self._id(line, keys))

    def at(self, line: Line, *keys: Key) -> Figure:
        figure = self.find(self._names.get((keys, line.key)) or self._id(line, keys))
        if figure is None:
            raise KeyError(self._id(line, keys))
        return figure

    def each(self, line: Line, last_keys: Iterable[K], *keys: Key) -> dict[K, Figure]:
        """Those that exist, by their last key."""
        found = {}
        for key in last_keys:
            all_keys = (*keys, key) if keys else (key,)
            figure = self.find(self._names.get((all_keys, line.key)) or self._id(line, all_keys))
            if figure:
                found[key] = figure
        return found


class Ledger(Reading):
    """`words` fill what a line's label has besides its owner's name and its keys.

    A filing makes a thousand figures at each keystroke, so the methods that make them spare what work they can.
    """

    __slots__ = ("_figures", "sheet")

    def __init__(self, sheet: Worksheet, owner: Owner) -> None:
        self.find = sheet.get
        self.owner = owner
        self.sheet = sheet
        self._figures = sheet.figures
        self._names = remembered_for(owner)

    def _name(self, line: Line, keys: Keys, words: Mapping[str, object]) -> Name:
        name = self._names[keys, line, *words.values()] = spell(line, self.owner, keys, words)
        return name

    def put(self, line: Line, formula: Expression, *keys: Key, **words: object) -> Figure:
        """A calculated figure. Under exhibit rounding, later lines use a rounded line as it is printed."""
        which = (keys, line, *words.values()) if words else (keys, line)
        id, label, _ = self._names.get(which) or self._name(line, keys, words)
        value = formula.value
        decimals = line.decimals if self.sheet.rounded else None
        if not isfinite(value):
            value = nan
            decimals = None
        elif decimals is not None:
            value = ROUNDERS[decimals](value)
        figure = Figure(
            id, label, value, line.format, formula, decimals, line.origin, "", "", "", line, self.owner, keys
        )
        if self._figures.setdefault(id, figure) is not figure:
            raise RepeatedFigure(id)
        return figure

    def put_each(self, line: Line, formulas: Mapping[K, Expression], *keys: Key, **words: object) -> dict[K, Figure]:
        """`put` for each last key, such as each year."""
        owner = self.owner
        names: dict[K, Name] = self._names.setdefault((line, keys, *words.values()) if words else (line, keys), {})
        decimals = line.decimals if self.sheet.rounded else None
        rounded = float if decimals is None else ROUNDERS[decimals]
        scale = nan if decimals is None else SCALES[decimals]
        format = line.format
        origin = line.origin
        figures = self._figures
        expected = len(figures) + len(formulas)
        made = {}
        for key, formula in formulas.items():
            try:
                id, label, all_keys = names[key]
            except KeyError:
                id, label, all_keys = names[key] = spell(line, owner, (*keys, key), words)
            scaled = formula.value * scale
            if 0.0 <= scaled < ORDINARY:
                # What `rounded` does with an ordinary number, without the cost of a call.
                value = floor(scaled * STRETCH + HALF) / scale
            elif not isfinite(value := rounded(formula.value)):
                blank = Figure(id, label, nan, format, formula, None, origin, "", "", "", line, owner, all_keys)
                made[key] = figures[id] = blank
                continue
            figure = Figure(id, label, value, format, formula, decimals, origin, "", "", "", line, owner, all_keys)
            made[key] = figures[id] = figure
        if len(figures) != expected:
            raise RepeatedFigure(line.id(owner.id, *keys, "*"))
        return made

    def put_column(
        self, line: Line, keys: Sequence[Key], formula: Columnar, *more: Key, **words: object
    ) -> FigureColumn:
        """A figure for each first key, in one step of numpy. `more` are the line's other keys."""
        decimals = line.decimals if self.sheet.rounded else None
        values = formula.values if decimals is None else round_each(formula.values, decimals)
        return self.sheet.add_column(FigureColumn(line, self.owner, keys, more, words, values, formula, decimals))

    def given_column(
        self,
        line: Line,
        keys: Sequence[Key],
        given: Array,
        path: str,
        places: Places,
        *more: Key,
        otherwise: Columnar | None = None,
        **words: object,
    ) -> FigureColumn:
        """Inputs, whose `path` has `{}` for each row's place. A blank takes the formula `otherwise`, or else 0."""
        lacking = np.isnan(given)
        assumed = lacking.copy()
        before, _, after = path.partition("{}")
        for marked, value in self.sheet.assumed.items():
            place = marked.removeprefix(before).removesuffix(after)
            if place.isdecimal() and marked == f"{before}{place}{after}":
                assumed |= (places == int(place)) & (given == value)
        values = np.where(lacking, 0.0 if otherwise is None else otherwise.values, given)
        entered = Entered(path, places if otherwise is None else np.where(lacking, -1, places), assumed)
        return self.sheet.add_column(
            FigureColumn(line, self.owner, keys, more, words, values, otherwise, None, entered)
        )

    def quote(self, line: Line, source: Expression, *keys: Key, fitted: bool = False, **words: object) -> Figure:
        """Another figure under this line's name, as it stands."""
        which = (keys, line, *words.values()) if words else (keys, line)
        id, label, _ = self._names.get(which) or self._name(line, keys, words)
        origin = "fitted" if fitted else "calculated"
        return self.sheet.add(
            Figure(id, label, source.value, line.format, source, None, origin, "", "", "", line, self.owner, keys)
        )

    def given(self, line: Line, value: float, path: str, *keys: Key, default: bool = False, **words: object) -> Figure:
        """An input: data, a typed selection, or the `default` that stands in for one."""
        which = (keys, line, *words.values()) if words else (keys, line)
        id, label, _ = self._names.get(which) or self._name(line, keys, words)
        origin = "assumed" if default else self.sheet.origin_of(path, value)
        figure = Figure(id, label, value, line.format, None, None, origin, path, "", "", line, self.owner, keys)
        if self._figures.setdefault(id, figure) is not figure:
            raise RepeatedFigure(id)
        return figure

    def given_row(self, line: Line, row: Sequence[float | None], path: str, *keys: Key) -> dict[int, Figure]:
        """A list of data at `path`, whose last keys count from 1. A blank makes no figure."""
        owner = self.owner
        names: dict[int, tuple[str, str, Keys, str]] = self._names.setdefault((path, line, keys), {})
        format = line.format
        figures = self._figures
        assumed = self.sheet.assumed
        before = len(figures)
        made = {}
        for key, value in enumerate(row, 1):
            if value is None:
                continue
            try:
                id, label, all_keys, at = names[key]
            except KeyError:
                id, label, all_keys, at = names[key] = (*spell(line, owner, (*keys, key), {}), f"{path}.{key - 1}")
            origin = self.sheet.origin_of(at, value) if at in assumed else "data"
            figure = Figure(id, label, value, format, None, None, origin, at, "", "", line, owner, all_keys)
            made[key] = figures[id] = figure
        if len(figures) != before + len(made):
            raise RepeatedFigure(line.id(owner.id, *keys, "*"))
        return made

    def typed(self, line: Line, value: float, path: str, *keys: Key) -> Figure:
        """An input that stands in for a calculated line, and so is rounded as that line would be."""
        if line.decimals is None or not self.sheet.rounded or ROUNDERS[line.decimals](value) == value:
            return self.given(line, value, path, *keys)
        id, label, _ = spell(line, self.owner, keys, {})
        figure = self.sheet.given_ratio(id, label, value, path, line.format)
        figure.line = line
        figure.owner = self.owner
        figure.keys = keys
        return figure

    def given_date(self, line: Line, day: date, path: str, *keys: Key, default: bool = False) -> Figure:
        return self.given(line, day.toordinal(), path, *keys, default=default)
