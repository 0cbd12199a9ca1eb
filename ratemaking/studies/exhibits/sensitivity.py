"""The tornado, the grid and goal seek."""

from ratemaking.figures.layout import Cell, Chart, Row, Section, Series, Table
from ratemaking.studies.exhibits.cells import Trials, bars, change_text, headings, number
from ratemaking.studies.goal_seek import GoalSeek
from ratemaking.studies.sensitivity import Grid, Swing, Tornado
from ratemaking.wording import joined

MOST_BARS, MOST_LINES = 15, 5
TORNADO_METHOD = (
    "Each selection is moved alone: a rate by a point, a factor by 1%, a weight by a tenth, a date by three months, "
    "a count by up to three, and a choice to each alternative. A bar shows how much a move matters, not how likely "
    "it is."
)


def tornado(result: Tornado) -> list[Section]:
    trials, base = Trials(), result.indicated - 1
    shown = [swing for swing in result.swings if swing.swing or any(each.refused for each in swing.tried)]
    rows = [_swing_row(n, swing, trials) for n, swing in enumerate(shown, 1)]
    columns = headings("Now", "Lowest With", "Change", "Highest With", "Change", "Swing")
    refusing = any(each.refused for swing in shown for each in swing.tried)
    for row, swing in zip(rows, shown, strict=True):
        refused = [f"{each.text}: {trials.cell('', '', each)}" for each in swing.tried if each.refused]
        row.cells = [*row.cells, *["; ".join(refused)] * refusing]
    notes = [f"As selected, the indicated change is {change_text(result.indicated)}.", *trials.notes]
    if still := [swing.label for swing in result.swings if swing not in shown]:
        notes.append(f"No effect: {joined(still)}.")
    title, notes = "The Indication against Each Selection", [*notes, TORNADO_METHOD, *result.notes]
    table = Table("study.tornado", title, "Selection", columns + headings("Not Possible") * refusing, rows, notes)

    widest = [swing for swing in result.swings if swing.swing][:MOST_BARS]
    spans: dict[str, list[tuple[float, float, float]]] = {"Lowers it": [], "Raises it": [], "By another method": []}
    for n, swing in enumerate(widest):
        low, high = (base if end is None or end.factor is None else end.factor - 1 for end in (swing.low, swing.high))
        if swing.detached:
            spans["By another method"].append((n, low, high))
        else:
            spans["Raises it"] += [(n, base, high)] * (high > base)
            spans["Lowers it"] += [(n, base, low)] * (low < base)
    series = [each for name, found in spans.items() for each in bars(name, found)]
    chart = Chart("study.tornado", "What Matters Most", "", "Indicated change", series)
    chart.categories, chart.sideways, chart.baseline, chart.y_format = [s.label for s in widest], True, base, "change"
    return [Section("", [table], [chart] if widest else [])]


def _swing_row(n: int, swing: Swing, trials: Trials) -> Row:
    cells: list[Cell] = [swing.current]
    for side, end in (("low", swing.low), ("high", swing.high)):
        cells += [end.text, trials.cell(f"{side}.{n}", f"{swing.label}: {end.text}", end)] if end else [None, None]
    return Row(swing.label, [*cells, number(f"swing.{n}", f"{swing.label}, swing", swing.swing, "percent")])


def grid(result: Grid) -> list[Section]:
    trials, down, across = Trials(), result.rows, result.columns
    rows = [
        Row(
            text + " (now)" * (r == down.current),
            [
                trials.cell(f"cell.{r + 1}.{c + 1}", f"{down.label}: {text}; {across.label}: {across.texts[c]}", cell)
                for c, cell in enumerate(result.cells[r])
            ],
        )
        for r, text in enumerate(down.texts)
    ]
    columns = headings(*(text + " (now)" * (c == across.current) for c, text in enumerate(across.texts)))
    notes = [f"As selected, the indicated change is {change_text(result.indicated)}.", *trials.notes, *result.notes]
    table = Table("study.grid", f"Indicated Change (across: {across.label})", down.label, columns, rows, notes)

    usable = [c for c in range(len(across.texts)) if any(row[c].factor is not None for row in result.cells)]
    picks = dict.fromkeys(usable[round(n * (len(usable) - 1) / (MOST_LINES - 1))] for n in range(MOST_LINES) if usable)
    series = []
    for c in picks:
        points = [(r, factor - 1) for r, row in enumerate(result.cells) if (factor := row[c].factor) is not None]
        series.append(Series(across.texts[c], "actual", across.texts[c], points))
    chart = Chart("study.grid", f"Indicated Change (lines: {across.label})", down.label, "Indicated change", series)
    chart.categories, chart.baseline, chart.y_format = down.texts, result.indicated - 1, "change"
    return [Section("", [table], [chart] if series else [])]


def goal_seek(result: GoalSeek) -> list[Section]:
    trials, goal = Trials(), change_text(result.goal)
    rows = [Row("As selected", [result.current, number("indicated", "As selected", result.indicated - 1, "change")])]
    for n, answer in enumerate(result.answers, 1):
        label = f"To reach {goal}" if result.reached else f"Nearest to {goal}" if n == 1 else "On its other side"
        cell = trials.cell(f"answer.{n}", f"{result.label}: {answer.text}", answer)
        rows.append(Row(label, [answer.text, cell], "result" if n == 1 else ""))
    notes = [*result.notes, "A value that reaches a goal is not, for that reason, supported by the data."]
    table = Table("study.goal", "Goal Seek", "", headings(result.label, "Indicated Change"), rows, notes)

    # Far from the answer the indication runs to absurd sizes, which would flatten the part that matters.
    found = [(float(answer.value), answer.factor - 1) for answer in result.answers if answer.factor is not None]
    near = sorted(sorted(result.curve, key=lambda point: abs(point[0] - found[0][0]))[:9])
    series = [
        Series("Indicated change", "fitted", "curve", sorted([*((x, y - 1) for x, y in near), *found])),
        Series("Answer" if result.reached else "Nearest", "selected", "answer", found[:1]),
    ]
    chart = Chart("study.goal", f"Reaching {goal}", result.label, "Indicated change", series, baseline=result.goal - 1)
    chart.x_format, chart.y_format = "percent" if result.kind == "rate" else "ratio", "change"
    return [Section("", [table], [chart])]
