"""Fixtures for all tests: stored filings in this process, and real servers, services and pages."""

import gc
import traceback
from contextlib import ExitStack, contextmanager

import pytest
from django.contrib.auth.models import User
from django.db import connection
from hypothesis import settings
from rest_framework.test import APIClient

from filings.jobs import runner
from filings.models import snapshots
from filings.operations import filings, members, tokens
from ratemaking import examples
from ratemaking.steps.workings import Workings
from tests.support import browser as chromium
from tests.support import markers, tools
from tests.support.server import PASSWORD, Server
from tests.support.services import Postgres, Redis
from tests.support.team import Team

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--quick", dest="markexpr", action="store_const", const="not slow", help='as -m "not slow"')


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        markers.mark(item)
    items[:] = markers.slow_files_first(items)


def pytest_collection_finish():
    # As in the product's server: looking through all that is loaded for garbage takes a tenth of the time.
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node):
    node.workerinput["database"] = connection.vendor


def pytest_sessionstart(session):
    """Each process that shares the tests must use the database that the header names."""
    if hasattr(session.config, "workerinput"):
        assert connection.vendor == session.config.workerinput["database"]


def pytest_report_header():
    return f"test database: {connection.vendor}"


# In this process, on the test database.


@pytest.fixture(autouse=True)
def no_calculation_under_a_lock(monkeypatch):
    """A test fails if anything is calculated, or a snapshot opened, inside one of the product's transactions."""
    under_a_lock = []

    def watched(work):
        def noting(*arguments, **options):
            if any(not block._from_testcase for block in connection.atomic_blocks):
                under_a_lock.append("".join(traceback.format_stack(limit=12)))
            return work(*arguments, **options)

        return noting

    monkeypatch.setattr(Workings, "__init__", watched(Workings.__init__))
    monkeypatch.setattr(snapshots, "opened", watched(snapshots.opened))
    yield under_a_lock
    assert not under_a_lock, f"Calculated inside a transaction:\n{under_a_lock[0]}"


@pytest.fixture
def make_user(db):
    return lambda username: User.objects.create_user(username, password=PASSWORD)


@pytest.fixture
def actuary(make_user):
    return make_user("actuary")


@pytest.fixture
def reviewer(make_user):
    return make_user("reviewer")


@pytest.fixture
def reader(make_user):
    return make_user("reader")


@pytest.fixture
def outsider(make_user):
    return make_user("outsider")


@pytest.fixture
def make_filing(actuary, reviewer, reader):
    """From a document or an example's name, with `actuary`, `reviewer` and `reader` as its members."""

    def make(document="loss-cost-2017"):
        filing = filings.create_filing(actuary, examples.load(document) if isinstance(document, str) else document)
        members.add_member(actuary, filing, "reviewer", "reviewer")
        members.add_member(actuary, filing, "reader", "reader")
        return filing

    return make


@pytest.fixture
def filing(make_filing):
    return make_filing()


@pytest.fixture
def api_as(db):
    """A REST client that carries a new token of the user."""

    def make(user, **options):
        client = APIClient()
        client.default_format = "json"
        client.credentials(HTTP_AUTHORIZATION=f"Bearer {tokens.create_token(user, 'Tests', **options)[1]}")
        return client

    return make


@pytest.fixture
def run_jobs(db):
    """Call it to run every waiting job, as a worker would."""
    return runner.run_waiting


# In processes of their own.


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """Shared by all tests, so make a filing of your own before editing."""
    running = Server(tmp_path_factory.mktemp("home")).start()
    try:
        running.account()
        yield running
    finally:
        running.stop()


@pytest.fixture
def stopping():
    """`stopping(process)` returns the process, and kills it when the test ends."""
    with ExitStack() as stack:

        def register(process):
            stack.callback(process.kill)
            return process

        yield register


@pytest.fixture
def start_server(tmp_path_factory, stopping):
    """A new installation with no account. Keyword arguments are its environment."""
    return lambda home=None, **env: stopping(Server(home or tmp_path_factory.mktemp("home"), **env)).start()


@pytest.fixture(scope="session")
def postgres():
    cluster = Postgres()
    try:
        yield cluster.start()
    finally:
        cluster.remove()


@pytest.fixture
def postgres_url(postgres):
    """An empty database."""
    return postgres.new_database()


@pytest.fixture
def redis_server(tmp_path_factory, stopping):
    return stopping(Redis(tmp_path_factory.mktemp("redis"))).start()


@pytest.fixture(scope="session")
def start_team(tmp_path_factory):
    """`with start_team() as team` runs docker-compose.yml's commands. Keyword arguments are lines of .env."""

    @contextmanager
    def start(test_jobs=False, **variables):
        team = Team(tmp_path_factory.mktemp("team"), **variables)
        try:
            yield (team.with_test_jobs() if test_jobs else team).up()
        finally:
            team.down()

    return start


@pytest.fixture(scope="session")
def office():
    """LibreOffice's program."""
    return tools.office()


@pytest.fixture(scope="module")
def browser():
    chromium.find_chromium()
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=chromium.PATIENCE)
    with sync_playwright() as playwright:
        yield chromium.launch(playwright)


@pytest.fixture
def console_errors():
    """The test fails unless this is empty at its end. Clear it after an error that was meant."""
    errors = []
    yield errors
    assert errors == []


@pytest.fixture
def open_page(browser, console_errors):
    """`open_page(server, account)` is a page signed in as that account, or as nobody."""
    pages = []

    def open_one(server, account=None, **options):
        pages.append(chromium.open_page(browser, server, account, console_errors, **options))
        return pages[-1]

    yield open_one
    for page in pages:
        page.context.close()


@pytest.fixture
def page(open_page, server):
    """On the shared server, signed in as `server.account()`."""
    return open_page(server, server.account())
