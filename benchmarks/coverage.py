"""How often the simulated 90% range holds the truth: on real insurers, and on synthetic filings."""

import argparse
import sys
from collections.abc import Sequence
from math import exp, log1p, prod, sqrt
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from benchmarks import real_coverage, real_ultimates
from benchmarks.schedule_p import read_insurers
from ratemaking.errors import Refusal
from ratemaking.studies.simulation import RangeOptions, RangeStudy

YEARS = range(2013, 2025)
# From the midpoint of the last policy year, 1/1/2025, to the trend date.
EFFECTIVE, AHEAD = "2027-04-01", 3.25
PREMIUM = 200_000_000
FREQUENCY_TREND, FREQUENCY_SCATTER = -0.04, 0.015
# Each coverage's loss ratio in the last year, and its severity trend.
COVERAGES = {"indemnity": (0.45, 0.02), "medical": (0.5, 0.04)}
# Of the two coverages' severities, in a year.
CORRELATION = 0.5

RISING = (1.45, 1.17, 1.09, 1.05, 1.03, 1.02, 1.012, 1.008, 1.005)
FALLING = (1.4, 1.12, 1.06, 1.02, 1.0, 0.96, 0.97, 0.98, 0.99)
POWER = tuple(1 + 2.0 * (1 + step) ** -2.2 for step in range(1, 18))
REPORTS = 10


class World(NamedTuple):
    """`factors` may run past the triangle. `links` and `severity` are scatters; `wander` is a yearly lasting shift."""

    name: str
    factors: Sequence[float]
    links: float = 0.03
    severity: float = 0.03
    wander: float = 0.0
    development: dict[str, Any] | None = None
    # These triangles have none, so a filing that knew them would select none.
    shared_risk: float | None = 0.0


WORLDS = (
    World("Typed loss ratios, steady trend", ()),
    World("Triangles, steady trend", RISING),
    World(
        "Volatile triangles that develop downward", FALLING, 0.2, 0.15, development={"average": "simple", "years": 7}
    ),
    World("A tail, fitted by the right curve", POWER, development={"curve": {"cutoff": 18, "from_step": 6}}),
    World("A tail of 5% that the filing omits", (*RISING, 1.05)),
    World("A cost level that wanders by 3% a year", RISING, wander=0.03),
    World("Steady trend, default shared risk", RISING, shared_risk=None),
)


def _chance(random: Generator, scatter: float) -> float:
    """Lognormal, with a mean of 1."""
    spread = sqrt(log1p(scatter * scatter))
    return exp(spread * random.standard_normal() - spread * spread / 2)


def synthetic_filing(world: World, random: Generator) -> tuple[dict[str, Any], float]:
    """A filing with default selections, and its truth: the expected total loss ratio at the trend date."""
    ages = [year - YEARS[-1] for year in YEARS]
    claims = [(1 + FREQUENCY_TREND) ** age * _chance(random, FREQUENCY_SCATTER) for age in ages]
    levels = np.cumprod([_chance(random, world.wander) for _ in YEARS]).tolist()
    shared = [_chance(random, world.severity * sqrt(CORRELATION)) for _ in YEARS]
    later = levels[-1] * _chance(random, world.wander * sqrt(AHEAD))
    coverages, truth = [], 0.0
    for id, (ratio, trend) in COVERAGES.items():
        truth += ratio * ((1 + trend) * (1 + FREQUENCY_TREND)) ** AHEAD * later
        own = [_chance(random, world.severity * sqrt(1 - CORRELATION)) for _ in YEARS]
        parts = zip(YEARS, ages, claims, levels, shared, own, strict=True)
        ratios = {str(year): ratio * (1 + trend) ** age * prod(rest) for year, age, *rest in parts}
        if world.factors:
            rows = {year: _developed(world, random, int(year), value) for year, value in ratios.items()}
            coverages.append({"id": id, "triangles": {"incurred": rows}})
        else:
            coverages.append({"id": id, "loss_ratios": ratios})
    years = [{"year": y, "premium": PREMIUM, "claim_frequency": 20 * c} for y, c in zip(YEARS, claims, strict=True)]
    chosen = {id: {"development": {"incurred": world.development}} for id in COVERAGES if world.development}
    data = {"years": years, "coverages": coverages}
    selections = {"coverages": chosen, "shared_risk": world.shared_risk}
    return {"effective_date": EFFECTIVE, "data": data, "selections": selections}, truth


def _developed(world: World, random: Generator, year: int, ratio: float) -> list[float]:
    row = [PREMIUM * ratio / prod(world.factors)]
    for step in range(1, min(YEARS[-1] - year + 1, REPORTS)):
        row.append(row[-1] * world.factors[step - 1] * _chance(random, world.links / step))
    return [round(amount) for amount in row]


class Tally(NamedTuple):
    below: int
    within: int
    above: int
    refused: int
    width: float


def measure(world: World, filings: int, draws: int) -> Tally:
    """Where the truth fell against each filing's 5th and 95th percentiles, and the median width of that range."""
    random, places, widths = np.random.default_rng(2024), [], []
    for seed in range(filings):
        document, truth = synthetic_filing(world, random)
        try:
            result = RangeStudy(document, RangeOptions(draws=draws, seed=seed)).result()
        except Refusal:
            continue
        if not result.percentiles:
            continue
        low, high = result.percentile(5), result.percentile(95)
        places.append((truth > high) - (truth < low))
        widths.append(high - low)
    return Tally(places.count(-1), places.count(0), places.count(1), filings - len(places), float(np.median(widths)))


def report_synthetic(filings: int, draws: int) -> None:
    print(f"Coverage of the 90% range: {filings:,} synthetic filings of each kind, {draws:,} draws each, seeded.")
    print("The truth is the expected loss ratio at the trend date. ± is the standard error of the share.")
    for world in WORLDS:
        below, within, above, refused, width = measure(world, filings, draws)
        count = filings - refused
        share = within / count
        held = f"{share:6.1%} ± {sqrt(share * (1 - share) / count):.1%}"
        missed = f"truth below {below / count:.1%}, above {above / count:.1%}"
        print(f"  {world.name:<42}{held}; {missed}; median width {width:.1%}; {refused} with no range", flush=True)


def report_real(schedule_p: Path, cross_validate: bool) -> None:
    try:
        insurers = read_insurers(schedule_p)
    except (OSError, ValueError) as error:
        sys.exit(f"{schedule_p} cannot be used. {error}")
    complete = [insurer for insurer in insurers if insurer.is_complete()]
    if not complete:
        sys.exit(f"{schedule_p} has no insurer whose premiums and losses are all above zero.")
    print(f"Real insurers: the {len(complete)} of {len(insurers)} whose premiums and losses are all above zero.")
    real_coverage.report(complete)
    real_ultimates.report(complete)
    if cross_validate:
        real_coverage.report_cross_validation(complete)


def main(schedule_p: Path | None = None, filings: int = 1000, draws: int = 500, cross_validate: bool = False) -> None:
    if schedule_p:
        report_real(schedule_p, cross_validate)
    else:
        print("Real insurers are not measured: name a Schedule P file with --schedule-p.")
    if filings:
        report_synthetic(filings, draws)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--schedule-p", type=Path, metavar="FILE", help="such as wkcomp_pos.csv")
    parser.add_argument("--filings", type=int, default=1000, help="synthetic filings of each kind; 0 for none")
    parser.add_argument("--draws", type=int, default=500)
    parser.add_argument("--cross-validate", action="store_true", help="also choose the shared risk afresh")
    main(**vars(parser.parse_args()))
