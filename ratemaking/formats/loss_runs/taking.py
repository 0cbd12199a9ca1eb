"""Putting a loss run's totals into a filing document, which may be unfinished."""

import copy
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ratemaking.document.fields import KINDS
from ratemaking.document.loss_run import Benefit
from ratemaking.document.paths import get_path
from ratemaking.errors import Refusal
from ratemaking.formats.classes.merging import take_run_losses
from ratemaking.formats.loss_runs import headings
from ratemaking.formats.loss_runs.result import RunTotals, Triangle
from ratemaking.formats.reading.dates import MONTH_NAMES
from ratemaking.formats.reading.diagonal import CellChange, append_triangle
from ratemaking.formats.reading.findings import Findings, listed
from ratemaking.formats.reading.numbers import quoted

Coverage = dict[str, Any]

# Where a benefit may go, besides into a coverage. No coverage's id can start with a bracket.
NEW = "(new)"
NOWHERE = "(none)"
NAMES: dict[Benefit, str] = {"indemnity": "Indemnity", "medical": "Medical", "expense": "Expense", "total": "Losses"}


@dataclass(slots=True)
class Taken:
    document: dict[str, Any]
    # Its choices are where each benefit went, as `coverages`.
    findings: Findings = field(default_factory=Findings)
    # The history that the run gives differently, by the name of its triangle.
    changed: dict[str, list[CellChange]] = field(default_factory=dict)


def take_loss_run(document: Mapping[str, Any], totals: RunTotals, into: Mapping[str, str] | None = None) -> Taken:
    """A copy of the document with the run in it. `into` gives a benefit's coverage id, or NEW, or NOWHERE."""
    taken = Taken(copy.deepcopy(dict(document)))
    findings = taken.findings
    data = taken.document.get("data")
    coverages = get_path(taken.document, "data.coverages")
    if not isinstance(data, dict) or not isinstance(coverages, list) or not all(map(_is_coverage, coverages)):
        raise Refusal.at("data.coverages", "The filing needs a list of coverages, each with an id.")
    places = _destinations(data, totals, into or {}, findings)
    with findings.gathering():
        _check_destinations(places)
    is_alike = _set_calendar(data, totals, findings)
    filled: dict[Benefit, str] = {}
    for benefit, place in places.items():
        if place != NOWHERE:
            coverage = _new_coverage(coverages, benefit) if place == NEW else _with_id(coverages, place)
            _fill(coverage, totals.triangles[benefit], is_alike, taken)
            filled[benefit] = coverage["id"]
    _settle_others(taken.document, filled, is_alike, findings)
    if totals.claim_counts:
        old = _mapping(data.get("claim_counts")) if is_alike else {}
        data["claim_counts"] = {
            status: _merged(known_amounts(old.get(status)), triangle)[0]
            for status, triangle in totals.claim_counts.items()
        }
    elif data.pop("claim_counts", None):
        findings.warn("The run has no claim numbers, so the filing's claim counts were removed.")
    take_run_losses(taken.document, totals.class_losses, filled, findings)
    data["loss_run"] = _record(totals, filled, _mapping(data.get("loss_run")))
    return taken


def _is_coverage(coverage: object) -> bool:
    return isinstance(coverage, dict) and isinstance(coverage.get("id"), str)


def _mapping(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _title(coverage: Coverage) -> str:
    return str(coverage.get("name") or coverage["id"])


def _with_id(coverages: list[Coverage], id: str) -> Coverage:
    return next(coverage for coverage in coverages if coverage["id"] == id)


def known_amounts(triangle: object) -> Triangle:
    """The rows that have an amount. What is typed and is no number counts as a blank."""
    rows = {}
    for year, row in _mapping(triangle).items():
        cells = [cell if type(cell) in (int, float) else None for cell in row] if isinstance(row, list) else []
        while cells and cells[-1] is None:
            cells.pop()
        if cells and year.isascii() and year.isdecimal() and len(year) == 4:
            rows[year] = cells
    return rows


def _has_data(coverage: Coverage) -> bool:
    return bool(coverage.get("loss_ratios")) or any(map(known_amounts, _mapping(coverage.get("triangles")).values()))


def _destinations(
    data: dict[str, Any], totals: RunTotals, into: Mapping[str, str], findings: Findings
) -> dict[Benefit, str]:
    coverages = {coverage["id"]: _title(coverage) for coverage in data["coverages"]}
    among = coverages | {NEW: "A new coverage", NOWHERE: "Not used"}
    for benefit, place in into.items():
        if benefit not in totals.triangles:
            raise Refusal.at("coverages", f"The run has no {quoted(benefit)}. It has {listed(totals.triangles)}.")
        if place not in among:
            raise Refusal.at("coverages", f"The filing has no coverage {quoted(place)}. Choose from {listed(among)}.")
    usual = _usual_destinations(data, totals)
    places = {benefit: into.get(benefit) or usual.get(benefit, NOWHERE) for benefit in totals.triangles}
    for benefit, place in places.items():
        answers = {f"{benefit}={key}": name for key, name in among.items()}
        label = "Total losses go into" if benefit == "total" else f"{NAMES[benefit]} goes into"
        findings.chose("coverages", label, f"{benefit}={place}", answers, benefit)
    if places.get("expense") == NOWHERE:
        findings.note("Expense is not taken unless you choose a coverage for it, since a loading may cover it.")
    elif "expense" in places:
        findings.warn("Expense is taken as a coverage. Check that no loading for loss adjustment counts it again.")
    return places


def _usual_destinations(data: dict[str, Any], totals: RunTotals) -> dict[Benefit, str]:
    coverages = data["coverages"]
    ids = [coverage["id"] for coverage in coverages]
    kept = _mapping(get_path(data, "loss_run.coverages"))
    if kept and all(benefit in totals.triangles and id in ids for benefit, id in kept.items()):
        return {benefit: kept[benefit] for benefit in totals.triangles if benefit in kept}
    named = {headings.amount_name(_title(coverage)).benefit: coverage["id"] for coverage in reversed(coverages)}
    parts: list[Benefit] = [benefit for benefit in ("indemnity", "medical") if benefit in totals.triangles]
    is_new = not any(map(_has_data, coverages))
    places: dict[Benefit, str] = {}
    if "total" in totals.triangles and len(coverages) == 1 and None in named:
        places["total"] = ids[0]
    elif len(parts) == 2 or "total" not in totals.triangles or (parts and not is_new):
        places = {benefit: named.get(benefit, NEW if is_new else NOWHERE) for benefit in parts}
    elif is_new:
        places["total"] = NEW
    if "expense" in named:
        places["expense"] = named["expense"]
    return places


def _check_destinations(places: dict[Benefit, str]) -> None:
    used = {benefit: place for benefit, place in places.items() if place != NOWHERE}
    ids = [place for place in used.values() if place != NEW]
    if not used:
        raise Refusal.at("", "No coverage of the filing is named as the run's losses are. Choose where they go.")
    if len(set(ids)) < len(ids):
        raise Refusal.at("", "Two kinds of loss cannot go into one coverage. For both together, take the total.")
    if "total" in used and used.keys() & {"indemnity", "medical"}:
        raise Refusal.at("", "The total includes indemnity and medical, so taking both would count them twice.")


def _set_calendar(data: dict[str, Any], totals: RunTotals, findings: Findings) -> bool:
    """Whether the filing's triangles are like the run's, so that one can go on from the other."""
    has_triangles = any(
        known_amounts(each) for c in data["coverages"] for each in _mapping(c.get("triangles")).values()
    )
    basis = data.get("basis", "policy_year")
    month = data.get("year_start_month", 1)
    age = data.get("first_report_months")
    limit = get_path(data, "loss_run.limit")
    clashes = []
    if basis != totals.basis:
        clashes.append(f"The filing had {_years(basis)}, and takes the run's {_years(totals.basis)}.")
    if month != totals.year_start_month:
        clashes.append(f"The filing's years now start in {MONTH_NAMES[totals.year_start_month - 1]}.")
    if clashes:
        findings.warn(f"{' '.join(clashes)} Its premium must be for the same years.")
    if has_triangles and age not in (None, totals.first_report_months):
        clashes.append(
            f"The filing's first report was at {age} months, and the run's is at {totals.first_report_months}."
        )
        findings.warn(f"{clashes[-1]} Look over any typed factors and exclusions.")
    if has_triangles and limit != totals.limit:
        clashes.append(f"The filing's triangles were {_limited(limit)}, and the run's are {_limited(totals.limit)}.")
        findings.warn(clashes[-1])
    data["basis"] = totals.basis
    data["first_report_months"] = totals.first_report_months
    data["year_start_month"] = totals.year_start_month
    if totals.year_start_month == 1:
        del data["year_start_month"]
    return not clashes


def _years(basis: object) -> str:
    return f"{basis}s".replace("_", " ")


def _limited(limit: object) -> str:
    return f"limited to {limit:,.15g} a claim" if isinstance(limit, int | float) else "unlimited"


def _new_coverage(coverages: list[Coverage], benefit: Benefit) -> Coverage:
    name = NAMES[benefit]
    ids = {coverage["id"] for coverage in coverages}
    spare = (name.lower() + (f"_{number}" if number > 1 else "") for number in range(1, len(ids) + 2))
    coverages.append({"id": next(id for id in spare if id not in ids), "name": name})
    return coverages[-1]


def _fill(coverage: Coverage, triangles: Mapping[Any, Triangle], is_alike: bool, taken: Taken) -> None:
    """A coverage that has amounts keeps to its kinds of triangle, since another would move its ultimates."""
    findings = taken.findings
    title = _title(coverage)
    old = {kind: rows for kind in KINDS if (rows := known_amounts(get_path(coverage, f"triangles.{kind}")))}
    given = [kind for kind in KINDS if kind in triangles]
    asked_for = _mapping(coverage.get("triangles"))
    kinds = [kind for kind in given if kind in asked_for] if old else given
    kinds = kinds or given
    if spare := [kind for kind in given if kind not in kinds]:
        findings.note(f"{title} takes no {spare[0]} triangle. Give it one on the Data tab to take the run's.")
    if stale := [kind for kind in old if kind not in kinds]:
        findings.warn(f"The run gives no {title} {stale[0]}, so that triangle stays as it was.")
    if coverage.pop("loss_ratios", None):
        findings.warn(f"{title} takes the run's triangles in place of its typed loss ratios.")
    coverage["triangles"] = dict(old)
    for kind in kinds:
        name = f"{title} {kind}"
        history = old.get(kind, {})
        if history and not is_alike:
            findings.warn("The run's triangles replace the filing's whole, since they are not alike.")
            history = {}
        if _diagonal(history) > _diagonal(triangles[kind]):
            findings.warn("The run is older than the filing's triangles, and replaces them whole.")
            history = {}
        coverage["triangles"][kind], changed = _merged(history, triangles[kind])
        if changed:
            taken.changed[name] = changed
        if older := sorted(history.keys() - triangles[kind].keys()):
            findings.warn(f"The run has no claims of {listed(older)}. The filing's amounts for them stay as they were.")
    if taken.changed:
        findings.warn("The run changes some of the filing's history.")


def _diagonal(triangle: Triangle) -> int:
    return max((int(year) + len(row) for year, row in triangle.items()), default=0)


def _merged(history: Triangle, newer: Triangle) -> tuple[Mapping[str, Any], list[CellChange]]:
    if not history or _diagonal(history) > _diagonal(newer):
        return newer, []
    appended = append_triangle(history, newer)
    return appended.triangle or {}, appended.changed


def _settle_others(document: dict[str, Any], filled: dict[Benefit, str], is_alike: bool, findings: Findings) -> None:
    """Indemnity and Medical give way to total losses, if they are only names. Any other coverage stays."""
    coverages = document["data"]["coverages"]
    selected = _mapping(get_path(document, "selections.coverages"))
    for coverage in [coverage for coverage in coverages if coverage["id"] not in filled.values()]:
        title = _title(coverage)
        is_part = "total" in filled and headings.amount_name(title).benefit in ("indemnity", "medical")
        if _has_data(coverage):
            doubt = " The total losses count them again." if is_part else "" if is_alike else " Are they alike?"
            findings.warn(f"The run does not fill {title}, whose figures stay as they were.{doubt}")
        elif is_part and coverage["id"] not in selected:
            coverages.remove(coverage)
            findings.note(f"{title} had no data, and gives way to the total losses.")
        else:
            findings.warn(f"The run does not fill {title}. Give it data, or remove it on the Data tab.")


def _record(totals: RunTotals, filled: dict[Benefit, str], before: dict[str, Any]) -> dict[str, Any]:
    written = totals.model_dump(mode="json", exclude_defaults=True)
    record = {
        "valuation_date": written["valuation_date"],
        "limit": totals.limit,
        "excess_loaded": before.get("limit") == totals.limit and before.get("excess_loaded"),
        "excess": {id: totals.excess[benefit] for benefit, id in filled.items() if benefit in totals.excess},
        "largest_claims": written.get("largest_claims"),
        "coverages": filled,
        "mapping": written.get("mapping"),
    }
    return {key: value for key, value in record.items() if value}
