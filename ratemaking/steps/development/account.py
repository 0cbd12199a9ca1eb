"""How link ratios are averaged."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ratemaking.declarations.step import Paragraph
from ratemaking.document.fields import KINDS
from ratemaking.figures.lines import Owner
from ratemaking.steps.development.calculate import AVERAGE, LINK_RATIO, triangle_owner
from ratemaking.steps.development.selections import AVERAGES, Averaging
from ratemaking.steps.record import Record
from ratemaking.wording import counted, joined

if TYPE_CHECKING:
    from ratemaking.document.selections import DevelopmentSelections


def triangles_of(record: Record) -> Iterator[tuple[Owner, "DevelopmentSelections"]]:
    for coverage in record.data.coverages:
        for kind in KINDS:
            if kind in (coverage.triangles or {}) and kind not in coverage.to_ultimate:
                yield triangle_owner(coverage, kind), record.selections.of(coverage.id).of_triangle(kind)


def paragraphs(record: Record) -> Iterator[Paragraph]:
    for owner, chosen in triangles_of(record):
        yield Paragraph("Development", owner.id, _averages(record, owner, chosen))
    for coverage in record.data.coverages:
        for kind in coverage.to_ultimate:
            owner = triangle_owner(coverage, kind)
            yield Paragraph(
                "Development", owner.id, [f"{owner.name} losses are developed by given factors to ultimate."]
            )


def _averages(record: Record, owner: Owner, chosen: Averaging) -> Iterator[str]:
    if not record.all(AVERAGE, owner):
        yield f"{owner.name} losses have one report, so there are no link ratios."
        return
    window = f"the latest {counted(chosen.years, 'link ratio')}" if chosen.years else "all link ratios"
    counts = {"highest": chosen.drop_high, "lowest": chosen.drop_low}
    ends = [f"the {end}" if count == 1 else f"the {count} {end}" for end, count in counts.items() if count]
    dropping = f", dropping {joined(ends)} where others remain" if ends else ""
    are_given = any(ratio.path for ratio in record.all(LINK_RATIO, owner))
    kind = "simple" if are_given and chosen.average == "volume" else chosen.average
    average = f"{AVERAGES.words(kind)} average of {window}"
    yield f"{owner.name} losses are developed from the {average} at each step{dropping}."
    if are_given:
        yield "The link ratios are entered as given, and applied to the latest amounts."
    excluded = sum(ratio.mark == "excluded" for ratio in record.all(LINK_RATIO, owner))
    if excluded:
        yield f"{counted(excluded, 'link ratio')} {'is' if excluded == 1 else 'are'} excluded first, and marked."
