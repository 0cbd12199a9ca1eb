"""What is proposed, and how it is spread."""

from collections.abc import Iterator

from ratemaking.declarations.step import Paragraph
from ratemaking.steps.context import INDICATION
from ratemaking.steps.groups.calculate import PROPOSED_CHANGE
from ratemaking.steps.record import Record


def paragraphs(record: Record) -> list[Paragraph]:
    return [Paragraph("Indication", "", _proposal(record))]


def _proposal(record: Record) -> Iterator[str]:
    for proposed in record.all(PROPOSED_CHANGE, INDICATION):
        yield f"The proposed change is {proposed.text}."
    if record.data.industry_groups:
        yield "It is spread to each industry group by its anticipated over its current collectible premium ratio."
