"""The studies, on a filing that uses the methods of docs/actuary/more-methods.md."""

import pytest

from ratemaking import examples, indicate
from ratemaking.pipeline import work_out
from ratemaking.studies.attribution import why_it_moved
from ratemaking.studies.catalog import STUDIES
from ratemaking.studies.levers import levers_of
from tests.every_method import every_method, with_more_methods
from tests.exhibits.small import edited
from tests.studies.test_any_filing import run_as_a_job


@pytest.mark.parametrize("study", STUDIES)
def test_every_study_runs(study):
    run_as_a_job(with_more_methods(), study)


@pytest.mark.parametrize(
    "path",
    [
        "coverages.indemnity.berquist_sherman.case_trend",
        "coverages.indemnity.berquist_sherman.settlement_rate",
        "coverages.medical.excess.loading",
        "coverages.medical.trend.series_points",
        "premium_trend.latest_average",
        "claim_counts.closed.average",
        "expenses.unallocated",
    ],
)
def test_each_method_has_a_lever_that_moves_the_indication(path):
    document = edited(with_more_methods(), {"selections.rounding": "full"})
    before = indicate(document)
    lever = levers_of(work_out(document))[f"selections.{path}"]
    assert indicate(edited(document, {edit.path: edit.value for edit in lever.edits(lever.trials[0])})) != before


def test_each_method_is_a_cause_of_its_own():
    edits = {
        "selections.coverages.indemnity.berquist_sherman.case_trend": 0.06,
        "selections.coverages.medical.excess.loading": 0.05,
        "selections.claim_counts.reported.years": 2,
    }
    moved = why_it_moved(with_more_methods(), edited(with_more_methods(), edits))
    assert {cause for step in moved.steps for cause in step.causes} == {
        "indemnity.berquist_sherman",
        "medical.excess",
        "claim_counts",
    }


@pytest.mark.parametrize("other", [every_method(), examples.load("textbook-indication")], ids=["plainer", "textbook"])
def test_taking_the_methods_up_or_dropping_them_is_accounted_for(other):
    for old, new in ((other, with_more_methods()), (with_more_methods(), other)):
        assert sum(step.effect for step in why_it_moved(old, new).steps) == pytest.approx(indicate(new) - indicate(old))
