"""Which column of a loss run holds what: as the caller says, or else by its heading and its first cells."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import timedelta

from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs import headings
from ratemaking.formats.loss_runs.dates import date_within, read_date
from ratemaking.formats.loss_runs.fields import AMOUNT, AMOUNTS, FIELDS, IGNORE, ORIGINS, TIMES, is_amount, kind_of
from ratemaking.formats.loss_runs.options import ANSWERS, LossRunOptions
from ratemaking.formats.loss_runs.tables import Column, RunTable
from ratemaking.formats.reading.findings import Findings, Unanswered, listed
from ratemaking.formats.reading.numbers import quoted

_MOST_CODES = 50


@dataclass(eq=False)
class ColumnMap:
    table: RunTable
    fields: dict[Column, str] = field(default_factory=dict)
    # Those whose field the caller gave.
    told: set[Column] = field(default_factory=set)
    # Columns of amounts that share a field, so that none can be taken unasked.
    rivals: list[Column] = field(default_factory=list)
    basis: str = "accident_year"

    def all(self, name: str) -> list[Column]:
        return [column for column in self.table.columns if self.fields.get(column) == name]

    def one(self, name: str) -> Column | None:
        return next(iter(self.all(name)), None)

    @property
    def origin(self) -> Column | None:
        return self.one(ORIGINS[self.basis])

    @property
    def time(self) -> Column | None:
        """Payments are placed by their own dates, even in a run that names its valuation date on every row."""
        valued = self.one("valuation_date")
        if valued and (valued in self.told or len(set(valued.sample)) > 1):
            return valued
        return self.one("payment_date") or valued or self.one("age")

    @property
    def amounts(self) -> list[Column]:
        return [column for column in self.table.columns if is_amount(self.fields.get(column, ""))]

    @property
    def free(self) -> list[Column]:
        return [column for column in self.table.columns if column not in self.fields]

    @property
    def unused_amounts(self) -> list[Column]:
        unused = [column for column in self.table.columns if self.fields.get(column, IGNORE) == IGNORE]
        return [column for column in unused if _names_losses(column)]

    @property
    def is_wide(self) -> bool:
        """Whether each valuation has its own column."""
        return not self.time and len(self.amounts) > 1 and all(date_within(c.heading) for c in self.amounts)

    def put(self, column: Column | None, name: str) -> None:
        if column and column not in self.fields and not self.one(name):
            self.fields[column] = name

    def tell(self, column: Column, name: str) -> None:
        self.fields[column] = name
        self.told.add(column)


def guess_columns(table: RunTable, options: LossRunOptions) -> ColumnMap:
    found = ColumnMap(table)
    for wanted, name in options.columns.items():
        if name not in (*FIELDS, IGNORE):
            raise Refusal.at("columns", f"{quoted(name)} is not one of: {', '.join([*FIELDS, IGNORE])}.")
        if column := table.column(wanted):
            found.tell(column, name)
    _take_named_dates(found, options)
    found.put(max(_claim_columns(found.free), key=lambda c: headings.claim_rank(c.heading), default=None), "claim")
    _guess_dates(found)
    _guess_labels(found)
    _guess_amounts(found, options)
    return found


def map_columns(tables: list[RunTable], options: LossRunOptions, findings: Findings) -> list[ColumnMap]:
    """Raises `Unanswered` where a column that is needed is in doubt."""
    for wanted in options.columns:
        if not any(table.column(wanted) for table in tables):
            raise no_such_column("columns", wanted, tables[0])
    maps = [guess_columns(table, options) for table in tables]
    for found in maps:
        _offer_choices(found, findings)
    for found in maps:
        _check(found, options, findings)
    for found in maps[1:]:
        _check_alike(maps[0], found)
    if findings.questions:
        raise Unanswered
    findings.basis = maps[0].basis
    return maps


def no_such_column(option: str, wanted: str, table: RunTable) -> Refusal:
    known = listed((column.title for column in table.columns), 20)
    return Refusal.at(option, f"No single column is named {quoted(wanted)}. The columns are {known}.")


def measured_column(table: RunTable, measure: str | None) -> Column | None:
    """The column that a measure names. `paid` is a word of "Medical paid", but does not name that column."""
    column = table.column(measure) if measure else None
    if column is None or measure is None or not column.is_numeric:
        return None
    asked = headings.amount_name(measure)
    is_whole = headings.words_of(measure) == headings.words_of(column.heading)
    return column if is_whole or not (asked.kind or asked.benefit) else None


def holds_days(column: Column) -> bool:
    """Whether its dates fall on any day, as accidents and payments do, and not where periods start or end."""
    for text in column.sample:
        days = [period.first for period in read_date(text).values() if period.first == period.last]
        if days and all(day.day > 1 and (day + timedelta(days=1)).day > 1 for day in days):
            return True
    return False


def _named(found: ColumnMap, option: str, wanted: str) -> Column:
    column = found.table.column(wanted)
    if column is None:
        raise no_such_column(option, wanted, found.table)
    return column


def _take_named_dates(found: ColumnMap, options: LossRunOptions) -> None:
    found.basis = options.basis or ("policy_year" if found.one("policy_date") and not found.origin else found.basis)
    if options.year_column:
        column = _named(found, "year_column", options.year_column)
        is_policy = found.fields.get(column, headings.date_field(column.heading)) == "policy_date"
        found.basis = options.basis or ("policy_year" if is_policy else "accident_year")
        _replace(found, column, ORIGINS[found.basis], [ORIGINS[found.basis]])
    if options.age_column:
        column = _named(found, "age_column", options.age_column)
        if column is found.origin:
            raise Refusal.at("age_column", f"{column.title} cannot hold both the years and the valuation dates.")
        _replace(found, column, _time_field(column), TIMES)
    if not found.one("accident_date") and not options.basis and not options.year_column:
        named = {headings.date_field(column.heading) for column in found.free if column.is_dated and column.sample}
        if "accident_date" in named:
            found.basis = "accident_year"
        elif "policy_date" in named:
            found.basis = "policy_year"


def _replace(found: ColumnMap, column: Column, name: str, replaced: Iterable[str]) -> None:
    for other in [other for each in replaced for other in found.all(each)]:
        found.fields[other] = IGNORE
    found.tell(column, name)


def _time_field(column: Column) -> str:
    if 2 * len(column.periods) < len(column.sample):
        return "age"
    named = headings.date_field(column.heading)
    if named in TIMES:
        return named
    return "payment_date" if holds_days(column) else "valuation_date"


def _claim_columns(columns: list[Column]) -> list[Column]:
    named = [column for column in columns if headings.claim_rank(column.heading) and column.sample]
    # A bare "ID" that never repeats numbers the rows.
    return [c for c in named if headings.claim_rank(c.heading) > 1 or len(set(c.sample)) < len(c.sample)]


def _guess_dates(found: ColumnMap) -> None:
    dated = [column for column in found.free if column.is_dated]
    has_time = found.time in found.told
    # The column with the finest dates first: an accident date before the accident year beside it.
    for column in sorted(dated, key=lambda column: -len(set(column.periods))):
        name = headings.date_field(column.heading)
        if name and not (has_time and name in TIMES) and (column.sample or name == "closed_date"):
            found.put(column, name)
    if found.time:
        return
    reported = found.one("report_date")
    spare = [c for c in found.free if c in dated and c.sample and not headings.date_field(c.heading)]
    spare = [c for c in spare if c.heading and headings.words_of(c.heading) <= _NEUTRAL]
    if found.origin and len(spare) == 1:
        found.put(spare[0], _time_field(spare[0]))
    elif reported and reported not in found.told and not holds_days(reported) and _repeats(found.one("claim")):
        found.fields[reported] = "valuation_date"
    else:
        found.put(next((c for c in found.free if c.says(headings.AGE) and c.is_numeric), None), "age")


_NEUTRAL = headings.DATE | headings.YEAR | {"calendar", "end", "ending", "entry", "activity"}


def _repeats(column: Column | None) -> bool:
    return column is not None and len(set(column.sample)) < len(column.sample)


def _guess_labels(found: ColumnMap) -> None:
    for column in found.free:
        codes = set(column.sample)
        if not codes or column.is_dated:
            continue
        is_few = len(codes) <= _MOST_CODES
        is_status = any(map(headings.status_of, codes)) or headings.words_of(column.heading) <= _PLAIN_STATUS
        if column.says(headings.STATUS) and is_few and is_status and not column.says(_OTHER_STATUS):
            if not column.says(_PLACE) or all(map(headings.status_of, codes)):
                found.put(column, "status")
        elif column.says(headings.CLASS) and not column.says(_DESCRIPTION):
            found.put(column, "class")
        elif column.says(headings.TYPE) and not column.says(_OF_THE_CLAIM) and is_few:
            names = [headings.amount_name(code) for code in codes if "only" not in code.lower()]
            if len(names) == len(codes) and any(name.benefit or name.kind for name in names):
                found.fields[column] = "type"


_PLAIN_STATUS = frozenset({"claim", "clm", "status", "code"})
_OTHER_STATUS = frozenset({"marital", "employment", "work", "litigation", "payment", "check", "policy"})
_PLACE = frozenset({"state"})
_DESCRIPTION = frozenset({"description", "desc", "name"})
_OF_THE_CLAIM = frozenset({"claim", "clm", "injury", "method"})


def _names_losses(column: Column) -> bool:
    if not column.is_numeric or column.is_dated or column.says(headings.NOT_LOSS):
        return False
    name = headings.amount_name(column.heading)
    return bool(name.kind or name.benefit or column.says(headings.AMOUNT))


def _amount_field(column: Column) -> str:
    name = headings.amount_name(column.heading)
    if name.kind is None and name.benefit is None:
        return AMOUNT
    return f"{name.benefit or 'total'}_{name.kind or 'paid'}"


def _guess_amounts(found: ColumnMap, options: LossRunOptions) -> None:
    measured = measured_column(found.table, options.measure)
    if measured and measured in found.free:
        found.tell(measured, _amount_field(measured))
        if found.fields[measured] == AMOUNT:
            return
    numeric = [c for c in found.free if c.is_numeric and c.sample and not c.is_dated]
    dated = [column for column in numeric if date_within(column.heading)]
    if not found.time and len({str(date_within(column.heading)) for column in dated}) > 1:
        for column in dated:
            found.fields[column] = _amount_field(column)
        return
    by_field: dict[str, list[Column]] = {}
    for column in filter(_names_losses, found.free):
        by_field.setdefault(_amount_field(column), []).append(column)
    taken = {found.fields[column] for column in found.amounts}
    for name, columns in by_field.items():
        others = (by_field.keys() | taken) - {name}
        if name not in taken and not _is_remainder(name, columns, others):
            _take_best(found, name, columns)
    if measured:
        # The triangle that was asked for does not need them.
        found.rivals.clear()
    spare = [column for column in numeric if not column.says(headings.NOT_LOSS)]
    if not found.amounts and not found.rivals and len(spare) == 1:
        found.put(spare[0], AMOUNT)


def _is_remainder(name: str, columns: list[Column], others: set[str]) -> bool:
    """ "Other paid" beside "Medical paid" is no total, and "Weekly amount" beside "Paid" is no loss."""
    if name == AMOUNT:
        return any(kind_of(other) in ("paid", "incurred") and other.startswith("total") for other in others) or (
            bool(others) and not any(headings.amount_name(column.heading).plain for column in columns)
        )
    if any(headings.amount_name(column.heading).plain for column in columns):
        return False
    return name.startswith("total") and any(kind_of(other) == kind_of(name) for other in others)


def _take_best(found: ColumnMap, name: str, columns: list[Column]) -> None:
    best = [column for column in columns if headings.amount_name(column.heading).plain] or columns
    # Of "Paid this period" and "Paid to date", payments take the first and snapshots the second.
    unwanted = headings.STANDING if found.time is found.one("payment_date") else headings.MOVEMENT
    best = [column for column in best if not column.says(unwanted)] or best
    if len(best) == 1 or all(column.says(headings.COMPONENTS) for column in best):
        found.fields.update(dict.fromkeys(best, name))
    else:
        found.rivals += best


def _among(column: Column) -> dict[str, str]:
    return {f"{column.reference}={name}": label for name, label in ({IGNORE: "Not used"} | FIELDS).items()}


def _offer_choices(found: ColumnMap, findings: Findings) -> None:
    for column in found.table.columns:
        if column.heading or column.sample:
            value = f"{column.reference}={found.fields.get(column, IGNORE)}"
            findings.chose("columns", column.heading or column.title, value, _among(column), column.reference)
    findings.chose("basis", "Years", found.basis, ANSWERS["basis"])


def _check(found: ColumnMap, options: LossRunOptions, findings: Findings) -> None:
    table = found.table
    for name in FIELDS.keys() - AMOUNTS.keys() - {AMOUNT, "type"}:
        if len(found.all(name)) > 1:
            both = listed(column.title for column in found.all(name))
            raise Refusal.at("columns", f"{both} cannot both be the {FIELDS[name].lower()}.")
    dated = {c.reference: c.heading or c.title for c in table.columns if c.periods and (c.is_dated or not c.heading)}
    if found.origin is None:
        dated.pop(found.time.reference if found.time else "", None)
        sought = FIELDS[ORIGINS[found.basis]].lower()
        if not dated or (options.basis and any(found.one(name) for name in ORIGINS.values())):
            raise Refusal.at(table.name, f"No column was found to hold each claim's {sought}.")
        findings.ask("year_column", "Years from", f"Which column holds each claim's {sought}?", dated)
        return
    spare = {c.reference: dated[c.reference] for c in found.free if c.reference in dated}
    spare = {key: name for key, name in spare.items() if not headings.says(name, headings.OTHER_DATE)}
    is_one_valuation = options.valuation_date or options.valuations or table.name
    is_dated = found.time or found.is_wide or is_one_valuation
    if not is_dated and spare and _repeats(found.one("claim") or found.origin):
        findings.ask("age_column", "Dates from", "Which column holds the valuation or payment dates?", spare)
    for column in found.rivals:
        question = f"{listed(c.title for c in found.rivals)} may overlap. What does {column.title} hold?"
        kind = kind_of(_amount_field(column)) or "paid"
        likely = {key: name for key, name in _among(column).items() if key.endswith((IGNORE, kind))}
        findings.ask("columns", column.heading, question, likely, column.reference)
    if not found.amounts and not found.rivals:
        numeric = {c.reference: c.heading or c.title for c in found.free if c.is_numeric and c.sample}
        if not numeric:
            raise Refusal.at(table.name, "No column was found to hold amounts of loss.")
        findings.ask("measure", "Amounts from", "Which column holds the amounts?", numeric)


def _check_alike(first: ColumnMap, other: ColumnMap) -> None:
    """A file that lacked a column would pass for one whose claims had fallen to zero."""

    def needed(found: ColumnMap) -> set[str]:
        return {name for name in found.fields.values() if is_amount(name) or name in ("claim", ORIGINS[found.basis])}

    for has, lacks in ((first, other), (other, first)):
        if missing := needed(has) - needed(lacks):
            names = listed(sorted(FIELDS[name].lower() for name in missing))
            raise Refusal.at(lacks.table.name, f"It has no column for the {names}, which {has.table.name} has.")
