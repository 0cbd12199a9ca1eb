"""Ultimate losses that can be calculated but should not be believed."""

from collections.abc import Iterator, Mapping

from ratemaking.errors import Problem
from ratemaking.steps.context import Context
from ratemaking.steps.ultimates.calculate import Experience, needs
from ratemaking.steps.workings import Workings
from ratemaking.wording import agreeing, listed

# As a share of the larger of the two.
FAR_APART = 0.25
# A shortfall under this share of paid losses is only the rounding of factors.
ROUNDING = 0.0005
MOST_YEARS_SPELT = 4


def doubt_ultimates(workings: Workings) -> None:
    """Warn of years without a loss ratio, and of ultimates that are negative, below paid, or far from each other."""
    context = workings.context
    _note_years_without_business(workings)
    for experience in workings.all_experiences:
        context.sheet.doubts += _negative(experience)
        if experience.triangles:
            context.sheet.doubts += _late_years(context, experience)
            context.sheet.doubts += _below_paid(experience)
        if len(experience.triangles) > 1:
            context.sheet.doubts += _far_apart(experience)


def _note_years_without_business(workings: Workings) -> None:
    years = {year for experience in workings.experiences for year in experience.without_business}
    if years:
        workings.context.warn(
            "data.years",
            f"{listed(years)} {agreeing(years, 'has', 'have')} no premium above zero, and so "
            f"{agreeing(years, 'is', 'are')} left out of the averages and fits of loss ratios. "
            "The other years keep their places in time.",
        )


def _by_year(said: Mapping[int, str]) -> str:
    """The latest years in full, since they weigh most on Page 1, and any others by name."""
    latest = sorted(said, reverse=True)
    text = "; ".join(f"in {year}, {said[year]}" for year in latest[:MOST_YEARS_SPELT])
    others = latest[MOST_YEARS_SPELT:]
    return f"{text}; and also in {listed(others)}" if others else text


def _late_years(context: Context, experience: Experience) -> Iterator[Problem]:
    last = max(experience.ratios)
    late = [year for year in experience.ultimates if year > last and year not in experience.without_business]
    if late:
        yield Problem(
            "data.years", f"{experience.name}: {listed(late)} serves development only, for want of {needs(context)}."
        )


def _negative(experience: Experience) -> Iterator[Problem]:
    path = experience.coverage.data_path
    if not experience.triangles:
        yield from (
            Problem(path, f"{each.label} is negative.") for each in experience.ratios.values() if each.value < 0
        )
    negative = {year: amount.text for year, amount in experience.ultimates.items() if amount.value < 0}
    if negative:
        yield Problem(
            path,
            f"{experience.name}: ultimate losses are negative: {_by_year(negative)}. "
            "Check the amounts and any factor below 1, or type the ultimate.",
        )


def _below_paid(experience: Experience) -> Iterator[Problem]:
    paid = next((triangle for triangle in experience.triangles if triangle.kind == "paid"), None)
    if paid is None:
        return
    short = {}
    for year in experience.ratios.keys() & paid.amounts.keys():
        ultimate = experience.ultimates[year]
        to_date = paid.latest(year)[1]
        if to_date.value - ultimate.value > max(ROUNDING * abs(to_date.value), 0.5):
            short[year] = f"{ultimate.text} against {to_date.text} paid"
    if short:
        yield Problem(
            f"{experience.coverage.path}.ultimate",
            f"{experience.name}: ultimate losses are below what is already paid: {_by_year(short)}.",
        )


def _far_apart(experience: Experience) -> Iterator[Problem]:
    incurred = experience.estimates["incurred"]
    paid = experience.estimates["paid"]
    apart = {}
    for year in experience.ratios.keys() & incurred.keys() & paid.keys():
        larger = max(abs(incurred[year].value), abs(paid[year].value))
        if abs(incurred[year].value - paid[year].value) > FAR_APART * larger:
            apart[year] = f"incurred gives {incurred[year].text} and paid {paid[year].text}"
    if apart:
        yield Problem(
            f"{experience.coverage.path}.ultimate.weights",
            f"{experience.name}: paid and incurred ultimates are over {FAR_APART:.0%} apart: {_by_year(apart)}.",
        )
