"""The rows that the caller asks for. They are picked before anything is judged from the others."""

from dataclasses import dataclass, replace
from itertools import pairwise

from ratemaking.errors import Refusal
from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.options import ALL, FileOptions
from ratemaking.formats.reading.sheets import shown
from ratemaking.formats.reading.tables import Column, Table

MOST_GROUPS = 2000
_SECTION = "Section"


@dataclass(frozen=True, eq=False)
class Divider:
    """A column, or the headings within a table, that may tell groups of rows apart."""

    reference: str
    name: str
    values: list[str]
    column: Column | None = None

    @property
    def is_text(self) -> bool:
        return self.column is None or not self.column.is_numeric


def filtered(table: Table, options: FileOptions, findings: Findings, topic: str | None = None) -> Table:
    """`topic` is a measure that may be named among the rows, as in a column of Paid and Incurred."""
    wanted = dict(options.where)
    if topic and not _is_named(table, topic):
        wanted = _by_topic(table, topic) | wanted
    for name, value in wanted.items():
        divider = named_divider(table, name)
        rows = list(range(len(table.rows)))
        kept = rows if value == ALL else _having(divider, value)
        answer = ALL if value == ALL else divider.values[kept[0]]
        among = alternatives(table, divider, rows, can_add=True)
        findings.chose("where", divider.name, f"{divider.reference}={answer}", among, divider.reference)
        if value != ALL:
            table = _only(table, kept, divider)
    return table


def filtered_if_possible(table: Table, options: FileOptions, topic: str | None = None) -> Table:
    """For judging a table, which may not be the one that the options are meant for."""
    try:
        return filtered(table, options, Findings(), topic)
    except Refusal:
        return table


def dividers(table: Table, columns: list[Column]) -> list[Divider]:
    found = [_divider(table, column) for column in columns]
    if len(set(table.sections)) > 1:
        first = table.title or "Top"
        found.append(Divider(_SECTION, _SECTION, [section or first for section in table.sections]))
    return found


def named_divider(table: Table, name: str) -> Divider:
    sections = dividers(table, [])
    if sections and name.casefold() == _SECTION.casefold() and all(c.heading != name for c in table.columns):
        return sections[0]
    return _divider(table, table.column("where", name))


def alternatives(table: Table, divider: Divider, rows: list[int], can_add: bool) -> dict[str, str]:
    first_rows = {divider.values[row]: row for row in reversed(rows)}
    among = {f"{divider.reference}={ALL}": f"All {len(first_rows):,}, added up"} if can_add else {}
    if divider.column and divider.column is table.claims:
        # A list of claims would spread personal data.
        return among
    # A code is shown with the name that goes with it.
    names = [
        other
        for other in ([] if divider.is_text else dividers(table, _texts(table)))
        if len({(divider.values[row], other.values[row]) for row in rows}) == len(first_rows)
    ][:1]
    for value, row in sorted(first_rows.items(), key=lambda item: item[1])[:MOST_GROUPS]:
        among[f"{divider.reference}={value}"] = " ".join([value or "(blank)", *(n.values[row] for n in names)])
    return among


def _texts(table: Table) -> list[Column]:
    return [column for column in table.columns if column.sample and not column.is_numeric and not column.label]


def _divider(table: Table, column: Column) -> Divider:
    values = [shown(cell) for cell in column.cells]
    if all(value != following for value, following in pairwise(values) if value) and values[0]:
        # Merged cells name each group once, on its first row.
        for row in range(1, len(values)):
            values[row] = values[row] or values[row - 1]
    return Divider(table.reference(column), column.name, values, column)


def _is_named(table: Table, topic: str) -> bool:
    return table.is_about(topic) or bool(table.columns_named(topic))


def _by_topic(table: Table, topic: str) -> dict[str, str]:
    for divider in dividers(table, _texts(table)):
        values = list(dict.fromkeys(divider.values))[:MOST_GROUPS]
        found = vocabulary.matching(topic, zip(values, values, strict=True))
        if len(found) == 1:
            return {divider.reference: found[0]}
    known = listed((column.title for column in table.columns), 15)
    raise Refusal.at("measure", f"No column, table or sheet is named {quoted(topic)}. The columns are {known}.")


def _having(divider: Divider, wanted: str) -> list[int]:
    values = dict.fromkeys(divider.values)
    same = {value for value in values if _plain(value) == _plain(wanted)}
    if not same:
        known = listed(map(quoted, values), 12)
        raise Refusal.at("where", f"No row has {quoted(wanted)} as {quoted(divider.name)}, which holds {known}.")
    return [row for row, value in enumerate(divider.values) if value in same]


def _plain(value: str) -> str:
    return " ".join(value.casefold().split()).removesuffix(".0")


def _only(table: Table, rows: list[int], divider: Divider) -> Table:
    columns = [column.only(rows, is_filter=column is divider.column) for column in table.columns]
    return replace(
        table,
        rows=[table.rows[row] for row in rows],
        columns=columns,
        sections=[table.sections[row] for row in rows],
        picked=(*table.picked, divider.values[rows[0]]),
    )
