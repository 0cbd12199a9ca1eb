import copy

import numpy as np
import pytest

from ratemaking import indicate
from ratemaking.studies.backtest import BacktestOptions, BacktestStudy
from tests.studies.filings import FILINGS, RAA, changed, triangle, typed


def rankings(document, hidden=3):
    return {each.id: each for each in BacktestStudy(document, BacktestOptions(hidden=hidden)).result().rankings}


def scores(ranking):
    return {score.choice: score for score in ranking.scores}


def forecasts(document, hidden):
    """Those made with exactly this many years hidden."""
    return {
        (id, score.choice, each.year): each.forecast
        for id, ranking in rankings(document, hidden).items()
        for score in ranking.scores
        for each in score.forecasts
        if each.hidden == hidden
    }


def disturbed(document, hidden):
    """With every number of the latest years and diagonals changed, and typed selections too."""
    document = copy.deepcopy(document)
    last = max(row["year"] for row in document["data"]["years"])
    for row in document["data"]["years"]:
        if row["year"] > last - hidden:
            row.update({key: value * 1.3 for key, value in row.items() if key != "year"})
    for coverage in document["data"]["coverages"]:
        for year in coverage.get("loss_ratios", {}):
            coverage["loss_ratios"][year] *= 1.2 if int(year) > last - hidden else 1
        for kind, rows in coverage.get("triangles", {}).items():
            for year, row in rows.items():
                row[:] = [a * (1.1 if int(year) + r > last - hidden else 1) for r, a in enumerate(row)]
            chosen = document["selections"]["coverages"][coverage["id"]]
            chosen["development"][kind].update(factors={"2": 1.9}, tail=1.3)
            chosen.setdefault("ultimate", {})["typed"] = {str(last - 4): 5_000_000}
    return document


@pytest.mark.parametrize("hidden", [1, 3])
@pytest.mark.parametrize("name", ["f-class-2008", "loss-cost-2019", "every method"])
def test_nothing_from_the_hidden_years_reaches_a_forecast(name, hidden):
    before = forecasts(FILINGS[name], hidden)
    assert len(before) > 15
    assert forecasts(disturbed(FILINGS[name], hidden), hidden) == before
    # The same disturbance one year earlier is in sight, and must show in every ranking.
    seen = forecasts(disturbed(FILINGS[name], hidden + 1), hidden)
    assert {key[0] for key in before if seen.get(key) != before[key]} == {key[0] for key in before}


def test_trend_scores_agree_with_a_separate_regression():
    ratios = [0.80, 0.86, 0.83, 0.91, 0.89, 0.97, 0.95, 1.04]
    misses, outcomes = [], []
    for hidden in (1, 2):
        known = ratios[:-hidden]
        slope = np.polyfit(range(4), np.log(known[-4:]), 1)[0]
        for ahead, actual in enumerate(ratios[-hidden:], 1):
            forecast = np.mean([ratio * np.exp(slope * (ahead + back)) for back, ratio in enumerate(known[:-4:-1])])
            misses.append(forecast - actual)
            outcomes.append(actual)
    ranking = rankings(typed(ratios, points=4), 2)["only.trend"]
    score = scores(ranking)["4-point exponential"]
    assert score.selected
    assert score.bias == pytest.approx(sum(misses) / sum(outcomes))
    assert score.error == pytest.approx(sum(map(abs, misses)) / sum(outcomes))
    assert "only 3 trials, from 2 hidden years" in ranking.notes[0]


@pytest.mark.parametrize(
    ("ratios", "curve"),
    [([0.5 * 1.1**n for n in range(8)], "exponential"), ([0.5 + n / 10 for n in range(8)], "linear")],
)
def test_the_curve_that_made_the_data_wins(ratios, curve):
    for score in rankings(typed(ratios))["only.trend"].scores:
        assert (score.rank == 1) == (curve in score.choice) == (score.error < 1e-12)


def test_development_scores_agree_with_a_separate_chain_ladder():
    known = [row[:-1] for row in RAA[:-1]]
    misses, outcomes = [], []
    for row, actual in zip(known[1:], RAA[1:-1], strict=True):
        longer = [other for other in known if len(other) > len(row)]
        factor = sum(other[len(row)] for other in longer) / sum(other[len(row) - 1] for other in longer)
        misses.append(row[-1] * factor - actual[-1])
        outcomes.append(actual[-1])
    ranking = rankings(triangle(RAA), 1)["only.incurred"]
    score = scores(ranking)["All-year volume"]
    assert (score.selected, ranking.trials) == (True, 8)
    assert score.bias == pytest.approx(sum(misses) / sum(outcomes))
    assert score.error == pytest.approx(sum(map(abs, misses)) / sum(outcomes))


def test_exclusions_in_sight_are_kept():
    plain, excluding = triangle(RAA), triangle(RAA, excluded={"2012": [1]})
    key = ("only.incurred", "All-year simple", 2019)
    ratios = [row[1] / row[0] for row in RAA[:8]]
    assert forecasts(plain, 1)[key] == pytest.approx(3133 * np.mean(ratios))
    assert forecasts(excluding, 1)[key] == pytest.approx(3133 * np.mean(ratios[:1] + ratios[2:]))


def test_a_short_history_is_said_to_be_short():
    assert "too short to test. It has 3 years" in rankings(typed([0.8, 0.9, 1.0]))["only.trend"].notes[0]
    assert "too short to test" in rankings(FILINGS["two diagonals"])["only.incurred"].notes[0]
    ranking = rankings(typed([0.8, 0.9, 0.85, 1.0]))["only.trend"]
    assert (ranking.hidden, ranking.trials) == (1, 1)
    assert "The history is too short to hide 3 years." in ranking.notes


def test_a_typed_trend_is_scored_beside_the_fits_and_does_not_touch_them():
    steep = changed(FILINGS["typed trend"], {"selections.coverages.only.trend.annual": 0.2})
    of_fits = {key: value for key, value in forecasts(steep, 1).items() if "Typed" not in key[1]}
    assert of_fits.items() < forecasts(FILINGS["typed trend"], 1).items()
    ranking = rankings(steep)["only.trend"]
    assert [score.choice for score in ranking.scores if score.selected] == ["Typed rate of +20.00%"]
    assert ranking.scores[-1].selected
    assert any("chosen with the hidden years in sight" in note for note in ranking.notes)


PAID = [[400, 800, 950, 1000], [450, 950, 1100], [500, 900], [420]]
INCURRED = [[900, 1000, 1040, 1050], [1000, 1200, 1180], [1100, 1150], [950]]


def with_both_triangles(**ultimate):
    paid = {str(year): row for year, row in enumerate(PAID, 2017)}
    edits = {"data.coverages.0.triangles.paid": paid, "selections.coverages.only.ultimate": ultimate}
    return changed(triangle(INCURRED, premium=1500), edits)


def test_estimates_of_ultimates_agree_with_a_separate_calculation():
    found = forecasts(with_both_triangles(method="bornhuetter_ferguson", expected_loss_ratio=0.7), 1)
    by_incurred = 2200 / 1900 * 1040 / 1000
    by_paid = 1750 / 850 * 950 / 800
    bornhuetter_ferguson = 500 + 1500 * 0.7 * (1 - 1 / by_paid)
    cape_cod_ratio = (1040 + 1200 + 1100) / (1500 + 1500 / 1.04 + 1500 / by_incurred)
    expected = {
        "Development, even blend": (1100 * by_incurred + 500 * by_paid) / 2,
        "Bornhuetter-Ferguson, paid": bornhuetter_ferguson,
        "Benktander, paid": 500 + bornhuetter_ferguson * (1 - 1 / by_paid),
        "Cape Cod, incurred": 1100 + 1500 * cape_cod_ratio * (1 - 1 / by_incurred),
    }
    assert {choice: found["only.ultimate", choice, 2019] for choice in expected} == pytest.approx(expected)


def test_an_ultimates_outcome_leaves_out_what_the_shorter_triangle_could_not_see():
    score = scores(rankings(with_both_triangles(), 1)["only.ultimate"])["Development, paid"]
    assert (score.forecasts[0].year, score.forecasts[0].forecast) == (2017, 950)
    assert score.forecasts[0].actual == pytest.approx((1000 + 1050) / 2 * 950 / 1000)


def test_each_choice_of_ultimates_can_be_previewed():
    document = with_both_triangles(method="cape_cod", immature_years=2, weights={"paid": 1, "incurred": 3})
    ranking = rankings(document)["only.ultimate"]
    assert [score.choice for score in ranking.scores if score.selected] == ["Cape Cod, 25.00% paid"]
    assert len({score.trial.factor for score in ranking.scores}) == len(ranking.scores) == 16
    even = with_both_triangles(weights={"paid": 1, "incurred": 1})
    assert scores(ranking)["Development, even blend"].trial.factor == pytest.approx(indicate(even))
