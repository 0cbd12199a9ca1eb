"""Pulling stored indications from this tree and from release 1.0.0, in turns, so that both meet the same load."""

import json
import random
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path
from statistics import mean, quantiles

import psutil

from benchmarks.first_release import ROOT, first_release
from benchmarks.light_client import Answer, Ask, keep_asking
from benchmarks.stored_filings import fill
from ratemaking.version import VERSION
from tests.support.team import Team

FILINGS = 10_000
CLIENTS = 20
TURNS = 6
TURN_SECONDS = 2
BATCH = 50
METHOD = f"""For each release, the commands of docker-compose.yml: two gunicorn processes, PostgreSQL and Redis.
Each database holds {FILINGS:,} filings, copies in equal numbers of 1.0.0's examples with their stored figures.
{CLIENTS} clients with one token pull random filings as JSON, without pause or ETags. After a turn to warm up,
each row has {TURNS} turns of {TURN_SECONDS} s. An error is any answer but 200 with each filing's id and factor, from
that release's engine. Clients and servers share the machine. Processor time is gunicorn's and PostgreSQL's."""


class Release(Team):
    """A team's server that runs the code in `folder`."""

    def __init__(self, home: Path, folder: Path, version: str) -> None:
        self.folder = folder
        self.version = version
        self.factors: dict[str, float] = {}
        home.mkdir()
        # The limit is lifted, but each request is still counted.
        super().__init__(home, RATEMAKING_READS_PER_MINUTE=1_000_000)

    def environment_of(self, service: str) -> dict[str, str]:
        return {**super().environment_of(service), "PYTHONPATH": str(self.folder)}

    def processor_seconds(self) -> float:
        used = 0.0
        for part in (self, self.parts["database"]):
            parent = psutil.Process(part.popen.pid)
            for process in (parent, *parent.children()):
                with suppress(psutil.NoSuchProcess):
                    # The last two are of its children that have ended.
                    used += sum(process.cpu_times()[:4])
        return used

    def expected_of(self, filing: str) -> tuple[bytes, ...]:
        parts = (f'"filing":{filing},', f'"factor":{self.factors[filing]!r},', f'"engine_version":"{self.version}"')
        return tuple(part.encode() for part in parts)


@dataclass
class Work:
    """A kind of request to one release, and what has been measured of it."""

    name: str
    release: Release
    # With `{}` for the ids.
    address: str
    filings_each: int = 1
    answers: list[Answer] = field(default_factory=list)
    rates: list[float] = field(default_factory=list)
    processor_seconds: float = 0

    def asks(self, seed: int) -> Iterator[Ask]:
        choose = random.Random(seed).sample
        ids = list(self.release.factors)
        while True:
            chosen = choose(ids, self.filings_each)
            expected = tuple(part for filing in chosen for part in self.release.expected_of(filing))
            yield Ask(self.address.format(",".join(chosen)), expected)

    def ask(self, seed: int) -> list[Answer]:
        return keep_asking(self.release.port, self.release.account().token, self.asks(seed), CLIENTS, TURN_SECONDS)

    def take_turn(self, seed: int) -> None:
        used = self.release.processor_seconds()
        began = time.perf_counter()
        answers = self.ask(seed)
        self.rates.append(len(answers) * self.filings_each / (time.perf_counter() - began))
        self.processor_seconds += self.release.processor_seconds() - used
        self.answers += answers

    def report(self) -> str:
        slow = quantiles([answer.seconds for answer in self.answers], n=20)[-1]
        return (
            f"{self.name}: {mean(self.rates):,.0f} filings a second, "
            f"{sum(not answer.right for answer in self.answers)} errors. "
            f"A request: {mean(answer.size for answer in self.answers) / 1000:,.1f} kB, "
            f"{self.processor_seconds * 1000 / len(self.answers):.1f} ms of processor, "
            f"95th percentile {slow * 1000:,.0f} ms"
        )


def compare(old: Release, new: Release) -> None:
    one = "/api/v1/filings/{}/indication/"
    many = "/api/v1/indications/?ids={}"
    then = Work("Whole, in 1.0.0", old, one)
    now = Work("Whole, now", new, one)
    works = [
        then,
        now,
        Work("The headline alone", new, f"{one}?detail=headline"),
        Work(f"{BATCH} headlines at once", new, many, BATCH),
        Work(f"{BATCH} whole at once", new, f"{many}&detail=whole", BATCH),
    ]
    for work in works:
        work.ask(seed=TURNS)
    for turn in range(TURNS):
        # Neither release always follows the other.
        for work in reversed(works) if turn % 2 else works:
            work.take_turn(seed=turn)
    print(*(work.report() for work in works), sep="\n")
    ratios = [ours / theirs for ours, theirs in zip(now.rates, then.rates, strict=True)]
    print(
        f"\nWhole pulls: {mean(now.rates) / mean(then.rates):.2f} times 1.0.0's rate (target: 2); "
        f"from {min(ratios):.2f} to {max(ratios):.2f} in single turns"
    )
    if not all(answer.right for work in works for answer in work.answers):
        sys.exit("Some answers were wrong, so these rates mean nothing.")


def main() -> None:
    with first_release() as released, tempfile.TemporaryDirectory() as temporary, ExitStack() as running:
        print(METHOD, end="\n\n", flush=True)
        documents = [json.loads(file.read_bytes()) for file in sorted(released.glob("ratemaking/examples/*.json"))]
        releases = []
        for name, folder, version in (("old", released, "1.0.0"), ("new", ROOT, VERSION)):
            release = Release(Path(temporary) / name, folder, version)
            running.callback(release.down)
            release.factors = fill(release.up(workers=()), documents, FILINGS)
            releases.append(release)
        compare(*releases)


if __name__ == "__main__":
    main()
