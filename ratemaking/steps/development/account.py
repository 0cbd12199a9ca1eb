"""How link ratios are averaged."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ratemaking.declarations.step import Paragraph
from ratemaking.document.fields import KINDS
from ratemaking.figures.lines import Owner
from ratemaking.steps.development.averages import BY_NAME, Average
from ratemaking.steps.development.calculate import AVERAGE, LINK_RATIO, triangle_owner
from ratemaking.steps.development.selections import AVERAGES, Averaging
from ratemaking.steps.record import Record
from ratemaking.wording import agreeing, capitalized, counted, joined, numbered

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
    are_given = _are_given(record, owner)
    how = Average(chosen.average, chosen.years, chosen.drop_high, chosen.drop_low)
    exceptions = list(step_averages(record, owner, chosen))
    where = " at each step that has none of its own" if exceptions else " at each step"
    yield f"{owner.name} losses are developed from the {_in_words(how.without_volume if are_given else how, where)}."
    yield from exceptions
    if are_given:
        yield "The link ratios are entered as given, and applied to the latest amounts."
    excluded = sum(ratio.mark == "excluded" for ratio in record.all(LINK_RATIO, owner))
    if excluded:
        yield f"{counted(excluded, 'link ratio')} {'is' if excluded == 1 else 'are'} excluded first, and marked."


def step_averages(record: Record, owner: Owner, chosen: Averaging) -> Iterator[str]:
    """A sentence for each average that some steps take in place of the triangle's."""
    steps_of: dict[Average, list[int]] = {}
    for step in sorted(chosen.step_averages.keys() & record.keys(AVERAGE, owner)):
        how = BY_NAME[chosen.step_averages[step]]
        steps_of.setdefault(how.without_volume if _are_given(record, owner) else how, []).append(step)
    for how, steps in steps_of.items():
        yield f"{capitalized(numbered('step', steps))} {agreeing(steps, 'takes', 'take')} the {_in_words(how)}."


def _are_given(record: Record, owner: Owner) -> bool:
    return any(ratio.path for ratio in record.all(LINK_RATIO, owner))


def _in_words(how: Average, where: str = "") -> str:
    window = f"the latest {counted(how.years, 'link ratio')}" if how.years else "all link ratios"
    counts = {"highest": how.drop_high, "lowest": how.drop_low}
    ends = [f"the {end}" if count == 1 else f"the {count} {end}" for end, count in counts.items() if count]
    dropping = f", dropping {joined(ends)} where others remain" if ends else ""
    return f"{AVERAGES.words(how.kind)} average of {window}{where}{dropping}"
