"""A revision that an earlier release calculated, and this one refuses, still opens."""

from functools import partial

import pytest
from django.test import Client

from filings.operations import signoff
from ratemaking import Refusal, calculate
from tests.exhibits.small import ULTIMATE
from tests.steps.test_ultimates import negative


@pytest.fixture
def refused(make_filing, monkeypatch):
    """Saved as release 1.0.0 would have saved it."""
    with monkeypatch.context() as earlier:
        earlier.setattr("filings.operations.revisions.calculate", partial(calculate, stored=True))
        return make_filing(negative())


def test_its_figures_come_with_the_reason_not_to_use_them(refused, api):
    indication = api.get(f"/api/v1/filings/{refused.pk}/indication/").json()
    assert indication["factor"] == pytest.approx(-1.7)
    said = "Do not use these figures. The indicated loss ratio is -1.7000"
    assert any(warning.startswith(said) for warning in indication["warnings"])


@pytest.mark.parametrize("page", ["page-1", "data", "history", "comments", "sign-off", "scenarios"])
def test_its_pages_open(refused, actuary, page):
    client = Client()
    client.force_login(actuary)
    assert client.get(f"/filings/{refused.pk}/{page}/").status_code == 200


def test_it_can_be_mended_and_cannot_be_signed_off(refused, actuary, reviewer, save):
    signoff.submit(actuary, refused, 1)
    with pytest.raises(Refusal, match="cannot be negative"):
        signoff.approve(reviewer, refused, 1)
    signoff.withdraw(actuary, refused, 1)
    assert save(refused, {ULTIMATE: {}}).number == 2
