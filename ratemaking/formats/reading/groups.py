"""Tables that hold several companies, states or measures: which rows to keep, and which to add up."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ratemaking.errors import Refusal
from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.options import ALL, Options
from ratemaking.formats.reading.sheets import shown
from ratemaking.formats.reading.tables import Column, Table

_MOST_GROUPS = 2000
_SECTION = "Section"
_REPEATS = {"sum": "Add them up", "first": "Keep the first", "last": "Keep the last"}


@dataclass(frozen=True, eq=False)
class _Divider:
    """A column, or the headings within a table, that may tell groups of rows apart."""

    reference: str
    name: str
    values: list[str]
    is_text: bool = True


@dataclass(frozen=True, slots=True)
class Groups:
    # The group of each row that is kept. Groups are added up.
    of: dict[int, tuple[str, ...]]
    # The values that were picked, such as "Incremental paid", which say something about the amounts.
    picked: list[str]


def choose_rows(
    table: Table,
    keys: Mapping[int, Hashable],
    used: Sequence[Column],
    options: Options,
    findings: Findings,
    *,
    topic: str | None = None,
    can_add: bool = True,
) -> Groups:
    """`keys` says which cell each row gives. Rows that give the same cell must be told apart."""
    dividers = _dividers(table, used)
    rows = list(keys)
    answers = {_named(table, dividers, name): value for name, value in options.where.items()}
    if topic:
        answers = _by_topic(dividers, topic) | answers
    picked = []
    for divider, value in answers.items():
        kept = rows if value == ALL else _having(divider, value, rows)
        answer = ALL if value == ALL else divider.values[kept[0]]
        among = _alternatives(divider, dividers, rows, can_add)
        findings.chose("where", divider.name, f"{divider.reference}={answer}", among, divider.reference)
        rows = kept
        picked.append(answer)
    group: dict[int, tuple[str, ...]] = dict.fromkeys(rows, ())
    distinct = len({keys[row] for row in rows})
    for divider in sorted(dividers, key=lambda each: each not in answers):
        if distinct == len(rows):
            break
        values = {divider.values[row] for row in rows}
        if not 1 < len(values) <= _MOST_GROUPS:
            continue
        finer = len({(keys[row], group[row], divider.values[row]) for row in rows})
        # A stray remark beside a row that was entered twice does not make a group.
        if finer > distinct and (divider in answers or len(values) <= len(rows) / 2 or distinct <= len(rows) / 2):
            _add_up(divider, dividers, rows, divider in answers, can_add, findings)
            group, distinct = {row: (*group[row], divider.values[row]) for row in rows}, finer
    if distinct < len(rows):
        group = _settle_repeats(table, keys, group, options, findings, can_add)
    return Groups(group, picked)


def _dividers(table: Table, used: Sequence[Column]) -> list[_Divider]:
    # Numbers to the left of everything that is read are codes, whatever their heading.
    start = min(column.index for column in used)
    dividers = [
        _divider(table, column)
        for column in table.columns
        if column not in used and column.sample and not column.label
        if not column.is_numeric or column.says(vocabulary.IDENTIFIER) or column.index < start
    ]
    if len(set(table.sections)) > 1:
        first = table.title or "Top"
        dividers.append(_Divider(_SECTION, _SECTION, [section or first for section in table.sections]))
    return dividers


def _divider(table: Table, column: Column) -> _Divider:
    values = [shown(cell) for cell in column.cells]
    named = [value for value in values if value]
    if all(value != following for value, following in pairwise(values) if value) and named:
        # Merged cells name each group once, on its first row.
        for row in range(1, len(values) if values[0] else 0):
            values[row] = values[row] or values[row - 1]
    return _Divider(table.reference(column), column.name, values, not column.is_numeric)


def _named(table: Table, dividers: list[_Divider], name: str) -> _Divider:
    for divider in dividers:
        if divider.reference.casefold() == name.casefold():
            return divider
    column = table.column("where", name)
    if not any(divider.reference == table.reference(column) for divider in dividers):
        dividers.append(_divider(table, column))
    return next(divider for divider in dividers if divider.reference == table.reference(column))


def _by_topic(dividers: list[_Divider], topic: str) -> dict[_Divider, str]:
    for divider in dividers:
        values = list(dict.fromkeys(divider.values))[:_MOST_GROUPS]
        found = vocabulary.matching(topic, zip(values, values, strict=True))
        if len(found) == 1:
            return {divider: found[0]}
    raise Refusal.at("measure", f"No column, table or sheet is named {quoted(topic)}.")


def _having(divider: _Divider, wanted: str, rows: list[int]) -> list[int]:
    values = dict.fromkeys(divider.values[row] for row in rows)
    same = {value for value in values if _plain(value) == _plain(wanted)}
    if not same:
        known = listed(map(quoted, values), 12)
        raise Refusal.at("where", f"No row has {quoted(wanted)} as {quoted(divider.name)}, which holds {known}.")
    return [row for row in rows if divider.values[row] in same]


def _plain(value: str) -> str:
    return " ".join(value.casefold().split()).removesuffix(".0")


def _alternatives(divider: _Divider, dividers: list[_Divider], rows: list[int], can_add: bool) -> dict[str, str]:
    first_rows = {divider.values[row]: row for row in reversed(rows)}
    # A code is shown with the name that goes with it.
    names = [
        other
        for other in dividers
        if other.is_text and not divider.is_text
        if len({(divider.values[row], other.values[row]) for row in rows}) == len(first_rows)
    ][:1]
    among = {f"{divider.reference}={ALL}": f"All {len(first_rows):,}, added up"} if can_add else {}
    for value, row in sorted(first_rows.items(), key=lambda item: item[1])[:_MOST_GROUPS]:
        among[f"{divider.reference}={value}"] = " ".join([value or "(blank)", *(n.values[row] for n in names)])
    return among


def _add_up(
    divider: _Divider, dividers: list[_Divider], rows: list[int], told: bool, can_add: bool, findings: Findings
) -> None:
    values = {divider.values[row] for row in rows}
    overlapping = any(
        not value or set(vocabulary.words(value)[:2]) & (vocabulary.MEASURE | vocabulary.TOTAL) for value in values
    )
    among = _alternatives(divider, dividers, rows, can_add)
    are_parts = vocabulary.mentions(divider.name, vocabulary.SEGMENT) and not overlapping
    if not can_add or not (told or are_parts):
        question = f"The rows hold {len(values):,} values of {quoted(divider.name)}. Which is to be read?"
        findings.ask("where", divider.name, question, among, divider.reference)
        raise Unanswered
    findings.chose("where", divider.name, f"{divider.reference}={ALL}", among, divider.reference)
    (findings.note if told else findings.warn)(f"Added up all {len(values):,} values of {quoted(divider.name)}.")


def _settle_repeats(
    table: Table,
    keys: Mapping[int, Hashable],
    group: dict[int, tuple[str, ...]],
    options: Options,
    findings: Findings,
    can_add: bool,
) -> dict[int, tuple[str, ...]]:
    alike: dict[Hashable, list[int]] = {}
    for row in group:
        alike.setdefault((keys[row], group[row]), []).append(row)
    among = {key: name for key, name in _REPEATS.items() if can_add or key != "sum"}
    if options.repeats not in among:
        first, second, *_ = next(rows for rows in alike.values() if len(rows) > 1)
        key = keys[first]
        what = f"{key[0]} at the same age" if isinstance(key, tuple) else key
        question = (
            f"{table.row_name(first).capitalize()} and {table.row_name(second)} both give {what}. "
            "What is to be done with repeated rows?"
        )
        findings.ask("repeats", "Repeated rows", question, among)
        raise Unanswered
    findings.chose("repeats", "Repeated rows", options.repeats, among)
    if options.repeats == "sum":
        return group
    return {(row := rows[0 if options.repeats == "first" else -1]): group[row] for rows in alike.values()}
