"""Columns of figures, the table of operations that they share with single figures, and figures made on demand."""

import math

import numpy as np
import pytest

from ratemaking import calculate, examples
from ratemaking.figures.columns import Constants, each
from ratemaking.figures.expression import Constant, call
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Owner
from ratemaking.figures.operations import OPERATIONS
from ratemaking.figures.worksheet import Worksheet
from ratemaking.steps.ultimates.calculate import LOSS_RATIO

FIRST_ARGUMENT = {"large": [2], "small": [2]}
ARGUMENTS = {"solved": 2, "negative": 1, "exp": 1, "ln": 1, "sqrt": 1, **dict.fromkeys("+-*/^", 2)}
OF_NUMBERS = [name for name in OPERATIONS if not name.startswith("fit.") and name not in ("position", "round")]


@pytest.mark.parametrize("operation", OF_NUMBERS)
def test_an_operation_does_to_a_column_what_it_does_to_each_number(operation):
    columns = np.random.default_rng(1).normal(1, 2, (ARGUMENTS.get(operation, 4), 200)).round(1)
    first = FIRST_ARGUMENT.get(operation, [])
    together = each(operation, *first, *map(Constants, columns)).values
    singly = [call(operation, *map(Constant, [*first, *row])).value for row in columns.T.tolist()]
    assert together == pytest.approx(singly, nan_ok=True, abs=1e-12)


@pytest.mark.parametrize(("rounded", "first"), [(True, 0.3333), (False, 1 / 3)])
def test_a_columns_figure_has_its_id_label_and_formula(rounded, first):
    figures = Ledger(Worksheet(rounded, {}), Owner("c", "Cover"))
    column = figures.put_column(LOSS_RATIO, [2020, 2021, 2022], Constants([1, 3, 5]) / Constants([3, 4, 0]))
    figure = figures.at(LOSS_RATIO, 2020)
    assert (figure.id, figure.label, figure.value) == ("c.loss_ratio.2020", "Cover loss ratio, 2020", first)
    assert [argument.value for argument in figure.formula.arguments] == [1, 3]
    assert figure is column.at(0)
    assert figures.at(LOSS_RATIO, 2022).text == ""
    assert math.isnan(column.total().value)
    assert figures.get(LOSS_RATIO, 2023) is None


def test_side_exhibits_are_made_when_they_are_asked_for():
    calculation = calculate(examples.load("f-class-2008"))
    compared = "medical.incurred.simple.3.1"
    assert compared not in calculation.at_hand
    assert calculation.all[compared].value == calculation.figures[compared]


def test_a_frame_has_a_row_for_each_figure():
    calculation = calculate(examples.load("loss-cost-2017"))
    frame = calculation.to_frame()
    assert frame["value"].to_dict() == calculation.figures
    row = frame.loc["medical.loss_ratio.2014"]
    assert (row["coverage"], row["year"], row["origin"]) == ("medical", 2014, "data")
    assert frame.loc["indication.factor", "source"] == "ratemaking.steps.page_one.lines"
