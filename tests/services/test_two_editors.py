"""Simultaneous requests to two server processes that share a database."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from filings.api.throttle import MOST_COUNTED_AHEAD
from tests.support.server import Api, Server

EDITORS = 8


@pytest.fixture(scope="module", params=["sqlite", "postgres"])
def servers(request, tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    settings = {"RATEMAKING_WRITES_PER_MINUTE": 500}
    if request.param == "postgres":
        settings["DATABASE_URL"] = request.getfixturevalue("postgres").new_database()
    with ExitStack() as stack:
        pair = []
        for _ in range(2):
            pair.append(Server(home, **settings).start())
            stack.callback(pair[-1].stop)
        yield pair


def together(servers, account, act, count=EDITORS):
    """`act(api, number)` in each of several threads, released at once, half of them to each server."""
    barrier = threading.Barrier(count)

    def one(number):
        api = Api(servers[number % 2].url, account.token)
        barrier.wait()
        return act(api, number)

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(one, range(count)))


def test_of_simultaneous_saves_exactly_one_is_kept(servers):
    actuary = servers[0].account()
    url = f"filings/{actuary.create_filing()}/"
    for revision in range(2, 6):
        read = {"If-Match": actuary.api.get(url).headers["ETag"]}
        codes = together(
            servers,
            actuary,
            lambda api, n, read=read: api.patch(url, json={"name": f"By {n}"}, headers=read).status_code,
        )
        assert sorted(codes) == [200] + [412] * (EDITORS - 1)
        saved = actuary.api.get(url).json()
        assert (saved["revision"], saved["name"]) == (revision, f"By {codes.index(200)}")


def test_editors_who_reapply_all_keep_their_edits(servers):
    actuary = servers[0].account()
    url = f"filings/{actuary.create_filing()}/"

    def edit(api, number):
        document = api.get(f"{url}revisions/1/").json()["document"]
        document["data"]["years"][number]["premium"] = 1000 + number
        for _ in range(EDITORS):
            merged = api.post(f"{url}reapply/", json={"base": 1, "document": document})
            if api.put(url, json=merged.json()["document"], headers={"If-Match": merged.headers["ETag"]}).ok:
                return True
        return False

    assert all(together(servers, actuary, edit))
    experience = actuary.api.get(f"{url}experience/").json()
    assert [year["premium"] for year in experience["years"][:EDITORS]] == list(range(1000, 1000 + EDITORS))
    assert experience["revision"] == 1 + EDITORS


def test_filing_and_saving_at_once_never_both_succeed(servers):
    actuary = servers[0].account()
    for _ in range(5):
        url = f"filings/{actuary.create_filing()}/"

        def act(api, number, url=url):
            if number:
                return api.patch(url, json={"name": "Late"}, headers={"If-Match": "*"}).ok
            return api.post(f"{url}sign-off/", json={"step": "file", "revision": 1}).ok

        assert sum(together(servers, actuary, act, count=2)) == 1
        found = actuary.api.get(url).json()
        assert (found["status"], found["revision"]) in (("filed", 1), ("draft", 2))


def test_a_throttle_counts_the_requests_of_both_processes(servers):
    def hammer(api, number):
        return [api.post("calculate/").status_code for _ in range(65)]

    script = servers[0].account("script")
    codes = [code for found in together(servers, script, hammer) for code in found]
    # The process that finished first may hold some that it counted ahead. Each is asked until it refuses.
    for server in servers:
        api = Api(server.url, script.token)
        codes += [api.post("calculate/").status_code for _ in range(MOST_COUNTED_AHEAD + 1)]
        assert codes[-1] == 429
    assert set(codes) == {400, 429}
    assert codes.count(400) == 500
