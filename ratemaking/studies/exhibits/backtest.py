"""The back-test's rankings."""

from ratemaking.figures.layout import Cell, Chart, Row, Section, Table
from ratemaking.studies.backtest import Backtest
from ratemaking.studies.exhibits.cells import Trials, bars, change_text, headings, number
from ratemaking.studies.scores import Ranking
from ratemaking.wording import counted

METHODS = {
    "trend": "The latest years are hidden, one more at a time. Each choice is refitted to what was known then, "
    "and carried to each hidden year. Outcomes are today's estimates of those years.",
    "development": "Each hidden diagonal is forecast from the one before it, by averages of what was known then.",
    "ultimate": "The latest years and diagonals are hidden, one more at a time, and each choice estimates the latest "
    "three years then in sight. Outcomes are today's estimates of those years by development, averaged over the "
    "triangles, without the development that lay beyond the shorter triangle.",
}
SCORES = "Bias is forecasts less outcomes, over outcomes; above zero, the choice ran high. Error is the same, unsigned."


def rankings(result: Backtest) -> list[Section]:
    return [_section(ranking) for ranking in result.rankings]


def _best(ranking: Ranking) -> list[str]:
    """What the first choice would indicate, where that is known."""
    if not ranking.scores or not (trial := ranking.scores[0].trial) or trial.factor is None:
        return []
    if any(score.selected and score.rank == 1 for score in ranking.scores):
        return ["No choice did better than the filing’s own."]
    return [f"Best: {ranking.scores[0].choice}. It would indicate {change_text(trial.factor)}."]


def _section(ranking: Ranking) -> Section:
    id, rows, reasons = f"backtest.{ranking.id}", [], dict[str, int]()
    trials = Trials()
    for n, score in enumerate(ranking.scores, 1):
        cells: list[Cell] = [
            str(score.rank or f"not tested ({reasons.setdefault(score.untested or '', len(reasons) + 1)})"),
            number(f"{id}.bias.{n}", f"{ranking.title}, {score.choice}, bias", score.bias, "change"),
            number(f"{id}.error.{n}", f"{ranking.title}, {score.choice}, error", score.error, "percent"),
        ]
        if score.trial:
            cells.append(trials.cell(f"{id}.change.{n}", f"{ranking.title}: {score.choice}", score.trial))
        rows.append(Row(score.choice + " (selected)" * score.selected, cells, "result" if score.selected else ""))
    notes = [*_best(ranking), *ranking.notes, *(f"Not tested ({n}): {reason}" for reason, n in reasons.items())]
    notes += trials.notes
    columns = headings("Rank", "Bias", "Error")
    if any(score.trial for score in ranking.scores):
        columns += headings("Indicated Change")
    if not rows:
        nothing = [Row("No choice could be tested", [None] * len(columns))]
        return Section(ranking.title, [Table(f"study.{id}", "Choices by Error", "Choice", columns, nothing, notes)])
    title = f"Choices by Error, on {counted(ranking.trials, 'Trial')}"
    table = Table(f"study.{id}", title, "Choice", columns, rows, [*notes, METHODS[ranking.kind], SCORES])
    tested = [score for score in ranking.scores if score.rank]
    series = [
        each
        for name, selected in (("Other choices", False), ("Selected", True))
        for each in bars(name, ((n, 0, s.error or 0) for n, s in enumerate(tested) if s.selected == selected))
    ]
    chart = Chart(f"study.{id}", f"Error of Each Choice: {ranking.title}", "", "Error", series, sideways=True)
    chart.categories, chart.y_format = [score.choice for score in tested], "percent"
    return Section(ranking.title, [table], [chart])
