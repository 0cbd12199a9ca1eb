from copy import deepcopy

import pytest

from filings.operations import revisions, signoff
from ratemaking.document.paths import set_path


@pytest.fixture(autouse=True)
def nothing_counted_ahead(monkeypatch):
    """Otherwise a test's queries would depend on the requests of the test before it."""
    monkeypatch.setattr("filings.api.throttle._minutes", {})


@pytest.fixture
def edited():
    """A copy of the filing's latest document, with a value at each path."""

    def edit(filing, changes):
        document = deepcopy(filing.latest.document)
        for path, value in changes.items():
            set_path(document, path, value)
        return document

    return edit


@pytest.fixture
def save(actuary, edited):
    def save_changes(filing, changes, note=""):
        return revisions.save_revision(actuary, filing, edited(filing, changes), filing.latest.number, note)

    return save_changes


@pytest.fixture
def approved(filing, actuary, reviewer):
    signoff.submit(actuary, filing, 1)
    signoff.approve(reviewer, filing, 1)
    return filing


@pytest.fixture
def filed(approved, actuary):
    signoff.file(actuary, approved, 1)
    return approved


@pytest.fixture
def newer_engine(monkeypatch):
    """Call it to put in an engine that gives every filing an indication twice as high."""
    from ratemaking import calculate

    def doubled(document, stored=False):
        return calculate({**document, "selections": {**document["selections"], "permissible_loss_ratio": 0.5}})

    def install():
        monkeypatch.setattr("filings.operations.results.calculate", doubled)
        monkeypatch.setattr("ratemaking.version.VERSION", "99.0")

    return install


@pytest.fixture
def api(api_as, actuary):
    return api_as(actuary)


@pytest.fixture
def url(filing):
    return f"/api/v1/filings/{filing.pk}/"
