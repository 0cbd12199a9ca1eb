"""A recalculation reuses triangles. Whatever was edited, it must give what a calculation from nothing gives."""

import copy
import gc
import random
import weakref

import pytest

from benchmarks.large_filing import large_filing
from ratemaking import Refusal, calculate, examples
from ratemaking.document import validate
from ratemaking.document.paths import set_path
from ratemaking.pipeline import recalculate
from ratemaking.studies.levers import levers_of
from tests.every_method import every_method, on_logarithms, with_more_methods

PAID = "selections.coverages.indemnity.development.paid"
SMALL = large_filing(8, 6)
FILINGS = [examples.load("f-class-2008"), every_method(), on_logarithms(), with_more_methods()]


def changed(document, changes):
    document = validate(document).model_dump(mode="json", by_alias=True, exclude_unset=True)
    for path, value in changes.items():
        set_path(document, path, copy.deepcopy(value))
    return document


def after(earlier, document):
    again = recalculate(validate(document), earlier)
    # A difference between two snapshots would take minutes to print.
    is_the_same = again.snapshot() == calculate(document).snapshot()
    assert is_the_same
    return again


@pytest.mark.parametrize(
    "changes",
    [
        {"data.coverages.0.triangles.paid.2019.1": 123_456_789},
        {"data.coverages.0.triangles.paid.2019": [1e8, None, 2e8]},
        {"data.coverages.0.name": "Wage loss"},
        {"data.coverages": SMALL["data"]["coverages"][::-1]},
        {"data.coverages.0.link_ratios.paid": {"2020": [1.5, 1.2, 1.1, 1.05, 1.01]}},
        {"data.coverages.0.to_ultimate.paid": {str(report): 1 + 1 / report for report in range(1, 7)}, PAID: None},
        {"data.basis": "accident_year"},
        {"data.first_report_months": 18},
        {
            "assumed": {
                "data.coverages.0.triangles.paid.2019.1": SMALL["data"]["coverages"][0]["triangles"]["paid"]["2019"][1]
            }
        },
        {"selections.rounding": "full"},
        {"selections.factor_decimals": 3},
        {f"{PAID}.curve.cutoff": 30},
        {f"{PAID}.curve.compare": True},
        {f"{PAID}.curve": None},
        {f"{PAID}.drop_high": 1},
        {f"{PAID}.excluded.2019": [2]},
        {f"{PAID}.excluded_diagonals": [2022]},
        {f"{PAID}.factors.2": 1.2},
        {f"{PAID}.step_averages.1": "3-year volume"},
        {"selections.coverages.indemnity.ultimate.weights": None},
    ],
    ids=lambda changes: next(iter(changes)).rpartition("indemnity.")[2],
)
def test_an_edit_and_its_undoing(changes):
    first = after(None, changed(SMALL, {}))
    before = first.snapshot()
    edited = after(first, changed(SMALL, changes))
    is_moved = edited.snapshot() != before
    assert is_moved
    after(edited, changed(SMALL, {}))
    is_untouched = first.snapshot() == before
    assert is_untouched


@pytest.mark.parametrize("document", FILINGS, ids=lambda document: document["name"])
def test_a_walk_through_the_levers(document):
    draw = random.Random(7)
    calculation = after(None, document)
    taken = 0
    for _ in range(12):
        lever = draw.choice([each for each in levers_of(calculation.workings).values() if each.trials])
        trial = changed(document, {edit.path: edit.value for edit in lever.edits(draw.choice(lever.trials))})
        try:
            calculation = after(calculation, trial)
        except Refusal:
            with pytest.raises(Refusal):
                calculate(trial)
        else:
            document = trial
            taken += 1
    assert taken > 6


def test_only_what_an_edit_reaches_is_worked_again_and_the_rest_is_freed():
    first = recalculate(validate(SMALL), None)
    second = recalculate(validate(changed(SMALL, {f"{PAID}.curve.cutoff": 30})), first)
    ids = ("indemnity.paid.average.1", "indemnity.paid.tail", "medical.paid.tail")
    assert [second.all[id] is first.all[id] for id in ids] == [True, False, True]
    sheet = weakref.ref(first.workings.context.sheet)
    del first
    gc.collect()
    assert sheet() is None
