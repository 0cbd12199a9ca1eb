"""How premium is put on level."""

from collections.abc import Iterator

from ratemaking.declarations.step import Paragraph
from ratemaking.steps.premium.calculate import ON_LEVEL, PREMIUM, PREMIUM_TREND
from ratemaking.steps.premium.selections import PremiumRate
from ratemaking.steps.premium.two_steps import LATEST_AVERAGE, WRITTEN
from ratemaking.steps.rates.account import rates_in_words
from ratemaking.steps.record import Record
from ratemaking.wording import counted


def paragraphs(record: Record) -> list[Paragraph]:
    return [Paragraph("Experience", "", _premium(record))]


def _premium(record: Record) -> Iterator[str]:
    factors = record.all(ON_LEVEL, PREMIUM)
    ways = []
    if any(factor.origin == "calculated" for factor in factors):
        ways.append(f"the parallelogram method, from {counted(len(record.data.rate_changes), 'rate change')}")
    if any(row.on_level_factor is not None for row in record.data.years):
        ways.append("entered on-level factors where a year has one" if ways else "entered on-level factors")
    if ways:
        yield f"Premium is brought to the current level by {', or by '.join(ways)}."
    elif factors:
        yield "Premium is taken to be at the current level already."
    if record.selections.premium_trend or record.data.premium_series:
        yield _trend(record)


def _trend(record: Record) -> str:
    rates = rates_in_words(record, PREMIUM_TREND, record.selections.premium_trend or PremiumRate())
    figures = record.of(PREMIUM_TREND)
    latest = figures.get(LATEST_AVERAGE)
    if latest is None:
        return f"Premium is trended to {record.to} at {rates}."
    return (
        f"Premium is trended in two steps: to the latest average written premium, {latest.text}, and then from "
        f"{figures.at(WRITTEN).text} to the rating period’s average written date at {rates}."
    )
