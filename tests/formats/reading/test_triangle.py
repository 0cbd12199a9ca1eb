"""What the reader says, asks and refuses about a triangle."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ratemaking.errors import Refusal
from ratemaking.formats.reading.increments import increments
from tests.formats.reading.files import TRIANGLE, WIDE, asked, balances, long, read, said

INCREMENTAL = "Year,12,24,36\n2019,1000,500,200\n2020,1100,550\n2021,1200"
DOUBLED = {year: [2 * amount for amount in row] for year, row in TRIANGLE.items()}


def two(column, first, second):
    """The triangle, and beside it in the same rows the triangle doubled."""
    return long(f"{column},Year,Age,Amount", lambda y, r, a: f"{first},{y},{r},{a}\n{second},{y},{r},{2 * a}")


def test_age_headers_are_ordered_as_numbers():
    reading = read("Year,24,120,12\n2010,150,200,100\n2011,160,,110")
    assert [age for age in reading.ages if age] == [12, 24, 120]
    assert reading.triangle == {"2010": [100, 150, *[None] * 7, 200], "2011": [110, 160]}


@pytest.mark.parametrize("header", ["Year,n/a,24,36", "Year,,24,36", "Year,12,24,3G6"])
def test_a_damaged_age_at_either_end_does_not_shift_the_others(header):
    assert asked(read(WIDE.replace("Year,12,24,36", header))) == ["columns"]


def test_an_empty_first_age_is_queried_and_may_be_the_first_report():
    text = "Year,12,24,36\n2019,,150,180\n2020,,160"
    assert asked(read(text)) == ["first_report"]
    assert read(text, first_report=1).triangle == {"2019": [None, 150, 180], "2020": [None, 160]}


@pytest.mark.parametrize("count", [50, 1989])
def test_a_policy_count_is_not_a_policy_year(count):
    text = long("Year,Age,Policy Count,Paid", lambda y, r, a: f"{y},{r},{count + y - 2019},{a}")
    assert read(text, measure="Paid").triangle == TRIANGLE


def test_a_missing_year_is_flagged_and_labels_are_kept():
    reading = read("Year,12,24,36\n2019,100,150,170\n2021,120")
    assert reading.triangle == {"2019": [100, 150, 170], "2021": [120]}
    assert "2020 is missing" in said(reading)


@pytest.mark.parametrize("years", [("99", "00"), ("99", "0"), ("'99", "'00"), ("PY 99", "PY 00")])
def test_two_digit_years_cross_the_century(years):
    reading = read("Year,12,24\n{},100,150\n{},110".format(*years))
    assert reading.triangle == {"1999": [100, 150], "2000": [110]}
    assert "1999 to 2000" in said(reading)


def test_increments_beside_an_unknown_amount_are_unknown():
    row = read("Year,12,24,36\n2019,,150,180\n2020,100,160").triangle["2019"]
    assert row == [None, 150, 180]
    assert increments(row) == [None, None, 30]


def test_a_blank_increment_is_unknown_unless_said_to_be_zero():
    text = "Year,1,2,3\n2019,100,-,30\n2020,110,0.1\n2021,0.2"
    reading = read(text, amounts="incremental")
    assert reading.triangle == {"2019": [100, None, None], "2020": [110, 110.1], "2021": [0.2]}
    assert "blank in 2019" in said(reading)
    assert read(text, amounts="incremental", blanks="zero").triangle["2019"] == [100, 100, 130]


def test_zeros_within_the_triangle_are_real():
    reading = read("Year,1,2,3\n2018,100,0,0\n2019,0,50,0\n2020,0,0,0")
    assert reading.triangle == {"2018": [100, 0, 0], "2019": [0, 50], "2020": [0]}


def test_falling_incurred_losses_need_no_question():
    reading = read('Year,1,2,3\n2019,1000,1400,1250\n2020,1100,990\n2021,"(1,200)"')
    assert reading.triangle == {"2019": [1000, 1400, 1250], "2020": [1100, 990], "2021": [-1200]}


def test_a_full_square_is_flagged_and_cut_by_an_as_of_year():
    square = "Year,12,24,36\n2019,1000,1500,1700\n2020,1100,1650,1800\n2021,1200,1750,1900"
    assert "as-of year, such as 2021" in said(read(square))
    assert read(square, as_of=2021).triangle == TRIANGLE
    assert read(square, as_of=2020).triangle == {"2019": [1000, 1500], "2020": [1100]}


def test_old_years_seen_only_at_late_ages_keep_their_reports():
    text = "Year,2020,2021\n2017,70,80\n2018,60,65"
    assert [each.value for each in read(text).findings.questions[0].alternatives] == ["1", "3"]
    assert read(text, first_report=3).triangle == {
        "2017": [None, None, None, 70, 80],
        "2018": [None, None, 60, 65],
    }


@pytest.mark.parametrize("ages", ["3,6,9,12,15,18", "Q1,Q2,Q3,Q4,Q5,Q6"], ids=["months", "quarters"])
def test_quarterly_ages_end_on_the_latest_valuation(ages):
    text = f"Year,{ages}\n2020,1,2,3,4,5,6\n2021,10,20"
    reading = read(text)
    assert (reading.triangle, reading.ages) == ({"2020": [2, 6], "2021": [20]}, [6, 18])
    assert "quarterly" in said(reading)
    assert read(text, amounts="incremental").triangle == {"2020": [3, 21], "2021": [30]}


def test_quarterly_dates_written_day_first():
    dates = ["01/01/2020", "01/04/2020", "01/07/2020", "01/10/2020", "01/01/2021", "01/04/2021"]
    text = "origin,valuation,paid\n" + "".join(f"2020,{date},{10 * n}\n" for n, date in enumerate(dates, 1))
    assert read(text).triangle == {"2020": [20, 60]}


def test_companies_are_added_up_with_a_warning_or_picked():
    text = two("Company", "Acme", "Best")
    reading = read(text)
    assert reading.triangle == {"2019": [3000, 4500, 5100], "2020": [3300, 4950], "2021": [3600]}
    assert 'Added up all 2 values of "Company"' in reading.findings.warnings[0]
    assert read(text, where={"company": "best"}).triangle == DOUBLED


def test_a_sum_is_unknown_where_one_company_lacks_the_cell():
    reading = read(two("Company", "Acme", "Best").replace("Best,2019,2,3000\n", ""))
    assert reading.triangle["2019"] == [3000, None, 5100]


def test_merged_cells_name_each_company_once():
    text = "Company,Year,1,2\nAcme,2020,10,20\n,2021,11,\nBest,2020,30,40\n,2021,31,"
    assert read(text, where={"Company": "Best"}).triangle == {"2020": [30, 40], "2021": [31]}


@pytest.mark.parametrize(
    "text",
    [
        "Paid losses\n" + WIDE + "\nIncurred losses\nYear,12,24,36\n2019,2000,3000,3400\n2020,2200,3300\n2021,2400",
        WIDE.replace("36\n", "36\nPaid\n") + "Incurred\n2019,2000,3000,3400\n2020,2200,3300\n2021,2400",
        "Paid,,,,,Incurred\nYear,1,2,3,,Year,1,2,3\n2019,1000,1500,1700,,2019,2000,3000,3400\n"
        "2020,1100,1650,,,2020,2200,3300\n2021,1200,,,,2021,2400",
        "Year,paid_1,paid_2,paid_3,incurred_1,incurred_2,incurred_3\n2019,1000,1500,1700,2000,3000,3400\n"
        "2020,1100,1650,,2200,3300\n2021,1200,,,2400",
        two("Type", "Paid", "Incurred"),
        long("Year,Age,Paid Loss,Incurred Loss", lambda year, report, amount: f"{year},{report},{amount},{2 * amount}"),
    ],
    ids=["stacked", "sections", "side by side", "prefixes", "in rows", "in columns"],
)
def test_one_of_several_measures(text):
    assert read(text).triangle is None
    assert read(text, measure="paid").triangle == TRIANGLE
    assert read(text, measure="incurred").triangle == DOUBLED


@pytest.mark.parametrize(
    ("text", "option", "answer"),
    [
        (INCREMENTAL, "amounts", "incremental"),
        ("1000,1500,1700\n1100,1650\n1200", "first_year", 2019),
        ("1200\n1100,1650\n1000,1500,1700", "first_year", 2019),
        ("12,24,36\n1000,1500,1700\n1100,1650,\n1200,,", "first_year", 2019),
        (",1,2,3\n1,1000,1500,1700\n2,1100,1650\n3,1200", "first_year", 2019),
        ("12,1000,1100,1200\n24,1500,1650\n36,1700", "first_year", 2019),
        ("Year;1;2;3\n2019;1.000;1.500;1.700\n2020;1.100;1.650\n2021;1.200", "decimal", "comma"),
        ("Year;1;2;3\n2019;1,000;1,500;1,700\n2020;1,100;1,650\n2021;1,200", "decimal", "point"),
        ("Year,Size,24,36,48\n2019,5,1000,1500,1700\n2020,6,1100,1650\n2021,7,1200", "columns", {"Size": "ignore"}),
        (WIDE + "2020,1,2", "repeats", "first"),
        (WIDE.replace("1100,1650", "100,650") + "2020,1000,1000", "repeats", "sum"),
        (two("Company", "Acme", "Total"), "where", {"Company": "Acme"}),
        (two("Scenario", "Low", "High"), "where", {"Scenario": "Low"}),
        (long("Policy Year,Accident Year,Age,Paid", lambda y, r, a: f"{y},{y + 1},{r},{a}"), "year_column", "A"),
        (WIDE + "\n" + WIDE.replace("1000", "7"), "table", "1"),
        (
            "AY,12/31/19,12/31/20,12/31/21,6/30/22\n2019,1000,1500,1700,1750\n2020,,1100,1650,1700\n2021,,,1200,1400",
            "valuation_month",
            12,
        ),
    ],
)
def test_an_ambiguous_file_gets_a_question_that_an_option_answers(text, option, answer):
    reading = read(text)
    assert (asked(reading), reading.triangle) == ([option], None)
    assert read(text, **{option: answer}).triangle == TRIANGLE


def test_an_unlabelled_triangle_that_grows_downwards_is_queried():
    text = "10,12,11,9\n20,21,19\n30,29\n40"
    assert asked(read(text, first_year=2018)) == ["orientation"]
    assert read(text, first_year=2018, orientation="columns").triangle["2019"] == [12, 21, 29]


def test_ages_that_count_quarters_are_queried():
    text = "Year,1,2,3,4,5,6,7,8\n2020,1,2,3,4,5,6,7,8\n2021,10,20,30,40"
    assert asked(read(text)) == ["age_unit"]
    assert read(text, age_unit="quarters").triangle == {"2020": [4, 8], "2021": [40]}


def test_amounts_in_thousands_are_flagged_and_scaled_on_request():
    text = "Paid ($000s)\nYear,Premium,12,24\n2020,9,1.1,2.25\n2021,8,1.5"
    assert "in thousands" in said(read(text))
    reading = read(text, scale=1000)
    assert reading.triangle == {"2020": [1100, 2250], "2021": [1500]}
    assert reading.years == [{"year": 2020, "premium": 9000}, {"year": 2021, "premium": 8000}]


def test_premium_on_each_row_and_payroll_on_the_last_are_carried_once():
    text = long(
        "Year,Age,Paid,Premium,Payroll", lambda y, r, a: f"{y},{r},{a},{y - 2000},{y * 2 if y + r == 2022 else ''}"
    )
    reading = read(text)
    assert reading.triangle == TRIANGLE
    assert reading.years[0] == {"year": 2019, "premium": 19, "exposure": 4038}
    assert read(text, columns={"Payroll": "ignore"}).years[2] == {"year": 2021, "premium": 21}


def test_a_range_cuts_a_table_out_of_its_surroundings():
    assert (
        read("7,8,9\n" + "".join(f"5,{line},6,6\n" for line in WIDE.splitlines()), cells="B2:E5").triangle == TRIANGLE
    )


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", {}, "empty"),
        ("Year,12,24\n", {}, "Found no triangle"),
        ("Year,Premium\n2019,5\n2020,6", {}, "Found no triangle"),
        (WIDE.replace("1650", "about 1650"), {}, 'line 3, column C: "about 1650" is not a number'),
        (WIDE.replace("1650", "#REF!"), {}, "line 3, column C: .*spreadsheet error"),
        (WIDE.replace("1650", "inf"), {}, "line 3, column C"),
        (WIDE.replace("1650", "1e300"), {}, "too large"),
        (WIDE.replace("2020", "2O20"), {}, 'line 3, column A: "2O20" is not a year'),
        (WIDE.replace("2021", "20211"), {}, "line 4, column A"),
        (WIDE.replace("2021", ""), {}, "line 4, column A: The year is missing"),
        (WIDE.replace("2021,1200", "20x1,NA,7"), {}, "line 4, column A"),
        (WIDE.replace("1100,1650", "oops,oops").replace("2020", "PY 2020"), {}, "line 3, column B"),
        (WIDE.replace(",24,", ",2x4,"), {}, "line 1, column C: .*not an age"),
        (WIDE.replace(",36", ",24"), {}, "heads two columns"),
        (WIDE.replace("1500", "1,500"), {}, "line 2: There are more fields than headings"),
        (WIDE.replace("1500", '"1500'), {}, "line 2: A quotation mark"),
        ("Year;1;2\n2019;1.5;2,5\n2020;3", {}, "line 2, column C: .*one decimal mark"),
        ("Year,1,2\n2019Q1,1,2\n2019Q2,3", {}, "whole years"),
        ("Year,Valuation,Paid\n2019,2018,5\n2019,2019,6", {}, "line 2, column C: .*before that year began"),
        ("Year,Age,Paid\n2019,1,5\n2019,,6\n2019,3,6\n2020,1,5", {}, "line 3, column B: The age is missing"),
        ("Year,1,2\n1900,1,2\n2000,1", {}, "limit is 100 years"),
        ("Year,1,2,101\n2000,1,2,3", {}, "limit is 100 reports"),
        ("1," * 3000, {}, "2,000 columns"),
        ("<html><table>", {}, "web page"),
        (WIDE, {"measure": "paid"}, 'No column, table or sheet is named "paid"'),
        (WIDE, {"as_of": 2000}, "No amount is valued by 2000"),
        (WIDE, {"first_year": 2000}, "start in 2019"),
        (WIDE, {"encoding": "rot13"}, "not a known encoding"),
        (WIDE, {"where": {"State": "PA"}}, '"State" is not a column'),
        (two("Company", "Acme", "Best"), {"where": {"Company": "Zed"}}, '"Acme" and "Best"'),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_refusal_names_the_place_and_the_cause(text, options, message):
    with pytest.raises(Refusal, match=message):
        read(text, **options)


def test_the_largest_triangle_is_read():
    rows = [[1926 + at, *range(1, 101 - at)] for at in range(100)]
    reading = read("\n".join(",".join(map(str, row)) for row in [["Year", *range(12, 1201, 12)], *rows]))
    assert (len(reading.triangle), reading.latest_total) == (100, 5050)


CELL = st.sampled_from(
    ["", "", "Year", "Age", "Paid", "Total", "2019", "2020", "0", "1", "2", "12", "24", "1.500", "-"]
)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.lists(CELL, max_size=5), max_size=6))
def test_any_grid_gives_a_triangle_a_question_or_a_refusal(rows):
    with contextlib.suppress(Refusal):
        reading = read("\n".join(map(",".join, rows)))
        assert bool(reading.triangle) != bool(asked(reading))
        assert asked(reading) or balances(reading)
