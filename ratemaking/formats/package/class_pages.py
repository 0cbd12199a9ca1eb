"""The classes on paper. Their workings are too wide for a page, so each class's row is printed as its derivation."""

from dataclasses import replace

from ratemaking.figures.layout import Exhibit, Section, Table
from ratemaking.steps.classes.derivation import derivation
from ratemaking.steps.classes.table import ClassTable
from ratemaking.steps.classes.working_tables import WORKING_TABLE

CLASS_PAGES = "class-pages"
TITLE = "Class pages"


def class_pages(classes: ClassTable) -> Exhibit:
    pages = (derivation(classes, classes.codes[row]) for row in classes.by_code)
    sections = [Section(page.title, [*map(_with_formulas_beneath, page.tables)]) for page in pages]
    return Exhibit(CLASS_PAGES, TITLE, sections)


def _with_formulas_beneath(table: Table) -> Table:
    """So that it is narrow, and two classes fit on a page."""
    formulas = "; ".join(f"({row.line}) = {row.formula}" for row in table.rows if row.formula)
    rows = [replace(row, formula="") for row in table.rows]
    return replace(table, rows=rows, notes=[*table.notes, f"{formulas}."] if formulas else table.notes)


def without_working_table(exhibit: Exhibit) -> Exhibit:
    sections = [each for each in exhibit.sections if all(table.id != WORKING_TABLE for table in each.tables)]
    return replace(exhibit, sections=sections)
