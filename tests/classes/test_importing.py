import io
import random

import pytest
import xlsxwriter

from ratemaking import Refusal, calculate, examples
from ratemaking.document.changes import changes_between
from ratemaking.document.merge import merge
from ratemaking.formats.classes.options import ClassOptions
from ratemaking.formats.classes.taking import take_class_files
from ratemaking.formats.loss_runs import synthetic
from ratemaking.formats.loss_runs.reading import read_loss_run
from ratemaking.formats.loss_runs.tables import RunFile
from ratemaking.formats.loss_runs.taking import take_loss_run
from tests.classes.filings import small
from tests.formats.loss_runs.test_taking import new_filing

LONG = """Class,Year,Payroll,Indemnity,Medical,Total losses,Claim count
0005,2023,"1,000,000",5000,7000,12000,3
0005,2024,1100000,$0,300.50,300.5,1
8810,2024,9000000,100,200,300,2
Total,,11100000,5100,7500.5,12600.5,6
"""
COSTS = "Class code,Description,Loss cost\n0005,Nursery,2.23\n8810,Clerical,0.08\n"
CLASSES = [
    {
        "code": "0005",
        "name": "Nursery",
        "current": 2.23,
        "payroll": {"2023": 1_000_000, "2024": 1_100_000},
        "losses": {"indemnity": {"2023": 5000, "2024": 0}, "medical": {"2023": 7000, "2024": 300.5}},
    },
    {
        "code": "8810",
        "name": "Clerical",
        "current": 0.08,
        "payroll": {"2024": 9_000_000},
        "losses": {"indemnity": {"2024": 100}, "medical": {"2024": 200}},
    },
]
LAYOUTS = {
    "long": LONG,
    "wide, under a title": "Experience by class\n\nCode\tPayroll 2023 (000s)\tPayroll 2024\tInd 2023\tInd 2024\t"
    "Medical 2023\tMedical 2024\n0005\t1000\t1100000\t5000\t0\t7000\t300.5\n8810\t\t9000000\t\t100\t\t200\n",
    "a row for each part, with decimal commas": "Class;PY;Benefit;Payroll;Losses\n"
    "0005;2023;Indemnity;1.000.000;5.000\n0005;2023;Medical;1.000.000;7.000\n0005;2024;Indemnity;1.100.000;0\n"
    "0005;2024;Medical;1.100.000;300,5\n8810;2024;Indemnity;9.000.000;100\n8810;2024;Medical;9.000.000;200\n",
}


def take(*files, document=None, **options):
    named = [(f"{n}.csv", each if isinstance(each, bytes) else each.encode()) for n, each in enumerate(files)]
    return take_class_files(document or examples.load("synthetic"), named, ClassOptions(**options))


def said(taken):
    return " ".join(taken.findings.warnings)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_classes(layout):
    assert take(LAYOUTS[layout], COSTS).document["data"]["classes"] == CLASSES


def test_a_workbook_that_lost_its_zeros_is_matched():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet("Payroll")
        for at, row in enumerate([["Class", "Year", "Payroll"], [5, 2024, 1000], [8810, 2024, 2000]]):
            sheet.write_row(at + 2, 1, row)
        book.add_worksheet("Notes").write(0, 0, "Synthetic")
    taken = take(content.getvalue(), COSTS)
    assert [(row["code"], row["payroll"]) for row in taken.document["data"]["classes"]] == [
        ("0005", {"2024": 1000}),
        ("8810", {"2024": 2000}),
    ]
    assert "5 as 0005" in " ".join(taken.findings.notes)


def test_classes_in_one_table_and_not_the_other_are_reported():
    taken = take(LONG, "Class,Loss cost\n0005,2.23\n8810,A\n9999,1.00\n")
    assert list(taken.unmatched.values()) == [["8810"], ["9999"]]
    again = take("Class,Loss cost\n9999,1.10\n", document=taken.document)
    assert next(iter(again.unmatched.values())) == ["0005"]
    assert [row["current"] for row in again.document["data"]["classes"]] == [2.23, 1.1]


def test_numbered_years_and_missing_loss_costs_are_asked_about():
    table = "class,year,payroll,losses\n1,1,10000,100\n1,2,10000,500\n"
    assert [question.option for question in take(table).findings.questions] == ["first_year"]
    assert [question.option for question in take(table, first_year=2023).findings.questions] == ["no_current"]
    taken = take(table, first_year=2023, no_current="average", columns=["losses=losses:medical"])
    assert taken.document["data"]["classes"][0]["losses"] == {"medical": {"2023": 100, "2024": 500}}
    assert "assumed: the average pure premium, 3.00" in taken.document["assumptions"][-1]


def test_the_latest_edition_is_taken_and_groups_are_matched_or_added():
    table = "effective,class,industry_group,loss_cost\n4/1/2023,1,Office,2\n4/1/2023,2,contracting,3\n10/1/2022,1,,9\n"
    data = take(table).document["data"]
    assert [(row["current"], row["group"]) for row in data["classes"]] == [(2, "office"), (3, "cont")]
    assert data["industry_groups"][-1]["name"] == "Office"
    assert take(table, edition="10/1/2022").document["data"]["classes"] == [{"code": "1", "current": 9}]


def test_repeated_rows_are_never_added_unasked():
    table = "Class,Year,Payroll\n0005,2024,10\n0005,2024,10\n"
    assert take(table, COSTS).document is None
    assert take(table, COSTS, repeats="sum").document["data"]["classes"][0]["payroll"] == {"2024": 20}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Class,Year,Payroll\n1,2024,12x\n", 'Row 2, column C: "12x" is not a number'),
        ("Class,Year,Payroll\n1,2024,5\n1,2023,1,000\n", "Row 3: There are more cells than headings"),
        ("Class,Year,Payroll\n1,next,1\n", '"next" is not a year'),
        ("Class,Payroll\n1,1\n", '"Payroll" has no year'),
        ("Class,Loss cost\n1,1\n1,2\n", "class 1 has another loss cost"),
        ("Class,Loss cost\n", "has no class below"),
        ("Year,Premium\n2024,1\n", "no table of classes"),
        ("", "empty"),
    ],
)
def test_a_bad_table_is_refused_at_its_place(table, message):
    with pytest.raises(Refusal, match=message):
        take(table)


def test_a_damaged_table_is_read_or_refused():
    draw = random.Random(1)
    read = 0
    for _ in range(150):
        letters = list(draw.choice(list(LAYOUTS.values())))
        for _ in range(3):
            letters[draw.randrange(len(letters))] = draw.choice(['"', "\n", ",", "-", "", ".", "\0", "\r", "é", "e9"])
        try:
            document = take("".join(letters), COSTS).document
            read += bool(document and calculate(document))
        except Refusal:
            continue
    assert read > 10


def test_a_loss_run_replaces_the_classes_losses():
    run = (
        "Claim,Policy Effective Date,Valuation Date,Class Code,Indemnity Incurred,Medical Incurred\n"
        "A,2023-02-01,2023-12-31,5,100,10\nA,2023-02-01,2024-12-31,5,150,20\nB,2024-03-01,2024-12-31,7777,40,2\n"
    )
    totals = read_loss_run([RunFile("run.csv", io.BytesIO(run.encode()))]).totals
    taken = take_loss_run(take(LONG, COSTS).document, totals)
    losses = [row["losses"] for row in taken.document["data"]["classes"]]
    assert losses == [{"indemnity": {"2023": 150}, "medical": {"2023": 20}}, {}]
    assert "Losses of 42 are in no class of the filing. They are of class 7777." in said(taken)


def test_an_import_is_told_as_one_change_and_a_correction_by_itself():
    old = small()
    new = small()
    new["data"]["classes"][0]["current"] = 9
    assert [change.path for change in changes_between(old, new)] == ["data.classes.0.current"]
    new["data"]["classes"] = [row | {"current": 9} for row in old["data"]["classes"][1:]]
    (change,) = changes_between(old, new)
    assert change.text == "Classes: removed 1 class and changed the current loss costs of 11 classes"


def test_two_editors_changes_to_many_classes_are_merged():
    base, mine, theirs = small(), small(), small()
    for row in mine["data"]["classes"]:
        row["current"] = 9
    for row in theirs["data"]["classes"]:
        row["payroll"]["2024"] = 7
    merged = merge(base, mine, theirs)
    assert not merged.clashes
    assert {(row["current"], row["payroll"]["2024"]) for row in merged.document["data"]["classes"]} == {(9, 7)}


def test_the_synthetic_classes_add_up_to_the_synthetic_run_and_its_premium():
    valued = 2024
    run = read_loss_run([RunFile("run.csv", io.BytesIO(synthetic.loss_run(valued)))])
    filing = take_loss_run(new_filing("Indemnity", "Medical"), run.totals).document
    taken = take_class_files(filing, [("classes.csv", synthetic.class_table(valued))])
    assert not taken.findings.warnings
    classes = taken.document["data"]["classes"]
    for year in range(valued - 4, valued + 1):
        premium = sum(row["payroll"][str(year)] * row["current"] / 100 for row in classes)
        assert premium == pytest.approx(synthetic.premium(year), abs=1)
        for coverage in filing["data"]["coverages"]:
            losses = sum(row["losses"][coverage["id"]][str(year)] for row in classes)
            assert losses == pytest.approx(coverage["triangles"]["incurred"][str(year)][-1], abs=5)


def test_next_years_synthetic_classes_leave_the_current_loss_costs_alone():
    filing = take_class_files(new_filing("Indemnity", "Medical"), [("a.csv", synthetic.class_table(2024))]).document
    filing["data"]["classes"][0]["current"] = 9.99
    taken = take_class_files(filing, [("b.csv", synthetic.class_table(2025))])
    assert not taken.findings.warnings
    first = taken.document["data"]["classes"][0]
    assert (first["current"], max(first["payroll"])) == (9.99, "2025")
