"""Charts over time. A year is drawn at its label, so the trend date is drawn on that same scale."""

from collections.abc import Iterable

from ratemaking.exhibits.context import Context
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Chart, Series


def target_x(context: Context) -> float:
    return context.target.value - context.midpoint(0).value


def points(context: Context, prefix: str, keys: Iterable[int]) -> list[tuple[float, Figure]]:
    return [(key, figure) for key in keys if (figure := context.sheet.get(f"{prefix}.{key}"))]


def trend_series(
    context: Context,
    name: str,
    actual: list[tuple[float, Figure]],
    fitted: list[tuple[float, Figure]],
    end: Figure | None,
    start: tuple[float, Figure] | None = None,
) -> list[Series]:
    series = [Series(name, "actual", name, actual), Series(f"{name}, fitted", "fitted", name, fitted)]
    if end and actual:
        ends = [start or (fitted or actual)[-1], (target_x(context), end)]
        series.append(Series(f"{name}, projected", "projected", name, ends))
    return [one for one in series if one.points]


def time_chart(context: Context, id: str, title: str, y_title: str, series: list[Series]) -> Chart:
    return Chart(id, title, f"{context.year_name}, at its midpoint", y_title, series, [(target_x(context), context.to)])


def loss_ratio_charts(workings: Workings) -> list[Chart]:
    """One for each coverage and for their total; last, all of them together."""
    context, charts, together = workings.context, [], []
    years = sorted({year for experience in workings.experiences for year in experience.ratios})
    columns = [(coverage.id, coverage.name) for coverage in context.coverages]
    for id, name in columns + [("total", "Total")] * (len(columns) > 1):
        actual, fitted = points(context, f"{id}.loss_ratio", years), points(context, f"{id}.graph", years)
        series = trend_series(context, name, actual, fitted, context.sheet[f"{id}.graph.target"])
        selected = [(target_x(context), context.sheet[f"{id}.trended_average"])]
        series.append(Series(f"{name}, trended average", "selected", name, selected))
        charts.append(time_chart(context, f"{id}.loss_ratios", f"{name} Loss Ratios", "Loss ratio", series))
        together += series
    return [*charts, time_chart(context, "loss_ratios", "Loss Ratios", "Loss ratio", together)]
