"""The waterfall."""

from itertools import accumulate, pairwise

from ratemaking.figures.formats import display
from ratemaking.figures.layout import Chart, Row, Section, Table
from ratemaking.studies.attribution import Attribution, Bar
from ratemaking.studies.exhibits.cells import bars, change_text, headings, number

METHOD = (
    "Each effect is a Shapley value: the cause's effect averaged over every order in which the causes could be "
    "applied. Effects are in points of the indicated change, and are rounded so that they add up."
)
PARTS = "The steps of the data are always taken in the order shown. Trending to a later date is in Dates."


def _edits(steps: list[Bar]) -> list[Section]:
    rows = [
        Row(text, [step.label])
        for step in steps
        for text in [*step.changes, *[f"and {step.more_changes:,} more"] * bool(step.more_changes)]
    ]
    table = Table("study.edits", "Behind Each Cause", "What Changed", headings("Cause"), rows)
    return [Section("", [table])] if rows else []


def waterfall(result: Attribution, old: str = "Before", new: str = "After") -> list[Section]:
    steps, start, end = result.bars, result.before - 1, result.after - 1
    rows = [Row(old, [None, number("before", old, start, "change")], "total")]
    running = list(accumulate((step.printed for step in steps), initial=result.printed_before))
    for n, (step, level) in enumerate(zip(steps, running[1:], strict=True), 1):
        effect = number(f"effect.{n}", f"Effect of {step.label}", step.printed, "change")
        rows.append(Row(step.label, [effect, number(f"after.{n}", f"After {step.label}", level, "change")]))
    moved = number("change", "All causes", running[-1] - running[0], "change")
    rows.append(Row(new, [moved, number("after", new, end, "change")], "result"))
    notes = [*result.notes, METHOD]
    if any(len(step.parts) > 1 for step in result.steps):
        notes.append(PARTS)
    columns = headings("Effect", "Indicated Change")
    tables = [Table("study.steps", "Effect of Each Cause", "Cause", columns, rows, notes)]

    spans = [(place, low, high) for place, (low, high) in enumerate(pairwise(running), 1)]
    series = [
        *bars("Indicated change", [(0, 0, start), (len(steps) + 1, 0, end)]),
        *bars("Raises it", (span for span in spans if span[2] > span[1])),
        *bars("Lowers it", (span for span in spans if span[2] < span[1])),
    ]
    names = [f"{step.label}, {display(step.printed, 'change')}" for step in steps]
    names = [f"{old}, {change_text(result.before)}", *names, f"{new}, {change_text(result.after)}"]
    chart = Chart("study.waterfall", "Waterfall of the Causes", "", "Indicated change", series, categories=names)
    chart.sideways, chart.baseline, chart.y_format = True, 0.0, "change"
    return [Section("", tables, [chart]), *_edits(steps)]
