"""Each table of named factors, from what was entered to what multiplies the amounts."""

from ratemaking.figures.layout import Section
from ratemaking.figures.tables import NumberedColumns
from ratemaking.steps.factors.calculate import FROM_CHANGES, PROJECTED, TO_LEVEL, Factors
from ratemaking.steps.workings import Workings

_NOTES = {
    FROM_CHANGES: "A year’s factor for changes is the next year’s factor × (1 + the next year’s change).",
    TO_LEVEL: "A year’s factor for a level is the last row’s level ÷ its own.",
}


def tables_of_factors(workings: Workings) -> list[Factors]:
    found = (workings.premium.factors, *(experience.factors for experience in workings.all_experiences))
    return [factors for factors in found if factors]


def sections(workings: Workings) -> list[Section]:
    return [_section(workings, factors) for factors in tables_of_factors(workings)]


def _section(workings: Workings, factors: Factors) -> Section:
    rows = sorted({row for column in factors.columns for row in column.by_year})
    labels = {row: "Projected" if row == PROJECTED else str(row) for row in rows}
    table = NumberedColumns(workings.context.calendar.year_heading, labels)
    for heading, by_year in factors.columns:
        table.add(heading, by_year)
    lines = {figure.line for column in factors.applied for figure in column.by_year.values()}
    notes = [note for line, note in _NOTES.items() if line in lines]
    owner = factors.figures.owner
    return Section(owner.name, [table.table(owner.id, "Factors by Year", notes)])
