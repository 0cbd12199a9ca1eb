"""Claim frequency, and the factor that trends each experience year's."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import isclose

from ratemaking.document.selections import FrequencyTrend
from ratemaking.errors import Refusal
from ratemaking.exhibits import rates
from ratemaking.exhibits.context import Context, listed
from ratemaking.exhibits.premium import Premium
from ratemaking.figures.expression import Expression, Figure

FREQUENCY = rates.Subject("frequency", "Frequency", "selections.frequency")


@dataclass(slots=True)
class Frequency:
    selections: FrequencyTrend
    normalized: dict[int, Figure]
    regression: rates.Regression | None = None
    stretches: list[rates.Stretch] = field(default_factory=list)
    factors: dict[int, Figure] = field(default_factory=dict)


def claim_frequencies(context: Context, premium: Premium) -> dict[int, Figure]:
    """As given; else claims per unit of exposure; else claims per million of adjusted premium."""
    sheet, found = context.sheet, {}
    sources: dict[str, list[int]] = {}
    for year, index, row in sorted((row.year, index, row) for index, row in enumerate(context.data.years)):
        path, id, label = f"data.years.{index}", f"frequency.claims.{year}", f"Claim frequency, {year}"
        count = exposure = None
        if row.claim_count is not None:
            at = f"{path}.claim_count"
            count = sheet.given(f"frequency.count.{year}", f"Claim count, {year}", row.claim_count, at, "count")
        if row.exposure is not None:
            at = f"{path}.exposure"
            exposure = sheet.given(f"frequency.exposure.{year}", f"Exposure, {year}", row.exposure, at, "count")
        if row.claim_frequency is not None:
            source = "typed"
            found[year] = sheet.given(id, label, row.claim_frequency, f"{path}.claim_frequency", "number")
        elif count and exposure:
            source = "per unit of exposure"
            found[year] = sheet.exact(id, label, count / exposure, "coefficient")
        elif count and year in premium.adjusted:
            source = "per million of premium"
            found[year] = sheet.exact(id, label, count / premium.adjusted[year] * 1_000_000)
        else:
            if count:
                sheet.warn(count.path, f"{count.label}: it gives no frequency without an exposure or adjusted premium.")
            continue
        sources.setdefault(source, []).append(year)
    if len(sources) > 1:
        mixed = "; ".join(f"{source} in {listed(years)}" for source, years in sources.items())
        sheet.warn("data.years", f"Claim frequency may mix units: it is {mixed}.")
    return found


def normalize(context: Context, premium: Premium) -> Frequency:
    sheet, claims, normalized = context.sheet, claim_frequencies(context, premium), {}
    for index, row in enumerate(context.data.years):
        if row.normalized_frequency is not None:
            id, label = f"frequency.normalized.{row.year}", f"Normalized frequency, {row.year}"
            normalized[row.year] = sheet.given(
                id, label, row.normalized_frequency, f"data.years.{index}.normalized_frequency"
            )
    if derived := [year for year in claims if year not in normalized]:
        base = next(iter(claims))
        if not claims[base].value > 0:
            message = f"Claim frequency, {base}: it is zero, so the other years cannot be measured against it."
            raise Refusal.at(claims[base].path or "data.years", message)
        # Given values may be on another scale than the first year's. A year that has both shows by how much.
        both = next((year for year in claims if year in normalized and claims[year].value), None)
        rescaled = both and not isclose(normalized[both].value, claims[both].value / claims[base].value, rel_tol=0.01)
        if normalized and (rescaled or not both):
            message = f"Normalized frequency is given for {listed(normalized)} but derived for {listed(derived)}"
            outcome = f"on the scale of {both}" if both else "and no year has both, so their scales may differ"
            sheet.warn("data.years", f"{message}, {outcome}.")
        for year in derived:
            ratio = claims[year] / claims[both] * normalized[both] if both and rescaled else claims[year] / claims[base]
            normalized[year] = sheet.exact(f"frequency.normalized.{year}", f"Normalized frequency, {year}", ratio)
    return Frequency(context.selections.frequency or FrequencyTrend(), dict(sorted(normalized.items())))


def trend_frequency(context: Context, frequency: Frequency, years: Sequence[int]) -> None:
    sheet, chosen, normalized = context.sheet, frequency.selections, frequency.normalized
    if normalized:
        frequency.regression = fit = rates.regress(sheet, FREQUENCY, chosen, "exponential", normalized)
        if fit:
            for year in fit.years:
                sheet.ratio(
                    f"frequency.fitted.{year}", f"Fitted frequency, {year}", fit.at(fit.x(year)), origin="fitted"
                )
    elif chosen.annual is None or chosen.history == "actual":
        message = (
            "Frequency trend: no year has a claim frequency. Enter them, or trend loss ratios instead of severity."
        )
        raise Refusal.at(FREQUENCY.path, message)
    frequency.stretches = spans = rates.stretches(sheet, FREQUENCY, chosen, frequency.regression)

    def from_midpoint(year: int) -> Expression:
        return rates.growth(spans, rates.periods(sheet, FREQUENCY, spans, year, context.midpoint(year), context.target))

    if chosen.history == "trended":
        formulas = {year: from_midpoint(year) for year in years}
    else:
        if lacking := [year for year in years if year not in normalized or not normalized[year].value]:
            message = f"Frequency trend: actual history needs a frequency above zero for {listed(lacking)}."
            raise Refusal.at(f"{FREQUENCY.path}.history", message)
        last = max(normalized)
        beyond = sheet.ratio(
            "frequency.beyond_latest", f"Frequency trend from {last} to {context.to}", from_midpoint(last)
        )
        for year, value in normalized.items():
            sheet.ratio(
                f"frequency.to_latest.{year}", f"Frequency change from {year} to {last}", normalized[last] / value
            )
        formulas = {year: sheet[f"frequency.to_latest.{year}"] * beyond for year in years}
    for year, formula in formulas.items():
        frequency.factors[year] = sheet.ratio(f"frequency.factor.{year}", f"Frequency trend factor, {year}", formula)
