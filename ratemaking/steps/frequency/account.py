"""How frequency is trended."""

from collections.abc import Iterator

from ratemaking.declarations.step import Paragraph
from ratemaking.steps.frequency.calculate import FITTED, FREQUENCY
from ratemaking.steps.frequency.selections import FrequencyTrend
from ratemaking.steps.rates.account import rates_in_words, regression
from ratemaking.steps.record import Record
from ratemaking.steps.trend.account import is_of_severity


def paragraphs(record: Record) -> Iterator[Paragraph]:
    if any(is_of_severity(record, coverage) for coverage in record.data.loss_coverages):
        yield Paragraph("Trend", "", _frequency(record))


def _frequency(record: Record) -> Iterator[str]:
    chosen = record.selections.frequency or FrequencyTrend()
    yield from regression(record, FREQUENCY, "the claim frequencies", chosen.exclude_years, FITTED)
    rates = rates_in_words(record, FREQUENCY, chosen)
    if chosen.history == "actual":
        yield f"Frequency follows its actual changes to the latest year, and is trended from there at {rates}."
    else:
        yield f"Frequency is trended from the midpoint of each year at {rates}."
