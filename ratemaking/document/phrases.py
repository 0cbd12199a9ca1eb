"""What an actuary would say of a change at each place in a document."""

from typing import Any

from ratemaking.document import wording as w
from ratemaking.document.labels import describe_value, label_at
from ratemaking.document.paths import get_path
from ratemaking.document.wording import Difference, Wording
from ratemaking.wording import joined


def _part(item: Any, key: str) -> str:
    return describe_value(key, get_path(item, key))


def _signed(item: Any, key: str) -> str:
    value = get_path(item, key)
    return ("+" if isinstance(value, int | float) and value > 0 else "") + describe_value(key, value)


def _years_of(table: Any) -> str:
    years = [int(key) for key in table if str(key).isdecimal()] if isinstance(table, dict) else []
    return f" for {w.runs(years)}" if years else ""


def _link_ratios(steps: list[int], difference: Difference) -> str:
    return f"the {difference.names['year']} {w.plural(len(steps), 'link ratio')} from {difference.spans(steps)}"


def _diagonals(years: list[int], _: Difference) -> str:
    return f"the link ratios on the {w.runs(years)} {w.plural(len(years), 'diagonal')}"


def _curve(curve: Any, difference: Difference) -> str:
    form = describe_value("curve.form", get_path(curve, "form") or "power")
    parts = [f"the {form} curve"]
    if cutoff := get_path(curve, "cutoff"):
        parts.append(f"cut off at report {cutoff}")
    if get_path(curve, "gives") == "tail":
        parts.append("giving the tail only")
    else:
        parts.append(f"giving the factors from report {get_path(curve, 'from_step') or 1} on")
    if get_path(curve, "anchor"):
        parts.append("anchored at the cutoff")
    if steps := get_path(curve, "steps"):
        parts.append(f"fitted to steps {describe_value('steps', steps)}")
    others = curve.keys() - {"form", "cutoff", "gives", "from_step", "anchor", "steps"} if type(curve) is dict else ()
    parts += [describe_value(difference.path, {key: curve[key]}) for key in sorted(others)]
    return ", ".join(parts)


def _trend_change(change: Any, _: Difference) -> str:
    if get_path(change, "annual") is not None:
        return f"a new rate of {_signed(change, 'annual')} a year from {_part(change, 'from')}"
    return f"a shift of {_signed(change, 'shift')} a year from {_part(change, 'from')}"


def _level_change(change: Any, difference: Difference) -> str:
    kind = "benefit" if "coverage" in difference.names else "rate"
    applies = f", for {_part(change, 'applies')}" if get_path(change, "applies") else ""
    return f"a {kind} change of {_signed(change, 'change')} on {_part(change, 'date')}{applies}"


def _adjustment(adjustment: Any, difference: Difference) -> str:
    name = w.quoted(get_path(adjustment, "name"))
    if get_path(adjustment, "factor") is not None:
        return f"the overall adjustment {name}, of {_part(adjustment, 'factor')}"
    factors = get_path(adjustment, "factors")
    parts = [
        f"{describe_value('factor', factor)} for {difference.names.get(f'coverage {id}', id)}"
        for id, factor in (factors.items() if isinstance(factors, dict) else ())
    ]
    return f"the adjustment {name}" + (f", of {joined(parts)}" if parts else "")


def _with_values(noun: str, item: Any, difference: Difference, *named_by: str) -> str:
    keys = [key for key in item if key not in named_by] if isinstance(item, dict) else []
    paths = {f"{difference.path}.{key}": item[key] for key in keys}
    values = joined(f"{label_at(path)} of {describe_value(path, value)}" for path, value in paths.items())
    return f"{noun}, with {values}" if values else noun


def _coverage(coverage: Any, difference: Difference) -> str:
    triangles = get_path(coverage, "triangles")
    if isinstance(triangles, dict) and triangles:
        return f"the coverage, with its {joined(triangles)} {w.plural(len(triangles), 'triangle')}"
    return f"the coverage, with its loss ratios{_years_of(get_path(coverage, 'loss_ratios'))}"


def _row(amounts: Any, difference: Difference) -> str:
    known = [amount for amount in amounts if amount is not None]
    if not known:
        return f"an empty row for {difference.names['year']}"
    latest = max(report for report, amount in enumerate(amounts, 1) if amount is not None)
    end = f"{describe_value('', known[-1])} at {difference.age(latest)}"
    return f"the {difference.names['year']} row, which ends with {end}"


def _triangle(difference: Difference) -> str:
    """A triangle that comes or goes, or that gains or loses its latest diagonal and nothing else."""
    if not (isinstance(difference.before, dict) and isinstance(difference.after, dict)):
        return w.whole(lambda rows, _: f"the triangle{_years_of(rows)}")(difference)
    for verb, shorter, longer in (
        ("added", difference.before, difference.after),
        ("removed", difference.after, difference.before),
    ):
        if cells := extra_diagonal(shorter, longer):
            year, index = cells[0]
            return f"{verb} the {year + index} diagonal, for {w.runs(year for year, _ in cells)}"
    return ""


def extra_diagonal(shorter: dict[str, Any], longer: dict[str, Any]) -> list[tuple[int, int]]:
    """The year and index of each cell in the latest diagonal of `longer`, if `shorter` has none of it."""

    def cells(rows: dict[str, Any]) -> list[tuple[int, int]]:
        return [
            (int(year), index)
            for year, row in rows.items()
            if year.isdecimal() and isinstance(row, list)
            for index, amount in enumerate(row)
            if amount is not None
        ]

    latest = max(map(sum, cells(longer)), default=0)
    if latest <= max(map(sum, cells(shorter)), default=latest):
        return []
    diagonal = [cell for cell in cells(longer) if sum(cell) == latest]
    return diagonal if len(diagonal) > 1 else []


def _assumptions(difference: Difference) -> str:
    before = difference.before or []
    after = difference.after or []
    if not (isinstance(before, list) and isinstance(after, list)):
        return ""
    parts = [f"added the assumption {w.quoted(item)}" for item in after if item not in before]
    parts += [f"removed the assumption {w.quoted(item)}" for item in before if item not in after]
    return "; ".join(parts) or "put the assumptions in another order"


def _assumed(difference: Difference) -> str:
    return "no longer marked as assumed" if difference.after is None else "marked as assumed"


def _frequency(difference: Difference) -> str:
    return "went back to the default selections" if difference.after is None else "selected the defaults"


def _loss_run(difference: Difference) -> str:
    if difference.after is None:
        return "removed the record of the loss run"
    unticked = {"excess_loaded": False}
    are_records = isinstance(difference.before, dict) and isinstance(difference.after, dict)
    if are_records and difference.before | unticked == difference.after | unticked:
        provided = "provided for" if difference.after.get("excess_loaded") else "not provided for"
        return f"marked the losses above the limit as {provided}"
    return "took the data from a loss run" if difference.before is None else "took the data from another loss run"


def _review(marked: str, cleared: str) -> Wording:
    return lambda difference: marked if len(difference.after or ()) >= len(difference.before or ()) else cleared


_RATE: dict[str, Wording] = {
    "exclude_years": w.left_out(lambda years, _: w.runs(years), " when fitting", " into the fit"),
    "changes.{date}": w.whole(_trend_change),
    "changes.{date}.annual": w.entry("the annual rate from {date}", "selected"),
    "changes.{date}.shift": w.entry("the shift from {date}", "selected"),
}
_DEVELOPMENT: dict[str, Wording] = {
    "excluded.{year}": w.left_out(_link_ratios),
    "excluded_diagonals": w.left_out(_diagonals),
    "step_averages.{step}": w.override("the average from {step}", "the triangle’s"),
    "factors.{step}": w.override("the factor from {step}", "the calculated one"),
    "curve": w.whole(_curve),
}
_ULTIMATE: dict[str, Wording] = {
    "weights.{kind}": w.entry("the weight of {kind} losses", "selected"),
    "typed.{year}": w.override("the {year} ultimate", "the calculated one"),
}
_FREQUENCY: dict[str, Wording] = {
    **_RATE,
    "": _frequency,
}
_SELECTIONS: dict[str, Wording] = {
    "adjustments.{name}": w.whole(_adjustment),
    "adjustments.{name}.factors.{coverage}": w.setting("the {coverage} factor of “{name}”", "1"),
    "overall_adjustments.{name}": w.whole(_adjustment),
    "overall_adjustments.{name}.factor": w.entry("the overall adjustment “{name}”"),
    "credibility": w.whole(lambda chosen, difference: _with_values("credibility weighting", chosen, difference)),
}
_EXPERIENCE: dict[str, Wording] = {
    "": w.whole(lambda row, difference: _with_values(difference.names["year"], row, difference, "year")),
    "premium": w.entry("the {year} premium"),
    "on_level_factor": w.entry("the {year} on-level factor"),
    "claim_frequency": w.entry("the {year} claim frequency"),
    "normalized_frequency": w.entry("the {year} normalized frequency"),
    "claim_count": w.entry("the {year} claim count"),
    "exposure": w.entry("the {year} exposure"),
}
_COVERAGE: dict[str, Wording] = {
    "": w.whole(_coverage),
    "name": w.text("the name"),
    "loss_ratios.{year}": w.entry("the {year} loss ratio"),
    "to_ultimate.{kind}.{report}": w.entry("the {kind} factor to ultimate at report {report}"),
    "allocated_expense": w.switch("took it as allocated expense", "took it as losses"),
    "priced_changes.{date}": w.whole(
        lambda change, difference: _with_values(
            f"a change of {difference.names['date']} to price", change, difference, "date"
        )
    ),
    "benefit_changes.{date}": w.whole(_level_change),
    "benefit_changes.{date}.change": w.entry("the benefit change of {date}"),
    "benefit_changes.{date}.applies": w.setting("the reach of the benefit change of {date}", "all in force"),
}
_FACTOR: dict[str, Wording] = {
    "": w.whole(lambda factor, _: f"{w.quoted(get_path(factor, 'name'))}{_years_of(get_path(factor, 'values'))}"),
    "form": w.setting("the form of “{name}”", "yearly changes"),
    "values.{year}": w.entry("the {year} value of “{name}”"),
    "projected": w.entry("the projected value of “{name}”"),
}
_YEAR_OF_HISTORY: dict[str, Wording] = {
    "": w.whole(lambda row, difference: _with_values(difference.names["year"], row, difference, "year")),
}
_POINT: dict[str, Wording] = {
    "": w.whole(lambda point, difference: f"{_part(point, 'value')} for {difference.names['date']}"),
    "value": w.entry("the value for {date}"),
}
_GROUP: dict[str, Wording] = {
    "": w.whole(lambda group, difference: _with_values("the line on Page 1", group, difference, "id", "name")),
    "name": w.text("the name"),
    "current": w.entry("the current collectible premium ratio"),
    "anticipated": w.entry("the anticipated collectible premium ratio"),
    "weight": w.entry("the weight"),
}
_FILING: dict[str, Wording] = {
    "format": w.setting("the document’s format", "1"),
    "name": w.text("the filing’s name"),
    "effective_date": w.entry("the effective date"),
    "source": w.text("the source"),
    "assumptions": _assumptions,
    "package.summary": w.text("the summary"),
    "package.exhibits.{exhibit}": w.text("the text of the exhibit {exhibit}"),
    "data.basis": w.setting("the basis", "policy year"),
    "data.policy_term_months": w.setting("the policy term, in months,", "12"),
    "data.year_start_month": w.setting("the month in which each year starts", "January"),
    "data.first_report_months": w.entry("the age in months at the first report"),
    "data.rate_changes.{date}": w.whole(_level_change),
    "data.rate_changes.{date}.change": w.entry("the rate change of {date}"),
    "data.rate_changes.{date}.applies": w.setting("the reach of the rate change of {date}", "new policies"),
    "data.loss_run": _loss_run,
    "carried_over.old_level": _review(
        "marked typed values as being at last year’s rate level", "dealt with values at last year’s rate level"
    ),
    "carried_over.unconfirmed": _review(
        "marked last year’s selections to be confirmed", "confirmed a selection from last year"
    ),
    "carried_over.weights": _review(
        "noted the years that the experience weights are for", "confirmed the years of the experience weights"
    ),
    "carried_over.rate_changes": _review(
        "noted the rate change that was taken", "removed the note of the rate change that was taken"
    ),
    "carried_over.old_frequencies": _review(
        "marked the claim frequencies as perhaps at last year’s rate level",
        "reviewed the claim frequencies’ rate level",
    ),
}


def _method(noun: str) -> dict[str, Wording]:
    return {"": w.whole(lambda chosen, difference: _with_values(noun, chosen, difference))}


def _cells(noun: str, at: str = "at") -> dict[str, Wording]:
    return {
        "": _triangle,
        "{year}": w.whole(_row),
        "{year}.{index}": w.entry(f"the {{year}} {noun} {at} {{index}}"),
    }


# Where in the document, what the sentence opens with, and the wording of each place under it.
SECTIONS: list[tuple[str, str, dict[str, Wording]]] = [
    ("selections.coverages.{coverage}.development.{kind}", "{coverage} {kind}", _DEVELOPMENT),
    ("selections.coverages.{coverage}.ultimate", "{coverage} ultimates", _ULTIMATE),
    ("selections.coverages.{coverage}.trend", "{coverage} trend", _RATE),
    ("selections.coverages.{coverage}.excess", "{coverage}", _method("a loading for large losses")),
    ("selections.coverages.{coverage}.berquist_sherman", "{coverage}", _method("Berquist-Sherman’s diagnostics")),
    ("selections.claim_counts.reported", "Reported claims", _DEVELOPMENT | _method("their development")),
    ("selections.claim_counts.closed", "Closed claims", _DEVELOPMENT | _method("their development")),
    ("selections.frequency", "Frequency trend", _FREQUENCY),
    ("selections.premium_trend", "Premium trend", _RATE | {"annual": w.entry("the annual rate", "selected")}),
    ("selections.reasons.{path}", "{path}", {"": w.text("the reason")}),
    ("selections", "", _SELECTIONS),
    ("data.coverages.{coverage}.triangles.{kind}", "{coverage} {kind}", _cells("amount")),
    ("data.coverages.{coverage}.link_ratios.{kind}", "{coverage} {kind} link ratios", _cells("link ratio", "from")),
    ("data.coverages.{coverage}.factors.{name}", "{coverage} factors", _FACTOR),
    ("data.coverages.{coverage}.trend_series.{date}", "{coverage} trend series", _POINT),
    ("data.coverages.{coverage}.large_losses.{year}", "{coverage} large losses", _YEAR_OF_HISTORY),
    ("data.coverages.{coverage}", "{coverage}", _COVERAGE),
    ("data.premium_series.{date}", "Premium series", _POINT),
    ("data.frequency_series.{date}", "Frequency series", _POINT),
    ("data.premium_factors.{name}", "Premium factors", _FACTOR),
    ("data.paid_expense.{year}", "Paid expense", _YEAR_OF_HISTORY),
    ("data.claim_counts.{kind}", "{kind} claims", _cells("count")),
    ("data.years.{year}", "Experience", _EXPERIENCE),
    ("data.industry_groups.{group}", "Industry group {group}", _GROUP),
    ("data.industry_total", "All industry groups", _GROUP),
    ("assumed.{path}", "{path}", {"": _assumed}),
    ("", "", _FILING),
]
