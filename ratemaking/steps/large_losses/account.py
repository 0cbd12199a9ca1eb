"""How large losses are provided for."""

from collections.abc import Iterator

from ratemaking.declarations.step import Paragraph
from ratemaking.steps.context import coverage_owner
from ratemaking.steps.large_losses.calculate import LIMIT
from ratemaking.steps.large_losses.selections import LOADING
from ratemaking.steps.record import Record


def paragraphs(record: Record) -> Iterator[Paragraph]:
    for coverage in record.data.coverages:
        figures = record.of(coverage_owner(coverage))
        loading = figures.get(LOADING)
        if loading:
            limit = figures.get(LIMIT)
            limited = f"limited to {limit.text} a claim" if limit else "limited"
            source = "as selected" if loading.path else "the ratio of the years’ own excess to their limited losses"
            said = f"{coverage.title} losses are {limited}, and loaded for the excess by {loading.text}, {source}."
            yield Paragraph("Experience", "large losses", [said])
