"""A million rows of a loss run, from CSV to triangles, beside chainladder.

Each reading has a fresh process, which imports only what that reading needs.
"""

import argparse
import json
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from datetime import date, timedelta
from pathlib import Path
from typing import Any

ROWS = 1_000_000
RUNS = 5
FIRST_YEAR = 2005
LAST_YEAR = 2024
LIMIT = 250_000.0
AMOUNTS = {"Indemnity Paid": "indemnity", "Medical Paid": "medical"}
_RUN = "import sys; sys.path += sys.argv[3:]; from benchmarks.loss_runs import measure; measure(*sys.argv[1:3])"

Triangles = dict[str, dict[str, list[Any]]]


def write_run(path: Path, rows: int, are_snapshots: bool) -> None:
    """Synthetic claims with US dates, a name and a class, as a claims system exports them."""
    draw = random.Random(12)
    first = date(FIRST_YEAR, 1, 1)
    span = (date(LAST_YEAR, 12, 31) - first).days
    days = [f"{first + timedelta(days=day):%m/%d/%Y}" for day in range(span + 1)]
    written = 0
    with path.open("w") as file:
        dated = "Valuation Date" if are_snapshots else "Payment Date"
        print("Claim Number", "Claimant", "Class", "Accident Date", dated, *AMOUNTS, sep=",", file=file)
        while written < rows:
            accident = draw.randrange(span + 1)
            claim = f'WC{written:09},"Claimant, {written}",{draw.randrange(700):04},{days[accident]}'
            size = draw.lognormvariate(6, 1.6)
            if are_snapshots:
                years = range(int(days[accident][-4:]), LAST_YEAR + 1)
                entries = [(f"12/31/{year}", 5 * size * (1 - 0.6**age)) for age, year in enumerate(years, 1)]
            else:
                paid = {accident + int(draw.expovariate(1 / 500)) for _ in range(6)}
                entries = [(days[day], size * draw.random()) for day in sorted(paid) if day <= span]
            for day, amount in entries:
                print(f"{claim},{day},{amount:.2f},{amount * 0.7:.2f}", file=file)
            written += len(entries)


def ours(path: Path, limit: float | None = None) -> Callable[[], Triangles]:
    from ratemaking.formats.loss_runs.options import LossRunOptions
    from ratemaking.formats.loss_runs.reading import read_loss_run
    from ratemaking.formats.loss_runs.tables import RunFile

    def read() -> Triangles:
        with path.open("rb") as stream:
            totals = read_loss_run([RunFile(path.name, stream)], LossRunOptions(limit=limit)).totals
        assert totals
        return {benefit: totals.triangles[benefit]["paid"] for benefit in AMOUNTS.values()}

    return read


def peer(path: Path, summed_first: bool) -> Callable[[], Triangles]:
    """With only the columns that it needs, and dates parsed once each. `summed_first` lets pandas do the adding."""
    import chainladder
    import pandas as pd

    are_snapshots = "snapshots" in path.name
    dates = ["Accident Date", "Valuation Date" if are_snapshots else "Payment Date"]

    def read() -> Triangles:
        frame = pd.read_csv(path, usecols=[*dates, *AMOUNTS], dtype=dict.fromkeys(dates, "category"))
        for name in dates:
            days = pd.to_datetime(frame[name].cat.categories, format="%m/%d/%Y")
            frame[name] = (days.to_period("Y").to_timestamp() if summed_first else days)[frame[name].cat.codes]
        if summed_first:
            frame = frame.groupby(dates, as_index=False).sum()
        triangle = chainladder.Triangle(frame, *dates, columns=list(AMOUNTS), cumulative=are_snapshots)
        triangle = triangle.grain("OYDY").incr_to_cum()
        tables = {benefit: triangle[name].to_frame(origin_as_datetime=True) for name, benefit in AMOUNTS.items()}
        return {
            benefit: {str(origin.year): row.dropna().tolist() for origin, row in table.iterrows()}
            for benefit, table in tables.items()
        }

    return read


WAYS: dict[str, Callable[[Path], Callable[[], Triangles]]] = {
    "ratemaking": ours,
    "ratemaking, with a limit": lambda path: ours(path, LIMIT),
    "chainladder": lambda path: peer(path, summed_first=False),
    "chainladder, after pandas adds up the years": lambda path: peer(path, summed_first=True),
}


def measure(way: str, path: str) -> None:
    started = time.perf_counter()
    read = WAYS[way](Path(path))
    imported = time.perf_counter()
    triangles = read()
    ended = time.perf_counter()
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(json.dumps({"reading": ended - imported, "all": ended - started, "MB": megabytes, "triangles": triangles}))


def _largest_difference(one: Triangles, other: Triangles) -> float:
    rows = ((row, other[benefit][year]) for benefit in one for year, row in one[benefit].items())
    return float(max(abs(a - b) for own, theirs in rows for a, b in zip(own, theirs, strict=True)))


def compare(path: Path, peer_folder: str) -> None:
    """The ways take turns, so that a slow minute of the machine falls on all of them."""
    runs: dict[str, list[dict[str, Any]]] = {way: [] for way in WAYS}
    for _ in range(RUNS):
        for way in WAYS:
            runs[way].append(_in_a_process(way, path, peer_folder))
    print(f"\n{path.stem}: {ROWS:,} rows, {path.stat().st_size / 2**20:.0f} MB; the best of {RUNS} runs")
    print(f"{'':45}{'reading':>9}{'with imports':>14}{'peak':>9}  largest difference")
    expected = runs["ratemaking"][0]["triangles"]
    for way, results in runs.items():
        reading, whole, megabytes = (min(run[key] for run in results) for key in ("reading", "all", "MB"))
        difference = f"{_largest_difference(expected, results[0]['triangles']):.2f}" if "chainladder" in way else ""
        print(f"{way:45}{reading:7.2f} s{whole:12.2f} s{megabytes:6.0f} MB  {difference}", flush=True)


def _in_a_process(way: str, path: Path, peer_folder: str) -> dict[str, Any]:
    command = [sys.executable, "-W", "ignore", "-c", _RUN, way, str(path), peer_folder]
    result: dict[str, Any] = json.loads(subprocess.check_output(command))
    return result


def through_the_server(path: Path) -> None:
    """From the upload's first byte to the job's result, while an editor previews without pause."""
    from ratemaking import examples
    from tests.support.server import Server

    server: Any = Server(path.with_name("home")).start()
    try:
        account = server.account()
        preview = f"/filings/{account.create_filing('f-class-2008')}/preview/"
        edit = {"document": examples.load("f-class-2008"), "revision": 1}
        account.post_as_page(preview, edit)
        upload = threading.Thread(target=_upload_and_wait, args=(account.api, path))
        previews = []
        started = time.perf_counter()
        upload.start()
        while upload.is_alive():
            sent = time.perf_counter()
            account.post_as_page(preview, edit).raise_for_status()
            previews.append(1000 * (time.perf_counter() - sent))
        seconds = time.perf_counter() - started
        assert account.api.get("jobs/", params={"kind": "loss_run"}).json()["results"][0]["state"] == "done"
    finally:
        server.stop()
    print(f"\nThrough `ratemaking serve`, with the upload and the start of its job process: {seconds:.1f} s")
    usual = statistics.median(previews)
    slow = statistics.quantiles(previews, n=20)[-1]
    print(f"{len(previews)} previews meanwhile: median {usual:.0f} ms, 95th {slow:.0f} ms, most {max(previews):.0f} ms")


def _upload_and_wait(api: Any, path: Path) -> None:
    with path.open("rb") as file:
        job = api.post("imports/loss-run/", data=file, headers={"Content-Type": "text/csv"}).json()
    while not api.get(f"jobs/{job['id']}/").json()["finished_at"]:
        time.sleep(0.2)


def at_the_limit(path: Path) -> None:
    from ratemaking.formats.loss_runs import limits

    write_run(path, limits.ROWS - 10, are_snapshots=False)
    result = _in_a_process("ratemaking, with a limit", path, "")
    print(f"\nAt the limit of {limits.ROWS:,} rows: {result['reading']:.1f} s, {result['MB']:.0f} MB")
    with path.open("a") as file:
        file.write("\n" * 20)
    started = time.perf_counter()
    command = [sys.executable, "-m", "ratemaking", "read-triangle", str(path)]
    assert b"The limit is" in subprocess.run(command, capture_output=True).stderr
    print(f"Past it, the command refuses in {time.perf_counter() - started:.1f} s, with Python's start")


def main(peer_folder: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in ("snapshots", "transactions"):
            path = Path(folder) / f"{name}.csv"
            write_run(path, ROWS, name == "snapshots")
            compare(path, peer_folder)
        through_the_server(path)
        at_the_limit(path)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", metavar="FOLDER", required=True, help="where chainladder is installed")
    main(parser.parse_args().peer)
