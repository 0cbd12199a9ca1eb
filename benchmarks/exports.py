"""How long a workbook and a PDF take, from the filing document to the file's bytes."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.large_filing import large_filing
from benchmarks.synthetic_classes import with_classes
from ratemaking import calculate, examples
from ratemaking.formats.exporting import FILE_KINDS
from ratemaking.formats.package import Package, unreported
from ratemaking.formats.package.class_pages import CLASS_PAGES

RUNS = 7


def processor_time() -> float:
    """With that of the process which sets a large PDF."""
    return sum(os.times()[:4])


def in_a_worker(document: dict[str, Any], extension: str, runs: int, more: Sequence[str] = ()) -> str:
    """`more` are exhibits beyond the usual ones."""
    clock, processor, size = [], [], 0
    for run in range(runs):
        # Typst remembers what it has set, so each run's figures differ as another revision's would.
        revised = json.loads(json.dumps(document))
        revised["selections"]["trend_to"] = f"{int(document['effective_date'][:4]) + 1}-{run + 2:02}-01"
        for coverage in revised["data"]["coverages"]:
            for triangle in coverage["triangles"].values():
                for row in triangle.values():
                    row[:] = [round(amount * (1 + run * report / 900)) for report, amount in enumerate(row, 1)]
        started = time.perf_counter(), processor_time()
        calculation = calculate(revised)
        package = Package(revised, calculation, run + 1, chosen=[*calculation.exhibits, *more])
        size = len(FILE_KINDS[extension].write(package, unreported))
        clock.append(time.perf_counter() - started[0])
        processor.append(processor_time() - started[1])
    return (
        f"{median(clock):.2f} s, slowest {max(clock):.2f} s ({median(processor):.2f} s of processor); {size // 1000} kB"
    )


def by_command(document: dict[str, Any], extension: str) -> str:
    clock = []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "filing.json")
        file.write_text(json.dumps(document), "utf-8")
        command = [sys.executable, "-m", "ratemaking", "export", str(file), "--output", f"{file}.{extension}"]
        for _ in range(3):
            started = time.perf_counter()
            subprocess.run(command, check=True, capture_output=True)
            clock.append(time.perf_counter() - started)
    return f"{median(clock):.2f} s"


def main() -> None:
    f_class = examples.load("f-class-2008")
    print(f"Exports, calculation included: the median of {RUNS} runs in one process, or of 3 for the other lines.")
    for extension, kind in FILE_KINDS.items():
        print(f"  {kind.title}, F class: {in_a_worker(f_class, extension, RUNS)} (target: 2 s)", flush=True)
        print(f"  {kind.title}, F class, by command, with Python's start: {by_command(f_class, extension)}")
        print(f"  {kind.title}, four triangles of 40 years by 30 reports: {in_a_worker(large_filing(), extension, 3)}")
    classes = with_classes(700, parts=3)
    name = "700 classes, 3 parts and 5 years"
    print(f"  Workbook, {name}: {in_a_worker(classes, 'xlsx', 3)}", flush=True)
    print(f"  PDF, {name}: {in_a_worker(classes, 'pdf', 3)} (target: 15 s)", flush=True)
    print(f"  PDF, {name}, with class pages: {in_a_worker(classes, 'pdf', 3, [CLASS_PAGES])} (target: 15 s)")


if __name__ == "__main__":
    main()
