"""What each priced change comes to."""

from collections.abc import Iterator

from ratemaking.declarations.step import Paragraph
from ratemaking.steps.benefits.calculate import EFFECT, ON_LOSSES, pricing_owner
from ratemaking.steps.context import coverage_owner
from ratemaking.steps.record import Record


def paragraphs(record: Record) -> Iterator[Paragraph]:
    for coverage in record.data.coverages:
        for number, change in enumerate(coverage.priced_changes, 1):
            figures = record.of(pricing_owner(coverage_owner(coverage), number, change))
            size = figures.get(ON_LOSSES) or figures.at(EFFECT)
            said = f"The {figures.owner.name} is priced from the wage distribution, at {size.text} of losses."
            yield Paragraph("Experience", "benefits", [said])
