import gc
import math
import sys
from datetime import date

import pytest

from ratemaking import calculate
from ratemaking.figures.expression import ONE, Constant, average, call, total
from ratemaking.figures.formats import display
from ratemaking.figures.worksheet import Worksheet
from tests.every_method import every_method


@pytest.mark.parametrize(
    ("value", "format", "text"),
    [
        (0.93785, "ratio", "0.9379"),
        (-0.00001, "ratio", "0.0000"),
        (1234567.5, "dollars", "1,234,568"),
        (0.4819, "change", "+48.19%"),
        (-0.0621, "change", "-6.21%"),
        (0.0, "change", "0.00%"),
        (0.14, "percent", "14.00%"),
        (2018.25, "years", "2018.2500"),
        (0.0000123, "coefficient", "1.23000e-05"),
        (date(2018, 4, 1).toordinal(), "date", "4/1/2018"),
        (math.nan, "ratio", ""),
    ],
)
def test_display(value, format, text):
    assert display(value, format) == text


def test_an_input_is_shown_with_the_digits_that_are_used():
    assert display(0.96515, "ratio", whole=True) == "0.96515"


def test_what_cannot_be_computed_is_blank_and_spreads():
    huge = Constant(1e308)
    for blank in (ONE / 0, Constant(-1) ** 0.5, huge**2, call("geomean", Constant(0)), total([huge, huge])):
        assert average([blank + 1, ONE]).blank


@pytest.mark.parametrize(("rounded", "tripled"), [(True, 0.9999), (False, 1.0)])
def test_later_lines_use_a_ratio_as_printed(rounded, tripled):
    sheet = Worksheet(rounded, {})
    third = sheet.ratio("third", "A third", ONE / 3)
    figure = sheet.ratio("tripled", "Tripled", third + third + third)
    assert (figure.value, figure.inputs) == (tripled, [third])


def test_an_assumed_mark_lapses_when_the_value_is_edited():
    path = "selections.tail"
    figures = [Worksheet(True, {path: 1.1}).given("tail", "Tail", value, path) for value in (1.1, 1.2)]
    assert [figure.origin for figure in figures] == ["assumed", "typed"]


def test_a_calculation_is_freed_without_the_cycle_collector():
    document = every_method()
    calculate(document).snapshot()
    gc.collect()
    calculate(document).snapshot()
    assert gc.collect() < 200


def test_calculating_again_and_again_holds_no_more_memory():
    # The collector cannot see figures, so a cycle through one would show only as a leak.
    document, held = every_method(), []
    for _ in range(12):
        calculate(document).snapshot()
        gc.collect()
        held.append(sys.getallocatedblocks())
    assert held[-1] - held[1] < 200
