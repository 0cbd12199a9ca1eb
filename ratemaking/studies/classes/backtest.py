"""Which credibility would have worked: the latest class year is hidden, and each choice forecasts it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pydantic import Field

from ratemaking.document import validate
from ratemaking.errors import Refusal
from ratemaking.figures.layout import Chart, Row, Section, Table
from ratemaking.figures.lines import Line
from ratemaking.methods.arrays import Array
from ratemaking.pipeline import calculate
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.table import ClassTable, class_table
from ratemaking.studies.exhibits.cells import bars, headings, number
from ratemaking.studies.study import Document, Finding, Findings, plain

CURRENT = "Current loss costs alone"
RAW = "Each class’s own experience alone"
BUHLMANN_STRAUB = "Bühlmann-Straub"
SELECTED = "As selected"
# Full standards are tried at these multiples of the middle class's expected losses.
MULTIPLES = (1, 10, 100)


class CredibilityScore(Finding):
    label: str
    error: float = Field(description="Σ (actual − forecast)² ÷ expected losses, over the classes.")
    against_current: float | None = Field(description="Its error over that of the current loss costs.")
    selected: bool


class ClassBacktest(Findings):
    hidden_year: int
    classes: int = Field(description="Those that were scored: they have payroll in the hidden year.")
    scores: list[CredibilityScore] = Field(description="The best first.")


def _table(document: Document) -> ClassTable:
    filing = validate(document)
    classes = class_table(calculate(filing), filing)
    if classes is None or classes.get(lines.TOTAL_PAYROLL) is None:
        raise Refusal.at("data.classes", "A back-test of classes needs their payroll and losses.")
    return classes


def backtest_classes(document: Document) -> ClassBacktest:
    """Each forecast is scaled to its group's actual losses, since the level is Page 1's to set."""
    document = plain(document)
    whole = _table(document)
    *earlier, hidden = whole.roster.years
    if not earlier:
        raise Refusal.at("data.classes", "A back-test of classes needs two class years or more.")
    payroll = whole.at(lines.PAYROLL, hidden).values
    actual = _adjusted_losses(whole, hidden)
    pools = whole.roster.pool_of

    def forecast(classes: ClassTable, line: Line) -> Array:
        by_code = dict(zip(classes.codes, classes.at(line).values.tolist(), strict=True))
        losses = payroll * np.array([by_code[code] for code in whole.codes])
        totals = np.bincount(pools, losses)
        scale = np.bincount(pools, actual * (payroll > 0)) / np.where(totals > 0, totals, 1)
        scaled: Array = losses * scale[pools]
        return scaled

    expected = forecast(whole, lines.CURRENT)
    scored = expected > 0
    if not scored.any():
        raise Refusal.at("data.classes", f"The classes have no losses in {hidden}, so there is nothing to forecast.")

    def error(losses: Array) -> float:
        return float(np.sum((actual - losses)[scored] ** 2 / expected[scored]))

    chosen = document.get("selections", {}).get("classes", {})
    as_selected = _table(_as_it_was(document, earlier, chosen))
    selected = SELECTED if chosen.get("full_standard") else BUHLMANN_STRAUB
    errors = {
        CURRENT: error(expected),
        RAW: error(forecast(as_selected, lines.TOTAL_INDICATED)),
        selected: error(forecast(as_selected, lines.TOTAL_FORMULA)),
    }
    for label, choice in _choices(as_selected):
        if label not in errors:
            errors[label] = error(forecast(_table(_as_it_was(document, earlier, chosen | choice)), lines.TOTAL_FORMULA))
    scores = [
        CredibilityScore(
            label=label,
            error=value,
            against_current=value / errors[CURRENT] if errors[CURRENT] else None,
            selected=label == selected,
        )
        for label, value in sorted(errors.items(), key=lambda pair: pair[1])
    ]
    notes = [
        "The error is Σ (actual − forecast)² ÷ expected losses at current loss costs. Forecasts are formula pure "
        "premiums, before swing limits, scaled to each group’s actual losses.",
        f"One year is a small sample. Current loss costs that were made with {hidden} in sight are flattered.",
    ]
    return ClassBacktest(hidden_year=hidden, classes=int(scored.sum()), scores=scores, notes=notes)


def _adjusted_losses(classes: ClassTable, year: int) -> Array:
    losses = np.zeros(len(classes.codes))
    for part in classes.roster.parts:
        excess = classes.overall.get(lines.EXCESS, part)
        factor = classes.overall.at(lines.FACTOR, part, year).value * (1 + excess.value if excess else 1)
        losses += classes.at(lines.LOSSES, part, year).values * factor
    return losses


def _as_it_was(document: Document, years: list[int], chosen: dict[str, Any]) -> Document:
    """Losses of a year with no payroll are not used, so it is enough to hide the payroll."""
    kept = set(map(str, years))
    classes = [
        row | {"payroll": {year: amount for year, amount in row.get("payroll", {}).items() if year in kept}}
        for row in document["data"]["classes"]
    ]
    selections = document.get("selections", {}) | {"classes": chosen | {"years": None}}
    return document | {"data": document["data"] | {"classes": classes}, "selections": selections}


def _choices(classes: ClassTable) -> Iterator[tuple[str, dict[str, Any]]]:
    yield BUHLMANN_STRAUB, {"full_standard": {}}
    expected = [classes.at(lines.EXPECTED, part).values for part in classes.roster.parts]
    largest = max((float(np.median(each[each > 0])) for each in expected if each.any()), default=0)
    for multiple in MULTIPLES if largest else ():
        standard = min(float(f"{largest * multiple:.1g}"), 1e14)
        for exponent in (0.4, 0.5):
            choice = {"full_standard": dict.fromkeys(classes.roster.parts, standard), "exponent": exponent}
            yield f"Full standard {standard:,.0f}, exponent {exponent}", choice


def sections(backtest: ClassBacktest) -> list[Section]:
    rows = []
    for place, score in enumerate(backtest.scores):
        label = f"{score.label} (selected)" if score.selected and score.label != SELECTED else score.label
        cells = [
            number(f"classes.{place}.error", label, score.error, "dollars"),
            number(f"classes.{place}.ratio", label, score.against_current, "ratio"),
        ]
        rows.append(Row(label, cells, "result" if score.selected else ""))
    title = f"Forecasts of {backtest.hidden_year} for {backtest.classes:,} Classes"
    table = Table("classes.backtest", title, "Choice", headings("Error", "Over Current"), rows, list(backtest.notes))
    series = bars("Error", ((place, 0, score.error) for place, score in enumerate(backtest.scores)))
    chart = Chart("classes.backtest", "Error by Choice", "", "Error", series, sideways=True, y_format="count")
    chart.categories = [score.label for score in backtest.scores]
    return [Section("", [table], [chart])]
