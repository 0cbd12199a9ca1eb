"""An experience table from a spreadsheet, a text file or a pasted column."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import median

from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits, vocabulary
from ratemaking.formats.reading.amounts import Spot, choose_scale, read_amounts, times, total
from ratemaking.formats.reading.control import Ledger
from ratemaking.formats.reading.fields import ADDITIVE, CARRIED, FIELDS, LOSS_RATIO, field_of
from ratemaking.formats.reading.filters import filtered, filtered_if_possible
from ratemaking.formats.reading.findings import Choice, Findings, Unanswered, listed
from ratemaking.formats.reading.groups import group_rows
from ratemaking.formats.reading.long_layout import age_columns, names_ages, origin_columns, row_ages
from ratemaking.formats.reading.mapping import guess_field, map_columns
from ratemaking.formats.reading.melting import melted
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.options import ExperienceOptions
from ratemaking.formats.reading.orientation import ORIENTATIONS
from ratemaking.formats.reading.origins import Origins, part_years, report_part_years, whole_years
from ratemaking.formats.reading.sheets import shown
from ratemaking.formats.reading.source import Fit, find_source
from ratemaking.formats.reading.subperiods import with_subperiods
from ratemaking.formats.reading.tables import Column, Table, spelling
from ratemaking.formats.reading.yearly import Place, added_up, averaged, pick, year_rows
from ratemaking.formats.reading.years import check_years, choose_year_column, first_year, row_origins, unlabelled_rows

_SOUGHT = "experience table. One needs a row for each year, under headings such as Year and Premium."
_RATIOS = {"fraction": "Fractions: 0.65", "percent": "Percentages: 65"}
# A loss ratio above this is likelier a percentage that lost its sign.
_HIGH_RATIO = 5


@dataclass(slots=True)
class ExperienceReading:
    findings: Findings = field(default_factory=Findings)
    # Rows of a document's `data.years`. None while a question is open.
    years: list[dict[str, float]] | None = None
    # Typed loss ratios by coverage id and year.
    loss_ratios: dict[str, dict[str, float]] = field(default_factory=dict)
    # For a document's `data.year_start_month`. None where neither the file nor the options say.
    year_start_month: int | None = None
    # For each column that matched no field, the choice that takes it in. These are among `findings.choices`.
    unmatched: list[Choice] = field(default_factory=list)


def read_experience(content: bytes, options: ExperienceOptions | None = None) -> ExperienceReading:
    """What the file holds, or the questions that must be answered first. Raises `Refusal` if neither."""
    reading = ExperienceReading()
    with reading.findings.gathering():
        _read(content, options or ExperienceOptions(), reading)
    return reading


def _read(content: bytes, options: ExperienceOptions, reading: ExperienceReading) -> None:
    findings = reading.findings
    source = find_source(content, options, findings, lambda each: _fit(each, options), _SOUGHT)
    source = replace(source, table=melted(source.table))
    table = filtered(source.table, options, findings)
    orientation = options.orientation or _orientation(table)
    findings.chose("orientation", "Orientation", orientation, ORIENTATIONS)
    table = with_subperiods(_oriented(table, orientation), needs_ages=False)
    year_column = choose_year_column(table, _year_columns(table), options, findings)
    age_column = _age_column(table, year_column)
    used = [column for column in (year_column, age_column) if column]
    fields, reading.unmatched = map_columns(table, used, options, findings, by_age=age_column is not None)
    if year_column:
        origins = row_origins(
            table, year_column, list(fields), age_column.labels if age_column else [], options, findings
        )
    else:
        origins = _unlabelled_years(table, options, findings)
    if origins.are_claims:
        raise Refusal.at("", "This is a list of claims. An experience table has a row for each year or part of one.")
    if findings.is_open("columns"):
        raise Unanswered
    ages = row_ages(table, age_column, origins.years, list(fields), findings) if age_column else None
    keys: Mapping[int, Hashable] = {row: (origins.of[row], age) for row, age in ages.items()} if ages else origins.of
    can_add = all(name in ADDITIVE for name in fields.values())
    groups = group_rows(table, keys, [*used, *fields], options, findings, can_add=can_add)
    ratios = [column for column, name in fields.items() if name not in ADDITIVE]
    written = read_amounts(table, ((row, c) for row in groups for c in fields), options, findings, ratios)
    amounts = dict(written)
    for column, name in fields.items():
        if name.startswith(LOSS_RATIO):
            amounts |= _as_fractions(table, column, written, options, findings)
    money = [column.heading for column, name in fields.items() if name in CARRIED]
    scale = choose_scale(" ".join([*table.titles, *money]), options, findings) if money else 1
    if findings.questions:
        raise Unanswered

    places = {row: Place(origins.of[row], group, ages[row].order if ages else 0) for row, group in groups.items()}
    ledger = Ledger(source, findings)
    ledger.open(table, used, list(fields), keys, groups)
    figures, taken = _figures(fields, places, amounts, written, findings, ledger)
    for name in set(CARRIED) & set(figures):
        figures[name] = {year: times(amount, scale) for year, amount in figures[name].items()}
    _check_figures(figures, fields, findings)
    ledger.close(total(taken.values()), taken)
    reading.loss_ratios = {
        name.removeprefix(LOSS_RATIO): {str(year): ratio for year, ratio in by_year.items()}
        for name, by_year in figures.items()
        if name.startswith(LOSS_RATIO) and by_year
    }
    reading.year_start_month = origins.start
    reading.years = year_rows(figures)


def _figures(
    fields: dict[Column, str],
    places: dict[int, Place],
    amounts: dict[Spot, float],
    written: dict[Spot, float],
    findings: Findings,
    ledger: Ledger,
) -> tuple[dict[str, dict[int, float]], dict[str, float]]:
    """Each field's figure by year, and the sum of the cells of each column that went into those."""
    short = part_years((place.period, place.group) for place in places.values())
    report_part_years(short, [place.period.year for place in places.values()], findings)
    premium = next((column for column, name in fields.items() if name == "premium"), None)
    figures = {}
    taken = {}
    for column, name in fields.items():
        picked = pick(column, places, short, amounts, findings)
        if name in ADDITIVE:
            figures[name] = added_up(column, picked, amounts)
        else:
            weights = premium if name == "on_level_factor" else None
            figures[name] = averaged(column, weights, picked, amounts, findings)
        taken[column.name] = total(written[row, column] for year in figures[name] for row in picked.rows[year])
        for row, reason in picked.left_out.items():
            ledger.leave_out(reason, [written[row, column]])
        unused = [row for year, rows in picked.rows.items() if year not in figures[name] for row in rows]
        ledger.leave_out("Ratios of parts of years", (written[row, column] for row in unused))
    return figures, taken


def _fit(table: Table, options: ExperienceOptions) -> Fit:
    table = filtered_if_possible(melted(table), options)
    table = _oriented(table, options.orientation or _orientation(table))
    years = _year_columns(table)
    numeric = [column for column in table.columns if column.is_numeric and column not in years[:1]]
    if years and any(guess_field(column, options.coverages) for column in numeric):
        return Fit.GOOD
    return Fit.POSSIBLE if any(not column.label for column in numeric) else Fit.NONE


def _year_columns(table: Table) -> list[Column]:
    """A lone column is never the years, and nor is one whose heading names a figure."""
    likely = origin_columns(table) if len(table.columns) > 1 else []
    return [column for column in likely if not column.label and not field_of(column.heading)]


def _orientation(table: Table) -> str:
    if table.axis and len(table.rows) <= limits.COLUMNS:
        names = _names(table)
        if names and any(field_of(shown(cell)) for cell in names.sample):
            return "rows" if any(column.labels[0].is_year for column in _year_columns(table)) else "columns"
        return "columns" if not _year_columns(table) and not table.columns[0].labels else "rows"
    is_lone_row = len(table.rows) == 1 and table.header is None and not _year_columns(table)
    return "columns" if is_lone_row and len(table.columns) > 1 else "rows"


def _names(table: Table) -> Column | None:
    """The column that names the figures, if the years run across."""
    texts = [column for column in table.columns if column.sample and not column.is_numeric and not column.label]
    return next((column for column in texts if not column.is_filter), None)


def _oriented(table: Table, orientation: str) -> Table:
    return table if orientation == "rows" else table.turn(_names(table))


def _age_column(table: Table, year_column: Column | None) -> Column | None:
    """The ages of a triangle's file, which repeats each year's premium on its rows."""
    likely = [] if table.axis else age_columns(table, year_column)
    named = [column for column in likely if names_ages(column)]
    # Months 1 to 12 are parts of the year, and the last of them is not its total.
    is_of_months = [column for column in named if not column.says(vocabulary.AGE - vocabulary.MONTHS)]
    parts = [column for column in is_of_months if max(each.value for each in column.labels) <= 12]
    return next((column for column in named if column not in parts), None)


def _unlabelled_years(table: Table, options: ExperienceOptions, findings: Findings) -> Origins:
    rows = unlabelled_rows(table, findings)
    first = first_year(f"The {len(rows)} rows have no years, and are read oldest first.", options, findings)
    # An empty cell in a pasted column is a year without a figure; double spacing is not.
    lines = [table.rows[row] for row in rows]
    spacing = 2 if len(lines) > 2 and {later - earlier for earlier, later in pairwise(lines)} == {2} else 1
    if table.picked:
        lines = rows
        spacing = 1
    years = {row: first + (line - lines[0]) // spacing for row, line in zip(rows, lines, strict=True)}
    return whole_years(years, options, findings)


def _as_fractions(
    table: Table, column: Column, amounts: dict[Spot, float], options: ExperienceOptions, findings: Findings
) -> dict[Spot, float]:
    spots = [spot for spot in amounts if spot[1] is column]
    bare = [spot for spot in spots if not ((found := spelling(column.cells[spot[0]])) and found.percent)]
    high = [spot for spot in bare if amounts[spot] > _HIGH_RATIO]
    if not high and (not options.ratios or not bare):
        return {}
    says_percent = "%" in column.heading or column.says(frozenset({"percent", "pct"}))
    ratios = options.ratios or ("percent" if says_percent and len(high) > len(bare) / 2 else None)
    if ratios is None:
        row = high[0][0]
        question = (
            f"{quoted(shown(column.cells[row]))} ({table.place(row, column)}) is high for a loss ratio. How "
            "are those without a percent sign written?"
        )
        findings.ask("ratios", "Loss ratios are", question, _RATIOS)
        return {}
    findings.chose("ratios", "Loss ratios are", ratios, _RATIOS)
    if ratios == "fraction":
        return {}
    if median(amounts[spot] for spot in bare) < 2:
        findings.warn(f"{column.title} was read as percentages, though its values look like fractions.")
    else:
        findings.note(f"{column.title} was read as percentages.")
    return {spot: times(amounts[spot], 0.01) for spot in bare}


def _check_figures(figures: dict[str, dict[int, float]], fields: dict[Column, str], findings: Findings) -> None:
    years = sorted({year for by_year in figures.values() for year in by_year})
    if not years:
        raise Refusal.at("", "The table has no figures.")
    check_years(years, findings)
    for column, name in fields.items():
        by_year = figures[name]
        blank = [year for year in years if year not in by_year]
        if blank:
            findings.note(f"{column.title} is blank for {listed(blank)}.")
        odd = [year for year, figure in by_year.items() if figure < 0 or (figure == 0 and name in FIELDS)]
        if odd:
            findings.warn(f"{column.title} is not above zero for {listed(odd)}.")
        if name == "on_level_factor" and any(not 0.1 < figure < 10 for figure in by_year.values()):
            findings.warn(f"{column.title} does not look like factors, which lie near 1.")
