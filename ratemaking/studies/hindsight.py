"""A filing as it stood some years ago. A back-test fits only to what this leaves."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from ratemaking.declarations.schema import members_of
from ratemaking.declarations.selection import Follows, Hindsight
from ratemaking.document.selections import DevelopmentSelections, Selections
from ratemaking.errors import Refusal
from ratemaking.studies.study import Document

Rows = dict[str, list[float | None]]


def latest_diagonal(rows: Rows) -> int:
    """The calendar position of the latest amounts: a year's first report lies on the diagonal of that year."""
    return max(int(year) + r for year, row in rows.items() for r, amount in enumerate(row) if amount is not None)


def earlier_rows(rows: Rows, diagonals: int, last_year: int) -> Rows:
    if not any(amount is not None for row in rows.values() for amount in row):
        return {}
    diagonal = latest_diagonal(rows) - diagonals
    in_sight = [year for year in rows if int(year) <= min(diagonal, last_year)]
    kept = {year: rows[year][: diagonal - int(year) + 1] for year in in_sight}
    return {year: row for year, row in kept.items() if any(amount is not None for amount in row)}


def links_of(rows: Rows) -> set[tuple[int, int]]:
    """The year and step of each link ratio."""
    return {
        (int(year), step)
        for year, row in rows.items()
        for step in range(1, len(row))
        if row[step - 1] is not None and row[step] is not None
    }


def in_hindsight(group: type[BaseModel], chosen: Mapping[str, Any], then: Hindsight) -> dict[str, Any]:
    """A group of selections as plain data, with each kept, dropped or cut back as it declares."""
    earlier: dict[str, Any] = {}
    members = members_of(group)
    for key, value in chosen.items():
        member = members[key]
        rule = member.selection.backtest
        if value is None:
            continue
        if not isinstance(rule, Follows):
            earlier.update(rule(chosen, key, then))
            continue
        assert member.group is not None
        if member.levels:
            earlier[key] = {name: in_hindsight(member.group, each, then.inside(name)) for name, each in value.items()}
        else:
            earlier[key] = in_hindsight(member.group, value, then)
    return earlier


def as_it_stood(document: Document, coverage_id: str, last_year: int, hidden: int) -> Document:
    """One coverage of a plain document without its `hidden` latest years and diagonals, and with no trend yet.

    Rate and benefit levels and named factors stay: they are the units in which both forecast and outcome are measured.
    """
    data = document["data"]
    cutoff = last_year - hidden
    coverage = dict(next(each for each in data["coverages"] if each["id"] == coverage_id))
    selections = document.get("selections", {})
    chosen = {
        key: value for key, value in selections.get("coverages", {}).get(coverage_id, {}).items() if key != "trend"
    }
    if coverage.get("loss_ratios"):
        coverage["loss_ratios"] = {
            year: ratio for year, ratio in coverage["loss_ratios"].items() if int(year) <= cutoff
        }
    else:
        chosen = _with_weight_only(coverage, chosen)
        _cut_triangles(coverage, hidden, cutoff)
    links = {kind: links_of(rows) for kind, rows in coverage.get("triangles", {}).items()}
    links |= {kind: _given_links(rows) for kind, rows in coverage.get("link_ratios", {}).items()}
    then = Hindsight(links_by_kind=links)
    earlier = in_hindsight(Selections, {**selections, "coverages": {coverage_id: chosen}}, then)
    counts = {status: earlier_rows(rows, hidden, cutoff) for status, rows in data.get("claim_counts", {}).items()}
    for status, each in selections.get("claim_counts", {}).items():
        # A triangle that follows from the other two has the cells that they have.
        rows = counts.get(status) or next(iter(counts.values()))
        of_counts = Hindsight(links_by_kind={status: links_of(rows)}, key=status)
        earlier.setdefault("claim_counts", {})[status] = in_hindsight(DevelopmentSelections, each, of_counts)
    # What a forecast must not see, or has no use for.
    coverage |= {"trend_series": [], "large_losses": []}
    data = {**data, "claim_counts": counts, "frequency_series": [], "paid_expense": []}
    earlier["coverages"][coverage_id]["trend"] = {"of": "loss_ratio", "annual": 0.0}
    years = [row for row in data.get("years", []) if row["year"] <= cutoff]
    return {
        "effective_date": document["effective_date"],
        "data": {**data, "years": years, "coverages": [coverage]},
        "selections": {**earlier, "experience_years": 1},
    }


def _cut_triangles(coverage: dict[str, Any], hidden: int, cutoff: int) -> None:
    """Link ratios that are given lose their latest diagonals too. Factors to ultimate have no date, and stay."""
    kinds = coverage["triangles"]
    coverage["triangles"] = {kind: earlier_rows(rows, hidden, cutoff) for kind, rows in kinds.items()}
    ratios = {kind: rows for kind, rows in coverage.get("link_ratios", {}).items() if kind in kinds}
    coverage["link_ratios"] = {kind: earlier_rows(rows, hidden, cutoff) for kind, rows in ratios.items()}
    coverage["to_ultimate"] = {kind: each for kind, each in coverage.get("to_ultimate", {}).items() if kind in kinds}
    if not all(coverage["triangles"].values()):
        raise Refusal.at("data.coverages", "Only the latest amounts are entered, so earlier ones are not known.")


def _given_links(rows: Rows) -> set[tuple[int, int]]:
    return {(int(year), step) for year, row in rows.items() for step, ratio in enumerate(row, 1) if ratio is not None}


def _with_weight_only(coverage: dict[str, Any], chosen: dict[str, Any]) -> dict[str, Any]:
    """Take from a coverage any triangle that is only there for comparison, and give the selections of the rest."""
    ultimate = chosen.get("ultimate", {})
    weights = ultimate.get("weights") or {min(coverage["triangles"]): 1.0}
    # Restating one triangle takes the other.
    is_restated = chosen.get("berquist_sherman") is not None
    kinds = [kind for kind in coverage["triangles"] if weights.get(kind) or is_restated]
    coverage["triangles"] = {kind: coverage["triangles"][kind] for kind in kinds}
    return {
        **chosen,
        "development": {kind: each for kind, each in chosen.get("development", {}).items() if kind in kinds},
        "ultimate": {**ultimate, "weights": {kind: weights.get(kind, 0.0) for kind in kinds}},
    }
