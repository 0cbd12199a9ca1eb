"""Expected documents are made by applying both people's edits in turn."""

from copy import deepcopy

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratemaking import examples
from ratemaking.document.changes import changes_between
from ratemaking.document.merge import merge, overlay
from ratemaking.document.paths import set_path

BASE = examples.load("f-class-2008")
DEVELOPMENT = "selections.coverages.medical.development.incurred"
CUTOFF = f"{DEVELOPMENT}.curve.cutoff"
TRIANGLE = "data.coverages.0.triangles.incurred"
PLACES = [
    *("name", "selections.trend_to", "selections.frequency.annual", "selections.frequency.points", CUTOFF),
    *(f"{DEVELOPMENT}.years", f"{DEVELOPMENT}.factors.3", f"selections.reasons.{CUTOFF}"),
    *("data.years.3.premium", "data.years.3.on_level_factor", f"{TRIANGLE}.2001.0", f"{TRIANGLE}.2001.3"),
]
edits = st.dictionaries(st.sampled_from(PLACES), st.integers(101, 103))


def edited(changes, base=BASE):
    document = deepcopy(base)
    for path, value in changes.items():
        set_path(document, path, value)
    return document


@given(edits, edits)
def test_edits_clash_only_where_both_differ_and_a_choice_settles_each(mine, theirs):
    merged = merge(BASE, edited(mine), edited(theirs))
    assert {clash.path for clash in merged.clashes} == {p for p in mine if theirs.get(p, mine[p]) != mine[p]}
    assert merged.document == edited(theirs | mine)
    settled = merge(BASE, edited(mine), edited(theirs), {clash.key: "theirs" for clash in merged.clashes})
    assert (settled.document, settled.clashes) == (edited(mine | theirs), [])


@given(edits)
def test_the_changes_found_are_the_edits_made(made):
    assert {change.path: change.after for change in changes_between(BASE, edited(made))} == made


def test_two_people_may_each_exclude_a_ratio_of_one_year():
    path = f"{DEVELOPMENT}.excluded.1996"
    merged = merge(BASE, edited({path: [2, 4, 7]}), edited({path: [1, 2]}))
    assert (merged.document, merged.clashes) == (edited({path: [1, 2, 7]}), [])


def test_an_edit_stays_on_its_year_when_the_other_removes_an_earlier_one():
    merged = merge(BASE, edited({"data.years.5.premium": 7}), edited({"data.years.0": None}))
    assert merged.document == edited({"data.years.5.premium": 7, "data.years.0": None})


def test_years_and_adjustments_that_both_add_are_all_kept():
    mine = edited({"data.years.14": {"year": 2006}, "selections.adjustments": [{"name": "Mine"}]})
    theirs = edited({"data.years.14": {"year": 2007}, "selections.adjustments": [{"name": "Theirs"}]})
    merged = merge(BASE, mine, theirs).document
    assert [row["year"] for row in merged["data"]["years"][-3:]] == [2005, 2006, 2007]
    assert merged["selections"]["adjustments"] == [{"name": "Theirs"}, {"name": "Mine"}]


def test_a_new_diagonal_merges_with_a_blanked_cell():
    mine, theirs = {f"{TRIANGLE}.2004.2": 9}, {f"{TRIANGLE}.2004.0": None}
    assert merge(BASE, edited(mine), edited(theirs)).document == edited(mine | theirs)


@pytest.mark.parametrize(
    ("mine", "removed"), [({CUTOFF: 20}, f"{DEVELOPMENT}.curve"), ({"data.years.0.premium": 1}, "data.years.0")]
)
def test_editing_what_the_other_removed_is_a_clash(mine, removed):
    [clash] = merge(BASE, edited(mine), edited({removed: None})).clashes
    assert (clash.path, clash.theirs) == (removed, None)


def test_changes_are_told_in_words():
    new = edited({CUTOFF: 20, "data.years.0": None, f"{TRIANGLE}.2005.1": 1500000})
    assert [change.text for change in changes_between(BASE, new)] == [
        "Experience: removed 1992, with premium of 8,224,657",
        "Indemnity incurred: entered 1,500,000 as the 2005 amount at report 2",
        "Medical incurred: changed the curve’s cutoff report from 15 to 20",
    ]


def test_switching_a_curve_on_with_its_defaults_is_a_change():
    without = edited({f"{DEVELOPMENT}.curve": None})
    assert len(changes_between(without, edited({f"{DEVELOPMENT}.curve": {}}))) == 1


@pytest.mark.parametrize(
    ("original", "patch", "result"),
    [
        ({"a": "b"}, {"a": None}, {}),
        ({"a": {"b": "c"}}, {"a": {"b": "d", "c": None}}, {"a": {"b": "d"}}),
        ({"a": [{"b": "c"}]}, {"a": [1]}, {"a": [1]}),
        ({}, {"a": {"bb": {"ccc": None}}}, {"a": {"bb": {}}}),
    ],
)
def test_overlay_gives_the_examples_of_rfc_7396(original, patch, result):
    assert overlay(original, patch) == result
