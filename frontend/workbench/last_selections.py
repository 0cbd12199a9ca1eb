"""What last year's filing used for each selection, against this year's, and the edits that take it back.

Coverages are matched by id, and the rows of a list by what they are known by, such as an adjustment's name.
"""

import json
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any
from weakref import WeakKeyDictionary

from dateutil.relativedelta import relativedelta

from frontend.workbench.controls import declared_at
from frontend.workbench.elements import LastYear
from frontend.workbench.entries import entry_text, shown_in_use
from frontend.workbench.structure import Document, rows_at
from frontend.workbench.subject import Saved
from ratemaking import Calculation, Refusal, calculate
from ratemaking.declarations.controls import Choice, Entry, EntryForEach, OnExhibit, Tick, Unit
from ratemaking.declarations.schema import Member
from ratemaking.declarations.selection import Roll, Spot
from ratemaking.document.labels import describe_value
from ratemaking.document.paths import coverage_names, get_path, is_within, loss_coverage_names
from ratemaking.pipeline import LiveCalculation
from ratemaking.steps.spots import spots

# As many as a rate is shown with, so that the rate taken back is the one that was read.
_DECIMALS_OF_A_RATE = 4
_NOTHING: tuple[object, ...] = (None, [], {})
_SPOTS: WeakKeyDictionary[Calculation, dict[str, Spot]] = WeakKeyDictionary()


def _spots_of(saved: Saved) -> dict[str, Spot]:
    if saved.calculation is None:
        return {}
    if saved.calculation not in _SPOTS:
        live = _with_workings(saved.calculation, saved.document)
        _SPOTS[saved.calculation] = {spot.path: spot for spot in spots(live.workings)} if live else {}
    return _SPOTS[saved.calculation]


def _with_workings(calculation: Calculation, document: Document) -> LiveCalculation | None:
    """Frozen figures have no workings. Those made anew stand for them only if they reach the same indication."""
    if isinstance(calculation, LiveCalculation):
        return calculation
    try:
        again = calculate(document, stored=True)
    except Refusal:
        return None
    agrees = again.all["indication.factor"].text == calculation.all["indication.factor"].text
    return again if agrees and isinstance(again, LiveCalculation) else None


def _setting(path: str, value: Any, action: str = "set") -> str:
    return json.dumps([{"action": action, "path": path, "value": value}])


def _differing(path: str, given: Any, text: str, without: str = "Clear") -> LastYear:
    """`without` words the button where last year had nothing."""
    return LastYear(text, "", "differs", _setting(path, given), without if given is None else "Use")


def _given(document: Document, path: str) -> Any:
    value = get_path(document, path)
    return None if value in _NOTHING else value


def _in_use(spots: Mapping[str, Spot], path: str, member: Member) -> Any:
    spot = spots.get(path)
    return spot.in_use if spot and spot.value is None and spot.applies else member.default


def _with_unit(unit: Unit, text: str) -> str:
    return f"{text}%" if unit == "percent" and text[-1:].isdigit() else text


class LastSelections:
    """The panel asks about a group or a list before it asks about the fields within."""

    def __init__(self, document: Document, spots: Mapping[str, Spot], last_year: Saved) -> None:
        self.now = document
        self.then = last_year.document
        self.spots_now = spots
        self.spots_then = _spots_of(last_year)
        # Where a group stood last year, if that is elsewhere. None, if it is new.
        self.places: dict[str, str | None] = {f"selections.coverages.{id}": None for id in self._new_coverages()}
        self.switches: dict[str, LastYear] = {}

    def _new_coverages(self) -> Iterator[str]:
        """One that has become a coverage of expense, or has ceased to be, has other selections."""
        known = coverage_names(self.then)
        changed = loss_coverage_names(self.now).keys() ^ loss_coverage_names(self.then).keys()
        return (id for id in coverage_names(self.now) if id not in known or id in changed)

    def _place(self, path: str) -> str | None:
        for group, place in self.places.items():
            if is_within(path, group):
                return place and place + path.removeprefix(group)
        return path

    def of_field(self, path: str) -> LastYear | None:
        if path in self.switches:
            return self.switches[path]
        place = self._place(path)
        member = declared_at(path)
        if place is None or member is None:
            return None
        match member.selection.control:
            case Choice() as choice:
                return self._of_choice(path, place, member, choice)
            case Tick():
                return self._of_tick(path, place)
            case Entry() as entry:
                return self._of_entry(path, place, member, entry)
            case EntryForEach() as each:
                mapping, _, key = place.rpartition(".")
                return self._of_typed(path, place, each.unit, each.blank(self.then, mapping, key))
            case OnExhibit() as elsewhere if not path.endswith(f".{member.key}"):
                return self._of_typed(path, place, elsewhere.unit, "")
            case OnExhibit() if (given := _given(self.then, place)) and given == _given(self.now, path):
                return LastYear(_in_brief(place, given), "", "same")
            case _:
                return None

    def _of_choice(self, path: str, place: str, member: Member, choice: Choice) -> LastYear | None:
        given = _given(self.then, place)
        chosen = _given(self.now, path)
        used = given or _in_use(self.spots_then, place, member)
        text = choice.options.get(used or "", "")
        if not text:
            return None
        source = "" if given else "default"
        if used == (chosen or _in_use(self.spots_now, path, member)):
            return LastYear(text, source, "same")
        if given is None and chosen is None:
            return LastYear(text, source, "moved")
        return LastYear(text, source, "differs", _setting(path, given))

    def _of_tick(self, path: str, place: str) -> LastYear | None:
        was_on = get_path(self.then, place) is True
        if was_on == (get_path(self.now, path) is True):
            return LastYear("on", "", "same") if was_on else None
        return LastYear("on" if was_on else "off", "", "differs", _setting(path, was_on or None))

    def _of_typed(self, path: str, place: str, unit: Unit, blank: str) -> LastYear | None:
        """`blank` is what stood last year if nothing was typed."""
        given = _given(self.then, place)
        typed = _given(self.now, path)
        text = blank if given is None else entry_text(unit, given)
        source = "default" if given is None and blank not in ("", "none") else ""
        if given is None and typed is None and not source:
            return None
        if given == typed or (text and text == entry_text(unit, typed)):
            return LastYear(_with_unit(unit, text), source, "same")
        if source:
            return LastYear(_with_unit(unit, text), source, "differs", _setting(path, None))
        return _differing(path, given, _with_unit(unit, text or "none"))

    def _of_entry(self, path: str, place: str, member: Member, entry: Entry) -> LastYear | None:
        given = _given(self.then, place)
        typed = _given(self.now, path)
        if given is not None and member.selection.roll is Roll.A_YEAR_ON:
            return self._of_date(path, date.fromisoformat(given))
        if given is not None:
            last_year = self._of_typed(path, place, entry.unit, "")
            is_the_default = typed is None and given == _in_use(self.spots_now, path, member)
            return last_year._replace(tone="same", edits="") if last_year and is_the_default else last_year
        if entry.blank:
            return self._of_typed(path, place, entry.unit, entry.blank)
        used = _in_use(self.spots_then, place, member)
        text = _with_unit(entry.unit, shown_in_use(entry.unit, used))
        is_fitted = member.selection.otherwise == "Fitted"
        if not text:
            # Without last year's workings, what it did not type is not known.
            untold = "" if self.spots_then else "fitted" if is_fitted else "not typed"
            return self._of_typed(path, place, entry.unit, untold)
        is_calculated = member.selection.in_use and entry.unit in ("percent", "ratio", "amount")
        source = self._source_of_rate(place) if is_fitted else "calculated" if is_calculated else "default"
        used_now = _in_use(self.spots_now, path, member) if typed is None else typed
        if text == _with_unit(entry.unit, shown_in_use(entry.unit, used_now)):
            return LastYear(text, source, "same")
        edits = _setting(path, round(used, _DECIMALS_OF_A_RATE) if is_fitted else None)
        if typed is None:
            return LastYear(text, source, "moved", edits if is_fitted else "")
        return LastYear(text, source, "differs", edits)

    def _source_of_rate(self, place: str) -> str:
        """A projection or a fitted ratio used no rate, so the one shown is that which gives the same Page 1."""
        trend = self.spots_then[place].worked
        if trend.rate_fit is None:
            return "default"
        return "fitted" if trend.fit_gives_annual_factor else "implied by its fit"

    def _of_date(self, path: str, given: date) -> LastYear:
        """It is meant to move on, so last year's own date is never offered."""
        a_year_on = (given + relativedelta(years=1)).isoformat()
        if get_path(self.now, path) == a_year_on:
            return LastYear(given.isoformat(), "", "moved")
        return LastYear(given.isoformat(), "", "differs", _setting(path, a_year_on), "Move a year on")

    def of_group(self, path: str, on: str, off: str) -> LastYear | None:
        """One that only one of the two years has, such as a curve. `on` and `off` word last year's."""
        place = self._place(path)
        given = get_path(self.then, place) if place else None
        is_chosen = get_path(self.now, path) is not None
        if given is None or not is_chosen:
            self.places[path] = None
        if place is None or (given is not None) == is_chosen:
            return None
        return _differing(path, given, off if given is None else on, without="Remove")

    def note_switch(self, path: str, first: Member, off: str) -> None:
        """The `first` choice of a group adds it or removes it, and so takes last year's group back whole."""
        choice = first.selection.control
        assert isinstance(choice, Choice)
        at = f"{path}.{first.key}"
        last_year = self.of_group(path, choice.options[get_path(self.then, at) or first.default], off)
        if last_year:
            self.switches[at] = last_year

    def of_mapping(self, path: str) -> LastYear | None:
        """One that is edited on an exhibit. It is taken back whole."""
        place = self._place(path)
        if place is None or (given := _given(self.then, place)) == _given(self.now, path):
            return None
        return _differing(path, given, _in_brief(place, given))

    def of_rows(self, path: str, member: Member, noun: str) -> Iterator[tuple[str, LastYear]]:
        """The rows that only one of the two years has, each with its name."""
        place = self._place(path)
        if place is None:
            return
        key = member.declared.known_by[0]
        unmatched = dict(enumerate(rows_at(self.then, place)))
        for index, row in enumerate(rows_at(self.now, path)):
            match = next((at for at, other in unmatched.items() if other.get(key) == row.get(key)), None)
            self.places[f"{path}.{index}"] = None if match is None else f"{place}.{match}"
            if match is None:
                yield f"{noun} {index + 1}", _differing(f"{path}.{index}", None, "none", without="Remove")
            else:
                del unmatched[match]
        for index, row in unmatched.items():
            name = describe_value(f"{place}.{index}.{key}", row.get(key))
            values = ", ".join(_values(f"{place}.{index}", row, coverage_names(self.then), but=key))
            yield f"{noun} {name}", LastYear(values or "no values", "", "differs", _setting(path, row, "append"))


def _values(path: str, row: Mapping[str, Any], names: Mapping[str, str], but: str = "") -> Iterator[str]:
    """`names` are the coverages', by id."""
    for key, value in row.items():
        if isinstance(value, dict):
            for id, each in value.items():
                yield f"{names.get(id, id)} {describe_value(f'{path}.{key}.{id}', each)}"
        elif key != but and value is not None:
            yield f"{key.replace('_', ' ')} {describe_value(f'{path}.{key}', value)}"


def _in_brief(path: str, given: Any, most: int = 3) -> str:
    """The first few entries of a mapping, by year or step, or of a list."""
    if given is None:
        return "none"
    if isinstance(given, list):
        entries = [", ".join(_values(f"{path}.{index}", row, {})) for index, row in enumerate(given[:most])]
    else:
        entries = [f"{key}: {describe_value(f'{path}.{key}', given[key])}" for key in list(given)[:most]]
    rest = len(given) - len(entries)
    return "; ".join([*entries, f"and {rest} more"] if rest else entries)
