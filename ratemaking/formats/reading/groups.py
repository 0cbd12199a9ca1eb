"""Tables that hold several companies, states or claims: which rows are added up."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TypeAlias

from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.filters import MOST_GROUPS, Divider, alternatives, dividers, named_divider
from ratemaking.formats.reading.findings import Findings, Unanswered
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.options import ALL, FileOptions
from ratemaking.formats.reading.tables import Column, Table

# The group of each row that is kept. Groups are added up.
Groups: TypeAlias = dict[int, tuple[str, ...]]

_REPEATS = {"sum": "Add them up", "first": "Keep the first", "last": "Keep the last"}


def group_rows(
    table: Table,
    keys: Mapping[int, Hashable],
    used: Sequence[Column],
    options: FileOptions,
    findings: Findings,
    *,
    can_add: bool = True,
) -> Groups:
    """`keys` says which cell each row gives. Rows that give the same cell must be told apart."""
    rows = list(keys)
    told = [named_divider(table, name) for name, value in options.where.items() if value == ALL and not table.turned]
    others = [each for each in _dividers(table, used) if all(each.reference != t.reference for t in told)]
    groups: Groups = dict.fromkeys(rows, ())
    distinct = len(set(keys.values()))
    for divider in sorted([*told, *others], key=lambda each: not _is_of_claims(table, each)):
        of_claims = _is_of_claims(table, divider)
        if distinct == len(rows) and not of_claims:
            break
        values = {divider.values[row] for row in rows}
        finer = len({(keys[row], groups[row], divider.values[row]) for row in rows})
        # A stray remark beside a row that was entered twice does not make a group.
        is_grouping = len(values) <= MOST_GROUPS and min(len(values), distinct) <= len(rows) / 2
        if of_claims or (finer > distinct and (is_grouping or divider in told)):
            _add_up(table, divider, rows, divider in told or of_claims, can_add, findings)
            groups = {row: (*groups[row], divider.values[row]) for row in rows}
            distinct = finer
    if distinct < len(rows):
        return _settle_repeats(table, keys, groups, options, findings, can_add)
    return groups


def _is_of_claims(table: Table, divider: Divider) -> bool:
    return divider.column is not None and divider.column is table.claims


def _dividers(table: Table, used: Sequence[Column]) -> list[Divider]:
    # Numbers to the left of everything that is read are codes, whatever their heading.
    start = min(column.index for column in used)
    columns = [
        column
        for column in table.columns
        if column not in used and column.sample and not column.label
        if not column.is_numeric or column.is_identifier or column.index < start
    ]
    # A row number tells every row apart, so it would hide both repeats and the true groups.
    return dividers(table, [column for column in columns if column is table.claims or not column.numbers_rows])


def _add_up(table: Table, divider: Divider, rows: list[int], is_sure: bool, can_add: bool, findings: Findings) -> None:
    values = {divider.values[row] for row in rows}
    among = alternatives(table, divider, rows, can_add)
    if not can_add or not (is_sure or _are_parts(divider, values)):
        question = f"The rows hold {len(values):,} values of {quoted(divider.name)}. Which is to be read?"
        findings.ask("where", divider.name, question, among, divider.reference)
        raise Unanswered
    findings.chose("where", divider.name, f"{divider.reference}={ALL}", among, divider.reference)
    remark = findings.note if is_sure else findings.warn
    remark(f"Added up all {len(values):,} values of {quoted(divider.name)}.")


def _are_parts(divider: Divider, values: set[str]) -> bool:
    """Companies are parts of one whole. Paid and Incurred are not, and nor are Acme and Total."""
    overlapping = vocabulary.MEASURE | vocabulary.TOTAL
    if any(not value or overlapping.intersection(vocabulary.words(value)[:2]) for value in values):
        return False
    return vocabulary.mentions(divider.name, vocabulary.SEGMENT)


def _settle_repeats(
    table: Table, keys: Mapping[int, Hashable], groups: Groups, options: FileOptions, findings: Findings, can_add: bool
) -> Groups:
    alike: dict[Hashable, list[int]] = {}
    for row in groups:
        alike.setdefault((keys[row], groups[row]), []).append(row)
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
        return groups
    kept = [rows[0] if options.repeats == "first" else rows[-1] for rows in alike.values()]
    return {row: groups[row] for row in kept}
