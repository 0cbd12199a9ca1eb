"""What each kind of change says."""

import copy
import random

import pytest

from ratemaking import examples
from ratemaking.document.changes import Change, changes_between
from ratemaking.document.merge import merge
from ratemaking.document.paths import get_path, set_path

BASE = examples.load("synthetic")
MEDICAL = "selections.coverages.medical"
DEVELOPMENT = f"{MEDICAL}.development.incurred"
TRIANGLE = "data.coverages.1.triangles.incurred"


def edited(edits, base=BASE):
    document = copy.deepcopy(base)
    for path, value in edits.items():
        set_path(document, path, copy.deepcopy(value))
    return document


def said(old, new):
    return [change.text for change in changes_between(old, new)]


@pytest.mark.parametrize(
    ("path", "value", "done", "undone"),
    [
        (
            f"{DEVELOPMENT}.excluded.2018",
            [2],
            "Medical incurred: left out the 2018 link ratio from report 2 to 3",
            "Medical incurred: put back the 2018 link ratio from report 2 to 3",
        ),
        (
            f"{DEVELOPMENT}.excluded.2019",
            [1, 3],
            "link ratios from report 1 to 2 and 3 to 4; put back the 2019 link ratio from report 2 to 3",
            "from report 2 to 3; put back the 2019 link ratios from report 1 to 2 and 3 to 4",
        ),
        (f"{DEVELOPMENT}.excluded_diagonals", [2020, 2021], "on the 2020 and 2021 diagonals", "put back the link"),
        (f"{DEVELOPMENT}.average", "simple", "from volume-weighted to simple", "from simple to volume-weighted"),
        (f"{DEVELOPMENT}.years", None, "link ratios averaged from 5 to all", "from all to 5"),
        (f"{DEVELOPMENT}.factors.3", 1.05, "selected 1.05 as the factor from report 3 to 4", "from the selected 1.05"),
        (f"{DEVELOPMENT}.curve", None, "removed the power curve, cut off at report 20", "from report 6 on, anchored"),
        (f"{DEVELOPMENT}.curve.anchor", False, "turned off the anchor", "turned on the anchor at the curve’s cutoff"),
        (f"{MEDICAL}.ultimate.method", "cape_cod", "from development to Cape Cod", "from Cape Cod to development"),
        (f"{MEDICAL}.trend.exclude_years", [2019, 2020, 2021], "left out 2019-2021 when", "put back 2019-2021 into"),
        (
            f"{MEDICAL}.trend.changes",
            [{"from": "2025-01-01", "shift": 0.01}],
            "Medical trend: added a shift of +1% a year from 1/1/2025",
            "Medical trend: removed a shift of +1% a year from 1/1/2025",
        ),
        ("selections.adjustments", None, "Removed the adjustment “Benefit", "1.035 for Indemnity and 1 for Medical"),
        ("selections.credibility", {}, "Added credibility weighting", "Removed credibility weighting"),
        ("selections.experience_weights", [1, 2, 3], "first, from equal to 1, 2, 3", "from 1, 2, 3 to equal"),
        ("selections.rounding", None, "Kept the precision at rounded as printed", "which is the default"),
        ("selections.reasons.selections.trend_to", "As filed", "gave “As filed” as the reason", "removed the reason"),
        ("effective_date", "2027-07-01", "date from 4/1/2027 to 7/1/2027", "date from 7/1/2027 to 4/1/2027"),
        ("data.year_start_month", 7, "starts from January to July", "starts from July to January"),
        ("data.rate_changes.0", None, "Removed a rate change of -2.1% on 4/1/2016", "Added a rate change of -2.1%"),
        (
            "data.claim_counts.open",
            {"2023": [5, 2], "2024": [6]},
            "Open claims: added the triangle for 2023 and",
            "removed",
        ),
    ],
)
def test_an_edit_and_its_undoing(path, value, done, undone):
    [forward] = said(BASE, edited({path: value}))
    [backward] = said(edited({path: value}), BASE)
    assert done in forward
    assert undone in backward


def test_a_new_diagonal_is_one_change_and_hides_no_changed_history():
    old = edited({TRIANGLE: {"2022": [10, 15], "2023": [20]}})
    new = edited({TRIANGLE: {"2022": [11, 15, 16], "2023": [20, 30], "2024": [40]}})
    assert said(old, new) == [
        "Medical incurred: added the 2024 diagonal, for 2022-2024",
        "Medical incurred: changed the 2022 amount at report 1 from 10 to 11",
    ]
    assert said(new, old)[0] == "Medical incurred: removed the 2024 diagonal, for 2022-2024"


def test_claim_counts_change_and_merge_cell_by_cell():
    base = edited({"data.claim_counts.reported": {"2023": [5, 8]}})
    mine = edited({"data.claim_counts.reported.2023.0": 6}, base)
    theirs = edited({"data.claim_counts.reported.2023.1": 9}, base)
    assert said(base, mine) == ["Reported claims: changed the 2023 count at report 1 from 5 to 6"]
    assert merge(base, mine, theirs).document["data"]["claim_counts"] == {"reported": {"2023": [6, 9]}}


def test_a_filing_with_ages_in_months_is_told_in_months():
    old = edited({"data.first_report_months": 15})
    [text] = said(old, edited({f"{DEVELOPMENT}.excluded.2018": [2]}, old))
    assert text == "Medical incurred: left out the 2018 link ratio from 27 to 39 months"


def test_a_clash_says_what_each_person_did():
    mine = edited({f"{DEVELOPMENT}.curve.cutoff": 25})
    [clash] = merge(BASE, mine, edited({f"{DEVELOPMENT}.curve": None})).clashes
    assert clash.mine_sentence == "Medical incurred: changed the curve’s cutoff report from 20 to 25"
    assert clash.text.startswith("Medical incurred: removed the power curve")


def test_a_change_made_by_hand_is_told_by_its_label():
    assert Change("selections.frequency.annual", "Rate", 0.01, 0.02).text == "Rate: changed from 1% to 2%"


def leaves(node, path=""):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        yield f"{path}{key}"
        if isinstance(value, dict | list):
            yield from leaves(value, f"{path}{key}.")


def test_a_damaged_document_still_has_a_sentence_for_every_change():
    draw = random.Random(10)
    paths = [path for path in leaves(BASE) if path.count(".") < 5 or path.startswith("selections")]
    for path in paths:
        for value in draw.sample([None, "{x}", 0, True, [], {}, [None], [{}], {"x": [1]}, ["a"], 1.5], 3):
            damaged = edited({path: value})
            for text in said(BASE, damaged) + said(damaged, BASE):
                assert text.strip(), (path, value)
            if value not in (None, [], {}) and value != get_path(BASE, path):
                assert said(BASE, damaged), (path, value)


def test_the_tick_for_excess_losses_has_its_own_sentence_and_a_damaged_record_has_one_too():
    def with_run(run):
        return {"data": {"loss_run": run}}

    limited = with_run({"limit": 1000})
    ticked = with_run({"limit": 1000, "excess_loaded": True})
    assert said(limited, ticked) == ["Marked the losses above the limit as provided for"]
    assert said(limited, with_run("damaged")) == ["Took the data from another loss run"]
