"""The company's page."""

from ratemaking.figures.layout import Section
from ratemaking.figures.tables import numbered_lines
from ratemaking.steps.company import calculate as company
from ratemaking.steps.groups.calculate import PROPOSED
from ratemaking.steps.page_one.lines import FACTOR
from ratemaking.steps.workings import Workings


def sections(workings: Workings) -> list[Section]:
    figures = workings.context.ledger(company.COMPANY)
    indication = workings.context.indication
    proposed = indication.get(PROPOSED)
    lines = [
        ("Expense and Profit", figures.get(company.EXPENSE_AND_PROFIT)),
        ("Expense and Profit Adjustment", figures.get(company.EXPENSE_FACTOR)),
        ("Expected Loss Cost Difference", figures.get(company.DIFFERENCE)),
        ("Proposed Multiplier, or Deviation", figures.get(company.MULTIPLIER)),
        ("Current Multiplier, or Deviation", figures.get(company.CURRENT)),
        (f"{'Proposed' if proposed else 'Indicated'} Change in Loss Costs", proposed or indication.at(FACTOR)),
        ("Change in the Company’s Rates", figures.get(company.COMPANY_FACTOR)),
        ("As a percentage", figures.get(company.COMPANY_CHANGE)),
    ]
    tables = numbered_lines(company.COMPANY.id, "The Company’s Multiplier and Rate Change", lines)
    for row in tables[0].rows:
        if row.cells[0] in (figures.get(company.MULTIPLIER), figures.get(company.COMPANY_CHANGE)):
            row.style = "result"
    return [Section("", tables)]
