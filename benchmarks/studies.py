"""How long the studies take on the F class filing, in one process, and how much memory they need."""

import copy
import multiprocessing
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from statistics import median

from ratemaking import examples
from ratemaking.document.paths import set_path
from ratemaking.document.roll_forward import Choices, roll_forward
from ratemaking.studies.attribution import why_it_moved
from ratemaking.studies.backtest import BacktestOptions, BacktestStudy
from ratemaking.studies.goal_seek import GoalOptions, GoalStudy
from ratemaking.studies.live_range import live_range
from ratemaking.studies.sensitivity import AxisOptions, GridOptions, GridStudy, TornadoOptions, TornadoStudy
from ratemaking.studies.simulation import RangeOptions, RangeStudy

RUNS = 5
FILING = examples.load("f-class-2008")
EIGHT_CAUSES = {
    "data.years.13.premium": 4_500_000,
    "selections.coverages.indemnity.development.incurred.years": 5,
    "selections.coverages.indemnity.development.incurred.curve.cutoff": 18,
    "selections.coverages.indemnity.trend.points": 8,
    "selections.coverages.medical.development.incurred.average": "volume",
    "selections.coverages.medical.trend.curve": "exponential",
    "selections.trend_to": "2009-08-01",
    "selections.permissible_loss_ratio": 0.72,
}


def comparison() -> str:
    changed = copy.deepcopy(FILING)
    for path, value in EIGHT_CAUSES.items():
        set_path(changed, path, value)
    return f"{len(why_it_moved(FILING, changed).steps)} steps"


def next_year() -> str:
    """The same selections changed, after a rate change and a synthetic diagonal on which every year grows by 2%."""
    rolled = roll_forward(FILING, Choices(0.2))
    rolled["data"]["years"][-1] |= {"premium": 4_000_000, "on_level_factor": 1.0}
    for coverage in rolled["data"]["coverages"]:
        for row in coverage["triangles"]["incurred"].values():
            if row[-1] is None:
                row[-1] = row[-2] * 1.02 if len(row) > 1 else 800_000
    for path, value in EIGHT_CAUSES.items():
        set_path(rolled, path, value)
    return f"{len(why_it_moved(FILING, rolled).bars)} steps"


def grid() -> str:
    rows = AxisOptions(selection="selections.coverages.*.trend.annual", values=[n / 200 for n in range(20)])
    cutoffs = AxisOptions(selection="selections.coverages.*.development.*.curve.cutoff", values=[*range(11, 31)])
    cells = GridStudy(FILING, GridOptions(rows=rows, columns=cutoffs)).result().cells
    return f"{sum(cell.factor is not None for row in cells for cell in row)} cells calculated"


def simulation() -> str:
    result = RangeStudy(FILING, RangeOptions(draws=10_000)).result()
    return f"{result.draws - result.refused:,} draws gave an indication"


def live() -> str:
    return f"{live_range(FILING).draws:,} draws"


def tornado() -> str:
    return f"{len(TornadoStudy(FILING, TornadoOptions()).result().swings)} selections"


def goal_seek() -> str:
    options = GoalOptions(selection="selections.coverages.*.trend.annual", change=0.25)
    return f"a trend of {GoalStudy(FILING, options).result().answers[0].text}"


def backtest() -> str:
    return f"{sum(len(each.scores) for each in BacktestStudy(FILING, BacktestOptions()).result().rankings)} choices"


CASES: list[tuple[str, Callable[[], str], str]] = [
    ("Comparison of eight causes", comparison, "2 s"),
    ("Comparison with last year, of eight causes", next_year, "2 s"),
    ("20 x 20 grid", grid, "2 s"),
    ("10,000 draws", simulation, "1 s, 500 MB"),
    ("Live range, with its fans", live, "1 s"),
    ("Tornado", tornado, ""),
    ("Goal seek", goal_seek, ""),
    ("Back-test", backtest, ""),
]


def _peak_memory() -> str:
    if sys.platform == "win32":
        return "memory not measured"
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return f"{peak / 1e6:.0f} MB"


def _measure(work: Callable[[], str]) -> str:
    clock, processor, done = [], [], ""
    for _ in range(RUNS):
        started = time.perf_counter(), time.process_time()
        done = work()
        clock.append(time.perf_counter() - started[0])
        processor.append(time.process_time() - started[1])
    return f"{median(clock):5.2f} s ({median(processor):.2f} s of processor), {_peak_memory()}; {done}"


def main() -> None:
    print(f"Studies of the F class filing: the median of {RUNS} runs, and the peak memory of a fresh process.")
    for name, work, target in CASES:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            found = process.submit(_measure, work).result()
        print(f"  {name:<28}{found}" + (f" (target: {target})" if target else ""), flush=True)


if __name__ == "__main__":
    main()
