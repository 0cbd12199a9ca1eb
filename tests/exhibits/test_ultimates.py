"""Worked by hand. The factors to ultimate are 2, 1.25 and 1, and each year has 1,000 of premium."""

import pytest

from ratemaking import calculate
from tests.exhibits.small import ULTIMATE, edited, figures, with_triangle

PAID = {"data.coverages.0.triangles.paid": {"2018": [100, 300, 480], "2019": [120, 360], "2020": [100]}}
BORNHUETTER = {"method": "bornhuetter_ferguson", "expected_loss_ratio": 0.6}
BENEFIT = {"data.basis": "accident_year", "data.coverages.0.benefit_changes": [{"date": "2020-01-01", "change": 0.2}]}


def filing():
    return with_triangle([250, 400, 500], [300, 480], [400])


def ultimates(edits):
    found = figures(filing(), edits)
    return [found[f"c.ultimate.{year}"] for year in (2018, 2019, 2020)]


def test_paid_stands_beside_incurred_until_it_has_weight():
    assert ultimates(PAID) == pytest.approx([500, 600, 800])
    assert figures(filing(), PAID)["c.paid.ultimate.2020"] == pytest.approx(480)


@pytest.mark.parametrize("weights", [{"incurred": 0.75, "paid": 0.25}, {"incurred": 3, "paid": 1}])
def test_paid_and_incurred_are_blended(weights):
    assert ultimates(PAID | {f"{ULTIMATE}.weights": weights}) == pytest.approx([495, 594, 720])


def test_bornhuetter_ferguson():
    assert ultimates({ULTIMATE: BORNHUETTER}) == pytest.approx([500, 480 + 600 * 0.2, 400 + 600 * 0.5])


def test_only_immature_years_take_expected_losses():
    chosen = BORNHUETTER | {"expected_loss_ratio": 0.9, "immature_years": 1}
    assert ultimates({ULTIMATE: chosen}) == pytest.approx([500, 600, 850])


def test_the_expected_ratio_is_taken_back_to_each_years_costs_and_benefits():
    found = ultimates({ULTIMATE: BORNHUETTER | {"expected_trend": 0.25}} | BENEFIT)
    assert found == pytest.approx([500, 480 + 600 / 1.25 / 1.2 * 0.2, 700])


def test_cape_cod():
    ratio = (500 + 480 + 400) / (1000 + 800 + 500)
    assert ultimates({f"{ULTIMATE}.method": "cape_cod"}) == pytest.approx([500, 480 + 200 * ratio, 400 + 500 * ratio])


def test_cape_cod_with_trend():
    ratio = (500 * 1.21 + 480 * 1.1 + 400) / 2300
    found = ultimates({ULTIMATE: {"method": "cape_cod", "expected_trend": 0.1}})
    assert found == pytest.approx([500, 480 + 200 * ratio / 1.1, 400 + 500 * ratio])


def test_a_typed_ultimate_wins():
    assert ultimates({ULTIMATE: BORNHUETTER | {"typed": {"2020": 777}}})[2] == 777


def test_losses_are_brought_to_current_benefits():
    found = figures(filing(), BENEFIT)
    assert [found[f"total.loss_ratio.{year}"] for year in (2018, 2019, 2020)] == pytest.approx([0.6, 0.72, 0.8])


@pytest.mark.parametrize(
    ("basis", "applies", "share"),
    [
        ("accident_year", "all_in_force", 1 / 2),
        ("accident_year", "new_policies", 1 / 8),
        ("policy_year", "all_in_force", 7 / 8),
        ("policy_year", "new_policies", 1 / 2),
    ],
)
def test_a_benefit_change_in_the_middle_of_a_year(basis, applies, share):
    change = {"date": "2020-07-01", "change": 0.1, "applies": applies}
    found = figures(filing(), {"data.basis": basis, "data.coverages.0.benefit_changes": [change]})
    assert found["c.benefit_level.2020"] == pytest.approx(1.1 / (1 + 0.1 * share))


@pytest.mark.parametrize(
    ("basis", "term", "factor"),
    [("accident_year", 12, 1.0864), ("accident_year", 6, 1.0732), ("policy_year", 12, 1.0476)],
)
def test_ten_percent_on_the_first_of_july(basis, term, factor):
    edits = {"data.basis": basis, "data.policy_term_months": term, "selections.rounding": "exhibit"}
    edits["data.rate_changes"] = [{"date": "2021-07-01", "change": 0.1}]
    assert figures(with_triangle([600], first=2021), edits)["premium.on_level.2021"] == factor


def test_years_without_an_on_level_factor_serve_development_only():
    calculation = calculate(edited(filing(), {"data.years.2.on_level_factor": 1.6}))
    assert calculation.figures["c.loss_ratio.2020"] == pytest.approx(0.5)
    assert "c.loss_ratio.2019" not in calculation.figures
    notes = [note for table in calculation.exhibits["loss-ratios"].tables for note in table.notes]
    assert any("development only: 2018-2019" in note for note in notes)
