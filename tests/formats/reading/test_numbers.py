import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ratemaking.formats.reading.numbers import parse_number, parse_numbers


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("$1,234", 1234),
        ("(1,234)", -1234),
        ("$ (1,234.50)", -1234.5),
        ("($1,234)", -1234),
        ("-$1,234", -1234),
        ("1 234,5", 1234.5),
        ("1\u202f234,5 €", 1234.5),
        ("1'234.5", 1234.5),
        ("1.234.567", 1234567),
        ("12,34,567", 1234567),
        ("1.234", 1.234),
        ("0,125", 0.125),
        ("-4,8", -4.8),
        ("−4.8", -4.8),
        ("+.5", 0.5),
        ("12-", -12),
        ("48.5%", 0.485),
        ("4,125 %", 0.04125),
        ("(4.8%)", -0.048),
        ("(4.8)%", -0.048),
        ("1.2E+03", 1200),
        ("１２３", 123),
        ("0", 0),
    ],
)
def test_a_typed_number(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["", "  ", "-", "–", "--", " $ -   ", "NA", "n/a", "#N/A"])
def test_a_blank(text):
    assert parse_number(text) is None


@pytest.mark.parametrize(
    "text",
    [
        "about 5",
        "inf",
        "1e999",
        "1,2,3",
        "12 34",
        "(-5)",
        "--5",
        "5%%",
        "1_000",
        "123⁴",
        "1½",
        "#REF!",
        "1-2",
    ],
)
def test_what_is_no_number_is_named(text):
    with pytest.raises(ValueError, match="is not a number"):
        parse_number(text)


def test_one_entry_settles_the_decimal_mark_of_a_block():
    assert parse_numbers(["1.234", "", "12,5"]) == [1234, None, 12.5]
    assert parse_numbers(["1,025", "0,975"]) == [1.025, 0.975]
    assert parse_numbers(["1,025", "975"]) == [1025, 975]


def test_a_block_with_both_marks_is_refused():
    with pytest.raises(ValueError, match=r'"1\.5".*"2,5"'):
        parse_numbers(["1.5", "2,5"])


@settings(derandomize=True)
@given(st.integers(-(10**13), 10**13))
def test_formatted_money_is_read_back(cents):
    american = f"{cents / 100:,.2f}"
    assert parse_number(american) == cents / 100
    assert parse_number(american.translate(str.maketrans(",.", ".,"))) == cents / 100


@settings(derandomize=True, max_examples=300)
@given(st.text("0123456789.,-+()%$eE naif", max_size=12))
def test_no_text_gives_nan_or_infinity(text):
    try:
        value = parse_number(text)
    except ValueError:
        return
    assert value is None or math.isfinite(value)
