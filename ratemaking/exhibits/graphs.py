"""The fitted and projected values that the graphs draw."""

from collections.abc import Sequence

from ratemaking.exhibits.context import Context
from ratemaking.exhibits.frequency import Frequency
from ratemaking.exhibits.trend import Trend
from ratemaking.figures.expression import Expression, product, total


def graph_lines(context: Context, trends: Sequence[Trend], frequency: Frequency, last: int) -> None:
    """A loss ratio's fit is its own, or severity's times frequency's. The selected trend carries it on."""
    sheet = context.sheet
    if frequency.factors and (start := sheet.get(f"frequency.fitted.{last}") or frequency.normalized.get(last)):
        origin = frequency.normalized[last] if frequency.selections.history == "actual" else start
        sheet.ratio("frequency.projected", f"Frequency projected to {context.to}", origin * frequency.factors[last])
    for trend in trends:
        coverage, id = trend.experience.coverage, trend.subject.id
        for year in trend.regression.years if trend.regression else ():
            fitted: Expression = sheet[f"{id}.fitted.{year}"]
            if trend.of == "severity":
                if not (level := sheet.get(f"frequency.fitted.{year}") or frequency.normalized.get(year)):
                    continue
                fitted *= level
            sheet.ratio(
                f"{coverage.id}.graph.{year}", f"{coverage.name} fitted loss ratio, {year}", fitted, origin="fitted"
            )
        end: Expression
        if trend.apply == "annual_factor":
            start = sheet.get(f"{coverage.id}.graph.{last}") or trend.experience.ratios[last]
            end = start * sheet[f"{id}.combined.{last}"]
        elif trend.of == "severity":
            end = sheet[f"{coverage.id}.graph.{last}"] * sheet[f"{id}.combined.{last}"]
        else:
            end = sheet[f"{id}.fitted.target"]
        sheet.ratio(f"{coverage.id}.graph.target", f"{coverage.name} fit projected to {context.to}", end)
        if trend.stretches and (start := sheet.get(f"{id}.fitted.{last}") or trend.series.get(last)):
            factors = [sheet[f"{id}.factor.{n}.{last}"] for n in range(1, len(trend.stretches) + 1)]
            sheet.ratio(
                f"{id}.projected", f"{trend.subject.name} projected to {context.to}", product([start, *factors])
            )

    for key in (*trends[0].experience.ratios, "target"):
        parts = [part for coverage in context.coverages if (part := sheet.get(f"{coverage.id}.graph.{key}"))]
        if len(parts) == len(trends):
            label = f"Total fit projected to {context.to}" if key == "target" else f"Total fitted loss ratio, {key}"
            sheet.ratio(f"total.graph.{key}", label, total(parts), origin="calculated" if key == "target" else "fitted")
