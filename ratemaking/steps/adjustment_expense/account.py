"""Where the ratios of adjustment expense come from."""

from collections.abc import Iterator

from ratemaking.declarations.step import Paragraph
from ratemaking.steps.adjustment_expense.calculate import ALL, RATIO, UNALLOCATED
from ratemaking.steps.page_one import lines
from ratemaking.steps.page_one.selections import Expenses
from ratemaking.steps.record import Record
from ratemaking.wording import numbered


def paragraphs(record: Record) -> Iterator[Paragraph]:
    sentences = list(_ratios(record))
    if sentences:
        yield Paragraph("Adjustment expense", "", sentences)


def _ratios(record: Record) -> Iterator[str]:
    chosen = record.selections.expenses or Expenses()
    allocated = record.indication.get(lines.ALLOCATED)
    if allocated:
        level = "after" if chosen.allocated_base == "adjusted" else "before"
        yield f"Allocated expense is {allocated.text} of the experience years’ ultimate losses, {level} their factors."
    base = "losses" if chosen.unallocated_base == "losses" else "losses and allocated expense"
    history = record.of(UNALLOCATED).get(RATIO, ALL)
    if history:
        years = numbered("calendar year", [row.year for row in record.data.paid_expense])
        yield f"In {years}, paid unallocated expense was {history.text} of paid {base}."
    unallocated = record.indication.get(lines.EXPENSES["unallocated"])
    if unallocated:
        yield f"Unallocated expense is provided for at {unallocated.text} of {base}."
