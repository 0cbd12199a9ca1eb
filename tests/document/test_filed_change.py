"""Next year's filing does not indicate this year's change again. Expected values follow from that alone."""

from datetime import date

import pytest

from ratemaking import Refusal, calculate, examples
from ratemaking.document import stale, validate
from ratemaking.document.paths import get_path, set_path
from ratemaking.document.roll_forward import Choices, awaited, roll_forward
from tests.every_method import every_method


def same_dates(rolled, document):
    """With no new data and no more trend, only the rate change can move the indication."""
    return rolled | {
        "effective_date": document["effective_date"],
        "selections": rolled["selections"] | {"trend_to": document["selections"]["trend_to"]},
    }


def remedied(document, finding, label):
    [remedy] = [remedy for remedy in finding.remedies if remedy.label.startswith(label)]
    for path, value in remedy.values.items():
        set_path(document, path, value)
    return document


def warned(document, words):
    return [warning for warning in calculate(document).warnings if words in warning]


@pytest.mark.parametrize(
    "name", ["f-class-2008", "loss-cost-2003", "loss-cost-2014", "loss-cost-2017", "loss-cost-2019", "synthetic"]
)
def test_once_the_indicated_change_is_taken_nothing_more_is_indicated(name):
    document = examples.load(name)
    rolled = roll_forward(document, Choices(calculate(document).figures["indication.change"]))
    assert calculate(same_dates(rolled, document)).figures["indication.factor"] == pytest.approx(1, abs=0.001)
    assert not warned(rolled, "stale")


def test_rate_changes_typed_factors_and_typed_ratios_each_take_it_once():
    document = every_method()
    before = calculate(document).figures
    after = calculate(same_dates(roll_forward(document, Choices(0.25)), document)).figures
    for id in (
        "indemnity.loss_ratio.2013",
        "indemnity.loss_ratio.2024",
        "medical.loss_ratio.2024",
        "fund.loss_ratio.2024",
    ):
        assert after[id] == pytest.approx(before[id] / 1.25, abs=0.0002)


def test_years_without_a_typed_factor_do_not_take_the_change_for_their_whole_rate_history():
    assert "total.loss_ratio.1992" not in calculate(roll_forward(examples.load("f-class-2008"), Choices(0.1))).figures


def test_stale_values_warn_until_each_is_retyped_or_restated():
    rolled = roll_forward(examples.load("f-class-2008"), Choices(0.1, restate=False))
    assert warned(rolled, "on-level factors of 1996-2005 are stale: they lack the rate change of +10.00%")
    set_path(rolled, "data.years.0", None)
    set_path(rolled, "data.years.3.on_level_factor", 0.9)
    assert warned(rolled, "factors of 1997-2005 are stale")
    remedied(rolled, stale.findings(validate(rolled))[0], "Restate")
    assert [get_path(rolled, f"data.years.{row}.on_level_factor") for row in (3, 12)] == [0.9, 0.9184]  # 0.8349 x 1.1
    assert not warned(rolled, "stale")


def test_a_value_left_stale_for_two_years_lacks_both_changes():
    first = roll_forward(examples.load("f-class-2008"), Choices(0.1, restate=False))
    assert get_path(roll_forward(first, Choices(0.2)), "data.years.13.on_level_factor") == 1.1021  # 0.8349 x 1.32


def test_a_year_half_written_at_the_new_rates_is_restated_for_the_other_half():
    rolled = roll_forward(examples.load("f-class-2008"), Choices(0.2, date(2005, 7, 1)))
    assert get_path(rolled, "data.years.13.on_level_factor") == pytest.approx(0.8349 * 1.2 / 1.1, abs=0.0003)


def test_a_change_is_not_taken_twice():
    with pytest.raises(Refusal, match="already has a rate change on 4/1/2024"):
        roll_forward(examples.load("synthetic"), Choices(0.1, date(2024, 4, 1)))


def test_last_years_judgements_warn_until_they_are_kept_or_removed():
    document = examples.load("loss-cost-2019")
    document["selections"]["proposed_change"] = -0.1
    assert warned(roll_forward(document), "applied again: the proposed change")
    rolled = roll_forward(document, Choices(-0.1))
    assert "proposed_change" not in rolled["selections"]
    remedied(rolled, stale.findings(validate(rolled))[0], "Remove")
    assert [adjustment["name"] for adjustment in rolled["selections"]["adjustments"]] == ["House Bill 1840"]
    assert warned(rolled, "again: the adjustment “House Bill 1840”")
    remedied(rolled, stale.findings(validate(rolled))[0], "Keep")
    assert not warned(rolled, "again: the adjustment")
    assert warned(rolled, "again: the overall adjustment")


def test_a_dropped_adjustment_takes_its_reason_and_leaves_the_others_theirs():
    document = examples.load("loss-cost-2019")
    first, second = "selections.adjustments.0", "selections.adjustments.1"
    document["selections"]["reasons"] = {f"{first}.name": "A ruling", f"{second}.name": "A bill"}
    rolled = roll_forward(document, Choices(dropped=[first], kept=[second]))
    assert rolled["selections"]["reasons"] == {f"{first}.name": "A bill"}
    assert not warned(rolled, "again: the adjustment")


@pytest.mark.parametrize(("choice", "warns", "last"), [("ask", True, 5), ("move", False, 5), ("equal", False, None)])
def test_weights_reach_the_new_year_only_by_choice_or_with_a_warning(choice, warns, last):
    document = examples.load("loss-cost-2017")
    document["selections"]["experience_weights"] = [2, 0, 5]
    rolled = roll_forward(document, Choices(weights=choice))
    for cell in awaited(document, rolled):
        set_path(rolled, cell, 13 if "frequency" in cell else 0.5)
    assert bool(warned(rolled, "chosen for 2012-2014, but Page 1 puts them on 2013-2015")) == warns
    assert calculate(rolled).figures.get("indication.weight.2015") == last


@pytest.mark.parametrize("name", ["f-class-2008", "loss-cost-2017", "synthetic"])
def test_the_check_and_page_1_put_the_weights_on_the_same_years(name):
    document = roll_forward(examples.load(name))
    document["selections"]["experience_weights"] = [1, 2, 3]
    figures = calculate(document).figures
    on_page_1 = {int(id[-4:]): value for id, value in figures.items() if id.startswith("indication.weight.")}
    assert stale.weights_by_year(validate(document)) == on_page_1


def test_claim_counts_gain_a_diagonal():
    document = examples.load("synthetic")
    document["data"]["claim_counts"] = {"open": {"2023": [9, 4], "2024": [8]}}
    rolled = roll_forward(document)
    assert rolled["data"]["claim_counts"] == {"open": {"2023": [9, 4, None], "2024": [8, None], "2025": [None]}}
    assert "data.claim_counts.open.2025.0" in awaited(document, rolled)
    del rolled["data"]["claim_counts"]
    assert not any("claim_counts" in cell for cell in awaited(document, rolled))


def with_fixed_expense():
    """Losses of 70 and fixed expense of 10, over 1 − 20%, need all of a premium of 100. With losses of 86, 120."""
    expenses = {"fixed": 0.1, "variable": 0.2}
    return {
        "effective_date": "2022-01-01",
        "data": {"coverages": [{"id": "all", "loss_ratios": {"2020": 0.86}}]},
        "selections": {"rounding": "full", "expenses": expenses, "coverages": {"all": {"trend": {"annual": 0}}}},
    }


def test_fixed_expense_is_a_smaller_share_of_the_higher_premium():
    rolled = roll_forward(with_fixed_expense(), Choices(0.2))
    assert get_path(rolled, "selections.expenses.fixed") == pytest.approx(10 / 120)
    assert calculate(rolled).figures["indication.factor"] == pytest.approx(1)


def test_a_fixed_expense_that_is_left_warns_until_it_is_restated():
    rolled = roll_forward(with_fixed_expense(), Choices(0.2, restate=False))
    set_path(rolled, "data.coverages.0.loss_ratios.2020", 86 / 120)
    assert warned(rolled, "The typed fixed expense ratio is stale: it lacks the rate change of +20.00%")
    remedied(rolled, stale.findings(validate(rolled))[0], "Restate")
    assert calculate(rolled).figures["indication.factor"] == pytest.approx(1)


def test_the_latest_average_premium_takes_the_change_since_it_cancels_the_on_level_factors():
    document = with_fixed_expense()
    document["data"] = {
        "years": [{"year": 2020, "premium": 100_000, "exposure": 100}],
        "coverages": [{"id": "all", "triangles": {"incurred": {"2020": [86_000]}}}],
    }
    document["selections"]["premium_trend"] = {"annual": 0, "latest_average": 1000}
    rolled = roll_forward(document, Choices(0.2))
    assert get_path(rolled, "selections.premium_trend.latest_average") == 1200
    assert calculate(rolled).figures["indication.factor"] == pytest.approx(1)


@pytest.mark.parametrize(("choice", "new_year"), [("ask", 8), ("restate", 8), ("keep", 10)])
def test_a_level_frequency_stays_level_across_a_rate_change(choice, new_year):
    """Ten claims for each million of premium are eight, once rates are a quarter higher."""
    document = examples.load("loss-cost-2019")
    for row in document["data"]["years"]:
        row["claim_frequency"] = 10
    rolled = roll_forward(document, Choices(0.25, frequencies=choice))
    rolled["data"]["years"][-1]["claim_frequency"] = new_year
    assert bool(warned(rolled, "claim frequencies of 2005-2016 are per unit of premium")) == (choice == "ask")
    if choice == "ask":
        assert calculate(rolled).figures["frequency.fit.annual"] < -0.02
        remedied(rolled, stale.findings(validate(rolled))[-1], "Restate")
    assert calculate(rolled).figures["frequency.fit.annual"] == pytest.approx(0, abs=1e-9)
    assert not warned(rolled, "per unit of premium")


def test_keeping_the_frequencies_leaves_stale_loss_ratios_marked():
    rolled = roll_forward(examples.load("loss-cost-2017"), Choices(0.1, restate=False))
    remedied(rolled, stale.findings(validate(rolled))[-1], "Keep them")
    assert not warned(rolled, "per unit of premium")
    assert warned(rolled, "loss ratios of 2008-2014 are stale")


def test_a_change_that_was_taken_through_typed_values_is_not_taken_twice():
    rolled = roll_forward(examples.load("loss-cost-2017"), Choices(0.1))
    with pytest.raises(Refusal, match="already has a rate change on 4/1/2017"):
        roll_forward(rolled, Choices(0.1, date(2017, 4, 1)))
