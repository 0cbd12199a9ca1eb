"""700 synthetic classes, in 3 parts and 5 years: recalculating, freezing, repainting, and rating a book."""

import argparse
import json
import tempfile
import time
from collections.abc import Callable
from statistics import median
from typing import Any

import numpy as np

from benchmarks.synthetic_classes import with_classes
from ratemaking import Calculation, calculate
from ratemaking.document import validate
from ratemaking.formats.classes.policies import read_policies
from ratemaking.formats.explanation import explain
from ratemaking.steps.classes.table import class_table
from ratemaking.studies.classes.book import effect_on_book
from ratemaking.studies.classes.book_result import BookOptions


def processor_seconds(work: Callable[[], object], runs: int) -> float:
    """The median, after one run to warm up."""
    times = []
    for _ in range(runs + 1):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return median(times[1:])


def synthetic_book(codes: list[str], policies: int) -> bytes:
    """A CSV file in which a policy has one to three classes."""
    random = np.random.default_rng(14)
    numbers = np.repeat(np.arange(policies), random.integers(1, 4, policies))
    payrolls = random.lognormal(12, 1.5, len(numbers)).astype(int)
    modifications = random.uniform(0.7, 1.4, policies).round(2)[numbers]
    rows = zip(
        numbers.tolist(), random.choice(codes, len(numbers)), payrolls.tolist(), modifications.tolist(), strict=True
    )
    return "\n".join(["Policy,Class,Payroll,Mod", *("WC{:08},{},{},{}".format(*row) for row in rows)]).encode()


def report_engine(document: dict[str, Any]) -> None:
    frozen = json.dumps(calculate(document).snapshot())
    figure = f"class.{document['data']['classes'][0]['code']}.loss_cost"
    works: dict[str, Callable[[], object]] = {
        "Recalculation, from plain data (25 ms)": lambda: calculate(document),
        f"The same, and all {len(calculate(document).figures):,} figures by id": lambda: calculate(document).figures,
        "The same, and one loss cost explained": lambda: explain(calculate(document), document, figure),
        f"The same, and a snapshot of {len(frozen) / 1e6:.1f} MB": lambda: json.dumps(calculate(document).snapshot()),
        "Opening that snapshot": lambda: Calculation.from_snapshot(json.loads(frozen)),
    }
    for title, work in works.items():
        print(f"{title:<52} {processor_seconds(work, 20) * 1000:6.1f} ms")


def report_book(document: dict[str, Any]) -> None:
    filing = validate(document)
    classes = class_table(calculate(filing), filing)
    assert classes is not None

    def seconds(policies: int) -> float:
        content = synthetic_book(classes.codes, policies)
        chosen = filing.selections.classes
        return processor_seconds(lambda: effect_on_book(classes, chosen, read_policies(content)[0], BookOptions()), 3)

    few = seconds(10_000)
    many = seconds(100_000)
    print(f"{'100,000 policies, from CSV to totals (5 s)':<52} {many:6.2f} s")
    print(f"{'Against 10,000 policies (about 10 times)':<52} {many / few:6.1f} times")


def report_repaint(document: dict[str, Any]) -> None:
    from playwright.sync_api import sync_playwright

    from benchmarks.repaint import TREND, Case, report_alone
    from tests.support import browser as chromium
    from tests.support.server import Server

    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        server = Server(home).start()
        try:
            account = server.account()
            page = chromium.open_page(chromium.launch(playwright), server, account, [])
            filing = account.create_filing(document)
            report_alone(page, filing, Case("Edit to repaint, Classes tab", "classes", TREND), 150)
        finally:
            server.stop()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-browser", action="store_true", help="leave out the repaint, which needs Chromium")
    with_browser = not parser.parse_args().no_browser
    print("Median processor time, but for the repaint, which is by the clock. The target is in brackets.\n")
    document = with_classes(700, parts=3)
    report_engine(document)
    report_book(document)
    if with_browser:
        report_repaint(document)


if __name__ == "__main__":
    main()
