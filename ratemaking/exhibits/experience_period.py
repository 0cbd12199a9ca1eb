"""The years that Page 1 averages, and their weights."""

from collections.abc import Sequence
from typing import NamedTuple

from ratemaking.document.checks import COLUMNS
from ratemaking.document.selections import DEFAULT_EXPERIENCE_YEARS
from ratemaking.errors import Refusal
from ratemaking.exhibits.context import Context, listed
from ratemaking.exhibits.loss_ratios import Experience
from ratemaking.figures.expression import Figure

LONG_TREND, ABSURD_TREND = 6, 50


class Period(NamedTuple):
    years: range
    weights: list[Figure] | None


def experience_period(context: Context, experiences: Sequence[Experience]) -> Period:
    chosen, path = context.selections, "selections.experience_years"
    first = max(min(experience.ratios) for experience in experiences)
    last = max(max(experience.ratios) for experience in experiences)
    typed = chosen.experience_weights
    count = chosen.experience_years or (len(typed) if typed else min(DEFAULT_EXPERIENCE_YEARS, last - first + 1))
    years = range(last - count + 1, last + 1)
    for experience in experiences:
        name, known = experience.coverage.name, experience.ratios
        if years[0] < min(known):
            message = f"Experience years: {count} are selected, but {name} has loss ratios only for {listed(known)}."
            raise Refusal.at(path, message)
        if missing := [year for year in years if year not in known]:
            needs = "losses, premium and any on-level factor" if experience.triangles else "a loss ratio"
            raise Refusal.at(
                experience.coverage.data_path + ("" if experience.triangles else f".loss_ratios.{missing[0]}"),
                f"{name}: there is a gap in the years; Page 1 averages {listed(years)}, "
                f"and {listed(missing)} needs {needs}.",
            )
    if empty := [
        row.year for row in context.data.years if row.year > last and not any(getattr(row, c) for c in COLUMNS)
    ]:
        context.sheet.warn("data.years", f"{listed(empty)} has no experience yet, so Page 1 ends with {last}.")
    _check_trend_date(context, last)
    if typed is None:
        return Period(years, None)
    path = "selections.experience_weights"
    if len(typed) != count:
        raise Refusal.at(path, f"Experience weights: there are {len(typed)}, for {count} years ({listed(years)}).")
    if not sum(typed):
        raise Refusal.at(path, "Experience weights: they are all zero.")
    weights = [
        context.sheet.given(f"indication.weight.{year}", f"Weight of {year}", weight, f"{path}.{index}")
        for index, (year, weight) in enumerate(zip(years, typed, strict=True))
    ]
    return Period(years, weights)


def _check_trend_date(context: Context, last: int) -> None:
    path = "selections.trend_to" if context.selections.trend_to else "effective_date"
    said = f"The trend date, {context.to},"
    ahead = context.target.value - context.midpoint(last).value
    if context.target.value < last:
        raise Refusal.at(path, f"{said} is before the latest experience year, {last}.")
    if ahead > ABSURD_TREND:
        raise Refusal.at(path, f"{said} is more than {ABSURD_TREND} years after the latest experience year, {last}.")
    if ahead < 0:
        context.sheet.warn(path, f"{said} is before the midpoint of {last}, so that year is trended backward.")
    elif ahead > LONG_TREND:
        context.sheet.warn(path, f"{said} is {ahead:.2f} years past the midpoint of {last}: a long extrapolation.")
    days = context.trend_date.value - context.filing.effective_date.toordinal()
    if abs(days) > 365 * ABSURD_TREND:
        message = f"The effective date is more than {ABSURD_TREND} years from the trend date, {context.to}."
        raise Refusal.at("effective_date", message)
    if days < 0:
        context.sheet.warn(path, f"{said} is before the effective date.")
    elif days > 365 * LONG_TREND:
        context.sheet.warn(path, f"{said} is more than {LONG_TREND} years after the effective date.")
