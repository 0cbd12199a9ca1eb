"""Ultimate losses that can be calculated but should not be believed."""

from collections.abc import Callable, Collection, Iterator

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


def _by_year(years: Collection[int], say: Callable[[int], str]) -> str:
    """The latest years in full, since they weigh most on Page 1, and any others by name."""
    latest = sorted(years, reverse=True)
    text = "; ".join(f"in {year}, {say(year)}" for year in latest[:MOST_YEARS_SPELT])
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
    negative = [year for year, amount in experience.ultimates.items() if amount.value < 0]
    if negative:
        amounts = _by_year(negative, lambda year: experience.ultimates[year].text)
        yield Problem(
            path,
            f"{experience.name}: ultimate losses are negative: {amounts}. "
            "Check the amounts and any factor below 1, or type the ultimate.",
        )


def _below_paid(experience: Experience) -> Iterator[Problem]:
    paid = next((triangle for triangle in experience.triangles if triangle.kind == "paid"), None)
    if paid is None:
        return
    ultimates = experience.ultimates
    short = []
    for year in experience.ratios.keys() & paid.amounts.keys():
        to_date = paid.latest(year)[1].value
        if to_date - ultimates[year].value > max(ROUNDING * abs(to_date), 0.5):
            short.append(year)
    if short:
        amounts = _by_year(short, lambda year: f"{ultimates[year].text} against {paid.latest(year)[1].text} paid")
        yield Problem(
            f"{experience.coverage.path}.ultimate",
            f"{experience.name}: ultimate losses are below what is already paid: {amounts}.",
        )


def _far_apart(experience: Experience) -> Iterator[Problem]:
    incurred = experience.estimates["incurred"]
    paid = experience.estimates["paid"]
    apart = []
    for year in experience.ratios.keys() & incurred.keys() & paid.keys():
        larger = max(abs(incurred[year].value), abs(paid[year].value))
        if abs(incurred[year].value - paid[year].value) > FAR_APART * larger:
            apart.append(year)
    if apart:
        amounts = _by_year(apart, lambda year: f"incurred gives {incurred[year].text} and paid {paid[year].text}")
        yield Problem(
            f"{experience.coverage.path}.ultimate.weights",
            f"{experience.name}: paid and incurred ultimates are over {FAR_APART:.0%} apart: {amounts}.",
        )
