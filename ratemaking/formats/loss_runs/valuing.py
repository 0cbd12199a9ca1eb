"""The amounts of a loss run's rows: under one decimal mark, and each in the field that its column or type says."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ratemaking.errors import Problem, Refusal
from ratemaking.formats.loss_runs import headings
from ratemaking.formats.loss_runs.cells import Flags, Floats, Texts
from ratemaking.formats.loss_runs.dating import MOST_PROBLEMS
from ratemaking.formats.loss_runs.fields import AMOUNT, AMOUNTS, IGNORE, benefit_of, kind_of
from ratemaking.formats.loss_runs.ledger import cell_text
from ratemaking.formats.loss_runs.loading import Loaded
from ratemaking.formats.loss_runs.options import LossRunOptions
from ratemaking.formats.loss_runs.tables import Column
from ratemaking.formats.reading.findings import Findings, Unanswered
from ratemaking.formats.reading.numbers import quoted

_MARKS = {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
_MOST_TYPES = 100


def decimal_mark(kept: dict[Loaded, Flags], options: LossRunOptions, findings: Findings) -> str:
    needing = dict.fromkeys(_MARKS, 0)
    doubtful = ""
    is_thousands_comma = True
    for table, rows in kept.items():
        for column in table.map.amounts:
            numbers = table.numbers[column]
            if numbers.point is numbers.comma:
                continue
            as_point = rows & np.isfinite(numbers.point)
            as_comma = rows & np.isfinite(numbers.comma)
            needing["point"] += int((as_point & ~as_comma).sum())
            needing["comma"] += int((as_comma & ~as_point).sum())
            either = np.flatnonzero(as_point & as_comma & (numbers.point != numbers.comma))
            if len(either):
                doubtful = doubtful or table.place(int(either[0]), column)
                is_larger = np.abs(numbers.point[either]) > np.abs(numbers.comma[either])
                is_thousands_comma &= bool(is_larger.all()) and table.map.table.separator != "semicolon"
    is_proved = any(needing.values())
    if doubtful and not (options.decimal or is_proved or is_thousands_comma):
        question = f"The amount at {doubtful} can be read in two ways. Which is the decimal mark?"
        findings.ask("decimal", "Decimal mark", question, _MARKS)
        raise Unanswered
    mark = options.decimal or ("comma" if needing["comma"] > needing["point"] else "point")
    if doubtful or is_proved or options.decimal:
        findings.chose("decimal", "Decimal mark", mark, _MARKS)
    return mark


def check_amounts(table: Loaded, rows: Flags, mark: str) -> None:
    problems = []
    for column in table.map.amounts:
        numbers = table.numbers[column]
        other = numbers.comma if mark == "point" else numbers.point
        for row in np.flatnonzero(rows & np.isinf(numbers.under(mark)))[:MOST_PROBLEMS]:
            text = numbers.unread.get(int(row), "")
            if np.isfinite(other[row]):
                cause = f"This is not a number with a decimal {mark}, as the other amounts are."
            elif text.startswith("#"):
                cause = f"{cell_text(text)} is a spreadsheet error, not a number."
            else:
                cause = f"{cell_text(text)} is not an amount."
            problems.append(Problem(table.place(int(row), column), cause))
    if problems:
        raise Refusal(*problems[:MOST_PROBLEMS])


def amounts_of(table: Loaded, column: Column, mark: str) -> Floats:
    """NaN for a blank, and for what is no number."""
    amounts = table.numbers[column].under(mark)
    return np.where(np.isfinite(amounts), amounts, np.nan)


@dataclass(frozen=True, slots=True)
class RowTypes:
    """What each row's type says of its amounts. The meanings are by code."""

    cells: Texts
    meanings: dict[int, headings.AmountName | None]

    @property
    def ignored(self) -> Flags:
        return np.isin(self.cells.codes, [code for code, meaning in self.meanings.items() if meaning is None])


def row_types(table: Loaded, rows: Flags, mark: str, options: LossRunOptions, findings: Findings) -> RowTypes | None:
    columns = table.map.all("type")
    if not columns:
        return None
    cells = _combined([table.texts[column] for column in columns])
    codes = cells.used(rows)
    if len(codes) > _MOST_TYPES:
        raise Refusal.at("columns", f"{columns[0].title} has {len(codes):,} values, too many to be types of amount.")
    names = {code: headings.amount_name(cells.texts[code]) for code in codes}
    amounts = table.map.amounts
    lacks_benefit = any(benefit_of(table.map.fields[column]) in ("total", AMOUNT) for column in amounts)
    by_benefit = lacks_benefit and any(name.benefit for name in names.values())
    lacks_kind = any(_takes_kind_of_row(table, column) for column in amounts)
    by_kind = lacks_kind and any(name.kind in ("reserve", "incurred") for name in names.values())
    first = amounts_of(table, amounts[0], mark)
    meanings: dict[int, headings.AmountName | None] = {}
    for code, name in names.items():
        text = (cells.texts[code] or "(blank)").replace("=", " ")[:100]
        if not (name.benefit or name.kind or by_kind) and lacks_kind and not (first[cells.codes == code] > 0).any():
            name = headings.AmountName(None, "recovery", True)
        is_clear = (name.benefit or name.kind == "recovery" or not by_benefit) and (name.kind or not by_kind)
        is_clear = is_clear and (name.benefit or name.kind or not lacks_kind)
        meaning = options.codes.get(text) or (f"{name.benefit or 'total'}_{name.kind or 'paid'}" if is_clear else None)
        among = _meanings_offered(text, by_benefit, lacks_kind)
        if meaning is None:
            findings.ask("codes", text, f"What are the amounts of the type {quoted(text)}?", among, text)
        elif meaning not in (*AMOUNTS, IGNORE):
            raise Refusal.at("codes", f"{quoted(meaning)} is not one of: {', '.join([*AMOUNTS, IGNORE])}.")
        else:
            findings.chose("codes", f"Type {quoted(text)}", f"{text}={meaning}", among, text)
            kind = kind_of(meaning) if text in options.codes else name.kind
            meanings[code] = None if meaning == IGNORE else headings.AmountName(benefit_of(meaning), kind, True)
    if findings.questions:
        raise Unanswered
    _check_not_part_and_whole(meanings)
    return RowTypes(cells, meanings)


def _meanings_offered(code: str, by_benefit: bool, lacks_kind: bool) -> dict[str, str]:
    among = {f"{code}={IGNORE}": "Not used"}
    for name, words in AMOUNTS.items():
        is_undivided = by_benefit and benefit_of(name) == "total" and kind_of(name) != "recovery"
        if lacks_kind and not is_undivided:
            among[f"{code}={name}"] = words
        elif kind_of(name) == "paid" and not is_undivided:
            among[f"{code}={name}"] = words.split()[0]
    return among


def _check_not_part_and_whole(meanings: dict[int, headings.AmountName | None]) -> None:
    known = [meaning for meaning in meanings.values() if meaning and meaning.kind != "recovery"]
    for kind in {meaning.kind or "paid" for meaning in known}:
        benefits = {meaning.benefit for meaning in known if (meaning.kind or "paid") == kind}
        if "total" in benefits and benefits & {"indemnity", "medical"}:
            message = "Some types are indemnity or medical, so each of the others must be one of those, or expense."
            raise Refusal.at("codes", message)


def _combined(columns: list[Texts]) -> Texts:
    """Payment / Medical, from two columns."""
    cells = columns[0]
    for other in columns[1:]:
        codes, pairs = pd.factorize(cells.codes * len(other.texts) + other.codes)
        places = (divmod(int(pair), len(other.texts)) for pair in pairs)
        cells = Texts(codes, [" / ".join(filter(None, [cells.texts[a], other.texts[b]])) for a, b in places])
    return cells


def _takes_kind_of_row(table: Loaded, column: Column) -> bool:
    return len(table.map.amounts) == 1 or table.map.is_wide or headings.amount_name(column.heading).kind is None


def by_field(table: Loaded, columns: list[Column], types: RowTypes | None, mark: str) -> dict[str, Floats]:
    """Columns of one field are added up. A row's amount is NaN in the fields that it does not give."""
    fields: dict[str, Floats] = {}

    def add(name: str, amounts: Floats) -> None:
        before = fields.get(name, np.nan)
        fields[name] = np.where(np.isnan(before), amounts, before + np.nan_to_num(amounts))

    for column in columns:
        amounts = amounts_of(table, column, mark)
        own = "total_paid" if table.map.fields[column] == AMOUNT else table.map.fields[column]
        if types is None:
            add(own, amounts)
            continue
        for code, meaning in types.meanings.items():
            if meaning:
                benefit = meaning.benefit if benefit_of(own) == "total" else benefit_of(own)
                kind = meaning.kind if meaning.kind and _takes_kind_of_row(table, column) else kind_of(own)
                add(f"{benefit}_{kind}", np.where(types.cells.codes == code, amounts, np.nan))
    return fields
