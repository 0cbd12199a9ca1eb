"""A filing as it stood some years ago. A back-test fits only to what this leaves."""

from typing import Any

from ratemaking.studies.study import Document

Rows = dict[str, list[float | None]]


def latest_diagonal(rows: Rows) -> int:
    """The calendar position of the latest amounts: a year's first report lies on the diagonal of that year."""
    return max(int(year) + r for year, row in rows.items() for r, amount in enumerate(row) if amount is not None)


def earlier_rows(rows: Rows, diagonals: int, last_year: int) -> Rows:
    diagonal = latest_diagonal(rows) - diagonals
    kept = {
        year: row[: diagonal - int(year) + 1] for year, row in rows.items() if int(year) <= min(diagonal, last_year)
    }
    return {year: row for year, row in kept.items() if any(amount is not None for amount in row)}


def earlier_development(chosen: dict[str, Any], rows: Rows) -> dict[str, Any]:
    """The method, and the exclusions that were in sight. Typed factors go: they may have been set in hindsight."""
    links = {
        (int(year), step)
        for year, row in rows.items()
        for step in range(1, len(row))
        if row[step - 1] is not None and row[step] is not None
    }
    diagonals, by_year = chosen.get("excluded_diagonals", ()), chosen.get("excluded", {})
    excluded = {(year, step) for year, step in links if step in by_year.get(str(year), ()) or year + step in diagonals}
    # Where nothing else had been reported yet, an excluded ratio was all there was to go on.
    supported = {step for _, step in links - excluded}
    earlier: dict[str, Any] = {
        key: chosen[key] for key in ("average", "years", "drop_high", "drop_low") if key in chosen
    }
    earlier["excluded"] = {}
    for year, step in sorted(excluded):
        if step in supported:
            earlier["excluded"].setdefault(str(year), []).append(step)
    if "curve" in chosen:
        earlier["curve"] = curve = {key: value for key, value in chosen["curve"].items() if key != "compare"}
        if "steps" in curve:
            curve["steps"] = [step for step in curve["steps"] if any(step == known for _, known in links)]
    return earlier


def as_it_stood(document: Document, coverage_id: str, last_year: int, hidden: int) -> Document:
    """One coverage of a plain document without its `hidden` latest years and diagonals, and with no trend yet.

    Rate, benefit and premium levels stay: they are the units in which both forecast and outcome are measured.
    """
    data, selections, cutoff = document["data"], document.get("selections", {}), last_year - hidden
    coverage = dict(next(each for each in data["coverages"] if each["id"] == coverage_id))
    chosen = selections.get("coverages", {}).get(coverage_id, {})
    own: dict[str, Any] = {"trend": {"of": "loss_ratio", "annual": 0.0}}
    if ratios := coverage.get("loss_ratios"):
        coverage["loss_ratios"] = {year: ratio for year, ratio in ratios.items() if int(year) <= cutoff}
    else:
        weights = chosen.get("ultimate", {}).get("weights") or {min(coverage["triangles"]): 1.0}
        triangles = {kind: rows for kind, rows in coverage["triangles"].items() if weights.get(kind)}
        coverage["triangles"] = {kind: earlier_rows(rows, hidden, cutoff) for kind, rows in triangles.items()}
        own["ultimate"] = {"weights": {kind: weights[kind] for kind in triangles}}
        own["development"] = {
            kind: earlier_development(chosen.get("development", {}).get(kind, {}), rows)
            for kind, rows in coverage["triangles"].items()
        }
    years = [row for row in data.get("years", []) if row["year"] <= cutoff]
    levels = {key: selections[key] for key in ("premium_trend", "trend_to", "rounding") if key in selections}
    return {
        "effective_date": document["effective_date"],
        "data": {**data, "years": years, "coverages": [coverage]},
        "selections": {**levels, "experience_years": 1, "coverages": {coverage_id: own}},
    }
