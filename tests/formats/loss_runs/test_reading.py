"""Small runs, each with one difficulty. The expected figures are sums that can be checked by eye."""

from datetime import date, timedelta

import pytest

from ratemaking.document.loss_run import LargeClaim
from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs import limits
from ratemaking.formats.loss_runs.dates import date_within, read_date
from ratemaking.formats.loss_runs.options import LossRunOptions
from ratemaking.formats.loss_runs.reading import read_loss_run
from ratemaking.formats.loss_runs.remembering import Kept
from ratemaking.formats.loss_runs.result import RunReport
from tests.formats.loss_runs.book import files_of, read
from tests.formats.reading.files import workbook

SNAPSHOTS = """claim,accident date,valuation date,paid
A,2021-03-10,2021-12-31,100
B,2021-09-05,2021-12-31,50
A,2021-03-10,2022-12-31,180
B,2021-09-05,2022-12-31,90
C,2022-05-20,2022-12-31,120
"""
PAID = {"2021": [150, 270], "2022": [120]}
PAYMENTS = """claim,accident date,payment date,amount
A,2021-03-10,2021-04-01,100
B,2021-09-05,2021-12-31,50
A,2021-03-10,2022-01-01,80
B,2021-09-05,2022-06-30,40
C,2022-05-20,2022-12-30,120
"""


def paid(content, **options):
    reading = read(content, **options)
    assert not reading.findings.questions
    return reading.totals.triangles["total"]["paid"]


def warnings_of(content, **options):
    return " ".join(read(content, **options).findings.warnings)


def question_of(content, **options):
    reading = read(content, **options)
    assert reading.totals is None
    return reading.findings.questions[0]


def weekly_payments(last):
    days = [date(2021, 1, 8) + timedelta(weeks=week) for week in range(200)]
    rows = [f"C{n},{day - timedelta(days=4)},{day},10" for n, day in enumerate(days) if day <= last]
    return "\n".join(["claim,accident date,payment date,amount", *rows])


@pytest.mark.parametrize(
    "text",
    [
        *("2021-03-15", "2021/3/15", "3/15/2021", "15.03.2021", "15-Mar-21", "15MAR2021", "March 15th, 2021"),
        *("Mon, 15 Mar 2021", "20210315", "03152021", "3152021", "44270", "44270.75", "2021-03-15T23:59:59Z"),
        *("3/15/21 11:30 PM", "15MAR2021:00:00:00", "2021-Mar-15", "15 mars 2021", "2021-03-15 08:00:00+02:00"),
    ],
)
def test_a_day_as_people_write_it(text):
    assert {period.first for period in read_date(text).values()} == {date(2021, 3, 15)}


@pytest.mark.parametrize("text", ["2/30/2021", "13/13/2021", "1,234", "12.5", "0001-01-01", "Smith", "123-45-6789"])
def test_what_is_no_date(text):
    assert not read_date(text)


@pytest.mark.parametrize(
    "name", ["run_2023_12_31.csv", "v2 12-31-2023 final.xlsx", "Q4 20231231", "Dec 2023", "2023Q4"]
)
def test_the_date_in_a_name(name):
    assert {period.last for period in date_within(name).values()} == {date(2023, 12, 31)}


def test_day_and_month_are_asked_about_only_when_they_could_be_swapped():
    text = "claim,loss date,paid date,paid\nA,3/8/2021,4/9/2021,100\nB,8/3/2021,12/12/2022,5\n"
    options = {"year_start": 7, "valuation_date": "2023-06-30", "first_year": 2020}
    assert question_of(text, **options).option == "date_order"
    assert paid(text, date_order="month_first", **options) == {"2020": [100, 100, 100], "2021": [0, 5]}
    assert paid(text, date_order="day_first", **options) == {"2020": [0, 0, 5], "2021": [100, 100]}
    assert paid(text.replace("12/12/", "31/12/"), **options) == {"2020": [0, 0, 5], "2021": [100, 100]}


def test_a_part_year_is_asked_about_and_never_taken_as_whole():
    text = weekly_payments(date(2023, 6, 30))
    for options in ({}, {"as_of": 2023}):
        question = question_of(text, **options)
        assert [each.value for each in question.alternatives] == ["2023-12-31", "2023-06-30", "2022-12-31"]
    reading = read(text, valuation_date="6/30/2023")
    assert reading.totals.triangles["total"]["paid"] == {"2021": [520, 520], "2022": [520]}
    assert reading.totals.ages == [18, 30]
    assert reading.findings.control_total.left_out == {"A part year at June 30, 2023": 260}
    assert "too low" in warnings_of(text, valuation_date="2023-12-31")
    assert paid(text, as_of=2022) == {"2021": [520, 520], "2022": [520]}
    assert paid(text, year_start=7) == {"2020": [250, 260, 260], "2021": [510, 520], "2022": [520]}


def test_a_last_snapshot_within_the_year_is_asked_about():
    text = SNAPSHOTS + "A,2021-03-10,2023-06-30,190\nD,2023-01-20,2023-06-30,7\n"
    assert [each.value for each in question_of(text).alternatives] == ["2022-12-31", "2023-06-30"]
    assert paid(text, valuation_date="2022-12-31") == paid(text, valuation_month=12) == paid(text, as_of=2022) == PAID


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("2022-01-01", "2023-01-01"),
        ("2021-12-30", "2022-12-30"),
        ("Dec-21", "Dec-22"),
        ("2021", "2022"),
        ("202112", "202212"),
    ],
)
def test_what_stands_for_the_end_of_a_year(first, second):
    assert paid(SNAPSHOTS.replace("2021-12-31", first).replace("2022-12-31", second)) == PAID


def test_quarterly_snapshots_give_yearly_reports_and_account_for_the_rest():
    reading = read(SNAPSHOTS + "A,2021-03-10,2022-06-30,140\nA,2021-03-10,2021-06-30,20\n")
    assert reading.totals.triangles["total"]["paid"] == PAID
    assert reading.findings.control_total.left_out == {"Valuations between the yearly reports": 160}


def test_a_missing_snapshot_is_unknown_and_not_flat():
    text = SNAPSHOTS.replace("2022-12-31", "2023-12-31")
    assert paid(text) == {"2021": [150, None, 270], "2022": [None, 120]}
    assert "no snapshot of December 31, 2022" in warnings_of(text)


def test_a_year_that_a_snapshot_leaves_off_is_unknown_and_not_flat():
    assert paid(SNAPSHOTS + "C,2022-05-20,2023-12-31,130\n") == {"2021": [150, 270], "2022": [120, 130]}


def test_a_claim_that_disappears():
    text = SNAPSHOTS.replace("B,2021-09-05,2022-12-31,90\n", "")
    assert paid(text) == {"2021": [150, 230], "2022": [120]}
    assert "disappears from the snapshot after line 3" in warnings_of(text)
    assert paid(text, missing_claims="zero") == {"2021": [150, 180], "2022": [120]}


def test_a_repeated_claim_in_a_snapshot():
    text = SNAPSHOTS + "B,2021-09-05,2022-12-31,5\n"
    assert "line 5 and line 7" in question_of(text).question
    assert [paid(text, repeats=each)["2021"][1] for each in ("sum", "first", "last")] == [275, 270, 185]


def test_a_repeated_payment_is_kept_and_pointed_at():
    text = PAYMENTS + "B,2021-09-05,2022-06-30,40\n"
    assert paid(text)["2021"] == [150, 310]
    assert "line 7" in warnings_of(text)
    assert paid(text, repeats="first") == PAID


def test_files_of_payments_that_overlap():
    files = {"old.csv": "".join(PAYMENTS.splitlines(True)[:3]), "new.csv": PAYMENTS}
    assert "overlap" in question_of(files).question
    assert paid(files, repeats="last") == PAID


def test_a_changed_accident_date_restates_every_report():
    text = SNAPSHOTS.replace("B,2021-09-05,2022", "B,2020-12-05,2022")
    assert paid(text) == {"2020": [None, 50, 90], "2021": [100, 180], "2022": [120]}
    assert "accident date changed at line 5" in warnings_of(text)


def test_a_payment_before_the_accident():
    text = PAYMENTS.replace("A,2021-03-10,2021-04-01", "A,2021-03-10,2020-04-01")
    assert paid(text) == PAID
    assert "before its claim's accident date at line 2" in warnings_of(text)


def test_claim_numbers_that_start_again_each_year():
    rows = [
        f"{n},{year}-02-{n + 10},{at}-12-31,10" for year in (2021, 2022) for n in range(8) for at in range(year, 2023)
    ]
    reading = read("\n".join(["claim no,loss date,as of,paid", *rows]))
    assert reading.totals.triangles["total"]["paid"] == {"2021": [80, 80], "2022": [80]}
    assert reading.totals.claim_counts["reported"] == {"2021": [8, 8], "2022": [8]}


def test_payments_that_start_after_the_oldest_accidents():
    text = weekly_payments(date(2022, 12, 31)) + "".join(f"\nX{n},2019-05-{n + 10},2021-02-01,7" for n in range(9))
    assert question_of(text).option == "first_year"
    assert list(paid(text, first_year=2021)) == ["2021", "2022"]


def test_amounts_that_contradict_their_date_column_are_asked_about():
    increments = SNAPSHOTS.replace(",180", ",80").replace(",90", ",40")
    assert question_of(increments).option == "amounts"
    assert paid(increments, amounts="incremental") == PAID
    running = "claim,loss date,payment date,paid\n" + "".join(
        f"A,2021-01-05,{2021 + n // 12}-{n % 12 + 1}-27,{n}\n" for n in range(24)
    )
    assert question_of(running).option == "amounts"
    assert paid(running, amounts="cumulative") == {"2021": [11, 23]}


def test_reserves_beside_payments_are_balances_or_changes():
    text = "claim,loss date,paid date,paid,reserve\nA,2021-01-15,2021-02-01,10,90\nA,2021-01-15,2022-12-31,30,20\n"
    assert question_of(text).option == "reserves"
    assert read(text, reserves="balances").totals.triangles["total"]["incurred"] == {"2021": [100, 60]}
    assert read(text, reserves="changes").totals.triangles["total"]["incurred"] == {"2021": [100, 150]}
    assert paid(text, measure="paid") == {"2021": [10, 40]}


def test_recoveries_come_off_before_the_limit():
    text = "claim,loss date,as of,indemnity paid,medical paid,subrogation\nA,2021-01-15,2021-12-31,300,100,200\n"
    assert question_of(text).option == "recoveries"
    assert paid(text, recoveries="ignore") == {"2021": [400]}
    totals = read(text, recoveries="subtract", limit=160).totals
    assert totals.triangles["indemnity"]["paid"] == {"2021": [120]}
    assert totals.excess["total"]["paid"] == {"2021": 40}
    assert totals.largest_claims == [LargeClaim(claim="A", year=2021, paid=200)]


@pytest.mark.parametrize("recovered", [30, -30])
def test_a_row_of_recoveries_has_either_sign(recovered):
    text = "claim,loss date,date,type,amount\nA,2021-01-15,2021-02-01,Payment,100\n"
    assert paid(f"{text}A,2021-01-15,2022-12-30,Recovery,{recovered}\n") == {"2021": [100, 70]}


def test_an_unknown_type_is_asked_about():
    rows = [f"A,2021-01-15,2021-12-30,{kind},{n}" for n, kind in enumerate(["Indemnity", "Medical", "Rehab"], 1)]
    text = "\n".join(["claim,loss date,payment date,benefit,amount", *rows])
    assert question_of(text).column == "Rehab"
    assert read(text, codes={"Rehab": "medical_paid"}).totals.triangles["medical"]["paid"] == {"2021": [5]}
    assert read(text, codes={"Rehab": "ignore"}).findings.control_total.left_out == {"Types that are not used": 3}


def test_todays_status_on_every_payment_is_not_taken_for_history():
    text = "claim,loss date,paid date,paid,status\nA,2021-01-15,2021-02-01,10,C\nA,2021-01-15,2022-12-31,5,C\n"
    assert read(text).totals.claim_counts["closed"] == {"2021": [0, 1]}


def test_dates_of_report_and_closing():
    text = "claim,loss date,date reported,date closed,paid date,paid\n"
    text += "A,2021-01-15,2021-01-20,2021-11-01,2021-02-01,10\nB,2021-03-15,2021-12-20,,2022-12-31,5\n"
    assert read(text).totals.claim_counts == {
        "reported": {"2021": [2, 2]},
        "closed": {"2021": [1, 1]},
        "open": {"2021": [1, 1]},
    }


def test_titles_totals_and_repeated_headings_are_left_out_and_accounted_for():
    heading, *rows = SNAPSHOTS.splitlines()
    lines = [
        "Acme, Inc.",
        "",
        heading,
        *rows[:2],
        "Subtotal,,,150",
        heading,
        *rows[2:],
        ",,,540",
        "",
        "Printed by the system",
    ]
    reading = read("\r\n".join(lines))
    assert reading.totals.triangles["total"]["paid"] == PAID
    control = reading.findings.control_total
    assert (control.in_file, control.taken, control.left_out) == (1230, 540, {"Rows of totals": 690})


def test_a_filter_comes_before_any_check():
    text = SNAPSHOTS.replace("\n", ",WC\n").replace("paid,WC", "paid,line") + "Z,unknown,never,many,Auto\n"
    assert paid(text, where={"line": "wc"}) == PAID


def test_the_rows_that_a_filter_leaves_out_still_show_how_far_the_payments_go():
    assert paid(PAYMENTS, where={"claim": "A"}) == {"2021": [100, 180]}


def test_parts_of_a_benefit_are_added_and_rivals_are_asked_about():
    start = "claim,loss date,as of,{}\nA,2021-01-15,2021-12-31,1,2,4\n"
    assert paid(start.format("TTD paid,PPD paid,Medical paid")) == {"2021": [7]}
    assert paid(start.format("Indemnity paid,Other paid,Medical paid")) == {"2021": [5]}
    assert '"Other paid"' in warnings_of(start.format("Indemnity paid,Other paid,Medical paid"))
    assert paid(start.format("Indemnity PTD,Expense PTD,Medical PTD")) == {"2021": [5]}
    assert question_of(start.format("Gross paid,Net paid,Reserve")).option == "columns"


def test_headings_in_two_rows():
    text = ",,,Indemnity,,Medical,\nClaim,Loss date,As of,Paid,Reserve,Paid,Reserve\nA,2021-01-15,2021-12-31,1,2,4,8\n"
    assert read(text).totals.triangles["medical"]["incurred"] == {"2021": [12]}


def test_a_sheet_a_valuation():
    heading = ["Claim", "Loss date", "Paid"]
    first = [heading, ["A", date(2021, 3, 10), 100], [7, date(2021, 9, 5), 50]]
    second = [["Valued as of 12/31/2022"], heading, ["A", date(2021, 3, 10), 180], [7, date(2021, 9, 5), 90]]
    second.append(["C", date(2022, 5, 20), 120])
    book = workbook({"Summary": [["Year", "Total"], [2021, 270]], "Dec 2021": first, "Latest": second})
    assert paid(book) == PAID


def test_a_file_whose_date_is_not_known():
    files = {
        "a.csv": "claim,loss date,paid\nA,2021-03-10,100\n",
        "2022-12-31.csv": "claim,loss date,paid\nA,2021-03-10,180\n",
    }
    assert question_of(files).column == "a.csv"
    assert paid(files, valuations={"a.csv": "2021-12-31"}) == {"2021": [100, 180]}
    assert question_of(files["a.csv"]).option == "valuation_date"


def test_losses_by_class_keep_their_codes():
    text = SNAPSHOTS.replace("\n", ",0042\n").replace("paid,0042", "paid,class code").replace("120,0042", "120,8810")
    assert read(text).totals.class_losses == {"0042": {"total": {"2021": 270}}, "8810": {"total": {"2022": 120}}}


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (",90", ",ninety", "line 5, column D: This is not an amount."),
        (",90", ",#REF!", 'line 5, column D: "#REF!" is a spreadsheet error'),
        (",90", ",inf", "line 5, column D: This is not an amount."),
        (",90", ",1,090", "line 5: It has more cells than the 4 headings."),
        (",90", ",1,090,000", "line 5: It has more cells than the 4 headings."),
        ("C,", '"C,', "line 6: A quotation mark"),
        ("2022-05-20", "2022-02-30", 'line 6, column B: "2022-02-30" is not a valid accident date.'),
        ("2022-05-20", "", "line 6, column B: The accident date is missing."),
        ("2022-05-20", "1900-01-01", "line 6: A triangle can have 100 years"),
        ("2022-12-31,120", ",120", "line 6, column C: The valuation date is missing."),
    ],
)
def test_a_bad_cell_is_named(old, new, said):
    with pytest.raises(Refusal) as refusal:
        read(SNAPSHOTS.replace(old, new))
    assert str(refusal.value).startswith(said)


def test_a_limit_needs_claims():
    with pytest.raises(Refusal, match="claim numbers"):
        read("".join(line.partition(",")[2] for line in SNAPSHOTS.splitlines(True)), limit=100)


def test_a_run_past_the_limit_is_refused_before_it_is_parsed(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 4)
    done = []
    with pytest.raises(Refusal, match=r"has 5 rows\. The limit is 4"):
        read_loss_run(files_of(SNAPSHOTS), LossRunOptions(), report=done.append)
    assert not done


def test_nothing_personal_is_in_a_reading():
    text = SNAPSHOTS.replace("\n", ",Pat Doe,123-45-6789\n").replace("paid,Pat Doe,123-45-6789", "paid,Claimant,SSN")
    reading = read(text, limit=100)
    kept = RunReport.of(reading.findings, reading.totals).model_dump_json()
    assert not any(secret in kept for secret in ("Doe", "6789", "2021-03-10"))


def test_a_kept_mapping_reads_next_years_run_with_no_question():
    text = SNAPSHOTS.replace("claim,accident date,valuation date,paid", "K1,D1,D2,V7")
    assert question_of(text).option == "year_column"
    told = {"K1": "claim", "D1": "accident_date", "D2": "valuation_date", "V7": "medical_incurred"}
    kept = Kept(mapping=read(text, columns=told).totals.mapping)
    assert read(text, kept).totals.triangles == {"medical": {"incurred": PAID}}
    renamed = read(SNAPSHOTS, kept)
    assert renamed.totals.triangles == {"total": {"paid": PAID}}
    assert "matched anew" in renamed.findings.warnings[0]
