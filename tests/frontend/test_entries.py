import pytest
from hypothesis import given
from hypothesis import strategies as st

from frontend.workbench.entries import entry_text, read_entry


@pytest.mark.parametrize("text", ["-4.8", "-4.8%", "(4.8)", "-4,8", "−4.8 %", " -4.80 ", "(4,8%)", "-4,800"])
def test_a_rate_is_typed_as_people_say_it(text):
    assert read_entry("percent", text) == -0.048


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        ("ratio", "1,035", 1.035),
        ("ratio", "48.5%", 0.485),
        ("amount", "1,035", 1035),
        ("amount", "$1,234,567.50", 1234567.5),
        ("whole", "15", 15),
        ("wholes", "2021, 3 - 5;2019", [3, 4, 5, 2019, 2021]),
        ("ratios", "20%, 0.3 0,5", [0.2, 0.3, 0.5]),
        ("ratios", "1,2,3", [1, 2, 3]),
        ("ratios", "20,30", [20, 30]),
        ("ratios", "0.2,0.8", [0.2, 0.8]),
        ("ratios", "0,2; 0,8", [0.2, 0.8]),
        ("date", "4/1/2025", "2025-04-01"),
        ("lines", "One\n\nTwo", ["One", "Two"]),
        ("percent", "  ", None),
    ],
)
def test_entries(kind, text, value):
    assert read_entry(kind, text) == value


@pytest.mark.parametrize(
    ("kind", "text"),
    [("percent", "lots"), ("amount", "1e999"), ("wholes", "9-3"), ("wholes", "1-99999999"), ("date", "13/1/2025")],
)
def test_what_cannot_be_read_is_kept_as_typed(kind, text):
    assert read_entry(kind, text) == text


@given(st.sampled_from(["percent", "ratio", "amount"]), st.decimals(-(10**7), 10**7, places=6))
def test_what_a_field_shows_reads_back_the_same(kind, number):
    assert read_entry(kind, entry_text(kind, float(number))) == float(number)
