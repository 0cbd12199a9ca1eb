"""What a caller may tell the reader of loss runs, beside what any triangle takes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, Literal

from ratemaking.document.loss_run import DateOrder
from ratemaking.errors import Refusal
from ratemaking.formats.reading import options as shared
from ratemaking.formats.reading.numbers import parse_number, quoted
from ratemaking.formats.reading.options import TriangleOptions

Form = Iterable[tuple[str, Sequence[str]]]

LARGEST_LIMIT = 1e14
# The answers to each choice, with their words.
ANSWERS = {
    "basis": {"accident_year": "Accident year", "policy_year": "Policy year"},
    "date_order": {"month_first": "Month first", "day_first": "Day first", "year_first": "Year first"},
    "reserves": {"balances": "Balances", "changes": "Changes"},
    "recoveries": {"subtract": "Subtract them", "ignore": "Leave them out"},
    "missing_claims": {"carry": "Keep their last amounts", "zero": "Fall to zero"},
}
HELP = {
    "limit": "Cap each claim of a loss run at this amount.",
    "basis": "Whether a loss run's claims are grouped by accident year or by policy year.",
    "valuation_date": "The date of a loss run's latest diagonal, such as 2024-12-31.",
    "valuations": "FILE=DATE gives the valuation date of one of several files or sheets.",
    "date_order": "How a loss run writes a date such as 3/4/24.",
    "codes": "CODE=MEANING for a claim status (open, closed) or a type of row (such as medical_paid, or ignore).",
    "reserves": "Whether a loss run's case reserves and incurred amounts are balances or changes.",
    "recoveries": "Whether a column of recoveries is taken off the losses.",
    "missing_claims": "What becomes of a claim that a later snapshot lacks.",
}
PAIRS = ("valuations", "codes")
# These find a triangle on a sheet, and mean nothing in a list of claims.
NOT_FOR_RUNS = ("table", "cells", "orientation", "first_report")


@dataclass(frozen=True, kw_only=True)
class LossRunOptions(TriangleOptions):
    limit: float | None = None
    basis: Literal["accident_year", "policy_year"] | None = None
    valuation_date: str | None = None
    valuations: Mapping[str, str] = field(default_factory=dict)
    date_order: DateOrder | None = None
    codes: Mapping[str, str] = field(default_factory=dict)
    reserves: Literal["balances", "changes"] | None = None
    recoveries: Literal["subtract", "ignore"] | None = None
    missing_claims: Literal["carry", "zero"] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        for name, answers in ANSWERS.items():
            if getattr(self, name) not in (None, *answers):
                raise Refusal.at(name, f"Choose one of: {', '.join(answers)}.")
        if self.limit is not None and not self.limit > 0:
            raise Refusal.at("limit", "The limit for each claim must be above zero.")
        if self.limit is not None and self.limit > LARGEST_LIMIT:
            raise Refusal.at("limit", "The limit for each claim is too large to be an amount.")

    @property
    def need_a_run(self) -> bool:
        """Whether something was asked that only a loss run can honour."""
        return any(getattr(self, name) for name in HELP)


def run_options(base: TriangleOptions, given: Mapping[str, Sequence[str]]) -> LossRunOptions:
    """`base`, with a loss run's own options as they were typed. An empty one is as good as absent."""
    values: dict[str, Any] = {each.name: getattr(base, each.name) for each in fields(TriangleOptions)}
    for name, entries in given.items():
        texts = [entry.strip() for entry in entries if entry.strip()]
        if name in PAIRS:
            values[name] = dict(_pair(name, text) for text in texts)
        elif len(texts) > 1:
            raise Refusal.at(name, "It is given more than once.")
        elif texts:
            values[name] = _limit(texts[0]) if name == "limit" else texts[0]
    return LossRunOptions(**values)


def options_from_form(form: Form) -> LossRunOptions:
    own: dict[str, list[str]] = {}
    others = []
    for name, entries in form:
        if name in HELP:
            own.setdefault(name, []).extend(entries)
        else:
            others.append((name, entries))
    return run_options(shared.options_from_form(TriangleOptions, others), own)


def _pair(option: str, text: str) -> tuple[str, str]:
    name, _, value = text.rpartition("=")
    if not name.strip():
        raise Refusal.at(option, f"{quoted(text)} is not of the form NAME=VALUE.")
    return name.strip(), value.strip()


def _limit(text: str) -> float | None:
    try:
        return parse_number(text)
    except ValueError:
        raise Refusal.at("limit", f"{quoted(text)} is not an amount, such as 250,000.") from None
