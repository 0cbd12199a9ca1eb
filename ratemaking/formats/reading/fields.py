"""The figures that a year of experience has, and the headings that name them."""

import re
from collections.abc import Mapping

from ratemaking.errors import Refusal
from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.options import Options
from ratemaking.formats.reading.tables import Column, Table

FIELDS = {
    "premium": "Premium",
    "on_level_factor": "On-level factor",
    "claim_frequency": "Claim frequency",
    "normalized_frequency": "Normalized frequency",
    "claim_count": "Claim count",
    "exposure": "Exposure",
}
ADDITIVE = ("premium", "claim_count", "exposure")
# What a triangle's file may carry for each year besides its losses.
CARRIED = ("premium", "exposure")
IGNORE = "ignore"
LOSS_RATIO = "loss_ratio:"

_DERIVED = vocabulary.word_set("trend trended change growth ceded average avg fitted projected index")


def field_of(heading: str) -> str | None:
    words = set(vocabulary.words(heading))
    joined = " ".join(vocabulary.words(heading))
    is_premium = bool(words & {"premium", "premiums", "prem", "ep", "prime", "primes", "pramie"})
    is_ratio = bool(words & vocabulary.RATIO)
    if words & _DERIVED:
        return None
    if re.search(r"\b(on ?level|olf|(current|present) (rate )?level|crl)", joined):
        return "on_level_factor" if is_ratio or not (is_premium or words & {"loss", "losses"}) else None
    if words & {"frequency", "frequencies", "freq"}:
        return "normalized_frequency" if words & {"normalized", "normalised", "norm"} else "claim_frequency"
    if is_ratio or words & {"per", "rate", "pure"}:
        return None
    if is_premium or "expected loss" in joined:
        return "premium"
    if words & {"exposure", "exposures", "payroll"}:
        return "exposure"
    if words & {"count", "counts"} or re.fullmatch(r"((number|no|num|n) (of )?)?(lost time )?claims", joined):
        return None if words & {"policy", "policies", "employee"} else "claim_count"
    return None


def told_fields(table: Table, allowed: Mapping[str, str], options: Options) -> dict[Column, str]:
    """The columns that the caller mapped. A loss ratio of any coverage passes if `allowed` has the prefix."""
    told = {table.column("columns", name): field for name, field in options.columns.items()}
    for column, field in told.items():
        any_coverage = LOSS_RATIO in allowed and re.fullmatch(rf"{LOSS_RATIO}[\w-]+", field)
        if field != IGNORE and (field not in allowed or field == LOSS_RATIO) and not any_coverage:
            known = listed([*(name + "ID" * (name == LOSS_RATIO) for name in allowed), IGNORE], 30)
            raise Refusal.at("columns", f"{quoted(field)} is not a field. The fields are {known}.")
        rivals = [other for other in told if told[other] == field != IGNORE]
        if rivals[1:] == [column]:
            raise Refusal.at("columns", f"{rivals[0].title} and {column.title} are both given as {field}.")
    return told


def offer_field(
    table: Table, column: Column, field: str | None, allowed: Mapping[str, str], findings: Findings, question: str = ""
) -> None:
    reference = table.reference(column)
    among = {f"{reference}={key}": name for key, name in {**allowed, IGNORE: "Leave out"}.items() if key != LOSS_RATIO}
    name = column.heading or column.title.capitalize()
    if question:
        findings.ask("columns", name, question, among, reference)
    else:
        findings.chose("columns", name, f"{reference}={field or IGNORE}", among, reference)
