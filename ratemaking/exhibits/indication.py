"""Page 1: averages, adjustments, expenses, credibility and industry groups."""

from collections.abc import Sequence

from ratemaking.document.data import CollectibleRatios
from ratemaking.document.selections import FULL_CREDIBILITY, Credibility, Expenses
from ratemaking.errors import Refusal
from ratemaking.exhibits.context import Context, listed
from ratemaking.exhibits.experience_period import Period
from ratemaking.exhibits.trend import Trend
from ratemaking.figures.expression import ONE, Expression, Figure, average, call, product, total

EXPENSES = {
    "loss_adjustment": "Loss adjustment expense, as a ratio to losses",
    "fixed": "Fixed expense",
    "variable": "Variable expense",
    "profit": "Profit and contingencies",
}
USUAL_RANGE = (0.4, 2.5)


def indicate_change(context: Context, trends: Sequence[Trend], period: Period) -> Figure:
    sheet, chosen = context.sheet, context.selections
    for trend in trends:
        _coverage_column(context, trend, period)
    losses: Expression = _total_column(context, period)
    for n, adjustment in enumerate(chosen.overall_adjustments, 1):
        path = f"selections.overall_adjustments.{n - 1}.factor"
        losses *= sheet.given(f"indication.adjustment.{n}", adjustment.name, adjustment.factor, path)
    formula = _with_expenses(context, losses)
    if chosen.credibility:
        own = sheet.ratio("indication.before_credibility", "Indicated factor before credibility", formula)
        formula = _with_credibility(context, chosen.credibility, own, period)
    factor = sheet.ratio("indication.factor", "Indicated change, as a factor", formula)
    if not abs(factor.value) < 1e12:
        cause = next((f for f in sheet.figures.values() if f.format == "ratio" and abs(f.value) > 1e6), factor)
        raise Refusal.at("selections", f"{cause.label} is too large to compute. Check the rates and factors behind it.")
    sheet.ratio("indication.change", "Indicated change", factor - ONE, "change")
    if not USUAL_RANGE[0] <= factor.value <= USUAL_RANGE[1]:
        sheet.warn(
            "data", f"The indicated factor is {factor.text}. Check that premium and losses are in the same units."
        )
    return factor


def _coverage_column(context: Context, trend: Trend, period: Period) -> None:
    sheet, coverage = context.sheet, trend.experience.coverage
    id, name = coverage.id, coverage.name
    ratios = context.by_year(f"{id}.loss_ratio", period.years)
    sheet.ratio(f"{id}.average", f"{name} average loss ratio", average(ratios, period.weights))
    formula: Expression
    if trend.apply == "projection":
        formula = sheet[f"{id}.trend.fitted.target"]
    else:
        formula = average(context.by_year(f"{id}.trended", period.years), period.weights)
    trended = sheet.ratio(f"{id}.trended_average", f"{name} average at {context.to}", formula)
    factors = [
        sheet.given(
            f"{id}.adjustment.{n}",
            f"{adjustment.name}, {name}",
            adjustment.factors.get(id, 1.0),
            f"selections.adjustments.{n - 1}.factors.{id}",
            default=id not in adjustment.factors,
        )
        for n, adjustment in enumerate(context.selections.adjustments, 1)
    ]
    combined = sheet.ratio(f"{id}.adjustment", f"{name} combined adjustment", product(factors))
    sheet.ratio(f"{id}.indicated", f"{name} indicated loss ratio", trended * combined if factors else trended)


def _total_column(context: Context, period: Period) -> Figure:
    sheet = context.sheet

    def across(line: str, label: str) -> None:
        parts = [part for coverage in context.coverages if (part := sheet.get(f"{coverage.id}.{line}"))]
        if len(parts) == len(context.coverages):
            sheet.ratio(f"total.{line}", f"Total {label}", total(parts))

    across("average", "average loss ratio")
    for year in period.years:
        across(f"trended.{year}", f"loss ratio trended to {context.to}, {year}")
    across("trended_average", f"average at {context.to}")
    across("indicated", "indicated loss ratio")
    effect = sheet["total.indicated"] / sheet["total.trended_average"] if context.selections.adjustments else ONE
    sheet.ratio("total.adjustment", "Total effect of the adjustments", effect)
    return sheet["total.indicated"]


def _with_expenses(context: Context, losses: Expression) -> Expression:
    """The loss ratio method: (losses × (1 + LAE) + fixed expense) ÷ (1 − variable expense − profit)."""
    sheet, typed = context.sheet, context.selections.permissible_loss_ratio
    given = {
        key: sheet.given(f"indication.expense.{key}", EXPENSES[key], value, f"selections.expenses.{key}", "percent")
        for key, value in context.selections.expenses or Expenses()
        if value is not None
    }
    if "loss_adjustment" in given:
        losses *= ONE + given["loss_adjustment"]
    if "fixed" in given:
        losses += given["fixed"]
    if given.keys() & {"loss_adjustment", "fixed"}:
        losses = sheet.ratio("indication.with_expenses", "Loss ratio with loss adjustment and fixed expense", losses)

    id, label, path = "indication.permissible_loss_ratio", "Permissible loss ratio", "selections.permissible_loss_ratio"
    if not (provisions := [given[key] for key in ("variable", "profit") if key in given]):
        return losses / sheet.given(id, label, typed or 1.0, path, default=typed is None)
    if typed is not None:
        raise Refusal.at(path, f"{label}: it is typed, and also follows from variable expense and profit. Clear one.")
    remainder: Expression = ONE
    for provision in provisions:
        remainder -= provision
    permissible = sheet.ratio(id, label, remainder)
    if permissible.value <= 1e-9:
        raise Refusal.at("selections.expenses.variable", "Variable expense and profit leave no premium for losses.")
    return losses / permissible


def _with_credibility(context: Context, chosen: Credibility, own: Figure, period: Period) -> Expression:
    sheet, id, path = context.sheet, "indication.credibility", "selections.credibility"
    if chosen.weight is not None:
        weight = sheet.given_ratio(id, "Credibility", chosen.weight, f"{path}.weight")
    else:
        label = "Claims in the experience period"
        if chosen.claims is not None:
            claims = sheet.given(f"{id}.claims", label, chosen.claims, f"{path}.claims", "count")
        elif lacking := [year for year in period.years if not sheet.get(f"frequency.count.{year}")]:
            message = f"Credibility: type the number of claims, or enter claim counts for {listed(lacking)}."
            raise Refusal.at(f"{path}.claims", message)
        else:
            claims = sheet.exact(
                f"{id}.claims", label, total(context.by_year("frequency.count", period.years)), "count"
            )
        full, label = chosen.full_standard, "Claims for full credibility"
        standard = sheet.given(
            f"{id}.full_standard", label, full or FULL_CREDIBILITY, f"{path}.full_standard", "count", not full
        )
        weight = sheet.ratio(id, "Credibility", call("min", ONE, call("sqrt", claims / standard)))
    size, label = chosen.complement, "Complement of credibility"
    complement = sheet.given(f"{id}.complement", label, size or 0.0, f"{path}.complement", "change", size is None)
    return weight * own + (ONE - weight) * (ONE + complement)


def spread_to_groups(context: Context, indicated: Figure) -> None:
    sheet, data, proposed = context.sheet, context.data, context.selections.proposed_change
    lines = [("", "indicated", indicated)]
    if proposed is not None:
        change = sheet.given(
            "indication.proposed_change", "Proposed change", proposed, "selections.proposed_change", "change"
        )
        lines.append(
            (".proposed", "proposed", sheet.ratio("indication.proposed", "Proposed change, as a factor", ONE + change))
        )

    def spread(id: str, name: str, ratios: CollectibleRatios, path: str) -> None:
        current, anticipated = (
            sheet.given(
                f"group.{id}.{key}", f"{name} {key} collectible premium ratio", getattr(ratios, key), f"{path}.{key}"
            )
            for key in ("current", "anticipated")
        )
        for suffix, word, factor in lines:
            sheet.ratio(f"group.{id}{suffix}", f"{name} {word} change in manual level", factor * anticipated / current)

    weights = []
    for index, group in enumerate(data.industry_groups):
        path = f"data.industry_groups.{index}"
        spread(group.id, group.title, group, path)
        if group.weight is not None:
            weights.append(
                sheet.given(f"group.{group.id}.weight", f"{group.title} weight", group.weight, f"{path}.weight")
            )
    if data.industry_total:
        spread("total", "All groups", data.industry_total, "data.industry_total")
    elif len(weights) == len(data.industry_groups) and any(weight.value for weight in weights):
        for suffix, word, _ in lines:
            changes = [sheet[f"group.{group.id}{suffix}"] for group in data.industry_groups]
            sheet.ratio(f"group.total{suffix}", f"All groups {word} change in manual level", average(changes, weights))
    elif weights:
        sheet.warn(
            "data.industry_groups", "Industry groups: the total is not available until every group has a weight."
        )
