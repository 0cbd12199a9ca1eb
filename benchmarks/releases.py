"""A recalculation here and in release 1.0.0, in turns, so that both meet the same load."""

import os
import statistics
import subprocess
import sys
from pathlib import Path

from benchmarks.first_release import ROOT, first_release

PROCESSES = 10
TURNS = 10
EXAMPLES = ("f-class-2008", "loss-cost-2017")
WORKS = {
    "the factor alone, as a study asks": "indicate(document)",
    "Page 1 and its graph": "calculate(document).exhibits['page-1']",
    "every figure, side exhibits too": "calculate(document).figures",
}
# Reads the name of an example and an expression, and answers with the milliseconds of processor time for one call.
_TIMER = """
import sys, time, timeit
from ratemaking import calculate, examples, indicate
for line in sys.stdin:
    name, work = line.split(" ", 1)
    document = examples.load(name)
    timer = timeit.Timer(work, "import gc; gc.enable()", time.process_time, globals())
    timer.timeit(2)
    print(timer.timeit(10) * 100, flush=True)
"""


def timer_in(folder: Path) -> "subprocess.Popen[str]":
    environment = os.environ | {"PYTHONPATH": str(folder)}
    pipe = subprocess.PIPE
    return subprocess.Popen(
        [sys.executable, "-c", _TIMER], cwd=folder, env=environment, stdin=pipe, stdout=pipe, text=True
    )


def milliseconds(timer: "subprocess.Popen[str]", example: str, work: str) -> float:
    assert timer.stdout is not None
    print(example, work, file=timer.stdin, flush=True)
    return float(timer.stdout.readline())


def compare(released: Path) -> None:
    turns: dict[tuple[str, str], list[list[float]]] = {(example, name): [] for example in EXAMPLES for name in WORKS}
    # Two processes with the same code differ by several percent, so each release has many.
    for _ in range(PROCESSES):
        with timer_in(released) as old, timer_in(ROOT) as new:
            for (example, name), times in turns.items():
                times += [[milliseconds(timer, example, WORKS[name]) for timer in (old, new)] for _ in range(TURNS)]
    for (example, name), times in turns.items():
        then, now = map(statistics.median, zip(*times, strict=True))
        # The machine's speed drifts, so each turn is set against its own partner.
        ratio = statistics.median(after / before for before, after in times)
        print(f"{example}, {name}: {then:.2f} ms in 1.0.0, {now:.2f} ms now (x{ratio:.2f})")


def main() -> None:
    if hasattr(os, "sched_setaffinity"):
        # Cores differ in speed, so both releases get the same one.
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    with first_release() as released:
        compare(released)


if __name__ == "__main__":
    main()
