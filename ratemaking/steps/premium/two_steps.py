"""Premium trend in two steps: to the latest average written premium, and on. Werner and Modlin, chapter 5."""

from collections.abc import Mapping, Sequence

from ratemaking.errors import Refusal
from ratemaking.figures.expression import Constant, Expression, call, product
from ratemaking.figures.lines import Line
from ratemaking.methods.time import date_at
from ratemaking.steps.context import Context
from ratemaking.steps.frequency.calculate import EXPOSURE, FREQUENCY
from ratemaking.steps.premium.selections import PremiumRate
from ratemaking.steps.rates.calculate import Trended
from ratemaking.wording import agreeing, listed

# A latest average that is further than this from the latest year's own is likelier in other units.
USUAL_FIRST_STEPS = (0.8, 1.25)

LATEST_AVERAGE = Line("premium trend", "latest_average", "Latest average written premium", "number")
WRITTEN = Line("premium trend", "latest_written", "Average written date of the latest average premium", "date")
AVERAGE_EARNED = Line("premium trend", "average.{year}", "Average premium on level, {year}", "number", rounded=False)
FIRST_STEP = Line("premium trend", "first_step.{year}", "Premium trend factor to the latest average, {year}")
YEARS_ON = Line("premium trend", "years_on.{stretch}", "Premium trend period{caption}", "years", rounded=False)
SECOND_STEP = Line("premium trend", "second_step", "Premium trend factor from the latest average on")


def in_two_steps(
    context: Context, trend: Trended, rate: PremiumRate, on_level: Mapping[int, Expression], years: Sequence[int]
) -> dict[int, Expression]:
    """(Latest average ÷ a year's premium for each exposure) × growth to the rating period's average written date."""
    assert rate.latest_average is not None
    figures = trend.figures
    path = f"{trend.path}.latest_average"
    rows = {row.year: (at, row.exposure) for at, row in context.rows if row.exposure and row.year in on_level}
    lacking = [year for year in years if year not in rows]
    if lacking or not years:
        said = f"{listed(lacking)} {agreeing(lacking, 'lacks', 'lack')} them" if lacking else "there are none"
        raise Refusal.at(path, f"Premium trend: two steps need each year’s premium and exposure, and {said}.")
    exposures = context.ledger(FREQUENCY)
    averages = {
        year: on_level[year] / exposures.given(EXPOSURE, exposure, f"{at}.exposure", year)
        for year, (at, exposure) in rows.items()
    }
    earned = figures.put_each(AVERAGE_EARNED, averages)
    latest = figures.given(LATEST_AVERAGE, rate.latest_average, path)
    first = figures.put_each(FIRST_STEP, {year: latest / average for year, average in earned.items()})
    last = years[-1]
    if not USUAL_FIRST_STEPS[0] <= first[last].value <= USUAL_FIRST_STEPS[1]:
        said = f"the latest average is {latest.text}, and that of {last} is {earned[last].text}. Check their units."
        context.warn(path, f"Premium trend: {said}")

    day = rate.latest_written or date_at(context.calendar.start(last) + 0.5)
    written = figures.given_date(WRITTEN, day, f"{trend.path}.latest_written", default=rate.latest_written is None)
    # A policy is written half a term before its average accident.
    to_be_written = context.target - Constant(context.calendar.term_months / 24)
    growth = []
    for number, stretch in enumerate(trend.stretches, 1):
        length = stretch.years_between(call("position", written), to_be_written)
        growth.append(stretch.annual ** figures.put(YEARS_ON, length, number, caption=stretch.caption))
    second = figures.put(SECOND_STEP, product(growth))
    return {year: first[year] * second for year in years}
