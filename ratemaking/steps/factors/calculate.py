"""Named factors by year: from yearly changes, from levels, or as typed. Werner and Modlin, Appendix D."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ratemaking.document.factors import NamedFactor
from ratemaking.errors import Problem, Refusal, refuse
from ratemaking.figures.expression import ONE, Expression, Figure, product
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Key, Line, Owner
from ratemaking.steps.context import Context
from ratemaking.wording import agreeing, joined, listed

# The row of the rating period, which comes after every year.
PROJECTED = 9999
STEEP = 0.5
USUAL_FACTORS = (0.2, 5)

_ENTERED = "{name}, {what}, {when}"
ENTERED = {
    "changes": Line("factors", "change.{column}.{when}", _ENTERED, "change"),
    "factors": Line("factors", "factor.{column}.{when}", _ENTERED),
    "levels": Line("factors", "level.{column}.{when}", _ENTERED),
    "share": Line("factors", "share.{column}.{when}", _ENTERED, "percent"),
}
BLENDED = Line("factors", "blended.{column}.{when}", "{name}, blended change, {when}", "change", rounded=False)
COMBINED = Line("factors", "combined.{when}", "{name}, combined change, {when}", "change", rounded=False)
FROM_CHANGES = Line("factors", "from_changes.{year}", "{name} factor for {what}, {year}")
# Carried in full, as the ratio of two printed figures.
TO_LEVEL = Line("factors", "to_level.{column}.{year}", "{name} factor for {what}, {year}", rounded=False)

_LIMITS: dict[str, tuple[Callable[[float], bool], str]] = {
    "changes": (lambda value: value > -1, "a change must be above -100%"),
    "factors": (lambda value: value > 0, "a factor must be above zero"),
    "levels": (lambda value: value > 0, "a level must be above zero"),
    "share": (lambda value: 0 <= value <= 1, "a share is from 0% to 100%"),
}


class Named(NamedTuple):
    """A column of figures, by year."""

    heading: str
    by_year: dict[int, Figure]


class _Entered(NamedTuple):
    number: int
    path: str
    name: str
    form: str
    cells: dict[int, Figure]


@dataclass(slots=True)
class Factors:
    """`columns` are all that its exhibit shows. Those that are `applied` multiply the amounts."""

    figures: Ledger
    columns: list[Named] = field(default_factory=list)
    applied: list[Named] = field(default_factory=list)
    reaches_rating_period: bool = False

    def apply(self, heading: str, by_year: dict[int, Figure]) -> None:
        self.columns.append(Named(heading, by_year))
        self.applied.append(self.columns[-1])


def factors_owner(of: Owner) -> Owner:
    return of._replace(id=f"{of.id}.factors")


def times(amount: Expression, columns: Sequence[Named], year: int) -> Expression:
    for column in columns:
        amount *= column.by_year[year]
    return amount


def named_factors(
    context: Context, of: Owner, given: Sequence[NamedFactor], path: str, years: Sequence[int]
) -> Factors | None:
    """For each of `years`. A column with nothing in it yet is passed over."""
    if not years or not any(each.values or each.projected is not None for each in given):
        return None
    factors = Factors(context.ledger(factors_owner(of)))
    entered = [
        _enter(factors.figures, each, index + 1, f"{path}.{index}")
        for index, each in enumerate(given)
        if each.values or each.projected is not None
    ]
    of_changes = [column for column in entered if column.form in ("changes", "share")]
    rows = _rows_of_changes(of_changes, years)
    refuse(
        problem for column in entered for problem in _faults(of, column, rows if column in of_changes else list(years))
    )
    if of_changes:
        _from_changes(context, factors, of_changes, rows, years)
    for column in entered:
        if column.form == "factors":
            factors.apply(column.name, column.cells)
        elif column.form == "levels":
            factors.columns.append(Named(column.name, column.cells))
            wanted = column.cells[max(column.cells)]
            ratios = {year: wanted / column.cells[year] for year in years}
            by_year = factors.figures.put_each(TO_LEVEL, ratios, column.number, what=column.name)
            factors.apply(f"Factor for {column.name}", by_year)
    return factors


def _when(row: int) -> Key:
    return "projected" if row == PROJECTED else row


def _enter(figures: Ledger, given: NamedFactor, number: int, path: str) -> _Entered:
    places = {year: (value, f"{path}.values.{year}") for year, value in sorted(given.values.items())}
    if given.projected is not None:
        places[PROJECTED] = (given.projected, f"{path}.projected")
    line = ENTERED[given.form]
    cells = {
        row: figures.given(line, value, at, number, _when(row), what=given.name) for row, (value, at) in places.items()
    }
    for cell in cells.values():
        if given.form == "changes" and abs(cell.value) > STEEP:
            figures.sheet.warn(
                cell.path, f"{cell.label} is {cell.text}. If it is a factor or a level, enter it as one."
            )
        if given.form == "factors" and cell.value > 0 and not USUAL_FACTORS[0] < cell.value < USUAL_FACTORS[1]:
            figures.sheet.warn(
                cell.path, f"{cell.label} is {cell.text}. If it is a change or a level, enter it as one."
            )
    return _Entered(number, path, given.name, given.form, cells)


def _rows_of_changes(columns: Sequence[_Entered], years: Sequence[int]) -> list[int]:
    """The first year's own change reaches no year."""
    known = {row for column in columns for row in column.cells}
    last = max({*years, *known} - {PROJECTED})
    return [*range(min(years) + 1, last + 1), *(known & {PROJECTED})]


def _faults(of: Owner, column: _Entered, needed: Sequence[int]) -> Iterator[Problem]:
    named = f"{of.name}, {column.name}:"
    remedy = " Type 0 for no change." if column.form == "changes" else ""
    lacking = [row for row in needed if row not in column.cells and row != PROJECTED]
    if lacking:
        said = f"{listed(lacking)} {agreeing(lacking, 'has', 'have')} no value.{remedy}"
        yield Problem(f"{column.path}.values.{lacking[0]}", f"{named} {said}")
    if PROJECTED in needed and PROJECTED not in column.cells:
        yield Problem(f"{column.path}.projected", f"{named} the projected period has no value.{remedy}")
    if column.form == "factors" and PROJECTED in column.cells:
        said = "each year has its own factor, so a projected one has no use. Clear it, or enter these as levels."
        yield Problem(f"{column.path}.projected", f"{named} {said}")
    is_possible, rule = _LIMITS[column.form]
    for cell in column.cells.values():
        if not is_possible(cell.value):
            yield Problem(cell.path, f"{cell.label} is {cell.text}, but {rule}.")


def _from_changes(
    context: Context, factors: Factors, columns: Sequence[_Entered], rows: Sequence[int], years: Sequence[int]
) -> None:
    """A year's changes compound. Its factor is the next year's factor × (1 + the next year's change)."""
    figures = factors.figures
    parts = _blended(context, factors, columns, rows)
    changes = parts[0]
    if len(parts) > 1:
        changes = {}
        for row in rows:
            together = product([ONE + part[row] for part in parts]) - ONE
            changes[row] = context.as_factor(figures.put(COMBINED, together, _when(row)))
        factors.columns.append(Named("Combined Change", changes))
    names = [column.name for column in columns if column.form == "changes"]
    by_year: dict[int, Figure] = {}
    formula: Expression = ONE + changes[PROJECTED] if PROJECTED in rows else ONE
    for year in range(max({*years, *rows} - {PROJECTED}), min(years) - 1, -1):
        by_year[year] = context.as_factor(figures.put(FROM_CHANGES, formula, year, what=joined(names)))
        if year in rows:
            formula = by_year[year] * (ONE + changes[year])
    factors.apply(f"Factor for {names[0]}" if len(names) == 1 else "Factor for the Changes", by_year)
    factors.reaches_rating_period = PROJECTED in rows


def _blended(
    context: Context, factors: Factors, columns: Sequence[_Entered], rows: Sequence[int]
) -> list[dict[int, Figure]]:
    """The columns of changes. A share makes one of the two before it: share × first + (1 − share) × second."""
    parts: list[dict[int, Figure]] = []
    for place, column in enumerate(columns):
        factors.columns.append(Named(column.name, column.cells))
        if column.form == "changes":
            parts.append(column.cells)
            continue
        if [earlier.form for earlier in columns[:place][-2:]] != ["changes", "changes"]:
            said = "a share blends the two columns of yearly changes before it, and there are not two."
            raise Refusal.at(f"{column.path}.form", f"{factors.figures.owner.name}, {column.name}: {said}")
        second = parts.pop()
        first = parts.pop()
        share = column.cells
        parts.append({})
        for row in rows:
            blend = share[row] * first[row] + (ONE - share[row]) * second[row]
            parts[-1][row] = context.as_factor(factors.figures.put(BLENDED, blend, column.number, _when(row)))
        factors.columns.append(Named("Blended Change", parts[-1]))
    return parts
