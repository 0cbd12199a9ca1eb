"""Amounts by class, put into a filing's classes. The document may be unfinished."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from ratemaking.document.classes import class_rows, class_years
from ratemaking.document.paths import get_path, set_path
from ratemaking.formats.reading.findings import Findings
from ratemaking.steps.classes.roster import named_classes

Row = dict[str, Any]


def as_known(codes: Collection[str], known: Iterable[str]) -> dict[str, str]:
    """Each code as it is known. A spreadsheet turns 0005 into 5, so they match, unless either side has both."""
    known = set(known)
    counts = Counter(code.lstrip("0") for code in codes)
    by_digits: dict[str, list[str]] = {}
    for code in known:
        by_digits.setdefault(code.lstrip("0"), []).append(code)
    matched = {}
    for code in codes:
        alike = by_digits.get(code.lstrip("0"), [])
        is_plain = code not in known and len(alike) == 1 and counts[code.lstrip("0")] == 1
        matched[code] = alike[0] if is_plain else code
    return matched


def put_amount(row: Row, place: tuple[str, ...], amount: float | None) -> bool:
    """None removes. Says whether it was below zero, and so was put as zero."""
    value = None if amount is None else max(round(amount, 6), 0)
    set_path(row, ".".join(place), int(value) if value is not None and value % 1 == 0 else value)
    return amount is not None and amount < 0


def warn_of_negatives(codes: Iterable[str], findings: Findings) -> None:
    negative = sorted(set(codes))
    if negative:
        findings.warn(f"An amount below zero was taken as zero, in {named_classes(negative)}.")


def take_run_losses(
    document: dict[str, Any],
    losses: Mapping[str, Mapping[Any, Mapping[str, float]]],
    parts: Mapping[Any, str],
    findings: Findings,
) -> None:
    """A loss run's losses by class, benefit and year. `parts` has the coverage that took each benefit."""
    rows = {str(row.get("code")): row for row in class_rows(document)}
    first = min(class_years(document), default=None)
    if not losses:
        return
    if first is None:
        findings.note("The run has class codes. To use them, import the classes' payroll first, and then this run.")
        return
    for row in rows.values():
        kept = row.get("losses") if isinstance(row.get("losses"), dict) else {}
        row["losses"] = {part: years for part, years in (kept or {}).items() if part not in parts.values()}
    negative = []
    unknown: dict[str, float] = {}
    for code, known in as_known(losses, rows).items():
        for benefit, part in parts.items():
            for year, amount in losses[code].get(benefit, {}).items():
                if year >= first and known not in rows:
                    unknown[code] = unknown.get(code, 0) + amount
                elif year >= first and put_amount(rows[known], ("losses", part, year), amount):
                    negative.append(known)
    if get_path(document, "data.class_diagonal"):
        set_path(document, "data.class_diagonal", None)
    findings.note(f"The classes' losses from {first} on were replaced with the run's.")
    warn_of_negatives(negative, findings)
    if unknown:
        whose = named_classes(sorted(unknown))
        findings.warn(f"Losses of {sum(unknown.values()):,.0f} are in no class of the filing. They are of {whose}.")
