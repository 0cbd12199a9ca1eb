"""Whatever is done to a run, it is read with its amounts accounted for, asked about, or refused in words."""

import random

import pytest

from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs.measures import read_any_triangle
from ratemaking.formats.loss_runs.options import LossRunOptions
from ratemaking.formats.loss_runs.taking import take_loss_run
from tests.formats.loss_runs.book import as_text, files_of
from tests.formats.loss_runs.test_command import BENEFITS
from tests.formats.loss_runs.test_reading import PAYMENTS, SNAPSHOTS
from tests.formats.reading.files import workbook

TYPED = """claim,loss date,date,benefit,type,amount,status,date closed
A,2021-01-15,2021-02-01,Medical,Payment,100,O,
A,2021-01-15,2021-02-01,Medical,Reserve,50,O,
B,2022-03-15,2022-12-30,Indemnity,Recovery,30,C,2022-12-30
"""
WIDE = "Claim ID,Accident Date,2021,2022\nA,2021-03-14,100,200\nB,2022-05-16,,100\n"
CELLS = [
    *(
        "",
        " ",
        "Total",
        "0",
        "-5",
        "1e400",
        "9e14",
        "1,234",
        "1.234,5",
        "#N/A",
        "12",
        "2021",
        "2199-12-31",
        "1950-06-06",
    ),
    *(
        "2023-06-30",
        "1/2/21",
        "A",
        "claim",
        "paid",
        "reserve",
        "recoveries",
        "dev",
        "as of",
        "é\n=",
        "\0",
        "True",
        "class",
    ),
]
OPTIONS = [
    *({"limit": 60}, {"year_start": 7}, {"as_of": 2021}, {"amounts": "cumulative"}, {"amounts": "incremental"}),
    *({"repeats": "sum"}, {"repeats": "first"}, {"missing_claims": "zero"}, {"valuation_date": "2022-12-31"}),
    *(
        {"first_year": 2022},
        {"recoveries": "subtract"},
        {"valuation_month": 6},
        {"where": {"A": "A"}},
        {"measure": "D"},
    ),
    *({"year_column": "C"}, {"age_column": "D"}, {"columns": {"D": "total_recovery"}}, {"columns": {"A": "ignore"}}),
    *({"reserves": "changes"}, {"basis": "policy_year"}, {"date_order": "day_first"}, {"where": {"D": "100"}}),
]


def damaged(draw, text):
    rows = [line.split(",") for line in text.splitlines()]
    for _ in range(draw.randrange(3)):
        row = draw.choice(rows)
        harm = draw.randrange(6)
        if harm == 0:
            rows.append(list(row))
        elif harm == 1 and len(rows) > 1:
            rows.remove(row)
        elif harm == 2:
            at = draw.randrange(len(rows[0]))
            cell = draw.choice(CELLS)
            for each in rows[1:]:
                each[at] = cell
        else:
            row[draw.randrange(len(row))] = draw.choice(CELLS)
    return workbook({"Run": rows}) if draw.random() < 0.01 else as_text(rows)


def try_one(seed):
    draw = random.Random(seed)
    text = draw.choice([SNAPSHOTS, PAYMENTS, BENEFITS, TYPED, WIDE])
    files = {f"{2021 + at}.csv": damaged(draw, text) for at in range(draw.choice([1, 1, 1, 2]))}
    given = {"measure": "paid", "date_order": "month_first"}
    for options in draw.sample(OPTIONS, draw.randrange(3)):
        given |= options
    try:
        reading, totals = read_any_triangle(files_of(files), LossRunOptions(**given))
        if totals:
            take_loss_run({"data": {"coverages": [{"id": "all"}]}}, totals)
    except Refusal:
        return "refused"
    if totals is None:
        assert reading.findings.questions
        return "asked"
    control = reading.findings.control_total
    assert control.in_file == pytest.approx(control.taken + sum(control.left_out.values()), rel=1e-12, abs=0.02)
    return "read"


def test_damaged_runs():
    assert {try_one(seed) for seed in range(300)} == {"read", "asked", "refused"}
