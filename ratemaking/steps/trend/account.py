"""How each coverage is trended."""

from collections.abc import Iterator

from ratemaking.declarations.step import Paragraph
from ratemaking.document.data import Coverage
from ratemaking.steps.context import coverage_owner
from ratemaking.steps.frequency.calculate import TREND_FACTOR as FREQUENCY_FACTOR
from ratemaking.steps.rates.account import rates_in_words, regression
from ratemaking.steps.rates.calculate import ANNUAL_FACTOR
from ratemaking.steps.record import Record
from ratemaking.steps.trend.calculate import COMBINED, FITTED, FITTED_AT_TREND_DATE, TRENDED, trend_owner


def paragraphs(record: Record) -> Iterator[Paragraph]:
    for coverage in record.data.loss_coverages:
        yield Paragraph("Trend", coverage.id, _trend(record, coverage))


def is_of_severity(record: Record, coverage: Coverage) -> bool:
    combined = record.all(COMBINED, trend_owner(coverage, ""))
    return any(factor.line is FREQUENCY_FACTOR for figure in combined for factor in figure.inputs)


def _trend(record: Record, coverage: Coverage) -> Iterator[str]:
    chosen = record.selections.of(coverage.id).trend
    owner = trend_owner(coverage, "")
    figures = record.of(owner)
    subject = f"{coverage.title} loss ratios"
    meaning = also = ""
    if is_of_severity(record, coverage):
        subject = f"{coverage.title} severity ratios"
        meaning = " (loss ratio ÷ normalized frequency)"
        also = ", and by the frequency trend"
    yield from regression(record, owner, f"the {subject}{meaning}", chosen.exclude_years, FITTED)
    if figures.get(ANNUAL_FACTOR, 1):
        yield f"{subject} are trended at {rates_in_words(record, owner, chosen)}{also}."
    elif record.all(TRENDED, coverage_owner(coverage)):
        yield f"Each year is trended by the fitted value at {record.to} over that at its own midpoint{also}."
    else:
        yield f"The fitted value at {record.to}, {figures.at(FITTED_AT_TREND_DATE).text}, is the trended average."
