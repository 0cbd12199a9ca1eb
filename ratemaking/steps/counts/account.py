"""How claim counts are developed."""

from collections.abc import Iterator

from ratemaking.declarations.step import Paragraph
from ratemaking.steps.counts.calculate import STATUSES, ULTIMATE_COUNT
from ratemaking.steps.development.account import step_averages
from ratemaking.steps.development.selections import AVERAGES
from ratemaking.steps.record import Record
from ratemaking.steps.tail.calculate import TAIL


def paragraphs(record: Record) -> Iterator[Paragraph]:
    sentences = list(_developed(record))
    if sentences:
        yield Paragraph("Claim counts", "", sentences)


def _developed(record: Record) -> Iterator[str]:
    selected = {status: chosen for status, chosen in record.selections.claim_counts or () if chosen}
    developed = [status for status, owner in STATUSES.items() if record.all(ULTIMATE_COUNT, owner)]
    for status in developed:
        owner = STATUSES[status]
        chosen = selected.get(status) or record.selections.of("").of_triangle("paid")
        window = f"the latest {chosen.years}" if chosen.years else "all"
        yield (
            f"{owner.name} are developed from the {AVERAGES.words(chosen.average)} average of {window} link ratios "
            f"that are not left out, with a tail of {record.of(owner).at(TAIL).text}."
        )
        yield from step_averages(record, owner, chosen)
    if len(developed) > 1:
        yield "The two ultimates are averaged."
    if selected:
        yield "They are the claim counts of the years that have none typed."
