"""Which named factors adjust premium and losses."""

from collections.abc import Iterator, Sequence

from ratemaking.declarations.step import Paragraph
from ratemaking.document.factors import NamedFactor
from ratemaking.steps.record import Record
from ratemaking.wording import joined

_HOW = {"changes": "from its yearly changes", "factors": "by the factors entered", "levels": "from each year’s level"}


def paragraphs(record: Record) -> Iterator[Paragraph]:
    sentences = list(_told("Premium is", record.data.premium_factors))
    for coverage in record.data.coverages:
        sentences += _told(f"{coverage.title} losses are", coverage.factors)
    if sentences:
        yield Paragraph("Experience", "factors", sentences)


def _told(subject: str, factors: Sequence[NamedFactor]) -> Iterator[str]:
    in_use = [factor for factor in factors if factor.values or factor.projected is not None]
    parts = [f"for “{factor.name}” {_HOW[factor.form]}" for factor in in_use if factor.form in _HOW]
    if parts:
        reach = ", to the rating period" if any(factor.projected is not None for factor in in_use) else ""
        yield f"{subject} adjusted {joined(parts)}{reach}."
    changes = [factor for factor in in_use if factor.form in ("changes", "share")]
    for first, second, share in zip(changes, changes[1:], changes[2:], strict=False):
        if share.form == "share":
            yield f"Each year, “{first.name}” has the weight “{share.name}”, and “{second.name}” the rest."
