"""How ultimate losses are selected."""

from collections.abc import Iterator

from ratemaking.declarations.step import Paragraph
from ratemaking.document.data import Coverage
from ratemaking.document.fields import KINDS
from ratemaking.steps.context import coverage_owner
from ratemaking.steps.development.calculate import triangle_owner
from ratemaking.steps.record import Record
from ratemaking.steps.ultimates.blend import WEIGHT
from ratemaking.steps.ultimates.estimates import CAPE_COD_RATIO, EXPECTED, TYPED_RATIO
from ratemaking.steps.ultimates.methods import METHODS
from ratemaking.wording import joined


def paragraphs(record: Record) -> Iterator[Paragraph]:
    changed = [
        coverage.title for coverage in record.data.coverages if coverage.benefit_changes or coverage.priced_changes
    ]
    if changed:
        said = f"Losses of {joined(changed)} are brought to current benefits by the parallelogram method."
        yield Paragraph("Experience", "", [said])
    for coverage in record.data.coverages:
        kinds = [kind for kind in KINDS if kind in (coverage.triangles or {})]
        if kinds:
            yield Paragraph("Development", triangle_owner(coverage, kinds[-1]).id, _ultimates(record, coverage))


def _ultimates(record: Record, coverage: Coverage) -> Iterator[str]:
    chosen = record.selections.of(coverage.id).ultimate
    owners = {kind: triangle_owner(coverage, kind) for kind in KINDS if kind in (coverage.triangles or {})}
    immature = [year for owner in owners.values() for year in record.keys(EXPECTED, owner)]
    if immature:
        ratios = record.all(TYPED_RATIO, coverage_owner(coverage))
        ratios += [ratio for owner in owners.values() for ratio in record.all(CAPE_COD_RATIO, owner)]
        yield (
            f"The {METHODS[chosen.method].name} method is used for {record.years(immature)}, "
            f"with an expected loss ratio of {joined(ratio.text for ratio in ratios)}."
        )
    if len(owners) > 1 and chosen.weights:
        weights = (f"{record.of(owner).at(WEIGHT).text} on {kind}" for kind, owner in owners.items())
        yield f"The estimates are weighted {joined(weights)}."
    elif len(owners) > 1:
        yield "The incurred estimate is used; the paid one is shown for comparison."
    if chosen.typed:
        yield f"Ultimate losses are selected by judgement for {record.years(chosen.typed)}."
