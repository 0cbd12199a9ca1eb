"""How the account of the method opens."""

from collections.abc import Iterator

from ratemaking.declarations.step import Paragraph
from ratemaking.methods.time import long_date
from ratemaking.steps.context import coverage_owner
from ratemaking.steps.record import Record
from ratemaking.steps.ultimates.calculate import LOSS_RATIO
from ratemaking.wording import joined


def paragraphs(record: Record) -> list[Paragraph]:
    return [Paragraph("Experience", "", _experience(record))]


def _experience(record: Record) -> Iterator[str]:
    coverages = record.data.loss_coverages
    years = [year for coverage in coverages for year in record.keys(LOSS_RATIO, coverage_owner(coverage))]
    yield f"The filing takes effect on {long_date(record.filing.effective_date)}."
    yield f"It rests on the loss ratios of {record.years(years)}, for {joined(each.title for each in coverages)}."
    if record.calendar.from_month:
        yield f"Each year runs{record.calendar.from_month}, and is named for the one in which it starts."
    entered = [coverage.title for coverage in coverages if coverage.loss_ratios]
    if entered:
        yield f"Those of {joined(entered)} are entered at their ultimate values."
    without_business = [row.year for row in record.data.years if row.had_no_business]
    if without_business:
        yield f"For want of business, no average or fit of loss ratios includes {record.years(without_business)}."
    run = record.data.loss_run
    if run and run.limit:
        excess = "The losses above that are provided for" if run.excess_loaded else "Nothing provides for the rest"
        yield f"Losses are limited to {run.limit:,.15g} a claim. {excess}."
