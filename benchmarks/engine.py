"""How long a whole recalculation takes, beside chainladder, and how time and memory grow with the data."""

import argparse
import copy
import gc
import importlib.util
import statistics
import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ratemaking import calculate, examples

Document = dict[str, Any]
Work = Callable[[], object]


def recalculate(document: Document) -> dict[str, float]:
    """Validation, every figure and the warnings, from plain data. No value is kept from one call to the next."""
    return calculate(document).figures


def peer(document: Document, ids: list[str]) -> Callable[[], Any]:
    """Development, tail and ultimates of these coverages in chainladder, by one call on a triangle of their columns.

    The triangle is built once, outside the timing. Its columns must share their selections, so each takes the
    exclusions of all.
    """
    import pandas as pd

    cl: Any = importlib.import_module("chainladder")
    amounts = {
        coverage["id"]: {
            (f"{year}-01-01", f"{int(year) + age}-12-31"): amount
            for year, row in coverage["triangles"]["incurred"].items()
            for age, amount in enumerate(row)
        }
        for coverage in document["data"]["coverages"]
    }
    cells = pd.DataFrame(amounts).rename_axis(["origin", "valued"]).reset_index()
    triangle = cl.Triangle(cells, "origin", "valued", ids, cumulative=True)
    triangle = triangle[triangle.development <= 120]
    chosen = [document["selections"]["coverages"][id]["development"]["incurred"] for id in ids]
    excluded = {(year, 12 * step) for one in chosen for year, steps in one["excluded"].items() for step in steps}
    averaging = {"n_periods": chosen[0]["years"], "average": "simple", "drop": sorted(excluded)}

    def ultimates() -> Any:
        developed = cl.Development(**averaging).fit_transform(triangle)
        tailed = cl.TailCurve(curve="inverse_power", extrap_periods=5).fit_transform(developed)
        return cl.Chainladder().fit(tailed).ultimate_

    return ultimates


def peer_at_its_best(document: Document) -> Work:
    """One call for all coverages, which must give the ultimates that a call for each gives."""
    ids = [coverage["id"] for coverage in document["data"]["coverages"]]
    together = peer(document, ids)
    for id in ids:
        alone = peer(document, [id])()
        np.testing.assert_allclose(together()[id].values, alone.values, rtol=1e-12, equal_nan=False)
    return together


def timings(works: list[tuple[Work, int]], rounds: int) -> list[list[float]]:
    """Milliseconds of processor time for each call. The works take turns, so that they meet the same load."""
    found: list[list[float]] = [[] for _ in works]
    for work, _ in works:
        work()
    for _ in range(rounds):
        for times, (work, calls) in zip(found, works, strict=True):
            for _ in range(calls):
                start = time.process_time()
                work()
                times.append((time.process_time() - start) * 1000)
    return found


def peak_megabytes(work: Work) -> float:
    gc.collect()
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def with_coverages(document: Document, times: int) -> Document:
    wider = copy.deepcopy(document)
    coverages, chosen = document["data"]["coverages"], document["selections"]["coverages"]
    wider["data"]["coverages"] = [c | {"id": f"{c['id']}{n}"} for n in range(times) for c in coverages]
    wider["selections"]["coverages"] = {f"{id}{n}": chosen[id] for n in range(times) for id in chosen}
    return wider


def with_years(count: int) -> Document:
    """A synthetic full triangle."""
    years = range(2025 - count, 2025)
    rows = {
        str(year): [round((1e6 + 7919 * (year % 13)) * (2 - report**-1.5)) for report in range(1, 2026 - year)]
        for year in years
    }
    return {
        "effective_date": "2026-01-01",
        "data": {
            "years": [{"year": year, "premium": 2_500_000} for year in years],
            "coverages": [{"id": "losses", "triangles": {"incurred": rows}}],
        },
        "selections": {"coverages": {"losses": {"development": {"incurred": {"curve": {"form": "power"}}}}}},
    }


def cells(document: Document) -> int:
    return sum(len(row) for c in document["data"]["coverages"] for row in c["triangles"]["incurred"].values())


def report_growth(name: str, small: Document, large: Document) -> None:
    works = partial(recalculate, small), partial(recalculate, large)
    before, after = map(statistics.median, timings([(works[0], 5), (works[1], 2)], 15))
    least, most = map(peak_megabytes, works)
    print(
        f"{name}: {cells(small):,} to {cells(large):,} cells (x{cells(large) / cells(small):.1f}); "
        f"{before:.1f} to {after:.1f} ms (x{after / before:.1f}); {least:.2f} to {most:.2f} MB (x{most / least:.1f})"
    )


def main() -> None:
    document = examples.load("f-class-2008")
    print("Times are processor time for calculate(document).figures; memory is the peak that tracemalloc sees.")
    works: list[tuple[Work, int]] = [(partial(recalculate, document), 50)]
    with warnings.catch_warnings(action="ignore"):
        if importlib.util.find_spec("chainladder"):
            works.append((peer_at_its_best(document), 5))
        ours, *theirs = timings(works, 20)
    median = statistics.median(ours)
    print(
        f"F class filing, {len(recalculate(document)):,} figures, {len(ours):,} calls: median {median:.2f} ms, "
        f"least {min(ours):.2f}, mean {statistics.mean(ours):.2f}, "
        f"95th percentile {statistics.quantiles(ours, n=20)[-1]:.2f} (target: 5)"
    )
    if theirs:
        slower = statistics.median(theirs[0])
        print(f"chainladder, in one call: median {slower:.1f} ms, {slower / median:.1f} times as long (target: 8)")
    else:
        print("chainladder is not installed, so it is not compared: pip install -r benchmarks/requirements.txt")
    report_growth("More coverages", document, with_coverages(document, 10))
    report_growth("A larger triangle", with_years(31), with_years(100))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", metavar="FOLDER", help="where chainladder is installed")
    peer_folder = parser.parse_args().peer
    if peer_folder:
        # Last on the path, so that the product runs on its own packages.
        sys.path.append(peer_folder)
    main()
