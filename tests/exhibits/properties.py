"""What must hold of every calculation, whatever the filing."""

import json
import math
import re
from collections import Counter

import pytest

from frontend.workbench.entries import read_entry
from ratemaking import Calculation
from ratemaking.figures.expression import Call, Constant, Figure, Fit
from ratemaking.figures.operations import apply
from ratemaking.formats.text import table_text
from tests.exhibits.reference import rounded


def evaluate(node):
    """A formula's value from the figures that it names, ignoring the values recorded along the way."""
    if isinstance(node, Figure | Constant):
        return node.value
    assert isinstance(node, Call)
    if not node.operation.startswith("fit."):
        return apply(node.operation, [evaluate(argument) for argument in node.arguments])
    old, *rest = node.arguments
    fit = Fit(old.form, old.xs, [Constant(evaluate(point)) for point in old.arguments], old.cutoff)
    return fit.at(Constant(evaluate(rest[0]))).value if rest else getattr(fit, node.operation[4:]).value


def check_formulas(calculation):
    earlier = set()
    for figure in calculation.all.values():
        assert (figure.formula is None) == bool(figure.path), figure
        assert earlier.issuperset(figure.inputs), figure
        earlier.add(figure)
        if figure.formula is not None:
            value = evaluate(figure.formula)
            if not math.isfinite(value):
                assert figure.blank, figure
            elif figure.decimals is None or abs(value) > 1e7:
                assert figure.value == pytest.approx(value, rel=1e-12, abs=0 if figure.decimals is None else 0.501)
            else:
                assert figure.value == float(rounded(f"{value:.13g}", figure.decimals)), figure


def check_layout(calculation):
    tables = [table for exhibit in calculation.exhibits.values() for table in exhibit.tables]
    shown = {figure for table in tables for figure in table.figures}
    assert not shown - set(calculation.all.values())
    assert not [figure for figure in calculation.all.values() if figure.line.printed and figure not in shown]
    assert max(Counter(table.id for table in tables).values()) == 1
    for table in tables:
        assert all(len(row.cells) == len(table.columns) for row in table.rows), table.id
        assert not re.search(r"\b(nan|inf|None)\b", table_text(table)), table.id
    for chart in (chart for exhibit in calculation.exhibits.values() for chart in exhibit.charts):
        assert all(math.isfinite(x + y) for series in chart.series for x, y in series.values), chart.id


def check_snapshot(calculation):
    stored = json.dumps(calculation.snapshot(), allow_nan=False, sort_keys=True)
    again = Calculation.from_snapshot(json.loads(stored))
    assert again.figures == calculation.figures
    # A difference between two such texts would take minutes to print.
    is_the_same = json.dumps(again.snapshot(), sort_keys=True) == stored
    assert is_the_same


def _by_hand(formula, cells):
    """A printed formula worked from printed cells. None where it is in words, or a cell that it names is empty."""
    try:
        text = re.sub(r"\((\d+T?)\)", lambda number: f"({cells[number[1]].value!r})", formula)
    except (KeyError, AttributeError):
        return None
    text = text.translate(str.maketrans({"×": "*", "÷": "/", "−": "-", "^": "**", "[": "(", "]": ")", ",": ""}))
    return eval(text, {"e": math.e}) if re.fullmatch(r"[-+*/()\d.e ]+", text) else None


def _in_a_note(table, number, row):
    """The formula that a note gives for some of a column's rows."""
    labels = [each.label for each in table.rows]
    in_months = table.stub == "Step" and not labels[0].startswith("1-")
    for note in table.notes:
        if not in_months and (
            found := re.fullmatch(rf"For (?:steps? )?([-, \d]+), {re.escape(number)} (?:= |is )(.*)\.", note)
        ):
            key = int(row.label.partition("-")[0]) if row.label[0].isdigit() else None
            if key in read_entry("wholes", found[1]):
                return found[2]
        if in_months and (found := re.fullmatch(rf"For (.*), {re.escape(number)} (?:= |is )(.*)\.", note)):
            for run in found[1].split(", "):
                ends = [labels.index(label) for label in run.split(" to ")]
                if ends[0] <= labels.index(row.label) <= ends[-1]:
                    return found[2]
    return None


def _printed_formulas(section):
    """Each cell that has a formula, with the numbered cells that the formula can name."""
    by_row = {}
    for table in section.tables:
        for row in table.rows:
            cells = by_row.setdefault(row.label, {})
            for column, cell in zip(table.columns, row.cells, strict=True):
                number, _, formula = column.formula.partition(" = ")
                formula = _in_a_note(table, number, row) or formula
                cells[number.strip("()")] = cell
                # The line of totals adds down, and only its ratio follows the column's formula.
                if formula and (not row.style or column.heading == "Loss Ratio"):
                    yield cell, formula, dict(cells)
    totals = {}
    for table in section.tables:
        totals |= {f"{row.line}T": row.cells[-1] for row in table.rows}
        for place, column in enumerate(table.columns):
            cells = {row.line: row.cells[place] for row in table.rows} | totals
            if table.id == "groups":
                cells = {line[:-1]: cell for line, cell in totals.items()} | cells
            for row in table.rows:
                # Page 1's total adds the coverages across; the lines below it have the total alone.
                across = table.id == "page-1" and column.id == "total" and any(row.cells[:-1])
                if row.formula and not across:
                    yield row.cells[place], row.formula, cells


def check_printed_formulas(calculation):
    checked = 0
    for section in (section for exhibit in calculation.exhibits.values() for section in exhibit.sections):
        for cell, formula, cells in _printed_formulas(section):
            if isinstance(cell, Figure) and not cell.blank and (value := _by_hand(formula, cells)) is not None:
                slack = 0 if cell.decimals is None else 0.50001 / 10**cell.decimals
                assert cell.value == pytest.approx(value, rel=1e-9, abs=slack), (cell, formula)
                checked += 1
    return checked
