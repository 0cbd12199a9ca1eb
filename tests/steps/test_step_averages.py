"""One step's own average, in the calculation and in everything that follows from it."""

import copy
from math import sqrt
from statistics import mean, variance

import pytest

from ratemaking import calculate, indicate
from ratemaking.document.changes import changes_between
from ratemaking.document.roll_forward import Choices, roll_forward
from ratemaking.formats.explanation import explain
from ratemaking.pipeline import work_out
from ratemaking.steps.development import account
from ratemaking.steps.development.averages import BY_NAME
from ratemaking.steps.record import Record
from ratemaking.studies.backtest import BacktestOptions, BacktestStudy
from ratemaking.studies.levers import levers_of
from ratemaking.studies.standard_errors import analyse
from tests.exhibits.small import DEVELOPMENT, edited, refusal, with_triangle
from tests.studies.filings import RAA

OWN = f"{DEVELOPMENT}.step_averages"
FIRST_RATIOS = [row[1] / row[0] for row in RAA[:-1]]


def raa(**development):
    return with_triangle(*RAA, first=2010, premium=30_000, **development)


def figures(document, edits=None):
    return calculate(edited(document, edits or {})).all


def warnings(document):
    return {doubt.path.removeprefix(f"{DEVELOPMENT}."): doubt.message for doubt in calculate(document).doubts}


def test_the_names_that_documents_store():
    assert list(BY_NAME) == [
        *("3-year simple", "5-year simple", "7-year simple", "all-year simple"),
        *("3-year volume", "5-year volume", "all-year volume"),
        *("all-year geometric", "5-year simple without 1 high and 1 low"),
    ]


def test_it_changes_one_step_and_follows_the_data():
    document = raa(step_averages={"1": "3-year simple"})
    made = figures(document)
    assert made["c.incurred.selected.1"].value == pytest.approx(mean(FIRST_RATIOS[-3:]))
    assert made["c.incurred.average.1"].label == "Cover incurred 3-year simple average, step 1"
    # Mack (1994) prints 1.624.
    assert made["c.incurred.selected.2"].value == pytest.approx(1.624, abs=5e-4)

    made = figures(document, {"data.coverages.0.triangles.incurred.2018.1": 6266, f"{DEVELOPMENT}.excluded.2017": [1]})
    assert made["c.incurred.selected.1"].value == pytest.approx(mean([*FIRST_RATIOS[-4:-2], 2]))


@pytest.mark.parametrize("name", BY_NAME)
@pytest.mark.parametrize("rounding", ["exhibit", "full"])
def test_at_every_step_it_is_as_for_the_whole_triangle(name, rounding):
    how = BY_NAME[name]
    whole = raa(average=how.kind, years=how.years, drop_high=how.drop_high, drop_low=how.drop_low, curve={})
    by_step = raa(years=2, drop_high=1, step_averages=dict.fromkeys("123456789", name), curve={})
    expected, made = (figures(each, {"selections.rounding": rounding}) for each in (whole, by_step))
    assert {id: (each.text, each.mark, each.label) for id, each in made.items()} == {
        id: (each.text, each.mark, each.label) for id, each in expected.items()
    }
    assert "because every step has its own" in warnings(by_step)["average"]


@pytest.mark.parametrize(
    ("step", "beside", "why"),
    [
        ("2", {}, None),
        ("2", {"factors": {"2": 1.5}}, "a factor is typed there"),
        ("2", {"factors": {"2": 1.5}, "curve": {"gives": "tail"}}, None),
        ("2", {"curve": {}}, None),
        ("2", {"curve": {"steps": [3, 4, 5]}}, "the curve gives that step, and is not fitted to it"),
        ("2", {"curve": {"steps": [3, 4, 5], "from_step": 3}}, None),
        ("2", {"average": "simple", "years": 3}, "it is that of the whole triangle"),
        ("12", {}, "the triangle has no link ratios there"),
    ],
)
def test_it_is_warned_of_exactly_when_it_has_no_effect(step, beside, why):
    document = raa(step_averages={step: "3-year simple"}, **beside)
    assert (indicate(document) == indicate(raa(**beside))) == bool(why)
    said = why and f"Cover incurred: the average chosen for step {step} has no effect, because {why}."
    assert warnings(document).get(f"step_averages.{step}") == said


def test_what_cannot_be_averaged_is_refused_at_its_step():
    document = with_triangle([100, -5, 10], [100, 120], [100], step_averages={"1": "all-year geometric"})
    assert refusal(document).path == f"{OWN}.1"
    assert "3-year simple" in refusal(document, {f"{OWN}.1": "4-year simple"}).message


def test_given_link_ratios_have_no_volume():
    document = with_triangle([100, 150], [100], years=1, step_averages={"1": "3-year volume"})
    edited(document, {"data.coverages.0.link_ratios.incurred": {"2016": [1.2], "2017": [1.3], "2018": [1.8]}})
    edited(document, {f"{DEVELOPMENT}.average": "simple"})
    assert figures(document)["c.incurred.selected.1"].value == pytest.approx(4.3 / 3)
    assert "so the simple average is used" in warnings(document)["step_averages.1"]


def test_it_is_told_in_changes_explanations_exhibits_and_the_account():
    document = raa(years=5, step_averages={"1": "3-year simple", "3": "3-year simple"})
    calculation = calculate(document)

    assert changes_between(raa(years=5), document)[0].sentence == (
        "Cover incurred: selected 3-year simple as the average from report 1 to 2, in place of the triangle’s"
    )
    shaping = {step: explain(calculation, document, f"c.incurred.average.{step}").selections for step in (1, 2)}
    assert [(line.label, line.value) for line in shaping[1]] == [
        ("Cover, incurred development, average of step 1", "3-year simple")
    ]
    assert [line.path for line in shaping[2]] == [f"{DEVELOPMENT}.years"]
    links = calculation.exhibits["development"].tables[0]
    assert links.rows[-2].label == "Averages by step"
    assert links.notes == ["The average is the 3-year simple at steps 1, 3; the 5-year volume at steps 2, 4-9."]
    (paragraph,) = account.paragraphs(Record(calculation.workings.context.filing, calculation))
    assert list(paragraph[-1]) == [
        "Cover incurred losses are developed from the volume-weighted average of the latest 5 link ratios at each "
        "step that has none of its own.",
        "Steps 1, 3 take the simple average of the latest 3 link ratios.",
    ]


def test_the_studies_and_next_year_take_it():
    document = raa(step_averages={"1": "3-year simple"})

    rankings = BacktestStudy(document, BacktestOptions(hidden=1)).result().rankings
    ranking = next(each for each in rankings if each.id == "c.incurred")
    forecasts = {
        (score.choice, score.selected): {each.year: each.forecast for each in score.forecasts}
        for score in ranking.scores
    }
    usual = forecasts["All-year volume", False]
    assert usual[2018] == pytest.approx(3133 * sum(row[1] for row in RAA[:8]) / sum(row[0] for row in RAA[:8]))
    assert forecasts["Averages by step", True] == pytest.approx(usual | {2018: 3133 * mean(FIRST_RATIOS[-4:-1])})

    steps, plain = (analyse(work_out(each).triangles[0]).steps for each in (document, raa()))
    assert steps[0].error == pytest.approx(sqrt(variance(FIRST_RATIOS) / 3))
    assert (steps[0].variance, steps[1:]) == (plain[0].variance, plain[1:])

    cleared = {edit.path: edit.value for edit in levers_of(work_out(document))[OWN].edits("none")}
    assert indicate(edited(copy.deepcopy(document), cleared)) == indicate(raa())

    rolled = roll_forward(document, Choices(0.0))
    assert rolled["selections"]["coverages"]["c"]["development"]["incurred"] == {
        "step_averages": {"1": "3-year simple"}
    }
