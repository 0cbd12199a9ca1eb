"""How often the range of real insurers' losses held what happened afterward."""

from collections.abc import Iterable, Sequence
from math import log1p, sqrt
from statistics import fmean, median
from typing import Any, NamedTuple

from scipy import stats

from benchmarks.schedule_p import MEASURES, Insurer
from ratemaking import indicate
from ratemaking.errors import Refusal
from ratemaking.studies.simulation import Range, RangeOptions, RangeStudy

DRAWS = 4000
PERCENTS = (5, 25, 75, 95)
YEARS_EARLIER = (0, 2, 4)
SIZES = (0.1, 0.15, 0.2, 0.25, 0.3)
FOR_THE_LARGEST = 0.15


class Forecast(NamedTuple):
    """The 5th, 25th, 75th and 95th percentiles of an amount, and what it came to."""

    low: float
    lower_quartile: float
    upper_quartile: float
    high: float
    outcome: float

    @property
    def score(self) -> float:
        """The interval score of the 90% range: its width, plus 20 times any miss, over the outcome."""
        miss = max(self.low - self.outcome, self.outcome - self.high, 0)
        return (self.high - self.low + 20 * miss) / self.outcome


class Case(NamedTuple):
    """The triangle that is developed. If it is `alone`, the filing has no other to say what is unpaid."""

    measure: str
    alone: bool = False

    @property
    def kind(self) -> str:
        return "paid" if self.measure == "paid" else "incurred"

    def __str__(self) -> str:
        return self.measure.capitalize() + (", no paid triangle" if self.alone else "")


WITH_PAID = [Case(measure) for measure in MEASURES]
CASES = [*WITH_PAID, *(Case(measure, alone=True) for measure in MEASURES[1:])]


def with_defaults(insurer: Insurer, case: Case, shared_risk: float | None = None) -> dict[str, Any]:
    document = insurer.filing(incurred="incurred" if case.kind == "paid" else case.measure)
    if case.alone:
        del document["data"]["coverages"][0]["triangles"]["paid"]
    chosen = {"losses": {"ultimate": {"weights": {case.kind: 1}}}}
    return document | {"selections": {"rounding": "full", "shared_risk": shared_risk, "coverages": chosen}}


def development_only(insurer: Insurer, case: Case, shared_risk: float | None = None) -> dict[str, Any]:
    """With equal premiums, every year on Page 1 and no trend, the indication is in proportion to total losses."""
    document = with_defaults(insurer, case, shared_risk)
    for year in document["data"]["years"]:
        year["premium"] = max(insurer.premiums.values())
    document["selections"]["experience_years"] = len(insurer.premiums)
    document["selections"]["coverages"]["losses"]["trend"] = {"annual": 0}
    return document


def _simulated(insurer: Insurer, document: dict[str, Any]) -> Range | None:
    try:
        result = RangeStudy(document, RangeOptions(draws=DRAWS, seed=insurer.code, sources="development")).result()
    except Refusal:
        return None
    return result if result.percentiles else None


def forecasts(
    insurers: Iterable[Insurer], case: Case, shared_risk: float | None = None
) -> dict[str, dict[int, Forecast]]:
    """Of total losses, by method and then insurer. One that lacks either range is left out of both.

    Mack's is a lognormal with his mean and standard error.
    """
    found: dict[str, dict[int, Forecast]] = {"simulation": {}, "Mack": {}}
    for insurer in insurers:
        outcome = insurer.outcome(case.measure)
        result = _simulated(insurer, development_only(insurer, case, shared_risk))
        if result is None or outcome <= 0:
            continue
        total = next(each.total for each in result.standard_errors if each.id == f"losses.{case.kind}")
        if not total.ultimate or not total.standard_error:
            continue
        simulated = [result.percentile(percent) / result.indicated * total.ultimate for percent in PERCENTS]
        variance_ratio = (total.standard_error / total.ultimate) ** 2
        shares = [percent / 100 for percent in PERCENTS]
        macks = stats.lognorm.ppf(shares, sqrt(log1p(variance_ratio)), scale=total.ultimate / sqrt(1 + variance_ratio))
        found["simulation"][insurer.code] = Forecast._make([*simulated, outcome])
        found["Mack"][insurer.code] = Forecast._make([*macks.tolist(), outcome])
    return found


def indications(insurers: Iterable[Insurer], case: Case, shared_risk: float | None = None) -> list[Forecast]:
    """Of the indicated factor under the default trend. Its outcome is the same with each year's losses known."""
    found = []
    for insurer in insurers:
        document = with_defaults(insurer, case, shared_risk)
        result = _simulated(insurer, document)
        known = {str(year): row[-1] for year, row in insurer.losses[case.measure].items()}
        if result and min(known.values()) > 0:
            document["selections"]["coverages"]["losses"]["ultimate"]["typed"] = known
            found.append(Forecast._make([*map(result.percentile, PERCENTS), indicate(document)]))
    return found


def _of_every_measure(insurers: Sequence[Insurer], shared_risk: float | None) -> list[Forecast]:
    return [one for case in WITH_PAID for one in forecasts(insurers, case, shared_risk)["simulation"].values()]


def mean_score(found: Iterable[Forecast]) -> float:
    return fmean(one.score for one in found)


def summary(found: Sequence[Forecast]) -> str:
    if not found:
        return "no insurer has a range"
    below = sum(one.outcome < one.low for one in found)
    above = sum(one.outcome > one.high for one in found)
    held = len(found) - below - above
    middle = fmean(one.lower_quartile <= one.outcome <= one.upper_quartile for one in found)
    width = median((one.high - one.low) / one.outcome for one in found)
    return (
        f"{held} of {len(found)}, {held / len(found):.0%}; {below} below, {above} above; the 50% range {middle:.0%}; "
        f"median width {width:.1%}; score {mean_score(found):.3f}"
    )


def _print_beside(title: str, found: Sequence[Forecast], rival: str, rivals: Sequence[Forecast]) -> None:
    gain = f", {1 - mean_score(found) / mean_score(rivals):.0%} better" if found and rivals else ""
    print(f"  {title:<40}{summary(found)}{gain}")
    print(f"    {rival:<38}{summary(rivals)}", flush=True)


def report(insurers: list[Insurer]) -> None:
    print(f"Each range is of development alone, from {DRAWS:,} seeded draws.")
    for years in YEARS_EARLIER:
        earlier = [insurer.earlier(years) for insurer in insurers]
        print(f"The 90% range of total losses at report {len(earlier[0].premiums)}, made in {earlier[0].last_year}:")
        for case in CASES:
            found = forecasts(earlier, case)
            _print_beside(str(case), [*found["simulation"].values()], "Mack's", [*found["Mack"].values()])
    by_premium = sorted(insurers, key=lambda insurer: sum(insurer.premiums.values()), reverse=True)
    print("The 90% range of total losses, for the third with most premium, on all three measures:")
    by_default, by_less = (
        _of_every_measure(by_premium[: len(insurers) // 3], size) for size in (None, FOR_THE_LARGEST)
    )
    _print_beside(f"A shared risk of {FOR_THE_LARGEST:.0%}", by_less, "the default", by_default)
    print("The 90% range of the indication, against the indication with each year's losses known:")
    for case in WITH_PAID:
        _print_beside(str(case), indications(insurers, case), "with no shared risk", indications(insurers, case, 0.0))


def report_cross_validation(insurers: list[Insurer]) -> None:
    """The size with the least mean score is chosen without an insurer, or without the latest cut, and tried on it."""
    tried = {
        (size, years, case): forecasts([insurer.earlier(years) for insurer in insurers], case, size)
        for size in SIZES
        for years in YEARS_EARLIER
        for case in WITH_PAID
    }

    def best(cuts: Sequence[int], without: int | None = None) -> float:
        def score(size: float) -> float:
            found = (tried[size, years, case]["simulation"] for years in cuts for case in WITH_PAID)
            return mean_score(one for each in found for code, one in each.items() if code != without)

        return min(SIZES, key=score)

    by_the_others = {insurer.code: best(YEARS_EARLIER, insurer.code) for insurer in insurers}
    by_earlier_years = dict.fromkeys(by_the_others, best(YEARS_EARLIER[1:]))
    for how, sizes in (("the other insurers", by_the_others), ("the earlier cuts", by_earlier_years)):
        print(f"The latest cut, with the size that {how} choose from {SIZES}: {sorted(set(sizes.values()))}")
        for case in WITH_PAID:
            own = {code: tried[size, 0, case] for code, size in sizes.items() if code in tried[size, 0, case]["Mack"]}
            found = [each["simulation"][code] for code, each in own.items()]
            _print_beside(str(case), found, "Mack's", [each["Mack"][code] for code, each in own.items()])
