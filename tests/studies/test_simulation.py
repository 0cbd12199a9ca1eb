import numpy as np
import pytest
from scipy import stats

from benchmarks import coverage
from ratemaking import calculate
from ratemaking.pipeline import work_out
from ratemaking.studies.replay import Replay, Shock
from ratemaking.studies.shocks import Trends
from ratemaking.studies.simulation import RangeOptions, RangeStudy
from ratemaking.studies.study import unwatched
from tests.studies.filings import FILINGS, changed, triangle, typed

TARGET = "indication.factor"
RATIOS = [0.80, 0.86, 0.83, 0.91, 0.89, 0.97, 0.95]


def simulate(document, **options):
    return RangeStudy(document, RangeOptions(**{"draws": 500, **options})).result()


@pytest.mark.parametrize("name", ["f-class-2008", "loss-cost-2003", "loss-cost-2017", "synthetic", "every method"])
@pytest.mark.parametrize("rounding", ["exhibit", "full"])
def test_a_replay_equals_the_engine_on_the_changed_document(name, rounding):
    document = changed(FILINGS[name], {"selections.rounding": rounding})
    if name == "every method":
        # Which ratio a volume average drops is settled before its formula is written.
        document = changed(document, {"selections.coverages.medical.development.paid.drop_high": None})
    figures, random = work_out(document).context.sheet.figures, np.random.default_rng(3)
    inputs = [f for f in figures.values() if f.origin == "data" and f.format in ("dollars", "ratio", "number", "count")]
    # Typed ratios have four decimals, as the engine would round them.
    values = {f: np.round(f.value * random.uniform(0.97, 1.03, 3), 4) for f in inputs if f.formula is None}
    shocks = {figure.id: Shock(0.0, drawn) for figure, drawn in values.items()}
    replayed = Replay(figures, shocks, TARGET).run(shocks, 3)[TARGET]
    documents = [changed(document, {f.path: float(drawn[n]) for f, drawn in values.items()}) for n in range(3)]
    assert replayed.tolist() == pytest.approx([calculate(each).figures[TARGET] for each in documents], rel=1e-12)
    assert len({*replayed.tolist(), figures[TARGET].value}) == 4


@pytest.mark.parametrize("curve", [{"form": "weibull"}, {"form": "power", "scale": "log"}])
def test_a_curve_on_logarithms_drops_a_drawn_average_below_one_as_the_engine_does(curve):
    rows = [[1000, 2000, 2500, 2700, 2730], [1100, 2300, 2800, 3050], [900, 1700, 2100], [1000, 2100], [950]]
    document = triangle(rows, curve=curve)
    last_amounts = [2650.0, 2700.0, 2760.0]
    shocks = {"only.incurred.amount.2016.5": Shock(0.0, np.array(last_amounts))}
    replayed = Replay(work_out(document).context.sheet.figures, shocks, TARGET).run(shocks, 3)[TARGET]
    documents = [changed(document, {"data.coverages.0.triangles.incurred.2016.4": last}) for last in last_amounts]
    assert replayed.tolist() == pytest.approx([calculate(each).figures[TARGET] for each in documents], rel=1e-10)


def test_a_shocked_average_acts_as_that_factor_typed():
    document = triangle([[1000, 2000, 2100], [1100, 2500], [900]])
    figures, shocks = work_out(document).context.sheet.figures, {"only.incurred.average.2": Shock(np.array([0.9]))}
    typing = changed(document, {"selections.coverages.only.development.incurred.factors.2": 1.05 * 0.9})
    assert Replay(figures, shocks, TARGET).run(shocks, 1)[TARGET][0] == pytest.approx(calculate(typing).figures[TARGET])


@pytest.mark.parametrize("curve", ["exponential", "linear"])
def test_the_range_of_a_projection_is_the_regressions_confidence_interval(curve):
    result = simulate(typed(RATIOS, curve=curve, apply="projection"), draws=20_000)
    scale = np.log if curve == "exponential" else np.asarray
    fit = stats.linregress(np.arange(7) - 8, scale(RATIOS))
    expected = stats.t.interval(0.9, 5, fit.intercept, fit.intercept_stderr)
    assert scale([result.percentile(5), result.percentile(95)]) == pytest.approx(expected, abs=0.002)


def test_a_typed_trend_is_as_uncertain_as_the_fitted_one():
    fitted = simulate(typed(RATIOS))
    stated = simulate(typed(RATIOS, annual=float(np.exp(np.polyfit(range(7), np.log(RATIOS), 1)[0]) - 1)))
    assert [each.factor for each in stated.percentiles] == pytest.approx([each.factor for each in fitted.percentiles])


def test_development_alone_has_macks_standard_error():
    rows = [[1000, 1500, 1440, 1450], [1200, 1700, 1690, 1650], [900, 1400, 1330], [1100, 1600], [1000]]
    edits = {"selections.experience_years": 1, "selections.coverages.only.trend.annual": 0}
    edits["selections.shared_risk"] = 0
    result = simulate(changed(triangle(rows, premium=2000), edits), draws=20_000, sources="development")
    spread = (result.percentile(95) - result.percentile(5)) / 2 / stats.norm.ppf(0.95)
    assert spread * 2000 == pytest.approx(result.standard_errors[0].years[-1].standard_error, rel=0.03)


def test_a_seed_gives_one_result_however_the_work_is_shared():
    study = RangeStudy(FILINGS["f-class-2008"], RangeOptions(draws=4700, seed=7))
    whole = study.combine([study.run([0, 3], unwatched)])
    parts = {n: RangeStudy(study.document, study.options).run([n, n + 1], unwatched) for n in (2, 0, 1)}
    assert study.combine([parts[n] for n in range(3)]) == whole == study.result()
    assert simulate(FILINGS["f-class-2008"], draws=4700, seed=8).percentiles != whole.percentiles
    assert whole.percentile(5) < 1.4819 < whole.percentile(95)
    assert sum(whole.histogram.counts) + whole.histogram.below + whole.histogram.above + whole.refused == 4700


def test_draws_that_the_engine_would_refuse_are_counted_and_said():
    result = simulate(typed([0.9, 0.5, 0.7, 0.3, 0.45], curve="linear", apply="projection"))
    assert result.refused > 50
    assert result.percentile(1) > 0
    assert "the range is too narrow" in result.notes[-1]


@pytest.mark.parametrize("ratios", [[0.3, 1.4, 0.5], [300, 900, 400, 1100, 600]])
def test_a_wild_result_is_replaced_by_a_statement(ratios):
    result = simulate(typed(ratios, apply="projection"))
    assert (result.percentiles, result.histogram, result.increase) == ([], None, None)
    assert result.notes[0].startswith("The data cannot support a range")


def test_wild_outer_percentiles_are_left_out_of_a_range_that_stands():
    result = simulate(typed([0.8, 0.92, 0.85], apply="projection"), draws=10_000)
    assert [each.percent for each in result.percentiles] == [5, 10, 25, 50, 75, 90, 95]
    assert any("cannot support the 1st and 99th" in note for note in result.notes)


def test_a_correlation_from_five_points_is_shrunk():
    document = typed(RATIOS[:5])
    document["data"]["coverages"].append(document["data"]["coverages"][0] | {"id": "twin"})
    one, other = Trends(work_out(document)).noise(np.random.default_rng(1), 50_000).values()
    # The residuals' correlation is 1, and three degrees of freedom give it a credibility of 3 ÷ 7.
    tau = stats.kendalltau(one[2020], other[2020]).statistic
    assert np.sin(tau * np.pi / 2) == pytest.approx(3 / 7, abs=0.02)


@pytest.mark.parametrize("name", ["one year", "two years", "level", "two diagonals"])
def test_no_scatter_gives_no_range_and_says_so(name):
    result = simulate(FILINGS[name])
    assert (result.percentiles, result.histogram) == ([], None)
    assert result.notes[0].startswith("There is no range")


def test_the_range_holds_a_known_truth_about_as_often_as_it_says():
    tally = coverage.measure(coverage.WORLDS[0], filings=120, draws=250)
    # Of 120, a share of 90% gives 108, with a standard deviation of 3.3.
    assert 99 <= tally.within <= 117
