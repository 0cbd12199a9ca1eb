"""Each fit of the trend summary promises what Page 1 shows once it is chosen."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ratemaking import Refusal, calculate
from ratemaking.studies.fits import offers, trend_in_use
from tests.every_method import on_logarithms
from tests.studies.filings import FILINGS, MEDICAL, changed, typed

FALLING = [0.9, 0.6, 0.35, 0.1]
RISING_CLASSES = {f"{MEDICAL}.ultimate.typed": {str(year): 1_000_000 for year in range(2016, 2024)}}
DOCUMENTS = {
    **FILINGS,
    "on logarithms": on_logarithms(),
    "typed severity": changed("loss-cost-2017", {f"{MEDICAL}.trend.annual": 0.05}),
    "reasons for what is replaced": changed(
        "loss-cost-2017", {f"selections.reasons.{MEDICAL}.trend.changes.0.shift": "A new law."}
    ),
    "falling to nothing": typed(FALLING, annual=0),
    "a line below zero in a class year": changed("synthetic-classes", RISING_CLASSES),
}


def check_each_offer(document):
    for offer in offers(calculate(document)):
        after = changed(document, offer.selections)
        if "separate series" in offer.refused:
            continue
        if offer.refused:
            with pytest.raises(Refusal):
                calculate(after)
            continue
        calculation = calculate(after)
        change = calculation.all["indication.change"]
        assert (offer.text, offer.change) == (change.text, pytest.approx(change.value, abs=1e-12))
        for average, trended in offer.trended.items():
            assert calculation.all[average.id].text == trended.text


@pytest.mark.parametrize("name", DOCUMENTS)
def test_it_is_what_page_one_then_shows(name):
    check_each_offer(DOCUMENTS[name])


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.integers(-100, 1500), min_size=3, max_size=8), st.sampled_from(["exhibit", "full"]))
def test_it_is_so_for_any_loss_ratios(thousandths, rounding):
    ratios = [max(each, 0) / 1000 for each in thousandths]
    check_each_offer(changed(typed(ratios, annual=0.01), {"selections.rounding": rounding}))


@pytest.mark.parametrize(
    ("name", "why"),
    [
        ("falling to nothing", "the fit is not above zero at the trend date"),
        ("a year of no losses", "an exponential fit needs loss ratios above zero"),
        ("a line below zero in a class year", "the fit is not above zero in every class year"),
        ("more methods", "for Medical, the trend is fitted to a separate series, on the Data tab"),
    ],
)
def test_a_fit_that_cannot_be_chosen_says_why(name, why):
    assert why in {offer.refused for offer in offers(calculate(DOCUMENTS[name]))}


@pytest.mark.parametrize(
    ("trend", "use", "words"),
    [
        ({"apply": "projection"}, "in use", "the 4-point exponential fit of the loss ratios"),
        (
            {},
            "applied otherwise",
            "the 4-point exponential fit of the loss ratios, applied to each year by its annual factor",
        ),
        (
            {"apply": "projection", "exclude_years": [2018]},
            "",
            "the 4-point exponential fit of the loss ratios without 2018",
        ),
        ({"apply": "projection", "annual": 0.02}, "", "a typed trend in the loss ratios of +2.00%"),
    ],
)
def test_only_the_fit_on_page_one_is_in_use(trend, use, words):
    calculation = calculate(typed(FALLING, **trend))
    marked = {(offer.name, offer.use) for offer in offers(calculation) if offer.use}
    assert marked == ({("4-point exponential", use)} if use else set())
    assert trend_in_use(calculation.workings.trends[0]) == words


def test_a_fit_of_severity_is_not_in_the_summary():
    calculation = calculate(FILINGS["loss-cost-2017"])
    assert not any(offer.use for offer in offers(calculation))
    assert trend_in_use(calculation.workings.trends[1]) == (
        "the 7-point exponential fit of severity, applied to each year by its annual factor, "
        "with the frequency trend and dated changes of rate"
    )
