"""The range of the indication, and Mack's standard errors."""

from itertools import pairwise

from ratemaking.figures.formats import display
from ratemaking.figures.layout import Chart, Row, Section, Series, Table
from ratemaking.studies.exhibits.cells import bars, change_text, headings, number
from ratemaking.studies.simulation import Histogram, Percentile, Range
from ratemaking.studies.standard_errors import StandardErrors, Ultimate

CARRIED = {"both": "development and trend", "development": "development alone", "trend": "trend alone"}
LEFT_OUT = (
    "Left out: a wrong model or a turn in the trend; the chance outcome of the rating year itself; a missing or "
    "misjudged tail; and errors in premium, on-level factors, law changes and expenses. The true uncertainty may be "
    "wider."
)
MACK = (
    "By Mack's method, under the filing's own averages, exclusions and factors. Ultimates are by development alone. "
    "The total's error is not the sum of the years'. They treat years as independent, and include no shared risk."
)


def range_of(result: Range) -> list[Section]:
    return [_simulation(result), *map(_errors, result.standard_errors)]


def _ordinal(percentile: Percentile) -> str:
    return "1st" if percentile.percent == 1 else f"{percentile.percent}th"


def _simulation(result: Range) -> Section:
    rows = []
    for each in result.percentiles:
        label = "Median" if each.percent == 50 else f"{_ordinal(each)} percentile"
        change = number(f"percentile.{each.percent}", label, each.factor - 1, "change")
        rows.append(Row(label, [change], "result" if each.percent in (5, 95) else ""))
    rows.append(Row("As selected", [number("indicated", "As selected", result.indicated - 1, "change")], "total"))
    notes = [*result.notes, f"{result.draws:,} draws of {CARRIED[result.sources]}, from seed {result.seed}.", LEFT_OUT]
    if result.percentiles:
        low, high = change_text(result.percentile(5)), change_text(result.percentile(95))
        rising = display(result.increase or 0, "percent")
        notes.insert(0, f"The 90% range is {low} to {high}. Of the draws, {rising} indicate an increase.")
    table = Table("study.range", "Range of the Indication", "", headings("Indicated Change"), rows, notes)
    return Section("Simulated indication", [table], [_histogram(result, result.histogram)] if result.histogram else [])


def _histogram(result: Range, histogram: Histogram) -> Chart:
    centres = [(low + high) / 2 - 1 for low, high in pairwise(histogram.edges)]
    series = [Series("Draws", "bar", "Draws", list(zip(centres, histogram.counts, strict=True)))]
    marks = [(result.percentile(5), "5th"), (result.indicated, "As selected"), (result.percentile(95), "95th")]
    markers = [(factor - 1, text) for factor, text in marks]
    title = f"Draws from the {_ordinal(result.percentiles[0])} to the {_ordinal(result.percentiles[-1])} Percentile"
    return Chart(
        "study.range", title, "Indicated change", "Draws", series, markers, x_format="change", y_format="count"
    )


def _errors(found: StandardErrors) -> Section:
    id = f"mack.{found.id}"

    def relative(line: Ultimate) -> float | None:
        return None if line.standard_error is None or not line.ultimate else line.standard_error / abs(line.ultimate)

    def row(line: Ultimate) -> Row:
        key, label = line.year or "all", f"{found.title}, {line.year or 'all years'}"
        amounts = line.model_dump(exclude={"year"})
        cells = [number(f"{id}.{k}.{key}", f"{label}, {k.replace('_', ' ')}", v, "dollars") for k, v in amounts.items()]
        cells.append(number(f"{id}.relative.{key}", f"{label}, error over ultimate", relative(line), "percent"))
        return Row(str(line.year or "Total"), cells, "" if line.year else "total")

    columns = headings("Latest", "Ultimate", "Process Error", "Estimation Error", "Standard Error", "Of Ultimate")
    rows = [row(line) for line in (*found.years, found.total)]
    table = Table(f"study.{id}", "Mack’s Standard Errors of the Ultimates", "Year", columns, rows, [*found.notes, MACK])
    series = bars("Standard error", ((n, 0, s) for n, line in enumerate(found.years) if (s := relative(line))))
    chart = Chart(f"study.{id}", f"Standard Error over Ultimate: {found.title}", "Year", "Of ultimate", series)
    chart.categories, chart.y_format = [str(line.year) for line in found.years], "percent"
    return Section(found.title, [table], [chart] if series else [])
