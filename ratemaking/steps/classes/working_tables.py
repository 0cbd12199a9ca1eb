"""A cell for every figure behind the classes' loss costs. A group's classes stand together, so its sums are ranges."""

from collections.abc import Sequence

from ratemaking.figures.columns import FigureColumn
from ratemaking.figures.layout import Cell, Column, LongRows, Row, Section, Table
from ratemaking.figures.lines import Key, Line
from ratemaking.figures.tables import numbered_lines
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.table import ClassTable, table_from
from ratemaking.steps.workings import Workings
from ratemaking.wording import capitalized

WORKING_TABLE = "classes.working"
_SELECTED = (
    lines.SWING,
    lines.EXPONENT,
    lines.MOST_NATIONAL,
    lines.MULTIPLIER,
    lines.EXPENSE_CONSTANT,
    lines.MINIMUM_FACTOR,
    lines.HIGHEST_MINIMUM,
)
_OF_A_PART = (
    lines.POOL_ADJUSTED,
    lines.SHARE,
    lines.POOL_EXPECTED,
    lines.BALANCE,
    lines.NATIONAL_BALANCE,
    lines.WITHIN_VARIANCE,
    lines.BETWEEN_VARIANCE,
    lines.HALF_CREDIBLE,
)
_OF_A_POOL = (
    lines.LEVEL,
    lines.LOWEST,
    lines.HIGHEST,
    lines.POOL_AT_CURRENT,
    lines.TARGET,
    lines.CORRECTION,
    lines.CHECK,
    lines.POOL_AT_PROPOSED,
    lines.TARGET_CHANGE,
    lines.ACHIEVED_CHANGE,
)


def sections(workings: Workings) -> list[Section]:
    classes = table_from(workings)
    return [*shared_sections(classes), Section("", [working_table(classes)])]


def shared_sections(classes: ClassTable) -> list[Section]:
    """What all classes, or all of a group, have in common."""
    factors = [factor_table(classes, part) for part in classes.roster.parts if classes.roster.years]
    tables = [*selections_table(classes), *factors]
    return [Section("Selections and Factors", tables), Section("Groups", [groups_table(classes)])]


def selections_table(classes: ClassTable) -> list[Table]:
    parts = classes.roster.parts
    figures = [classes.overall.get(line) for line in _SELECTED]
    figures += [classes.overall.get(line, part) for line in (lines.FULL_STANDARD, lines.EXCESS) for part in parts]
    return numbered_lines("classes.selections", "Selections", [(each.label, each) for each in figures if each])


def factor_table(classes: ClassTable, part: str) -> Table:
    years = classes.roster.years
    offered = (("Development", lines.DEVELOPMENT), ("Trend", lines.TREND), ("Factor", lines.FACTOR))
    cells = {heading: classes.overall.each(line, years, part) for heading, line in offered}
    cells = {heading: figures for heading, figures in cells.items() if figures}
    rows = [Row(str(year), [figures.get(year) for figures in cells.values()]) for year in years]
    notes = ["The factor also has any benefit level factor of the coverage."] if len(cells) > 1 else []
    title = f"{classes.roster.parts[part]} Loss Factors"
    return Table(f"classes.factors.{part}", title, "Year", [*map(Column, cells)], rows, notes)


def groups_table(classes: ClassTable) -> Table:
    owners = [*classes.pools, classes.overall] if len(classes.pools) > 1 else classes.pools
    asked: list[tuple[Line, Sequence[Key]]] = [(line, [part]) for part in classes.roster.parts for line in _OF_A_PART]
    asked += [(line, []) for line in _OF_A_POOL]
    rows = []
    for line, keys in asked:
        figures = [pool.get(line, *keys) for pool in classes.pools]
        cells: list[Cell] = [*figures]
        if len(owners) > 1:
            cells.append(None if keys else classes.overall.get(line))
        if any(figures):
            title = classes.roster.parts[str(keys[0])] if keys else ""
            rows.append(Row(capitalized(line.label("", *keys, title=title).removeprefix(": ")), cells))
    notes = ["The test correction is found by search. It is right while the corrected total over the target is 1."]
    columns = [Column(each.owner.name) for each in owners]
    return Table("classes.groups", "Balancing and Credibility by Group", "", columns, rows, notes)


def heading_of(column: FigureColumn) -> str:
    """Its figures' label, without the class."""
    return capitalized(column.line.label("", "", *column.more, **column.words).removeprefix("Class").strip())


def working_table(classes: ClassTable) -> Table:
    figures = list(classes.columns.values())
    columns = [Column("Group"), *(Column(heading_of(column)) for column in figures)]
    rows = LongRows(classes.codes, [classes.groups, *figures], range(len(classes.codes)))
    return Table(WORKING_TABLE, "Workings by Class", "Class", columns, rows)
