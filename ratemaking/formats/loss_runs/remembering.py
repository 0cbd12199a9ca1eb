"""The mapping that a filing keeps, so that next year's run is read as this year's was."""

from dataclasses import replace
from typing import Any, Literal

from pydantic import BaseModel, ValidationError

from ratemaking.document.loss_run import RunMapping
from ratemaking.document.paths import get_path
from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs.fields import AMOUNT, IGNORE, ORIGINS, is_amount
from ratemaking.formats.loss_runs.mapping import ColumnMap, guess_columns
from ratemaking.formats.loss_runs.options import LossRunOptions
from ratemaking.formats.loss_runs.tables import RunTable
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.formats.reading.numbers import quoted

_ANSWERS = ("amounts", "reserves", "recoveries", "missing_claims", "date_order", "decimal", "scale")
# A file that holds one valuation needs no column for its date.
_OPTIONAL = (IGNORE, "valuation_date")


class Kept(BaseModel):
    """What a filing has to say about how its next run is read."""

    mapping: RunMapping = RunMapping()
    basis: Literal["accident_year", "policy_year"] | None = None

    @classmethod
    def of(cls, document: dict[str, Any]) -> "Kept":
        if not document:
            return cls()
        try:
            mapping = get_path(document, "data.loss_run.mapping") or RunMapping()
            return cls(mapping=mapping, basis=get_path(document, "data.basis") or "policy_year")
        except ValidationError:
            raise Refusal.at("data.loss_run", "The filing's basis, or its mapping of a loss run, is damaged.") from None


def as_kept(options: LossRunOptions, kept: Kept, tables: list[RunTable], findings: Findings) -> LossRunOptions:
    """What is kept fills what the options leave open, as far as the run has the columns for it."""
    options = _with_mapping(options, kept.mapping, tables, findings)
    if kept.basis is None or options.basis or options.year_column:
        return options
    has_basis = all(guess_columns(table, options).one(ORIGINS[kept.basis]) for table in tables)
    return replace(options, basis=kept.basis) if has_basis else options


def mapping_of(maps: list[ColumnMap], options: LossRunOptions) -> dict[str, Any]:
    """What each column held, and the answers that were given. What the file itself showed is found anew."""
    columns = {}
    for found in maps[-1:]:
        for column, name in found.fields.items():
            if not (found.is_wide and column in found.amounts) and (name != AMOUNT or column in found.told):
                columns[column.reference] = name
    mapping: dict[str, Any] = {
        "columns": [{"heading": heading, "holds": name} for heading, name in columns.items()],
        "codes": [{"code": code, "means": meaning} for code, meaning in options.codes.items() if meaning],
        "where": [{"heading": heading, "value": value} for heading, value in options.where.items()],
        **{name: getattr(options, name) for name in _ANSWERS},
    }
    return {key: value for key, value in mapping.items() if value}


def _with_mapping(
    options: LossRunOptions, mapping: RunMapping, tables: list[RunTable], findings: Findings
) -> LossRunOptions:
    references = [{column.reference for column in table.columns} for table in tables]
    columns = {each.heading: each.holds for each in mapping.columns}
    present = {heading: name for heading, name in columns.items() if all(heading in each for each in references)}
    lacking = [heading for heading, name in columns.items() if heading not in present and name not in _OPTIONAL]
    where = {each.heading: each.value for each in mapping.where if each.value != "*"}
    filters = {heading: value for heading, value in where.items() if all(table.column(heading) for table in tables)}
    if dropped := [f"{quoted(heading)} {quoted(where[heading])}" for heading in where.keys() - filters.keys()]:
        findings.warn(f"The last run was cut to the rows with {listed(dropped)}. This one has no such column.")
    if not columns:
        return options
    if lacking:
        findings.warn(
            f"This run has no column {listed(map(quoted, lacking))}, which the last one had, so its columns were "
            "matched anew. Check them."
        )
        return replace(options, where=filters | dict(options.where))
    findings.note("The columns were read as those of the last run.")
    moved = set(options.columns.values()) - {IGNORE}
    present = {heading: name for heading, name in present.items() if name not in moved or is_amount(name)}
    answers: dict[str, Any] = {name: getattr(options, name) or getattr(mapping, name) for name in _ANSWERS}
    return replace(
        options,
        columns=present | dict(options.columns),
        codes={each.code: each.means for each in mapping.codes} | dict(options.codes),
        where=filters | dict(options.where),
        **answers,
    )
