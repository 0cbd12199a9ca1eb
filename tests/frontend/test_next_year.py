"""The roll-forward page, and the Data tab's part in adding a year."""

import pytest

from filings.models import Draft
from filings.operations import drafts, members, rolling, signoff
from frontend.workbench.edits import Edit, apply_edit
from frontend.workbench.grids import triangle_grids
from ratemaking import Refusal, calculate, examples
from ratemaking.document.paths import get_path
from ratemaking.document.roll_forward import roll_forward
from tests.frontend.reviewing import Visitor, save, with_cutoff, words

TRIANGLE = "data.coverages.0.triangles.incurred"
ROWS = {"2021": [100, 150, 180], "2022": [110, 160], "2023": [120]}
WITH_DIAGONAL = {"2021": [100, 150, 180, 190], "2022": [110, 160, 195], "2023": [120, 170], "2024": [130]}


def small(**data):
    rows = {year: list(row) for year, row in ROWS.items()}
    years = [{"year": int(year), "premium": 1000} for year in ROWS]
    coverages = [{"id": "all", "triangles": {"incurred": rows}}]
    return {"effective_date": "2025-01-01", "data": {"years": years, "coverages": coverages, **data}}


def paste(document, row, column, text, path=TRIANGLE):
    return apply_edit(document, Edit(action="paste", path=path, row=row, column=column, text=text))


@pytest.mark.parametrize("rolled", [False, True])
@pytest.mark.parametrize(
    ("row", "column", "text"),
    [
        (2021, 3, "190\n195\n170\n130\n"),
        (2021, 3, "Incurred\n190\n195\n170\n130"),
        (2021, 0, "190\n195\n170\n130"),
        (2021, 0, "2024\t130\n2023\t170\n2022\t195\n2021\t190"),
        (2023, 1, "2021\t190\n2022\t195\n2023\t170\n2024\t130"),
    ],
)
def test_a_new_diagonal_pasted_as_a_column_goes_along_the_diagonal(rolled, row, column, text):
    document = roll_forward(small()) if rolled else small()
    assert "4 cells along the 2024 diagonal, for 2021 to 2024" in paste(document, row, column, text)
    assert get_path(document, TRIANGLE) == WITH_DIAGONAL


def test_a_corrected_report_and_a_triangle_built_by_columns_stay_columns():
    document = small()
    assert "diagonal" not in paste(document, 2021, 0, "101\n111\n121\n131")
    assert [row[0] for row in get_path(document, TRIANGLE).values()] == [101, 111, 121, 131]
    get_path(document, TRIANGLE).clear()
    for column, text in enumerate(["1\n2\n3", "4\n5\n6", "7\n8"]):
        paste(document, 2021, column, text)
    assert get_path(document, TRIANGLE) == {"2021": [1, 4, 7], "2022": [2, 5, 8], "2023": [3, 6]}


def test_a_column_too_long_for_the_diagonal_is_refused():
    with pytest.raises(Refusal, match="neither a report nor a diagonal"):
        paste(small(), 2021, 3, "2024\n190\n195\n170\n130")


def test_ages_in_months_head_the_grid_and_are_known_as_headings():
    document = small(first_report_months=15)
    assert [column.heading for column in triangle_grids(document)[0].columns] == ["15", "27", "39", "51"]
    paste(document, 2021, 0, "Year\t15\t27\n2021\t1\t2\n2022\t3\t4")
    assert get_path(document, f"{TRIANGLE}.2022") == [3, 4]


def test_claim_counts_are_shown_only_when_there_are_some_and_edit_like_a_triangle(filing, actuary):
    assert "Open Claims" not in Visitor(actuary, filing).read("data/")
    document = small(claim_counts={"open": {"2022": [9, 4], "2023": [8]}})
    save(actuary, filing, document)
    assert "Open Claims, by Report" in Visitor(actuary, filing).read("data/")
    paste(document, 2022, 2, "1\n3\n7", "data.claim_counts.open")
    apply_edit(document, Edit(path="data.claim_counts.open.2022.0"))
    assert document["data"]["claim_counts"]["open"] == {"2022": [None, 4, 1], "2023": [8, 3], "2024": [7]}


def test_a_removed_year_leaves_the_claim_counts():
    document = small(claim_counts={"open": {"2022": [9, 4], "2023": [8]}})
    apply_edit(document, Edit(action="remove_year", row=2023))
    assert document["data"]["claim_counts"] == {"open": {"2022": [9, 4]}}


@pytest.mark.parametrize(
    ("edit", "years"),
    [
        ({"action": "remove_year", "row": 2014}, "2011-2013"),
        ({"action": "paste", "path": "data.years", "row": 2015, "column": 2, "text": "0.5\t0.5\t13"}, "2013-2015"),
        ({"action": "remove_year", "row": 2003}, None),
    ],
)
def test_weights_do_not_move_quietly_when_a_year_comes_or_goes(edit, years):
    document = examples.load("loss-cost-2017")
    document["selections"] = {"experience_weights": [2, 0, 5]}
    apply_edit(document, Edit(**edit))
    warnings = " ".join(calculate(document).warnings)
    assert (f"chosen for 2012-2014, but Page 1 puts them on {years}" in warnings) == bool(years)
    document["selections"]["experience_weights"] = [1, 2, 3]
    assert "weights" not in " ".join(calculate(document).warnings)


def test_the_proposed_change_is_offered_before_the_indicated_one(filing, actuary):
    assert "The indicated change was -6.21%" in Visitor(actuary, filing).read("roll-forward/")
    save(actuary, filing, with_cutoff(15, proposed_change=0.25))
    assert "The proposed change was +25.00%" in Visitor(actuary, filing).read("roll-forward/")


def test_an_approved_revision_offers_its_frozen_change(filing, actuary, reviewer, monkeypatch):
    signoff.submit(actuary, filing, 1)
    signoff.approve(reviewer, filing, 1)
    monkeypatch.setattr("ratemaking.version.VERSION", "99.0")
    monkeypatch.setattr("filings.operations.results.calculate", lambda _, stored: calculate(with_cutoff(20)))
    assert rolling.offered_change(filing).change == -0.0621


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"change": "a lot"}, "Type a percentage"),
        ({"change": "-100"}, "Type a percentage"),
        ({"date": ""}, "Give the date"),
        ({"base": "7"}, "was saved meanwhile"),
    ],
)
def test_a_bad_choice_makes_no_draft(filing, actuary, fields, message):
    sent = {"take": "on", "change": "10", "date": "2008-02-01"} | fields
    assert message in words(Visitor(actuary, filing).submit("roll-forward/", "", **sent).text)
    assert not Draft.objects.exists()


def test_members_carry_over_unless_the_drafter_has_left(filing, actuary, reviewer):
    roles = {member.user: member.role for member in members.members_of(filing)}
    rolled = drafts.finish_draft(actuary, drafts.roll_filing_forward(actuary, filing))
    assert {member.user: member.role for member in members.members_of(rolled)} == roles
    draft = drafts.roll_filing_forward(reviewer, filing)
    members.remove_member(actuary, filing, reviewer.username)
    assert [member.user for member in members.members_of(drafts.finish_draft(reviewer, draft))] == [reviewer]


def test_a_new_filing_takes_its_first_month_and_first_age(client, actuary):
    client.force_login(actuary)
    form = {"name": "Fiscal", "effective_date": "2026-07-01", "basis": "accident_year", "coverages": "All"}
    client.post("/filings/new/", form | {"source": "paid", "year_start_month": 7, "first_report_months": 15})
    data = Draft.objects.get().document["data"]
    assert (data["year_start_month"], data["first_report_months"]) == (7, 15)
