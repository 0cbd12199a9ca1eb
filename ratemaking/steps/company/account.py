"""How the company's rates follow from the loss costs."""

from collections.abc import Iterator

from ratemaking.declarations.step import Paragraph
from ratemaking.steps.company import calculate as company
from ratemaking.steps.record import Record


def paragraphs(record: Record) -> Iterator[Paragraph]:
    if record.selections.company:
        yield Paragraph("Indication", "company", _multiplier(record))


def _multiplier(record: Record) -> Iterator[str]:
    figures = record.of(company.COMPANY)
    yield (
        f"With expense and profit of {figures.at(company.EXPENSE_AND_PROFIT).text}, and losses expected to differ from "
        f"the loss costs by {figures.at(company.DIFFERENCE).text}, the company’s multiplier is "
        f"{figures.at(company.MULTIPLIER).text}."
    )
    change = figures.get(company.COMPANY_CHANGE)
    if change:
        yield f"Against the current {figures.at(company.CURRENT).text}, its rates change by {change.text}."
