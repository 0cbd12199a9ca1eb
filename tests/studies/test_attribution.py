import json
from itertools import permutations
from math import fsum
from statistics import mean

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ratemaking import calculate, examples, indicate
from ratemaking.cli import main
from ratemaking.studies import attribution
from ratemaking.studies.attribution import MOST_STEPS, why_it_moved
from tests.studies.filings import FILINGS, INDEMNITY, MEDICAL, changed, typed

EDITS = {
    "Data": {"data.years.13.premium": 4_500_000},
    "Indemnity development": {f"{INDEMNITY}.development.incurred.years": 5},
    "Indemnity tail": {f"{INDEMNITY}.development.incurred.curve.cutoff": 18},
    "Indemnity trend": {f"{INDEMNITY}.trend.points": 8},
    "Medical development": {f"{MEDICAL}.development.incurred.average": "volume"},
    "Medical tail": {f"{MEDICAL}.development.incurred.tail": 1.0368},
    "Medical trend": {f"{MEDICAL}.trend.curve": "exponential"},
    "Dates": {"selections.trend_to": "2009-08-01"},
    "Adjustments": {"selections.overall_adjustments": [{"name": "Assessment", "factor": 1.0002}]},
    "Expenses": {"selections.permissible_loss_ratio": 0.72},
}


def f_class(*causes):
    return changed("f-class-2008", {path: value for cause in causes for path, value in EDITS[cause].items()})


def effects(result):
    return {step.label: step.effect for step in result.steps}


def assert_adds_up(result, old, new):
    assert fsum(step.effect for step in result.steps) == pytest.approx(indicate(new) - indicate(old), abs=1e-12)
    before, after = (calculate(side).all["indication.change"].text for side in (old, new))
    digits = [int(text.translate(str.maketrans("", "", ".,%"))) for text in (before, after)]
    assert sum(round(step.printed * 10_000) for step in result.steps) == digits[1] - digits[0]
    assert all(abs(step.printed - step.effect) < 2e-4 for step in result.steps)


def test_two_factors_share_their_joint_effect_equally():
    old = typed([0.8], annual=0)
    new = changed(old, {"data.coverages.0.loss_ratios.2020": 1.0, "selections.permissible_loss_ratio": 0.5})
    # Data adds 0.2 if it comes first and 0.4 if last; expenses add 0.8 or 1.0.
    assert effects(why_it_moved(old, new)) == pytest.approx({"Data": 0.3, "Expenses": 0.9})


def test_each_effect_is_the_average_over_every_order_of_the_edits():
    causes = ["Data", "Indemnity tail", "Indemnity trend", "Dates"]
    seen = {cause: [] for cause in causes}
    for order in permutations(causes):
        levels = [indicate(f_class(*order[:n])) for n in range(5)]
        for n, cause in enumerate(order):
            seen[cause].append(levels[n + 1] - levels[n])
    result = why_it_moved(f_class(), f_class(*causes))
    assert effects(result) == pytest.approx({cause: mean(found) for cause, found in seen.items()}, abs=1e-12)


@settings(max_examples=12)
@given(st.sets(st.sampled_from(list(EDITS)), max_size=4), st.sampled_from(["exhibit", "full"]))
def test_steps_add_up_and_going_back_undoes_each(causes, rounding):
    old, new = (changed(side, {"selections.rounding": rounding}) for side in (f_class(), f_class(*causes)))
    there, back = why_it_moved(old, new), why_it_moved(new, old)
    assert set(effects(there)) == causes
    assert_adds_up(there, old, new)
    assert [(s.label, -s.effect, -s.printed) for s in there.steps] == [
        (s.label, s.effect, s.printed) for s in back.steps
    ]


def test_many_causes_pool_the_smallest_and_say_so():
    result = why_it_moved(f_class(), f_class(*EDITS))
    assert len(result.steps) == MOST_STEPS
    assert result.steps[-1].label == "Other causes"
    assert "adjustments" in result.steps[-1].causes
    assert "Adjustments" in result.notes[0]
    assert_adds_up(result, f_class(), f_class(*EDITS))


def test_a_filing_too_large_to_measure_each_cause_gets_fewer_steps(monkeypatch):
    monkeypatch.setattr(attribution, "MOST_FIGURES", 5000)
    result = why_it_moved(f_class(), f_class(*EDITS))
    assert list(effects(result)) == ["Data", "Indemnity development", "Other causes"]
    assert_adds_up(result, f_class(), f_class(*EDITS))


def test_a_selection_that_needs_the_new_data_is_grouped_with_it():
    old = typed([0.8, 0.85, 0.9])
    edits = {"data.coverages.0.loss_ratios.2021": 0.99, "selections.coverages.only.trend.points": 4}
    new = changed(old, edits | {"effective_date": "2023-01-01"})
    result = why_it_moved(old, new)
    assert list(effects(result)) == ["Data and only trend", "Dates"]
    assert "cannot be applied apart" in result.notes[0]
    assert "4 points are selected" in result.notes[0]
    assert_adds_up(result, old, new)


def test_exclusions_of_a_year_that_was_dropped_go_with_the_data():
    new = f_class("Indemnity trend", "Medical tail")
    for index, path in enumerate((INDEMNITY, MEDICAL)):
        gone = (f"data.coverages.{index}.triangles.incurred.1992", f"{path}.development.incurred.excluded.1992")
        new = changed(new, dict.fromkeys(gone))
    result = why_it_moved(f_class(), new)
    assert list(effects(result)) == [
        "Data, Indemnity development and Medical development",
        "Indemnity trend",
        "Medical tail",
    ]
    assert_adds_up(result, f_class(), new)


def test_a_coverage_that_goes_takes_its_selections_with_it():
    old = examples.load("loss-cost-2019")
    gone = ["data.coverages.1", MEDICAL, *(f"selections.adjustments.{n}.factors.medical" for n in (0, 1))]
    new = changed(old, dict.fromkeys(gone) | {"selections.frequency.points": 5})
    result = why_it_moved(old, new)
    assert effects(result)["Data"] < -0.4
    assert "Frequency trend" in effects(result)
    assert "count as data: Medical" in result.notes[0]
    assert_adds_up(result, old, new)


@pytest.mark.parametrize("name", [name for name in FILINGS if name != "every method"])
def test_any_two_filings_can_be_compared(name):
    old, new = FILINGS["loss-cost-2017"], FILINGS[name]
    assert_adds_up(why_it_moved(old, new), old, new)


def test_words_and_spelled_out_defaults_are_no_cause():
    edits = {"name": "Renamed", "selections.proposed_change": 0.1, "selections.rounding": None}
    result = why_it_moved(f_class(), changed(f_class(), edits))
    assert result.steps == []
    assert result.notes == ["Nothing that reaches the indicated change differs."]


def test_a_figure_frozen_by_another_engine_gets_a_step_of_its_own():
    result = why_it_moved(f_class(), f_class("Expenses"), stored=(1.48, None))
    assert effects(result)["Version of the engine"] == pytest.approx(1.4819 - 1.48)
    assert fsum(effects(result).values()) == pytest.approx(indicate(f_class("Expenses")) - 1.48)


def test_the_command(tmp_path, capsys):
    files = [tmp_path / "old.json", tmp_path / "new.json"]
    for file, name in zip(files, ("loss-cost-2017", "loss-cost-2019"), strict=True):
        file.write_text(json.dumps(examples.load(name)))
    assert main(["compare", *map(str, files), "--json"]) == 0
    steps = json.loads(capsys.readouterr().out)["steps"]
    assert {"Data", "Dates", "Adjustments"} <= {step["label"] for step in steps}
    # The bureau printed 0.9379 and 0.8705.
    assert sum(step["effect"] for step in steps) == pytest.approx(0.8705 - 0.9379)
    assert main(["compare", *map(str, files)]) == 0
    assert "-6.74%" in capsys.readouterr().out
    files[1].write_text('{"data": 1}')
    assert main(["compare", *map(str, files)]) == 1
    assert "new.json: effective_date" in capsys.readouterr().err
