"""How Page 1 arrives at the indicated change."""

from collections.abc import Iterator

from ratemaking.declarations.step import Paragraph
from ratemaking.steps.context import INDICATION, coverage_owner
from ratemaking.steps.page_one import lines
from ratemaking.steps.period.calculate import WEIGHT
from ratemaking.steps.record import Record
from ratemaking.steps.trend.calculate import TRENDED_AVERAGE
from ratemaking.steps.ultimates.calculate import LOSS_RATIO
from ratemaking.wording import counted, joined


def paragraphs(record: Record) -> list[Paragraph]:
    return [
        Paragraph("Indication", "", _averages(record)),
        Paragraph("Indication", "", _provisions(record)),
        Paragraph("Rounding", "", _rounding(record)),
    ]


def _averages(record: Record) -> Iterator[str]:
    averaged = record.of(coverage_owner(record.data.loss_coverages[0])).at(lines.AVERAGE).inputs
    years = [figure.key("year") for figure in averaged if figure.line is LOSS_RATIO]
    weights = [weight.text for weight in record.all(WEIGHT, INDICATION)]
    how = f"with weights of {joined(weights)}" if weights else "equally weighted"
    if record.selections.weight_years_by == "premium":
        how = "weighted by adjusted premium"
    yield f"Page 1 uses {record.years(years)}{f', {how}' if len(years) > 1 else ''}."
    yield f"At {record.to} the total loss ratio is {record.total.at(TRENDED_AVERAGE).text}."
    if record.selections.adjustments:
        names = joined(f"“{adjustment.name}”" for adjustment in record.selections.adjustments)
        yield f"Adjusted by coverage for {names}, it is {record.total.at(lines.INDICATED).text}."


def _provisions(record: Record) -> Iterator[str]:
    figures = record.indication
    for adjustment in record.all(lines.OVERALL_ADJUSTMENT, INDICATION):
        yield f"The total is multiplied by {adjustment.text} for “{adjustment.label}”."
    for expense in record.all(lines.EXPENSES["loss_adjustment"], INDICATION):
        yield f"Loss adjustment expense adds {expense.text} of losses."
    for expense in record.all(lines.EXPENSES["fixed"], INDICATION):
        yield f"Fixed expense adds {expense.text} of premium."
    permissible = figures.at(lines.PERMISSIBLE)
    if permissible.value != 1:
        article = "an assumed" if permissible.origin == "assumed" else "a"
        yield f"The result is divided by {article} permissible loss ratio of {permissible.text}."
    for weight in record.all(lines.CREDIBILITY, INDICATION):
        complement = figures.at(lines.COMPLEMENT)
        yield f"It is given a credibility of {weight.text}, against a complement of {complement.text}."
    yield f"The indicated change is {figures.at(lines.CHANGE).text}."


def _rounding(record: Record) -> Iterator[str]:
    decimals = record.selections.factor_decimals
    if decimals is not None:
        yield f"Development factors, factors for yearly changes and multipliers have {counted(decimals, 'decimal')}."
    if record.selections.rounding == "full":
        nothing = "Nothing" if decimals is None else "Nothing else"
        yield f"{nothing} is rounded before it is printed, so a printed line may not foot in its last digit."
    else:
        yield "Ratios and factors are rounded to four decimals, and amounts to whole dollars, before later use."
        yield "Fitted coefficients, annual factors, trend periods and derived frequencies are carried unrounded."
