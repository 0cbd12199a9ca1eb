"""Seeded books of claims, written in many ways, against triangles worked out in plain Python."""

import random
from datetime import date

import pytest

from tests.formats.loss_runs.book import (
    BENEFITS,
    anniversaries,
    as_text,
    by_hand,
    claims_of,
    limited,
    read,
    snapshot_rows,
    transaction_rows,
)
from tests.formats.reading.files import workbook

DATES = [
    *map("{{:{}}}".format, ["%Y-%m-%d", "%m/%d/%Y", "%d/%m/%Y", "%d.%m.%Y", "%m/%d/%y", "%d-%b-%y", "%Y%m%d"]),
    *map("{{:{}}}".format, ["%B %d, %Y", "%d%b%Y", "%Y-%m-%dT13:05:00", "%m/%d/%Y 1:05 PM", "%Y/%m/%d"]),
]
AMOUNTS = [
    "{:.2f}".format,
    "{:,.2f}".format,
    lambda amount: f"${amount:,.2f}" if amount >= 0 else f"(${-amount:,.2f})",
    lambda amount: f"{amount:,.2f}".translate(str.maketrans(",.", ".,")),
    lambda amount: f"{amount:.2f}" if amount else "",
]
CLAIM = ["claim_id", "Claim #", "CLAIMNO", "Claim Number", "ClmNbr", "File No."]
ACCIDENT = ["accident_date", "Date of Loss", "DOI", "LOSSDATE", "InjuryDt", "Occurrence Date"]
POLICY = ["policy_date", "Policy Effective Date", "POL_EFF_DT", "Inception"]
VALUATION = ["valuation_date", "As Of", "EVAL_DT", "Snapshot Date", "Valued"]
PAYMENT = ["payment_date", "Transaction Date", "TRANS_DT", "Check Date", "Date"]
BENEFIT_NAMES = [BENEFITS, ("Ind", "Med", "ALAE"), ("Lost Time", "Medical", "Exp")]
SNAPSHOT_AMOUNTS = [("{} Paid", "{} Reserve"), ("paid_{}", "os_{}"), ("{} Paid to Date", "{} Outstanding")]


def close(triangle):
    return {year: pytest.approx(row, abs=0.011) for year, row in triangle.items()}


def written(draw, headings, rows):
    """With the columns in any order, among others that are none of the reader's business."""
    headings = [*headings, "Claimant Name", "Date of Birth", "Weekly Wage"]
    rows = [[*row, "Doe, Pat", date(1970, 5, 6), 812.5] for row in rows]
    order = draw.sample(range(len(headings)), len(headings))
    table = [[row[at] for at in order] for row in [headings, *rows]]
    table[:0] = draw.choice([[], [["Loss run"], []]])
    if draw.random() < 0.15:
        return workbook({"Claims": table})
    text = as_text(table, draw.choice(DATES).format, draw.choice(AMOUNTS), draw.choice(",;\t|"))
    return text.encode(draw.choice(["utf-8", "utf-8-sig", "utf-16"]))


def case(seed):
    draw = random.Random(seed)
    year_start = draw.choice([1, 1, 4, 7, 10])
    valued = draw.choice([date(2023, 12, 31), date(2024, 3, 31), date(2024, 6, 30)])
    claims = claims_of(seed, date(2019, year_start, 1), valued)
    options = {"year_start": year_start, "limit": draw.choice([None, 25_000]), "basis": "accident_year"}
    return draw, claims, valued, options


def check(reading, claims, valued, options):
    assert not reading.findings.questions
    basis = options["basis"].removesuffix("_year")

    def expected(amount_of):
        return close(by_hand(claims, valued, amount_of, options["year_start"], basis))

    totals = reading.totals
    for benefit in (*BENEFITS, "total"):
        for kind in ("paid", "incurred"):
            assert totals.triangles[benefit][kind] == expected(limited(benefit, kind, options["limit"]))
    assert totals.claim_counts["reported"] == expected(lambda claim, day: claim.is_reported(day))
    assert totals.claim_counts["closed"] == expected(lambda claim, day: claim.is_closed(day))
    assert totals.claim_counts["open"] == expected(lambda c, day: c.is_reported(day) and not c.is_closed(day))
    assert totals.valuation_date == valued
    assert totals.first_report_months == 12 + (valued.month + 1 - options["year_start"]) % 12
    control = reading.findings.control_total
    assert control.in_file == pytest.approx(control.taken + sum(control.left_out.values()), abs=0.05)
    if options["limit"]:
        whole = by_hand(claims, valued, limited("total", "incurred", None), options["year_start"], basis)
        rest = {year: row[-1] - totals.triangles["total"]["incurred"][year][-1] for year, row in whole.items()}
        assert totals.excess["total"]["incurred"] == pytest.approx(rest, abs=0.02)
        assert sum(rest.values()) > 0


@pytest.mark.parametrize("seed", range(40))
def test_snapshots(seed):
    draw, claims, valued, options = case(seed)
    options["basis"] = draw.choice(["accident_year", "policy_year"])
    rows = snapshot_rows(claims, anniversaries(valued, date(2018, 1, 1)))
    if draw.random() < 0.5:
        draw.shuffle(rows)
    patterns = draw.choice(SNAPSHOT_AMOUNTS)
    amounts = [pattern.format(name) for name in draw.choice(BENEFIT_NAMES) for pattern in patterns]
    headings = [*map(draw.choice, (CLAIM, ACCIDENT, POLICY, VALUATION)), "Claim Status", *amounts]
    reading = read(written(draw, headings, rows), **options)
    first = min(row[3] for row in rows)
    # Before the first snapshot, nothing is known.
    totals = reading.totals
    for triangle in (
        *totals.claim_counts.values(),
        *(t for kinds in totals.triangles.values() for t in kinds.values()),
    ):
        for year, row in triangle.items():
            before = len([day for day in anniversaries(valued, date(int(year), 1, 1))[-len(row) :] if day < first])
            assert row[:before] == [None] * before
            row[:before] = [0] * before
    check(reading, claims, valued, options)
    assert reading.findings.control_total.in_file == pytest.approx(sum(sum(row[5:]) for row in rows), abs=0.05)


@pytest.mark.parametrize("seed", range(100, 140))
def test_transactions(seed):
    draw, claims, valued, options = case(seed)
    rows = transaction_rows(claims, date(2024, 9, 30))
    headings = [*map(draw.choice, (CLAIM, ACCIDENT, POLICY, PAYMENT)), "Coverage"]
    layout = draw.choice(["columns", "rows"])
    if layout == "columns":
        headings += ["Paid", "Reserve Change"]
    else:
        headings += ["Transaction Type", "Amount"]
        rows = [
            [*row[:5], kind, amount]
            for row in rows
            for kind, amount in zip(("Payment", "Reserve"), row[5:], strict=True)
        ]
    if draw.random() < 0.5:
        draw.shuffle(rows)
    reading = read(written(draw, headings, rows), valuation_date=valued.isoformat(), **options)
    check(reading, claims, valued, options)


@pytest.mark.parametrize("seed", range(200, 206))
def test_one_file_a_valuation_from_which_closed_claims_drop(seed):
    draw, claims, valued, options = case(seed)
    headings = ["Claim", "Loss Date", "Status", *(f"{b} {kind}" for b in BENEFITS for kind in ("paid", "reserve"))]
    files = {}
    gone = set()
    for day in anniversaries(valued, date(2019, options["year_start"], 28).replace(year=2020)):
        rows = [row for row in snapshot_rows(claims, [day]) if row[0] not in gone]
        gone |= {row[0] for row in rows if row[4] == "Closed"}
        name = draw.choice(["run_{:%Y-%m-%d}.csv", "{:%Y%m%d} claims.csv", "Losses {:%b %Y}.csv"]).format(day)
        files[name] = as_text([headings, *([*row[:2], *row[4:]] for row in rows)])
    reading = read(files, **options)
    expected = by_hand(claims, valued, limited("medical", "incurred", options["limit"]), options["year_start"])
    found = reading.totals.triangles["medical"]["incurred"]
    assert {year: row[-3:] for year, row in found.items()} == close({y: row[-3:] for y, row in expected.items()})
    assert any("disappears" in warning for warning in reading.findings.warnings)
