"""Fiscal years, and months, quarters and half-years that are added up to years."""

from datetime import date

import pytest

from ratemaking.errors import Refusal
from tests.formats.reading.files import asked, balances, read, said
from tests.formats.reading.test_experience import read as read_experience

FISCAL = {"2019": [100, 150], "2020": [110]}


@pytest.mark.parametrize(
    ("first", "second", "start"),
    [
        ("19/20", "20/21", None),
        ("FY19-20", "FY20-21", None),
        ("'19/'20", "'20/'21", None),
        ("2019 to 2020", "2020 to 2021", None),
        ("7/1/19-20", "7/1/20-21", 7),
        ("7/19-6/20", "7/20-6/21", 7),
        ("Jul 2019 - Jun 2020", "Jul 2020 - Jun 2021", 7),
        ("Oct-Sep 2019/20", "Oct-Sep 2020/21", 10),
        ("01/04/2019 - 31/03/2020", "01/04/2020 - 31/03/2021", 4),
        ("2019-07-01/2020-06-30", "2020-07-01/2021-06-30", 7),
        ("01/07/2019", "01/07/2020", 7),
        ("6/30/2020", "6/30/2021", 7),
        ("12/31/2019", "12/31/2020", 1),
    ],
)
def test_a_year_goes_by_the_one_in_which_it_starts(first, second, start):
    triangle = read(f"Policy Year,12,24\n{first},100,150\n{second},110,")
    assert (triangle.triangle, triangle.year_start_month, triangle.first_report_months) == (FISCAL, start, 12)
    experience = read_experience(f"Policy Year,Premium\n{first},100\n{second},110")
    assert ([row["year"] for row in experience.years], experience.year_start_month) == ([2019, 2020], start)


def test_fiscal_years_that_look_like_months():
    assert list(read("Year,12,24\n2010/11,100,150\n2011/12,110").triangle) == ["2010", "2011"]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("AY,Valued,Paid\n2019-07-01,2020-06-30,100\n2019-07-01,2021-06-30,150\n2020-07-01,2021-06-30,110", {}),
        ("PY,7/1/2020,7/1/2021\n7/1/2019,100,150\n7/1/2020,,110", {}),
        ("PY,6/30/2020,6/30/2021\n2019/20,100,150\n2020/21,,110", {}),
        ("FY,6/30/2020,6/30/2021\n2020,100,150\n2021,,110", {}),
        ("Fiscal year ending June 30,12,24\n2020,100,150\n2021,110", {}),
        ("AY,6/30/2020,6/30/2021\n2019,100,150\n2020,,110", {"year_start": 7}),
        ("PY,2020,2021\n19/20,100,150\n20/21,,110", {"year_start": 7}),
    ],
)
def test_ages_count_from_the_start_of_the_fiscal_year(text, options):
    reading = read(text, **options)
    assert (reading.triangle, reading.ages, reading.year_start_month) == (FISCAL, [12, 24], 7)


def test_a_fiscal_year_with_one_number_is_queried():
    text = "Year,12,24\nFY2020,100,150\nFY2021,110"
    assert "does not say in which month" in said(read(text))
    assert asked(read(text, year_start=7)) == ["named_for"]
    assert read(text, year_start=7, named_for="end").triangle == FISCAL


def test_whole_years_cannot_be_cut_anew():
    with pytest.raises(Refusal, match="start in July"):
        read("PY,12,24\n7/1/19-20,100,150\n7/1/20-21,110", year_start=1)


@pytest.mark.parametrize(("ages", "months"), [("15,27", 15), ("1,2", None), ("3/31/2020,3/31/2021", 15)])
def test_the_age_of_the_first_report(ages, months):
    assert read(f"AY,{ages}\n2019,100,150").first_report_months == months


def parts(count, heading, name, months=3, skip=0):
    """From 2021, each period pays 10 in every period. Of quarters, a year has 10 + 20 + 30 + 40 at its end."""
    lines = [f"{heading},{','.join(map(str, range(1, count + 1 - skip)))}"]
    for at in range(skip, count):
        year, month = divmod(at * months, 12)
        amounts = ",".join(str(10 * age) for age in range(1, count - at + 1))
        lines.append(f"{name(2021 + year, month // months + 1)},{amounts}")
    return "\n".join(lines)


QUARTER = "{}Q{}".format


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        (parts(8, "Origin", QUARTER), 100, 260),
        (parts(8, "Origin", "Q{1} {0}".format), 100, 260),
        (parts(8, "Year,Quarter", "{},{}".format), 100, 260),
        (parts(8, "Accident year,Accident quarter", "{0},{0}Q{1}".format), 100, 260),
        (parts(8, "Quarter ending", lambda year, part: f"{3 * part}/30/{year}"), 100, 260),
        (parts(4, "Origin", "{}H{}".format, 6), 30, 70),
        (parts(24, "Origin", "{}-{:02}".format, 1), 780, 2220),
        (parts(24, "Origin", "01/{1:02}/{0}".format, 1), 780, 2220),
    ],
    ids=range(8),
)
def test_parts_of_years_are_added_up_at_the_same_valuation(text, first, second):
    reading = read(text)
    assert reading.triangle == {"2021": [first, second], "2022": [first]}
    assert balances(reading)


def test_a_latest_part_year_is_queried():
    text = parts(10, "Origin", QUARTER)
    assert asked(read(text)) == ["valuation_month"]
    assert read(text, valuation_month=12).triangle == {"2021": [100, 260], "2022": [100]}
    in_june = read(text, valuation_month=6)
    assert (in_june.triangle["2023"], in_june.first_report_months) == ([30], 6)
    assert "2023 is not over" in said(in_june)


def test_a_first_part_year_is_left_out():
    reading = read(parts(12, "Origin", QUARTER, skip=1))
    assert list(reading.triangle) == ["2022", "2023"]
    assert "2021 (9 of 12 months)" in said(reading)


def test_quarters_in_years_that_start_in_july():
    assert read(parts(10, "Origin", QUARTER, skip=2), year_start=7).triangle == {"2021": [100, 260], "2022": [100]}


def test_quarters_that_are_valued_on_different_dates_are_refused():
    rows = "".join(f"{year}Q{quarter},5,9\n" for year in (2021, 2022) for quarter in range(1, 5))
    with pytest.raises(Refusal, match="same dates"):
        read(f"Origin,12,24\n{rows}", valuation_month=12)


@pytest.mark.parametrize(
    ("heading", "name"),
    [("Month", "{}-{:02}"), ("Year,Month", "{},{}"), ("Year,Month", "{0},{0}-{1:02}-01"), ("Period", "{1}/1/{0}")],
)
def test_months_of_experience(heading, name):
    rows = [f"{name.format(2021 + at // 12, at % 12 + 1)},{at}" for at in range(30)]
    reading = read_experience("\n".join([f"{heading},Premium", *rows]))
    assert reading.years == [{"year": 2021, "premium": sum(range(12))}, {"year": 2022, "premium": sum(range(12, 24))}]
    assert reading.findings.control_total.left_out == {"Part years": sum(range(24, 30))}


def test_experience_with_a_column_for_each_quarter():
    reading = read_experience("Earned premium\nYear,Q1,Q2,Q3,Q4,Total\n2021,100,200,300,400,1000\n2022,5,6,,,11")
    assert reading.years == [{"year": 2021, "premium": 1000}]
    assert reading.findings.control_total.left_out == {'Column "Total"': 1011, "In sums that lack a part": 11}


def test_ratios_and_factors_are_not_summed():
    reading = read_experience("Half,Premium,OLF,Medical LR,Frequency\n2021H1,100,1.2,0.5,7\n2021H2,300,1.0,0.6,7")
    assert reading.years == [{"year": 2021, "premium": 400, "on_level_factor": 1.05, "claim_frequency": 7}]
    assert reading.loss_ratios == {}
    assert '"Medical LR" was left out for 2021' in said(reading)


def test_the_same_quarter_of_each_year_is_no_year():
    with pytest.raises(Refusal, match="whole years"):
        read_experience("Period,Premium\nQ1 2021,1\nQ1 2022,2")


def test_whole_years_that_lead_up_to_a_part_of_the_latest():
    reading = read_experience("Period,Premium\n2021,500\n2022,600\n2023 Q1,150\n2023 Q2,160")
    assert [row["year"] for row in reading.years] == [2021, 2022]
    assert reading.findings.control_total.left_out == {"Part years": 310}


def test_a_year_s_total_is_not_added_to_its_halves():
    with pytest.raises(Refusal, match="periods of 2021 overlap"):
        read_experience("Period,Premium\n2021H1,200\n2021H2,300\n2021,500")


def test_months_as_a_spreadsheet_s_day_numbers():
    days = [(date(2021, month, 1) - date(1899, 12, 30)).days for month in range(1, 13)]
    text = "Month,Premium\n" + "".join(f"{day},100\n" for day in days)
    assert read_experience(text).years == [{"year": 2021, "premium": 1200}]
