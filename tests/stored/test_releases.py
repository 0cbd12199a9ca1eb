"""What each release stored opens whole, with the same figures."""

import json
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import requests

from tests.stored.reading import answers
from tests.support.server import Api, Server, exported, sign_in

RELEASES = sorted(file.parent for file in Path(__file__).parent.glob("*/expected.json"))


def differences(then, now, path=""):
    """A later version may add keys, and a later engine signs its name to what it recalculates."""
    if isinstance(then, dict) and isinstance(now, dict):
        # The sentence about a change is made when it is read. Its path and values must stay.
        reworded = {"text"} if re.search(r" changes \d+$", path) else set()
        for key in then.keys() - {"engine_version"} - reworded:
            yield from differences(then[key], now[key], f"{path} {key}") if key in now else [f"{path} {key} is gone"]
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, pair in enumerate(zip(then, now, strict=True)):
            yield from differences(*pair, f"{path} {index}")
    elif _without_host(then) != _without_host(now):
        yield f"{path}: {then!r:.100} is now {now!r:.100}"


def _without_host(value):
    return re.sub(r"^http://127.0.0.1:\d+", "", value) if isinstance(value, str) else value


def without_later_examples(now, then):
    """An upgrade adds its new examples to the list of filings."""
    known = {filing["example"] for filing in then["filings/"]["results"]}
    listed = [filing for filing in now["filings/"]["results"] if not filing["example"] or filing["example"] in known]
    return now | {"filings/": now["filings/"] | {"results": listed, "count": len(listed)}}


def test_there_is_a_release():
    assert RELEASES


@pytest.mark.parametrize("way", ["database in place", "backup into SQLite", "backup into PostgreSQL"])
@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_it_opens_whole_and_work_goes_on(release, way, request, tmp_path, stopping):
    settings = {"DATABASE_URL": request.getfixturevalue("postgres_url")} if "PostgreSQL" in way else {}
    server, expected = Server(tmp_path, **settings), json.loads((release / "expected.json").read_text())
    if way == "database in place":
        with closing(sqlite3.connect(tmp_path / "ratemaking.sqlite3")) as database:
            database.executescript((release / "database.sql").read_text("utf-8"))
    else:
        restored = server.ratemaking("restore", release / "backup.jsonl.gz")
        assert (restored.returncode, restored.stderr) == (0, "")
    api = Api(stopping(server).start().url, expected["token"])
    assert list(differences(expected["answers"], without_later_examples(answers(api), expected["answers"]))) == []

    ids = {filing["name"]: filing["id"] for filing in api.get("filings/").json()["results"]}
    # The published F class and 2003 factors, and 2017's with frequency at -4%.
    for name, revision, factor in (
        ("In hand", "1", 1.4819),
        ("Approved", "approved", 0.9759),
        ("Filed", "filed", 0.9705),
    ):
        assert api.get(f"filings/{ids[name]}/indication/?revision={revision}").json()["factor"] == factor
    browser = requests.Session()
    assert sign_in(server.url, "actuary", expected["password"], browser).status_code == 302
    for name in ("Filed", "Amendment", "Approved", "In hand"):
        for tab in ("page-1", "trend", "data", "comments", "history", "scenarios", "sign-off", "members", "exports"):
            assert browser.get(f"{server.url}/filings/{ids[name]}/{tab}/", allow_redirects=False).status_code == 200
    assert exported(api, ids["Filed"], "xlsx").startswith(b"PK")

    working = f"filings/{ids['In hand']}/"
    assert api.patch(working, json={"name": "Later"}, headers={"If-Match": "*"}).json()["revision"] == 2
    # The second scenario was deleted, and its id is not given again.
    assert api.post(f"{working}scenarios/", json={"name": "New", "selections": {}}).json()["id"] == 3
