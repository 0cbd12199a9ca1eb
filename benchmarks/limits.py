"""Filings, classes and a loss run at their stated limits, through real servers, under a cap on memory."""

import argparse
import json
import random
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from pathlib import Path
from typing import Any

import requests

from benchmarks.largest_filing import largest_filing
from benchmarks.loss_runs import write_run
from benchmarks.synthetic_classes import with_classes
from benchmarks.watching import CAP_MEGABYTES, Watched, watching
from ratemaking import examples
from ratemaking.document.classes import MOST_CLASS_YEARS, MOST_CLASSES, MOST_PARTS
from ratemaking.formats.loss_runs import limits
from tests.support import compose
from tests.support.server import Server
from tests.support.team import Team

MOST_MEGABYTES = 1000
PATIENCE = 1800
METHOD = f"""One user works on synthetic filings at the limits. Meanwhile another, on the F class filing, asks
in turn for its indication, the list of filings and a preview (reads), and adds comments (writes). Memory is the peak of
the largest process: the target is {MOST_MEGABYTES:,} MB, and one that passes {CAP_MEGABYTES:,} MB is killed.
The target for the other user's slowest answer is 1 s."""


def most_classes() -> dict[str, Any]:
    """Every class has every part in every year."""
    draw = random.Random(17)
    document = with_classes(MOST_CLASSES)
    document["data"] |= {key: largest_filing(2)["data"][key] for key in ("years", "coverages")}
    parts = ["c1", "c2", *(f"part_{number}" for number in range(3, MOST_PARTS + 1))]
    years = [str(year) for year in range(2025 - MOST_CLASS_YEARS, 2025)]
    for row in document["data"]["classes"]:
        row["payroll"] = {year: draw.randrange(1_000_000, 9_000_000) for year in years}
        row["losses"] = {part: {year: draw.randrange(9_000) for year in years} for part in parts}
    kept = {key: document["data"][key] for key in ("years", "coverages", "industry_groups", "classes")}
    return {"name": "The most classes (synthetic)", "effective_date": "2027-04-01", "data": kept}


class Actuary:
    """Each public method is a row of the report, and its docstring is the row's title."""

    def __init__(self, server: Any, document: dict[str, Any]) -> None:
        self.server = server
        self.account = server.account()
        self.document = document
        self.id = 0

    def _rest(self, method: str, route: str, body: object = None, status: int = 0) -> Any:
        address = route[1:] if route.startswith("/") else f"filings/{self.id}/{route}"
        headers = {"If-Match": "*", "Content-Type": "application/json"}
        text = None if body is None else json.dumps(body, separators=(",", ":"))
        answer = self.account.api.request(method, address, data=text, headers=headers, timeout=PATIENCE)
        assert answer.status_code == status if status else answer.ok, f"{route}: {answer.text[:400]}"
        # Parsing every figure would hold up the other user, who is in this process too.
        return answer.json() if len(answer.content) < 500_000 else None

    def _page(self, route: str) -> None:
        address = f"{self.server.url}/filings/{self.id}/{route}"
        answer = requests.get(address, cookies={"sessionid": self.account.session}, allow_redirects=False)
        assert answer.status_code == 200, f"{route}: {answer.status_code}"

    def _script(self, route: str, body: dict[str, Any]) -> None:
        answer = self.account.post_as_page(route if route.startswith("/") else f"/filings/{self.id}/{route}", body)
        assert answer.ok, f"{route}: {answer.text[:400]}"

    def _finish(self, job: dict[str, Any]) -> None:
        while job["state"] in ("queued", "running"):
            time.sleep(0.5)
            job = self._rest("GET", f"/jobs/{job['id']}/") or {"state": "done"}
        assert job["state"] == "done", job["message"]

    def _create(self, document: dict[str, Any]) -> None:
        self._rest("POST", "/filings/", document)
        self.id = max(each["id"] for each in self._rest("GET", "/filings/")["results"])
        self._finish(self._rest("GET", "jobs/")["results"][0])

    def _export(self, **asked: object) -> None:
        self._finish(self._rest("POST", "exports/", asked))

    def _with_frequency(self, annual: float) -> dict[str, Any]:
        return self.document | {"selections": self.document["selections"] | {"frequency": {"annual": annual}}}

    def _explain(self) -> None:
        self._rest("GET", "figures/c1.paid.average.1/")

    def create(self) -> None:
        """Saving it, and storing its figures"""
        self._create(self.document)

    def tabs(self) -> None:
        """Page 1, Development and Data"""
        for tab in ("page-1", "development", "data"):
            self._page(f"{tab}/")

    def edit(self) -> None:
        """A preview, and its live range"""
        edited = self._with_frequency(-0.02)
        self._script("preview/", {"document": edited, "revision": 1, "tab": "development"})
        self._script("range/", {"document": edited})

    def review(self) -> None:
        """A comment, a save, and the comparison"""
        self._rest("POST", "threads/", {"text": "Why?", "anchor": "figure", "target": "c1.paid.link.1990.3"})
        self._rest("PUT", "", self._with_frequency(-0.03))
        for page in ("comments/", "history/", "history/compare/"):
            self._page(page)

    def scenarios(self) -> None:
        """Eight scenarios, saved and side by side"""
        for number in range(8):
            selections = self._with_frequency(number / 200)["selections"]
            self._script("scenarios/save/", {"name": f"Scenario {number}", "selections": selections})
        self._page("scenarios/")

    def study(self) -> None:
        """A study: why the indication moved"""
        self._finish(self._rest("POST", "studies/attribution/", {"old": "1"}))

    def file(self) -> None:
        """Filing it"""
        self._rest("POST", "sign-off/", {"step": "file", "revision": self._rest("GET", "sign-off/")["revision"]})

    def filed(self) -> None:
        """Page 1 once filed"""
        self._page("page-1/")

    def four(self) -> None:
        """At once: Data, a preview, an explanation, a pull"""
        works: list[Callable[[], object]] = [
            lambda: self._page("data/"),
            lambda: self._script("preview/", {"document": self._with_frequency(-0.01), "tab": "development"}),
            self._explain,
            lambda: self._rest("GET", "indication/"),
        ]
        with ThreadPoolExecutor(len(works)) as pool:
            list(pool.map(lambda work: work(), works))

    def refusals(self) -> None:
        """Refusing the whole workbook and PDF"""
        for format in ("xlsx", "pdf"):
            assert "too large" in self._rest("POST", "exports/", {"format": format}, status=400)["detail"]

    def workbook(self) -> None:
        """A workbook of values, without Data"""
        self._export(format="xlsx", formulas=False, exhibits=["development", "trend", "tail", "loss-ratios"])

    def pdf(self) -> None:
        """A PDF of one coverage"""
        self._export(format="pdf", coverages=["c1"])

    def classes(self) -> None:
        """2,000 classes, 10 parts, 30 years: saved, shown, filed"""
        self._create(most_classes())
        self._page("classes/")
        self.file()
        self._page("classes/")

    def class_pages(self) -> None:
        """A PDF with a page for each of 700 classes"""
        self._create(with_classes(700, parts=3))
        self._export(format="pdf", exhibits=["classes", "class-pages"])

    def loss_run(self) -> None:
        """A loss run of 3,000,000 rows, uploaded and read"""
        with (self.server.home / "run.csv").open("rb") as file:
            options = {"data": file, "headers": {"Content-Type": "text/csv"}, "timeout": PATIENCE}
            self._finish(self.account.api.post("imports/loss-run/", **options).json())


ALONE = [name for name in vars(Actuary) if not name.startswith("_")]
# Where PostgreSQL, gunicorn or Celery's own processes make a difference.
IN_A_TEAM = ["create", "file", "filed", "four", "pdf"]


def another_user(server: Any) -> dict[str, Callable[[], bool]]:
    account = server.account("colleague")
    document = examples.load("f-class-2008")
    id = account.create_filing(document)
    reads = cycle(
        [
            lambda: account.api.get(f"filings/{id}/indication/"),
            lambda: requests.get(server.url, cookies={"sessionid": account.session}),
            lambda: account.post_as_page(f"/filings/{id}/preview/", {"document": document, "revision": 1}),
        ]
    )
    # A process's first page also loads its templates.
    for _ in range(12):
        next(reads)()
    return {
        "read": lambda: next(reads)().ok,
        "write": lambda: account.api.post(f"filings/{id}/threads/", json={"text": "Noted."}).ok,
    }


def report(server: Any, services: dict[str, int], rows: Sequence[str], document: dict[str, Any]) -> list[Watched]:
    actuary = Actuary(server, document)
    others = another_user(server)
    if "loss_run" in rows:
        write_run(server.home / "run.csv", limits.ROWS - 10, are_snapshots=False)
    print(f"{'':56}{'time':>8}{'processor':>11}{'memory':>10}{'a read':>9}{'a write':>9}")
    found = []
    for row in rows:
        work = getattr(actuary, row)
        with watching(services, others) as watched:
            try:
                work()
            except (AssertionError, requests.RequestException) as error:
                watched.faults.append(str(error))
        peak = max(megabytes for name, megabytes in watched.peaks.items() if name != "database")
        if peak > MOST_MEGABYTES:
            watched.faults.append("over the target for memory")
        times = f"{watched.seconds:6.1f} s{watched.processor:9.1f} s"
        waits = "".join(f"{watched.waits.get(name, 0):7.2f} s" for name in others)
        print(f"{work.__doc__:56}{times}{peak:7,.0f} MB{waits}", *dict.fromkeys(watched.faults), flush=True)
        found.append(watched)
    return found


def alone(home: Path, rows: Sequence[str], document: dict[str, Any]) -> list[Watched]:
    print("\n`ratemaking serve`, on SQLite")
    server: Any = Server(home).start()
    try:
        return report(server, {"serve": server.popen.pid}, rows, document)
    finally:
        server.stop()


def in_a_team(home: Path, rows: Sequence[str], document: dict[str, Any]) -> list[Watched]:
    print("\nThe commands of docker-compose.yml, on PostgreSQL")
    home.mkdir()
    team: Any = Team(home)
    try:
        team.up()
        services = {"web": team.popen.pid} | {name: part.popen.pid for name, part in team.parts.items()}
        found = report(team, services, rows, document)
    finally:
        team.down()
    print("The most that a service's processes held together, counting what they share in each:")
    for name in services:
        most = max(max(watched.sums[name], watched.peaks[name]) for watched in found)
        limit = team.services[name]["mem_limit"]
        print(f"  {name}: {most:,.0f} MB, of a limit of {limit}")
        if most > compose.megabytes(limit):
            found[-1].faults.append(f"{name} passed its limit")
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--alone", nargs="*", choices=ALONE, default=ALONE, help="the rows to run on SQLite")
    parser.add_argument("--team", nargs="*", choices=ALONE, default=IN_A_TEAM, help="and on PostgreSQL")
    parser.add_argument("--square", action="store_true", help="every year has all 100 reports")
    options = parser.parse_args()
    print(METHOD)
    document = largest_filing(square=options.square)
    with tempfile.TemporaryDirectory() as folder:
        found = alone(Path(folder) / "alone", options.alone, document) if options.alone else []
        found += in_a_team(Path(folder) / "team", options.team, document) if options.team else []
    if any(watched.faults for watched in found):
        sys.exit("Some work failed, or took too much memory.")


if __name__ == "__main__":
    main()
