"""How the change is shared among the classes."""

from collections.abc import Iterator

from ratemaking.declarations.step import Paragraph
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.roster import named_classes
from ratemaking.steps.classes.table import AT_LOWER, AT_UPPER, TYPED, ClassTable, class_table
from ratemaking.steps.record import Record
from ratemaking.wording import joined


def paragraphs(record: Record) -> list[Paragraph]:
    classes = class_table(record.calculation, record.filing)
    if classes is None:
        return []
    return [Paragraph("Classes", "", [*_pure_premiums(record, classes), *_loss_costs(classes)])]


def _pure_premiums(record: Record, classes: ClassTable) -> Iterator[str]:
    roster = classes.roster
    count = f"{len(roster.codes):,} class{'' if len(roster.codes) == 1 else 'es'}"
    if classes.get(lines.TOTAL_PAYROLL) is None:
        yield f"The change is applied to {count}, which have no experience of their own."
        return
    yield f"The change is shared among {count}, on their experience of {record.years(roster.years)}."
    yield "For each part of the losses, a class’s indicated pure premium is weighted against its present one on level."
    standards = {title: classes.overall.get(lines.FULL_STANDARD, part) for part, title in roster.parts.items()}
    typed = [f"{standard.text} for {title}" for title, standard in standards.items() if standard]
    if typed:
        exponent = classes.overall.at(lines.EXPONENT).value
        yield f"Credibility is expected losses over a full standard, to the power {exponent:g}: {joined(typed)}."
    estimated = [title for title, standard in standards.items() if standard is None]
    if estimated:
        yield f"Credibility for {joined(estimated)} is by Bühlmann-Straub, estimated within each group."
    if classes.overall.get(lines.MOST_NATIONAL):
        yield "A national pure premium takes up to half of the weight that a class’s own experience leaves."


def _loss_costs(classes: ClassTable) -> Iterator[str]:
    swing = classes.overall.at(lines.SWING).value
    standings = classes.standings
    yield (
        f"A class’s change is held within {swing * 100:g} points of its group’s, which leaves "
        f"{standings.count(AT_LOWER)} at the lower limit and {standings.count(AT_UPPER)} at the upper."
    )
    yield "A test correction then brings each group to its change, on the latest year’s payroll."
    typed = [classes.codes[row] for row in classes.by_code if standings[row] == TYPED]
    if typed:
        yield f"The loss cost is typed for {named_classes(typed)}."
    multiplier = classes.overall.at(lines.MULTIPLIER)
    if multiplier.value != 1:
        yield f"Rates are the loss costs × {multiplier.text}."
