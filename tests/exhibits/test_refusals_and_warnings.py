import math

import pytest

from ratemaking import calculate, examples
from tests.exhibits.small import DEVELOPMENT, TREND, ULTIMATE, edited, refusal, with_ratios, with_triangle

RATIOS = "data.coverages.0.loss_ratios"
TRIANGLE = "data.coverages.0.triangles.incurred"


def typed():
    return with_ratios(0.5, 0.52, 0.55, 0.57, 0.6)


def developed():
    return with_triangle([400, 560, 616, 634, 640], [400, 560, 616, 634], [400, 560, 616], [400, 560], [400])


def change(**keys):
    return {f"{TREND}.changes": [{"from": "2023-01-01", **keys}]}


@pytest.mark.parametrize(
    ("filing", "edits", "path", "words"),
    [
        (typed, {f"{TREND}.points": 6}, f"{TREND}.points", "only 5 years (2018-2022)"),
        (typed, {"selections.experience_years": 6}, "selections.experience_years", "only for 2018-2022"),
        (typed, {f"{RATIOS}.2019": None}, f"{TREND}.points", "gap in the years, at 2019"),
        (typed, {f"{RATIOS}.2021": None}, f"{RATIOS}.2021", "2021 needs a loss ratio"),
        (typed, {"data.years.1.year": 2018}, "data.years.1.year", "2018 is a duplicate year"),
        (typed, {f"{RATIOS}.2019": 0}, f"{TREND}.points", "logarithms, and 2019 is 0"),
        (typed, {f"{TREND}.annual": -1}, f"{TREND}.annual", "must be above -100%"),
        (typed, change(annual=-1.5), f"{TREND}.changes.0.annual", "must be above -100%"),
        (typed, change(shift=-1.5), f"{TREND}.changes.0.shift", "must be above -100%"),
        (typed, change(), f"{TREND}.changes.0", "either a new annual rate or a shift"),
        (typed, change(shift=0.01) | {f"{TREND}.apply": "fitted_ratio"}, f"{TREND}.changes", "annual factors"),
        (typed, {f"{RATIOS}.2020": math.nan}, f"{RATIOS}.2020", "2020: NaN is not a finite number"),
        (typed, {f"{RATIOS}.2020": "0.55"}, f"{RATIOS}.2020", "“0.55” is text; write the number without quotes"),
        (typed, {"effective_date": "0224-01-01"}, "effective_date", "not between 1900 and 2199"),
        (typed, {"effective_date": "2023-02-30"}, "effective_date", "not a day of the calendar"),
        (typed, {"effective_date": "1924-01-01", "selections.trend_to": "2025-01-01"}, "effective_date", "50 years"),
        (typed, {"selections.trend_to": "2125-01-01"}, "selections.trend_to", "latest experience year, 2022"),
        (typed, {"selections.trend_to": "2005-01-01"}, "selections.trend_to", "latest experience year, 2022"),
        (typed, {"selections.coverages.dental": {}}, "selections.coverages.dental", "no such coverage"),
        (
            typed,
            {"selections.adjustments": [{"name": "Law", "factors": {"dental": 1.1}}]},
            "selections.adjustments.0.factors.dental",
            "no such coverage",
        ),
        (typed, {"format": 2}, "format", "Upgrade"),
        (typed, {f"{TREND}.pionts": 5}, f"{TREND}.pionts", "“pionts” is not a known key"),
        (typed, {TREND: {"curve": "linear", "apply": "annual_factor"}}, f"{TREND}.apply", "no annual factor"),
        (typed, {TREND: {"of": "severity", "apply": "projection"}}, f"{TREND}.apply", "of loss ratios"),
        (typed, {f"{TREND}.of": "severity"}, "selections.frequency", "no year has a claim frequency"),
        (typed, {"selections.experience_weights": [0, 0]}, "selections.experience_weights", "all zero"),
        (
            typed,
            {"selections.expenses": {"variable": 0.9, "profit": 0.1}},
            "selections.expenses.variable",
            "no premium",
        ),
        (typed, {"selections.credibility": {}}, "selections.credibility.claims", "2020-2022"),
        (typed, {"data.coverages.0.id": "total"}, "data.coverages.0.id", "reserved"),
        (developed, {f"{DEVELOPMENT}.excluded": {"2018": [3], "2019": [3]}}, f"{DEVELOPMENT}.excluded", "(2018-2019)"),
        (developed, {f"{DEVELOPMENT}.excluded.1918": [1]}, f"{DEVELOPMENT}.excluded.1918", "has no link ratio"),
        (
            developed,
            {f"{TRIANGLE}.2021.1": 0, f"{DEVELOPMENT}.average": "geometric"},
            f"{DEVELOPMENT}.average",
            "logarithms, and the link ratio of 2021, step 1",
        ),
        (developed, {f"{DEVELOPMENT}.curve.cutoff": 4}, f"{DEVELOPMENT}.curve.cutoff", "last report, 5"),
        (developed, {f"{DEVELOPMENT}.factors.5": 1.1}, f"{DEVELOPMENT}.factors.5", "end at report 5"),
        (developed, {f"{TRIANGLE}.2018.3": None}, f"{DEVELOPMENT}.factors.4", "2019 needs a factor for step 4"),
        (developed, {f"{ULTIMATE}.method": "bornhuetter_ferguson"}, f"{ULTIMATE}.expected_loss_ratio", "needs"),
        (developed, {f"{ULTIMATE}.weights.paid": 1}, f"{ULTIMATE}.weights.paid", "no paid triangle"),
        (developed, {"data.years": []}, "data.years", "has premium"),
    ],
)
def test_a_refusal_names_the_field_and_the_cause(filing, edits, path, words):
    problem = refusal(filing(), edits)
    assert problem.path == path
    assert words in problem.message


@pytest.mark.parametrize("filing", [typed, developed])
def test_a_sound_filing_has_no_warning(filing):
    assert calculate(filing()).warnings == []


def curve(row, **keys):
    return lambda: with_triangle(row, curve=keys)


@pytest.mark.parametrize(
    ("filing", "edits", "words"),
    [
        *((curve([500, 505, 520, 560], form=form), {}, "does not decay") for form in ("power", "exponential")),
        (curve([500, 505, 520, 560], form="reciprocal"), {}, "does not decay"),
        (curve([500, 550, 500, 560, 510, 560]), {}, "poor fit"),
        (curve([600, 540, 520, 515]), {}, "below 1"),
        (developed, {f"{DEVELOPMENT}.curve.cutoff": 40}, "long extrapolation"),
        (developed, {f"{TRIANGLE}.2021": [400, 0]}, "2021: it ends at zero"),
        (developed, {"data.years.5": {"year": 2023}}, "2023 has no experience yet"),
        (typed, {f"{RATIOS}.2019": 0.9}, "poor fit"),
        (typed, {"selections.trend_to": "2035-01-01"}, "long extrapolation"),
        (typed, {f"{TREND}.annual": 0.48}, "unusually steep"),
        (typed, {"selections.permissible_loss_ratio": 70}, "The indicated factor is 0.0"),
    ],
)
def test_a_doubtful_result_has_a_warning(filing, edits, words):
    assert any(words in warning for warning in calculate(edited(filing(), edits)).warnings)


@pytest.mark.parametrize(
    ("filing", "base", "path", "value"),
    [
        (developed, {f"{DEVELOPMENT}.tail": 1.1}, f"{DEVELOPMENT}.bondy", 0.5),
        (developed, {f"{DEVELOPMENT}.tail": 1.1}, f"{DEVELOPMENT}.curve", {"from_step": 5}),
        (developed, {f"{DEVELOPMENT}.years": 1}, f"{DEVELOPMENT}.drop_high", 1),
        (developed, {}, f"{DEVELOPMENT}.excluded.2022", [1]),
        (developed, {}, f"{ULTIMATE}.expected_loss_ratio", 0.6),
        (developed, {}, f"{ULTIMATE}.immature_years", 2),
        (developed, {}, f"{ULTIMATE}.expected_trend", 0.02),
        (typed, {}, f"{TREND}.changes", [{"from": "2030-01-01", "annual": 0.1}]),
        (typed, {f"{TREND}.points": 3}, f"{TREND}.exclude_years", [2018]),
        (typed, {f"{TREND}.apply": "fitted_ratio"}, f"{TREND}.round_annual", 2),
        (typed, {f"{TREND}.apply": "projection"}, "selections.experience_weights", [1, 2]),
        (typed, {f"{TREND}.of": "loss_ratio"}, "selections.frequency", {"annual": -0.05}),
        (typed, {}, "data.rate_changes", [{"date": "2021-01-01", "change": 0.1}]),
        (typed, {}, "data.years.0.claim_count", 100),
        (typed, {"selections.credibility.weight": 0.5}, "selections.credibility", {"weight": 0.5, "claims": 9}),
    ],
)
def test_a_selection_that_changes_nothing_says_so(filing, base, path, value):
    before, after = calculate(edited(filing(), base)), calculate(edited(filing(), base | {path: value}))
    assert after.figures["indication.factor"] == before.figures["indication.factor"]
    assert any(doubt.path.startswith(path) for doubt in after.doubts if doubt not in before.doubts)


def test_a_summary_that_cannot_be_computed_does_not_block_page_one():
    document = edited(examples.load("loss-cost-2003"), {"data.coverages.0.loss_ratios.1995": 0})
    calculation = calculate(document)
    assert calculation.figures["indication.factor"] == 0.9759
    assert calculation.all["indemnity.summary.exponential.trended.6"].text == ""
    assert "indemnity.summary.linear.trended.6" in calculation.figures
    assert any("1995 are blank" in warning for warning in calculation.warnings)
