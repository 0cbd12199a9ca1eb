"""The five exhibits of the Pennsylvania Compensation Rating Bureau."""

from collections import Counter

import pytest

from ratemaking import calculate, examples
from ratemaking.examples.tie_out import printed_figures, tie_out
from tests.exhibits.reference import rounded
from tests.exhibits.small import edited, figures
from tests.exhibits.test_against_reference import differences

DIFFERENCES = {"f-class-2008": 3, "loss-cost-2003": 3, "loss-cost-2014": 12, "loss-cost-2017": 0, "loss-cost-2019": 1}


def test_760_figures_are_as_printed_and_19_as_recomputed():
    counts = Counter()
    for name in DIFFERENCES:
        found = calculate(examples.load(name)).figures
        for row in printed_figures(name):
            expected = row["recomputed"] or row["printed"]
            assert float(rounded(found[row["figure"]], len(expected.partition(".")[2]))) == float(expected), row
            counts["recomputed" if row["recomputed"] else "printed"] += 1
    assert counts == {"printed": 760, "recomputed": 19}


@pytest.mark.parametrize("name", [*DIFFERENCES, "synthetic"])
def test_the_reference_calculation_agrees(name):
    assert differences(examples.load(name)) == []


@pytest.mark.parametrize(("name", "count"), DIFFERENCES.items())
def test_the_tie_out_gives_each_difference_its_cause(name, count):
    causes = [row.cause for row in tie_out(name, calculate(examples.load(name))) if row.difference]
    assert len(causes) == count
    assert all(cause and "selections differ" not in cause for cause in causes)


def test_the_tie_out_does_not_blame_the_bureau_for_an_edit():
    calculation = calculate(edited(examples.load("loss-cost-2014"), {"selections.frequency.annual": -0.04}))
    assert all("selections differ" in row.cause for row in tie_out("loss-cost-2014", calculation) if row.difference)


def test_moving_the_medical_cutoff():
    document = examples.load("f-class-2008")
    before = figures(document)
    after = figures(document, {"selections.coverages.medical.development.incurred.curve.cutoff": 20})
    assert (before["medical.incurred.tail"], before["indication.factor"]) == (1.0367, 1.4819)
    assert (after["medical.incurred.tail"], after["indication.factor"]) == (1.0634, 1.4919)
    assert after["medical.graph.target"] > before["medical.graph.target"]


def test_typing_a_frequency_trend():
    assert (
        figures(examples.load("loss-cost-2017"), {"selections.frequency.annual": -0.04})["indication.factor"] == 0.9705
    )


def test_the_synthetic_example_says_so_and_runs_the_whole_chain():
    document = examples.load("synthetic")
    assert "Synthetic" in document["name"]
    assert {"medical.incurred.tail", "frequency.fit.b", "indemnity.adjustment.1", "group.total"} <= set(
        figures(document)
    )
