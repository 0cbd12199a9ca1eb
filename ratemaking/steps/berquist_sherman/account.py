"""How triangles are restated."""

from collections.abc import Iterator

from ratemaking.declarations.step import Paragraph
from ratemaking.steps.berquist_sherman.calculate import CASE_TREND, restated_owner
from ratemaking.steps.context import coverage_owner
from ratemaking.steps.record import Record


def paragraphs(record: Record) -> Iterator[Paragraph]:
    sentences = list(_restated(record))
    if sentences:
        yield Paragraph("Development", "restated", sentences)


def _restated(record: Record) -> Iterator[str]:
    for coverage in record.data.coverages:
        chosen = record.selections.of(coverage.id).berquist_sherman
        if chosen and chosen.settlement_rate:
            yield f"{coverage.title} paid losses are first restated to the latest settlement rate (Berquist-Sherman)."
        for trend in record.all(CASE_TREND, restated_owner(coverage_owner(coverage))):
            yield (
                f"{coverage.title} incurred losses are first restated to the latest adequacy of case reserves, "
                f"at a severity trend of {trend.text} a year (Berquist-Sherman)."
            )
