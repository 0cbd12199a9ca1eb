"""What a filing is titled, and what it prints."""

import pytest

from ratemaking import calculate, examples
from ratemaking.formats.text import table_text
from tests.exhibits.small import edited, with_ratios, with_triangle


def printed(document, slug):
    return "\n".join(table_text(table) for table in calculate(document).exhibits[slug].tables)


@pytest.mark.parametrize(
    ("expenses", "subject"),
    [({"loss_adjustment": 0.15}, "Loss Costs"), ({"variable": 0.2}, "Rates"), ({"fixed": 0.05}, "Rates")],
)
def test_loss_costs_may_include_loss_adjustment_expense(expenses, subject):
    document = edited(with_ratios(0.5, 0.52, 0.55), {"selections.expenses": expenses})
    assert calculate(document).exhibits["page-1"].tables[0].title == f"Indicated Change in {subject}"


def test_the_bureaus_annual_factor_is_printed_only_by_choice():
    document = examples.load("loss-cost-2003")
    assert "as Filed" in printed(document, "summary")
    del document["selections"]["annual_as_filed"]
    assert not any(
        "as filed" in printed(document, slug).lower() for slug in calculate(document).exhibits if slug != "selections"
    )


def test_reports_are_labelled_in_months_once_the_first_is_given():
    document = edited(with_triangle([400, 560, 616], [400, 560], [400]), {"data.first_report_months": 15})
    assert "27-39" in printed(document, "development")
