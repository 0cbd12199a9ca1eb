"""Page 1. Line numbers follow from the lines that a filing has."""

from collections.abc import Sequence

from ratemaking.exhibits.indication import EXPENSES
from ratemaking.exhibits.tables.charts import loss_ratio_charts
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.layout import Cell, Column, Row, Section, Table
from ratemaking.methods.time import date_at, short_date


class _Lines:
    def __init__(self, workings: Workings) -> None:
        self.context, self.get = workings.context, workings.context.sheet.get
        self.weighted = workings.period.weights is not None
        self.rows: list[Row] = []
        self.count = 0

    def add(self, label: str, cells: Sequence[Cell], style: str = "", formula: str = "") -> str:
        self.count += 1
        self.rows.append(Row(label, cells, style, str(self.count), formula))
        return f"({self.count})"

    def across(self, label: str, line: str, style: str = "", formula: str = "", year: int | None = None) -> str:
        cells = [self.get(f"{id}.{line}") for id in (*(c.id for c in self.context.coverages), "total")]
        weight = [self.get(f"indication.weight.{year}")] if self.weighted else []
        return self.add(label, weight + cells, style, formula)

    def overall(self, label: str, id: str, style: str = "", formula: str = "") -> str:
        """A line of the total column alone; none if the filing lacks its figure."""
        return self.add(label, self.in_total(id), style, formula) if self.get(id) else ""

    def in_total(self, id: str) -> list[Cell]:
        return [*[None] * (len(self.context.coverages) + self.weighted), self.get(id)]


def page_one(workings: Workings) -> list[Section]:
    context, lines = workings.context, _Lines(workings)
    chosen = context.selections
    expenses = any(value is not None for _, value in chosen.expenses or ())
    loss_costs = chosen.permissible_loss_ratio in (None, 1) and not expenses
    subject = "Loss Costs" if loss_costs else "Rates"
    indicated = _experience(workings, lines, "Ratio of Loss to Expected Loss" if loss_costs else "Loss Ratio")
    if not loss_costs or chosen.overall_adjustments or chosen.credibility:
        total = lines.across("Indicated Loss Ratio", "indicated", "total", indicated)
        formula = _provisions(lines, total[:-1] + "T)", loss_costs)
        lines.overall(f"Indicated Change in {subject}", "indication.factor", "result", formula)
    else:
        lines.across(f"Indicated Change in {subject}", "indicated", "result", indicated)
        lines.rows[-1].cells = [*lines.rows[-1].cells[:-1], context.sheet["indication.factor"]]
    results = [("Indicated", "", f"({lines.count}T)")]
    lines.rows.append(Row("As a percentage", lines.in_total("indication.change"), "result"))
    if proposed := lines.overall(f"Proposed Change in {subject}", "indication.proposed", "break"):
        lines.rows.append(Row("As a percentage", lines.in_total("indication.proposed_change")))
        results.append(("Proposed", ".proposed", proposed))

    columns = [Column("Weight", id="weight.year")] if lines.weighted else []
    columns += [*(Column(c.name, id=c.id) for c in context.coverages), Column("Total", id="total")]
    notes = [
        f"{trend.experience.coverage.name} at {context.to} is the projection of its fitted loss ratios."
        for trend in workings.trends
        if trend.apply == "projection"
    ]
    tables = [Table("page-1", f"Indicated Change in {subject}", "", columns, lines.rows, notes)]
    if context.data.industry_groups or context.data.industry_total:
        tables.append(_groups(lines, results, "Loss Cost" if loss_costs else "Rate"))
    return [Section("", tables, loss_ratio_charts(workings)[-1:])]


def _experience(workings: Workings, lines: _Lines, ratio_name: str) -> str:
    """The lines down to the adjustments. Gives the formula of the line that follows."""
    context, (years, weights) = workings.context, workings.period
    for year in years:
        lines.across(f"{context.year_name} {year} {ratio_name}", f"loss_ratio.{year}", year=year)
    shares = [weight.value for weight in weights] if weights else [1.0] * len(years)
    centre = sum(context.midpoint(y).value * share for y, share in zip(years, shares, strict=True)) / sum(shares)
    average = "Weighted Average" if weights else "Average"
    lines.across(f"{average} (Midpoint = {short_date(date_at(centre))})", "average", "total")
    by_year = any(trend.apply != "projection" for trend in workings.trends)
    for year in years if by_year else ():
        label = f"{context.year_name} {year} Ratio Trended to {context.to}"
        lines.across(label, f"trended.{year}", "break" if year == years[0] else "", year=year)
    label = f"{average if by_year else 'Projected'} at {context.to}"
    trended = lines.across(label, "trended_average", "total" if by_year else "break")
    numbers = [
        lines.across(adjustment.name, f"adjustment.{n}", "break" if n == 1 else "")
        for n, adjustment in enumerate(context.selections.adjustments, 1)
    ]
    if len(numbers) > 1:
        numbers = [lines.across("Combined Adjustment", "adjustment", formula=" × ".join(numbers))]
    return " × ".join([trended, *numbers]) if numbers else ""


def _provisions(lines: _Lines, formula: str, loss_costs: bool) -> str:
    """Overall adjustments, expenses and credibility. Gives the formula of the indication."""
    for n, adjustment in enumerate(lines.context.selections.overall_adjustments, 1):
        formula += " × " + lines.overall(adjustment.name, f"indication.adjustment.{n}")

    def expense(key: str) -> str:
        return lines.overall(_TITLES[key], f"indication.expense.{key}")

    if adjusting := expense("loss_adjustment"):
        formula += f" × [1 + {adjusting}]"
    if fixed := expense("fixed"):
        formula += f" + {fixed}"
    formula = lines.overall("Loss and Expense Ratio", "indication.with_expenses", "total", formula) or formula
    if not loss_costs:
        provisions = [number for number in (expense("variable"), expense("profit")) if number]
        remainder = " − ".join(["1", *provisions]) if provisions else ""
        formula += " ÷ " + lines.overall("Permissible Loss Ratio", "indication.permissible_loss_ratio", "", remainder)
    if own := lines.overall("Indicated Change before Credibility", "indication.before_credibility", "total", formula):
        claims = lines.overall("Claims in the Experience Period", "indication.credibility.claims")
        full = lines.overall("Claims for Full Credibility", "indication.credibility.full_standard")
        weight = lines.overall(
            "Credibility", "indication.credibility", "", f"√[{claims} ÷ {full}], at most 1" if full else ""
        )
        complement = lines.overall("Complement of Credibility", "indication.credibility.complement")
        formula = f"{weight} × {own} + [1 − {weight}] × [1 + {complement}]"
    return formula


_TITLES = {key: label.partition(",")[0].title().replace(" And ", " and ") for key, label in EXPENSES.items()}


def _groups(lines: _Lines, results: Sequence[tuple[str, str, str]], level: str) -> Table:
    groups = lines.context.data.industry_groups
    ids, lines.rows = [*(group.id for group in groups), "total"], []
    notes: list[str] = []

    def add(label: str, suffix: str, style: str = "", formula: str = "") -> str:
        cells: list[Cell] = [lines.get(f"group.{id}{suffix}") for id in ids]
        if style == "result" and cells[-1] is None:
            cells[-1] = "n/a"
            notes[:] = ["The total is not available: it needs weights, or collectible premium ratios for all groups."]
        return lines.add(label, cells, style, formula)

    current = add("Current Collectible Premium Ratio", ".current")
    anticipated = add("Anticipated Collectible Premium Ratio", ".anticipated")
    for word, suffix, line in results:
        add(f"{word} Change in Manual {level} Level", suffix, "result", f"{line} × {anticipated} ÷ {current}")
    if any(group.weight is not None for group in groups):
        lines.rows.append(Row("Weight in the total", [lines.get(f"group.{id}.weight") for id in ids]))
    columns = [*(Column(group.title, id=group.id) for group in groups), Column("Total", id="total")]
    return Table("groups", f"Changes in Manual {level} Level by Industry Group", "", columns, lines.rows, notes)
