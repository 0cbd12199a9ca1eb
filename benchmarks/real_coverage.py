"""How often the 90% range of real insurers' losses held what happened afterward."""

from collections.abc import Callable
from math import log1p, sqrt
from statistics import median
from typing import Any, NamedTuple

from scipy import stats

from benchmarks.schedule_p import MEASURES, Insurer
from ratemaking.errors import Refusal
from ratemaking.studies.simulation import Range, RangeOptions, RangeStudy

DRAWS = 2000


class Forecast(NamedTuple):
    """The 5th and 95th percentiles of all years' losses at the last report, and what those losses came to."""

    low: float
    high: float
    outcome: float


def development_only(insurer: Insurer, measure: str) -> dict[str, Any]:
    """With equal premiums, every year on Page 1 and no trend, the indication is in proportion to total losses."""
    kind = "paid" if measure == "paid" else "incurred"
    document = insurer.filing(incurred="incurred" if measure == "paid" else measure)
    document["data"]["coverages"][0]["triangles"] = {kind: document["data"]["coverages"][0]["triangles"][kind]}
    for year in document["data"]["years"]:
        year["premium"] = max(insurer.premiums.values())
    document["selections"] = {
        "rounding": "full",
        "experience_years": len(insurer.premiums),
        "coverages": {"losses": {"trend": {"annual": 0}}},
    }
    return document


def by_simulation(result: Range) -> tuple[float, float]:
    losses = result.standard_errors[0].total.ultimate
    return result.percentile(5) / result.indicated * losses, result.percentile(95) / result.indicated * losses


def by_mack(result: Range) -> tuple[float, float]:
    """A lognormal with Mack's mean and standard error."""
    total = result.standard_errors[0].total
    variance_ratio = (total.standard_error / total.ultimate) ** 2
    return stats.lognorm.interval(0.9, sqrt(log1p(variance_ratio)), scale=total.ultimate / sqrt(1 + variance_ratio))


METHODS: dict[str, Callable[[Range], tuple[float, float]]] = {"simulation": by_simulation, "Mack": by_mack}


def forecasts(insurers: list[Insurer], measure: str) -> dict[str, list[Forecast]]:
    """By method. An insurer that gets no range is named, and left out."""
    found: dict[str, list[Forecast]] = {method: [] for method in METHODS}
    for insurer in insurers:
        options = RangeOptions(draws=DRAWS, seed=insurer.code, sources="development")
        try:
            result = RangeStudy(development_only(insurer, measure), options).result()
        except Refusal as refusal:
            print(f"  {insurer.name}, {measure}, is refused: {refusal.problems[0].message}")
            continue
        if not result.percentiles:
            print(f"  {insurer.name}, {measure}: {result.notes[0]}")
            continue
        for method, ends in METHODS.items():
            found[method].append(Forecast(*ends(result), insurer.outcome(measure)))
    return found


def summary(found: list[Forecast]) -> str:
    if not found:
        return "no insurer has a range"
    below = sum(one.outcome < one.low for one in found)
    above = sum(one.outcome > one.high for one in found)
    held = len(found) - below - above
    share = held / len(found)
    error = sqrt(share * (1 - share) / len(found))
    width = median((one.high - one.low) / one.outcome for one in found)
    return f"{held} of {len(found)}, {share:.0%} ± {error:.0%}; {below} below, {above} above; median width {width:.1%}"


def report(insurers: list[Insurer]) -> None:
    complete = [insurer for insurer in insurers if insurer.is_complete()]
    print(f"Coverage of the 90% range on real insurers: the {len(complete)} of {len(insurers)} with positive data.")
    print(f"The outcome is all years' losses at the last report. {DRAWS:,} draws each, seeded; development only.")
    for measure in MEASURES:
        for method, found in forecasts(complete, measure).items():
            print(f"  {f'{measure.capitalize()}, {method}':<42}{summary(found)}", flush=True)
