import copy

import pytest

from ratemaking.errors import Refusal
from ratemaking.formats.reading.diagonal import CellChange, append_diagonal, append_triangle
from ratemaking.formats.reading.options import TriangleOptions
from tests.formats.reading.files import asked, balances, said

OLD = {"2021": [110, 240, 310], "2022": [120, 260], "2023": [130]}
NEW = {"2021": [110, 240, 310, 320], "2022": [120, 260, 330], "2023": [130, 270], "2024": [140]}
LATEST = "2021,320\n2022,330\n2023,270\n2024,140"
RUN_OFF = "AY,Age,Paid\n2021,48,320\n2022,36,330\n2023,24,270"


def append(text, first_report_months=None, **options):
    triangle = copy.deepcopy(OLD)
    reading = append_diagonal(
        triangle, text.encode(), TriangleOptions(**options), first_report_months=first_report_months
    )
    assert triangle == OLD
    return reading


@pytest.mark.parametrize("first_report_months", [None, 12])
@pytest.mark.parametrize(
    "text",
    [
        LATEST,
        f"AY,Paid\n{LATEST}\nTotal,1060",
        f"AY,2024\n{LATEST}",
        f"Accident year,12/31/2024\n{LATEST}",
        f"{RUN_OFF}\n2024,12,140",
        "AY,2023,2024\n2021,310,320\n2022,260,330\n2023,130,270\n2024,,140",
        "AY,1,2,3,4\n2021,110,240,310,320\n2022,120,260,330\n2023,130,270\n2024,140",
        "AY,Incremental paid\n2021,10\n2022,70\n2023,140\n2024,140",
    ],
)
def test_a_diagonal_is_appended(text, first_report_months):
    reading = append(text, first_report_months)
    assert (reading.triangle, reading.changed, reading.findings.warnings) == (NEW, [], [])
    assert [(cell.year, cell.report) for cell in reading.added] == [(2021, 4), (2022, 3), (2023, 2), (2024, 1)]
    assert balances(reading)


def test_changed_history_is_listed_and_years_that_the_file_lacks_are_kept():
    reading = append("AY,12,24,36\n2022,120,265,330\n2023,130,270\n2024,140")
    assert reading.changed == [CellChange(2022, 2, 260, 265)]
    assert "2022 at report 2 from 260 to 265" in said(reading)
    assert reading.triangle == NEW | {"2021": OLD["2021"], "2022": [120, 265, 330]}


def test_amounts_far_below_the_latest_are_queried():
    text = "AY,Paid\n2021,10\n2022,70\n2023,140\n2024,140"
    assert asked(append(text)) == ["amounts"]
    assert append(text, amounts="incremental").triangle == NEW


def test_a_file_without_a_new_year_does_not_overwrite_history():
    assert asked(append(RUN_OFF)) == ["first_report"]
    for reading in (append(RUN_OFF, first_report=2), append(RUN_OFF, first_report_months=12)):
        assert reading.triangle == {year: NEW[year] for year in OLD}


def test_a_skipped_valuation_is_unknown():
    reading = append(f"AY,2025\n{LATEST}\n2025,150")
    assert reading.triangle["2023"] == [130, None, 270]
    assert "valuation is missing" in said(reading)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("AY,Paid\n2021,310\n2022,260\n2023,130", {}, "has them already"),
        (f"AY,Paid\n{LATEST}\n2025,150", {}, "next diagonal ends with 2024"),
        (f"AY,6/30/2024\n{LATEST}", {}, "at 6 months, and the filing's reports are at 12"),
        ("AY,2023,2024\n2021,70,10\n2022,140,70\n2023,130,140\n2024,,140", {"amounts": "incremental"}, "one valuation"),
    ],
)
def test_refusals(text, options, message):
    with pytest.raises(Refusal, match=message):
        append(text, first_report_months=12, **options)


def test_a_triangle_that_is_already_read():
    reading = append_triangle(OLD, NEW | {"2023": [135, 270]})
    assert (len(reading.added), reading.changed) == (4, [CellChange(2023, 1, 130, 135)])
