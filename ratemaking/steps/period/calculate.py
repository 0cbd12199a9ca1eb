"""The years that Page 1 averages, their weights, and their midpoint."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ratemaking.errors import Problem, Refusal, refuse
from ratemaking.figures.expression import Expression, Figure, average, total
from ratemaking.figures.lines import Line
from ratemaking.steps.context import Context
from ratemaking.steps.period.selections import DEFAULT_EXPERIENCE_YEARS
from ratemaking.steps.ultimates.calculate import Experience
from ratemaking.steps.workings import Workings
from ratemaking.wording import agreeing, listed

# In years from the latest experience to the trend date.
LONG_TREND = 6
ABSURD_TREND = 50

WEIGHT = Line("indication", "weight.{year}", "Weight of {year}")
MIDPOINT = Line("indication", "midpoint", "Midpoint of the experience period, in years", "years", rounded=False)


class Period(NamedTuple):
    """Of the years that it spans, only those with business are among its `years`. `weights` go with those."""

    span: range
    years: list[int]
    weights: list[Figure] | None
    midpoint: Figure

    def average(self, by_year: Mapping[int, Expression]) -> Expression:
        return average([by_year[year] for year in self.years], self.weights)


def experience_period(workings: Workings) -> None:
    """The latest years, up to the last that has a loss ratio. Their midpoint is the weighted average of their own."""
    context = workings.context
    span = _span(context, workings.experiences)
    without_business = {year for experience in workings.experiences for year in experience.without_business}
    years = [year for year in span if year not in without_business]
    refuse(problem for experience in workings.all_experiences for problem in _gaps(experience, span, years))
    _doubt_empty_years(context, span[-1])
    _check_trend_date(context, span[-1])
    by_premium = context.selections.weight_years_by == "premium"
    weights = _shares_of_premium(workings, years) if by_premium else _weights(context, span, years)
    midpoint = context.indication.put(MIDPOINT, average([context.midpoint(year) for year in years], weights))
    workings.period = Period(span, years, weights, midpoint)


def _span(context: Context, experiences: Sequence[Experience]) -> range:
    chosen = context.selections
    first = max(min(experience.ratios) for experience in experiences)
    last = max(max(experience.ratios) for experience in experiences)
    count = chosen.experience_years or len(chosen.experience_weights or ())
    count = count or min(DEFAULT_EXPERIENCE_YEARS, last - first + 1)
    return range(last - count + 1, last + 1)


def _gaps(experience: Experience, span: range, years: Sequence[int]) -> Iterator[Problem]:
    known = experience.ratios
    missing = [year for year in years if year not in known]
    if not missing:
        return
    if missing[0] < min(known):
        said = f"{len(span)} are selected, but {experience.name} has loss ratios only for {listed(known)}."
        yield Problem("selections.experience_years", f"Experience years: {said}")
        return
    path = experience.coverage.data_path
    needed = "losses, premium and any on-level factor" if experience.triangles else "a loss ratio"
    yield Problem(
        path if experience.triangles else f"{path}.loss_ratios.{missing[0]}",
        f"{experience.name}: there is a gap in the years; Page 1 averages {listed(span)}, "
        f"and {listed(missing)} {agreeing(missing, 'needs', 'need')} {needed}.",
    )


def _doubt_empty_years(context: Context, last: int) -> None:
    later = [row for row in context.data.years if row.year > last]
    empty = [row.year for row in later if not any(value is not None for key, value in row if key != "year")]
    if empty:
        context.warn("data.years", f"{listed(empty)} has no experience yet, so Page 1 ends with {last}.")


def _shares_of_premium(workings: Workings, years: Sequence[int]) -> list[Figure]:
    """Carried in full, so that the average is total losses ÷ total premium."""
    premium = workings.premium.adjusted
    lacking = [year for year in years if year not in premium]
    if lacking:
        message = f"Years are weighted by premium, and {listed(lacking)} {agreeing(lacking, 'has', 'have')} none."
        raise Refusal.at("selections.weight_years_by", message)
    whole = total([premium[year] for year in years])
    return [workings.context.indication.quote(WEIGHT, premium[year] / whole, year) for year in years]


def _weights(context: Context, span: range, years: Sequence[int]) -> list[Figure] | None:
    typed = context.selections.experience_weights
    path = "selections.experience_weights"
    if typed is None:
        return None
    if len(typed) != len(span):
        raise Refusal.at(path, f"Experience weights: there are {len(typed)}, for {len(span)} years ({listed(span)}).")
    places = {year: span.index(year) for year in years}
    if not sum(typed[place] for place in places.values()):
        whose = "they" if len(years) == len(span) else f"those of the years with business ({listed(years)})"
        raise Refusal.at(path, f"Experience weights: {whose} are all zero.")
    return [context.indication.given(WEIGHT, typed[place], f"{path}.{place}", year) for year, place in places.items()]


def _check_trend_date(context: Context, last: int) -> None:
    path = "selections.trend_to" if context.selections.trend_to else "effective_date"
    said = f"The trend date, {context.to},"
    years_ahead = context.target.value - context.calendar.midpoint(last)
    if context.target.value < context.calendar.start(last):
        raise Refusal.at(path, f"{said} is before the latest experience year, {last}.")
    if years_ahead > ABSURD_TREND:
        raise Refusal.at(path, f"{said} is more than {ABSURD_TREND} years after the latest experience year, {last}.")
    if years_ahead < 0:
        context.warn(path, f"{said} is before the midpoint of {last}, so that year is trended backward.")
    elif years_ahead > LONG_TREND:
        context.warn(path, f"{said} is {years_ahead:.2f} years past the midpoint of {last}: a long extrapolation.")
    days = context.trend_date.value - context.filing.effective_date.toordinal()
    if abs(days) > 365 * ABSURD_TREND:
        message = f"The effective date is more than {ABSURD_TREND} years from the trend date, {context.to}."
        raise Refusal.at("effective_date", message)
    if days < 0:
        context.warn(path, f"{said} is before the effective date.")
    elif days > 365 * LONG_TREND:
        context.warn(path, f"{said} is more than {LONG_TREND} years after the effective date.")
