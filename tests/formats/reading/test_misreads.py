"""Kinds of file that are easily misread. All are synthetic."""

import pytest

from ratemaking.errors import Refusal
from tests.formats.reading.files import asked, balances, read, said

T = {"2021": [110, 240, 310], "2022": [120, 260], "2023": [130]}
BY_AGE = ("12,24,36", ["2021,110,240,310", "2022,120,260,", "2023,130,,"])
BY_VALUATION = ("2021,2022,2023", ["2021,110,240,310", "2022,,120,260", "2023,,,130"])
YEARS = "Years in Which Losses Were Incurred"
LINES = "1. Prior,0,400,650,55,12\n2. 2021,110,240,310,38,8\n3. 2022,XXX,120,260,31,7\n4. 2023,XXX,XXX,130,15,4"

SHAPES = {
    "Schedule P, crossed out": f"{YEARS},2021,2022,2023\n2021,110,240,310\n2022,XXX,120,260\n2023,XXX,XXX,130",
    "Schedule P, part 3": f",1,2,3,11,12\n{YEARS},2021,2022,2023,Closed With Payment,Closed Without Payment\n{LINES}",
    "Schedule P, stacked headings": ",CUMULATIVE PAID NET LOSSES,,,11,12\nYears in Which,1,2,3,Claims,Claims\n"
    f"Losses Were,,,,Closed With,Closed Without\nIncurred,2021,2022,2023,Payment,Payment\n{LINES}",
    "Schedule P, numbers beneath": f"{YEARS},2021,2022,2023,With,Without\n,1,2,3,4,5\n{LINES}",
    "Schedule P, part 2": f",,1,2,3,11,12\n,{YEARS},2021,2022,2023,1 Year,2 Year\n1.,Prior,900,880,870,(10),(30)\n"
    "2.,2021,110,240,310,70,200\n3.,2022,XXX,120,260,140,XXX\n4.,2023,XXX,XXX,130,XXX,XXX\n,,,,12. Totals,200,170",
    "Schedule P, pasted": f"{YEARS} 2021 2022 2023\n1. Prior 000 400 650\n2. 2021 110 240 310\n"
    "3. 2022 XXX 120 260\n4. 2023 XXX XXX 130",
    "Schedule P, dotted": "Year            2021     2022     2023\n2. 2021.... .....110 .....240 .....310\n"
    "3. 2022.... .....XXX .....120 .....260\n4. 2023.... .....XXX .....XXX .....130",
    "numbered valuations": "Year,1,2,3\n2021,110,240,310\n2022,XXX,120,260\n2023,XXX,XXX,130",
    "row numbers and no headings": "1,2021,110,240,310\n2,2022,120,260\n3,2023,130",
    "row numbers and short years": "Line,AY,2021,2022,2023\n1,21,110,240,310\n2,22,,120,260\n3,23,,,130",
    "row numbers and ages down": ",Age,2021,2022,2023\n0,12,110,120,130\n1,24,240,260,\n2,36,310,,",
    "row numbers and valuations down": "id,Valued,2021,2022,2023\n1,2021,110,,\n2,2022,240,120,\n3,2023,310,260,130",
    "years last, latest valuation first": "2023,2022,2021,Accident Year\n310,240,110,2021\n260,120,,2022\n130,,,2023",
    "ultimate as 9999": ",12,24,36,9999\n2021,110,240,310,320\n2022,120,260,,340\n2023,130,,,350",
    "ultimate as a row": "Age,2021,2022,2023\n12,110,120,130\n24,240,260\n36,310\n999,320,340,350",
    "ultimate as a date": "AY,2021,2022,2023,2261-12-31\n2021,110,240,310,320\n2022,,120,260,340\n2023,,,130,350",
}


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes(shape):
    reading = read(SHAPES[shape])
    assert reading.triangle == T
    assert balances(reading)


@pytest.mark.parametrize("body", [BY_AGE, BY_VALUATION], ids=["ages", "valuations"])
@pytest.mark.parametrize("year_column", [None, "B"])
@pytest.mark.parametrize(
    ("heading", "codes"),
    [("Line", "1 2 3"), ("", "0 1 2"), ("", "5 17 18"), ("#", "3 2 1"), ("Row", "10 20 30"), ("NAIC", "86 86 86")],
)
def test_codes_before_the_years(heading, codes, year_column, body):
    rows = [f"{code},{row}" for code, row in zip(codes.split(), body[1], strict=True)]
    reading = read("\n".join([f"{heading},Accident Year,{body[0]}", *rows]), year_column=year_column)
    assert reading.triangle == T
    assert reading.findings.control_total.in_file == 1170


def test_the_annual_statement_s_prior_row_is_left_out_and_its_heading_names_no_measure():
    reading = read(SHAPES["Schedule P, part 3"])
    assert '"1. Prior" lumps several years together' in said(reading)
    assert reading.findings.basis == "accident_year"
    assert reading.findings.control_total.left_out == {
        'Column "Closed With Payment"': 139,
        'Column "Closed Without Payment"': 31,
        "Totals, and other rows of no single year": 1050,
    }


@pytest.mark.parametrize(
    "others", ["1,1,70,B\n1,2,95,B\n2,1,75,B\n3,1,80,B", "tbd,x,pending,B", "2021Q1,2021-03-31,5,B\n2021Q2,1,5,B"]
)
def test_rows_are_picked_before_the_others_are_judged(others):
    text = f"origin,dev,value,lob\n2021,1,100,A\n{others}\n2021,2,150,A\n2022,1,110,A"
    assert read(text, where={"lob": "A"}).triangle == {"2021": [100, 150], "2022": [110]}


def test_cells_after_the_as_of_year_are_not_judged():
    assert read("Year,12,24\n2021,1,2\n2022,3,TBD", as_of=2022).triangle == {"2021": [1, 2], "2022": [3]}


def test_one_company_of_a_table_with_years_across():
    text = "Co,Age,2021,2022\nA,12,110,120\nA,24,240,\nB,12,1,2\nB,24,3,"
    assert read(text, where={"Co": "A"}).triangle == {"2021": [110, 240], "2022": [120]}


SUBANNUAL = (
    "accident_year,valuation,paid\n2022,2022-06-30,10\n2022,2022-12-31,20\n2022,2023-06-30,500\n"
    "2023,2023-06-30,12\n2023,2023-12-31,22"
)


@pytest.mark.parametrize(
    "text",
    [
        SUBANNUAL,
        "AY,6,12,18,24\n2022,10,20,500,\n2023,12,22,,",
        "AY,Payment year,Payment quarter,Paid\n2022,2022,1,30\n2022,2023,2,500\n2023,2023,1,12\n2023,2023,4,22",
    ],
)
def test_an_increment_within_a_year_counts_towards_the_next_report(text):
    assert read(text, amounts="incremental", blanks="zero").triangle == {"2022": [30, 530], "2023": [34]}


def test_an_increment_that_cannot_be_placed_is_reported():
    reading = read(SUBANNUAL, amounts="incremental")
    assert reading.findings.control_total.left_out == {"After a blank increment": 500}
    assert "blank in 2022" in said(reading)


@pytest.mark.parametrize(
    "text",
    [
        "UW Year,1,2,3,4\n2020,10,60,90,40\n2021,12,70,95,\n2022,9,65,,\n2023,11,,,",
        "AY,1,2,3\n2021,100,150,90\n2022,110,170\n2023,120",
        "AY,Payment year,Amount\n2022,2022,5\n2022,2023,500\n2023,2023,7",
    ],
)
def test_amounts_that_may_be_increments_are_queried(text):
    assert asked(read(text)) == ["amounts"]


def test_reserves_that_are_released_every_year_need_no_question():
    text = "Year,12,24,36,48\n2020,400,390,385,380\n2021,410,400,398\n2022,420,415\n2023,430"
    assert read(text).triangle["2020"] == [400, 390, 385, 380]


@pytest.mark.parametrize("heading", ["claim_id", "ref"])
def test_a_claim_is_worth_nothing_until_it_is_reported(heading):
    rows = "C1,2021,2021,100\nC1,2021,2022,180\nC2,2021,2022,90\nC3,2022,2022,120"
    reading = read(f"{heading},accident_year,valuation_year,paid\n{rows}", where={heading: "*"})
    assert reading.triangle == {"2021": [100, 270], "2022": [120]}


def test_a_claim_that_disappears_leaves_the_sum_unknown():
    reading = read("Claim,AY,2021,2022\nA,2021,100,180\nB,2021,9,\nC,2022,,120")
    assert reading.triangle == {"2021": [109, None], "2022": [120]}
    assert reading.findings.control_total.left_out == {"In sums that lack a part": 180}


@pytest.mark.parametrize("count", [3, 2100])
@pytest.mark.parametrize("number", ["C{}", "{}"])
def test_claims_with_a_column_for_each_valuation(count, number):
    amounts = ["100,200,300", "0,100,200", ",,100"]
    rows = [f"{number.format(at)},{2021 + at % 3},{amounts[at % 3]}" for at in range(count)]
    reading = read("\n".join(["Claim ID,Accident Year,2021,2022,2023", *rows]))
    each = 100 * count // 3
    assert reading.triangle == {"2021": [each, 2 * each, 3 * each], "2022": [each, 2 * each], "2023": [each]}
    (choice,) = (choice for choice in reading.findings.choices if choice.option == "where")
    assert [alternative.value for alternative in choice.alternatives] == ["Claim ID=*"]


def test_claims_by_accident_date_with_two_measures():
    text = (
        "Claim,Date of Loss,Paid 12/31/2021,Incurred 12/31/2021,Paid 12/31/2022,Incurred 12/31/2022\n"
        "A,3/4/2021,1,2,2,4\nB,7/14/2021,,,5,6\nC,1/5/2022,,,3,9"
    )
    assert read(text, measure="paid").triangle == {"2021": [1, 7], "2022": [3]}
    assert read(text, measure="incurred").triangle == {"2021": [2, 10], "2022": [9]}


def test_dated_payments_are_not_taken_for_valuations():
    with pytest.raises(Refusal, match="loss run"):
        read("claim_id,accident_year,payment_date,amount\nC1,2022,2022-04-15,100\nC2,2023,2023-10-09,130")


@pytest.mark.parametrize(
    "text",
    [
        "Year,12,24,36\n2021,1,,\n2022,1,2,\n2023,1,2,3",
        "Year,12,24,36\n2021,1,2,3\n2022,,1,2\n2023,,,1",
        "Year,Age,Paid\n2021,36,5\n2022,24,6\n2023,12,7",
        "AY,1,2,3,99\n2021,1,2,3,4\n2022,1,2,,4\n2023,1,,,4",
    ],
    ids=["upside down", "staggered", "one diagonal", "gaps"],
)
def test_an_absurd_shape_is_a_question(text):
    assert asked(read(text)) == ["shape"]
    assert list(read(text, shape="keep").triangle) == ["2021", "2022", "2023"]


def test_a_column_of_ages_can_be_left_out():
    text = "AY,1,2,99\n2021,1,2,4\n2022,1,,4"
    assert read(text, columns={"99": "ignore"}).triangle == {"2021": [1, 2], "2022": [1]}


@pytest.mark.parametrize("counts", [(4, 5, 4), (31, 45, 38)])
def test_a_count_of_claims_is_no_claim_number(counts):
    text = "AY,Valuation year,Claim no.,Paid\n2021,2021,{},150\n2021,2022,{},270\n2022,2022,{},120".format(*counts)
    assert read(text, measure="Paid").triangle == {"2021": [150, 270], "2022": [120]}
