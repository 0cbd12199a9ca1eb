"""The panel of selections. What few filings use is folded away."""

from frontend.workbench.controls import Controls, button, folded, group, removal
from frontend.workbench.grids import coverage_name
from frontend.workbench.panel_coverage import coverage_group
from frontend.workbench.panel_trend import change_controls, frequency_group
from frontend.workbench.structure import rows_at
from ratemaking.document.selections import FULL_CREDIBILITY

_FREQUENCY_DATA = ("claim_frequency", "normalized_frequency", "claim_count")


def panel_html(controls: Controls) -> str:
    document, groups = controls.document, []
    coverages = rows_at(document, "data.coverages")
    counted = any(row.get(key) is not None for row in rows_at(document, "data.years") for key in _FREQUENCY_DATA)
    of_severity = any(controls.value(f"selections.coverages.{c.get('id')}.trend.of") == "severity" for c in coverages)
    if counted or of_severity or controls.value("selections.frequency") is not None:
        groups.append(frequency_group(controls))
    groups += [coverage_group(controls, coverage) for coverage in coverages]
    controls.owner = ""
    return "".join([*groups, _page_one(controls)])


def _page_one(controls: Controls) -> str:
    date = controls.figure("trend_to")
    average = controls.figure("total.average") and controls.figure(f"{controls.value('data.coverages.0.id')}.average")
    years = sum(".loss_ratio." in figure.id for figure in average.inputs) if average else ""
    rounding = {"exhibit": "As printed", "full": "Full precision"}
    weights = controls.entry(
        "selections.experience_weights", "Weights of the years", "ratios", "equal", hint="Oldest first"
    )
    parts = [
        controls.entry("selections.trend_to", "Trend to", "date", date.text if date else "M/D/YYYY"),
        controls.entry("selections.experience_years", "Experience years", "whole", str(years)),
        _adjustments(controls),
        _expenses(controls),
        _credibility(controls),
        _premium_trend(controls),
        folded(
            "more",
            "Weights, rounding, proposed change",
            [
                weights,
                controls.choice("selections.rounding", "Rounding", rounding, "exhibit"),
                controls.entry("selections.proposed_change", "Proposed change", "percent"),
            ],
            any(controls.value(f"selections.{key}") is not None for key in ("experience_weights", "proposed_change")),
        ),
    ]
    return group("page-1", "Page 1", parts)


def _adjustments(controls: Controls) -> str:
    document, parts = controls.document, []
    factors = [(f"factors.{c.get('id')}", f"{coverage_name(c)} factor") for c in rows_at(document, "data.coverages")]
    lists = (
        ("selections.adjustments", "Adjustment", "Law or court adjustment", factors, {"name": "Law change"}),
        (
            "selections.overall_adjustments",
            "Overall adjustment",
            "Overall adjustment",
            [("factor", "Factor")],
            {"name": "Overall adjustment", "factor": 1},
        ),
    )
    for path, noun, invitation, keys, new in lists:
        for index in range(len(rows_at(document, path))):
            at, controls.owner = f"{path}.{index}", f"{noun} {index + 1}"
            fields = [controls.entry(f"{at}.{key}", label, "ratio", "1") for key, label in keys]
            parts.append(
                controls.row(at, controls.owner.lower(), [controls.entry(f"{at}.name", "Name", "text"), *fields])
            )
        parts.append(controls.adder(path, invitation, new))
    controls.owner = ""
    return folded("adjustments", "Adjustments", parts, len(parts) > len(lists))


def _expenses(controls: Controls) -> str:
    path, typed = "selections.expenses", "selections.permissible_loss_ratio"
    permissible = controls.figure("indication.permissible_loss_ratio")
    parts = [
        controls.entry(typed, "Permissible loss ratio", "ratio", permissible.text if permissible else "1"),
        controls.entry(f"{path}.loss_adjustment", "Loss adjustment expense", "percent", hint="Of losses"),
        controls.entry(f"{path}.fixed", "Fixed expense", "percent"),
        controls.entry(f"{path}.variable", "Variable expense", "percent"),
        controls.entry(f"{path}.profit", "Profit", "percent"),
    ]
    return folded(path, "Expenses", parts, bool(controls.value(path) or controls.value(typed)))


def _credibility(controls: Controls) -> str:
    path = "selections.credibility"
    if controls.value(path) is None:
        return folded(
            path,
            "Credibility",
            [f'<p class="adder">{button("+ Apply credibility", [{"path": path, "value": {}}])}</p>'],
        )
    claims = controls.figure("indication.credibility.claims")
    fields = [
        controls.entry(f"{path}.claims", "Claims", "amount", claims.text if claims else ""),
        controls.entry(f"{path}.full_standard", "Claims for full credibility", "amount", f"{FULL_CREDIBILITY:,}"),
        controls.entry(f"{path}.weight", "Or typed credibility", "ratio"),
        controls.entry(f"{path}.complement", "Complement", "percent", "0", hint="As a change"),
        f'<p class="row-end">{button("Remove", removal(path), "Remove credibility")}</p>',
    ]
    return folded(path, "Credibility", fields, True)


def _premium_trend(controls: Controls) -> str:
    path, controls.owner = "selections.premium_trend", "Premium"
    parts = [controls.entry(f"{path}.annual", "Trend", "percent")]
    if in_use := controls.value(path) is not None:
        parts += change_controls(controls, path)
    controls.owner = ""
    return folded(path, "Premium or wage trend", parts, in_use)
