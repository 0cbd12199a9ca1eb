"""What can be done on a graph, and the edit that each gesture makes. The browser only finds where the pointer is."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from math import isclose
from typing import Literal, NotRequired, TypedDict

from frontend.charts import legend_group
from frontend.workbench.controls import Controls
from frontend.workbench.elements import Edits, removal
from ratemaking.document.fields import LAST_CUTOFF
from ratemaking.figures.expression import Expression, Figure, figures_in
from ratemaking.figures.formats import display
from ratemaking.figures.layout import Chart, Series
from ratemaking.methods.trend import TREND_CURVES
from ratemaking.steps.development.calculate import Triangle
from ratemaking.steps.frequency.calculate import NORMALIZED, Frequency
from ratemaking.steps.rates import series as separate_series
from ratemaking.steps.rates.calculate import Trended
from ratemaking.steps.trend.calculate import SEVERITY, Trend
from ratemaking.steps.trend.ends import Ends, ends_of_frequency, ends_of_loss_ratio, ends_of_severity
from ratemaking.steps.ultimates.calculate import LOSS_RATIO
from ratemaking.steps.workings import Workings

# The rates whose ends are sent, about the present one. Straight lines between them are true to within a pixel.
_RATES_ABOUT = [notch * 0.02 for notch in range(-20, 21)]
_LOWEST_FACTOR = 0.1
# Rounding, and a fitted ratio's own shape, part the drawn end from that of the rate by less than this share.
_SAME_END = 0.005
# The axes leave a handle room to move: a share of an end's height or of the chart's, and reports after a cutoff.
_ROOM_ABOUT_AN_END = 0.15
_LEAST_ROOM_AFTER_A_CUTOFF = 6


class Handle(TypedDict):
    """A slider at (x, y), of the series in the legend's `group`. Moving it types its new value at `path`.

    `scale` has rising [place on the axis, value]. A `cutoff` has no height. `reset` goes back to the fitted rate.
    """

    role: Literal["start", "end", "cutoff"]
    name: str
    subject: str
    group: str
    x: float
    y: float | None
    path: str
    kind: Literal["percent", "whole"]
    value: float
    text: str
    step: float
    scale: list[list[float]]
    reset: NotRequired[Edits]


class Year(TypedDict):
    """A point that is `used` in a fit, or not. A click makes its `edits`, and `does` says what they do."""

    name: str
    fit: str
    group: str
    x: float
    y: float
    text: str
    used: bool
    does: str
    edits: Edits


@dataclass(slots=True)
class Gestures:
    """`left_out` has the years to draw hollow, by group. The axes must reach `room_x` and `room_y`."""

    handles: list[Handle] = field(default_factory=list)
    years: list[Year] = field(default_factory=list)
    left_out: dict[str, list[int]] = field(default_factory=dict)
    room_x: list[float] = field(default_factory=list)
    room_y: list[float] = field(default_factory=list)
    only_compared: list[str] = field(default_factory=list)

    @property
    def help(self) -> str:
        roles = {handle["role"] for handle in self.handles}
        said = []
        if self.years:
            said.append("Click a year to leave it out of the fit, or put it back.")
        if "start" in roles:
            said.append("Drag the start of the fit to set its points.")
        if "end" in roles:
            said.append("Drag the end of the dashed curve to set the trend.")
        if "cutoff" in roles:
            said.append("Drag the cutoff along the tail.")
        said += [f"{subject}: the trend is typed, so the fit is only for comparison." for subject in self.only_compared]
        return " ".join(said)


def figures_at_points(chart: Chart) -> list[tuple[float, float, str, str]]:
    """(x, y, a figure's id, the legend's group) for each point that a table may show too."""
    found = []
    for series in chart.series:
        group = legend_group(chart, series.group)
        for x, y in series.points if series.style in ("actual", "fitted", "selected") else ():
            if not isinstance(y, Expression) or y.blank:
                continue
            # A log axis draws a factor less 1.
            named = figures_in(y) if chart.log_y else [y]
            found += [(x, y.value, figure.id, group) for figure in named if isinstance(figure, Figure)]
    return found


def gestures_on(chart: Chart, workings: Workings, controls: Controls) -> Gestures:
    """Each series of actual points is traced to its selections by the line and the owner of its figures."""
    found = Gestures()
    for actual in (series for series in chart.series if series.style == "actual" and series.points):
        height = actual.points[0][1]
        figure = next(iter(figures_in(height)), None) if isinstance(height, Expression) else None
        if figure is None:
            continue
        of_a_coverage = figure.line in (LOSS_RATIO, SEVERITY)
        worked = workings.worked.get(f"{figure.owner.path}.trend" if of_a_coverage else figure.owner.path)
        if isinstance(worked, Trended) and figure.line is separate_series.VALUE:
            found.handles += _start_of_a_series(chart, actual, worked)
        elif isinstance(worked, Trend) and of_a_coverage:
            ends = ends_of_severity if figure.line is SEVERITY else ends_of_loss_ratio
            _add_trend(found, chart, actual, worked, ends(workings, worked), controls)
        elif isinstance(worked, Frequency) and figure.line is NORMALIZED:
            _add_trend(found, chart, actual, worked, ends_of_frequency(workings, worked), controls)
        elif isinstance(worked, Triangle) and chart.markers:
            _add_cutoff(found, chart, actual, worked, workings)
    if any(handle["role"] == "end" for handle in found.handles):
        found.room_y = _room_about_the_ends(chart)
    return found


def _room_about_the_ends(chart: Chart) -> list[float]:
    """The total's end has no handle, but it moves with each of the others."""
    ends = [y for series in chart.series if series.style == "projected" for _, y in series.values[-1:]]
    heights = [y for series in chart.series for _, y in series.values]
    span = max(heights) - min(heights)
    below = _ROOM_ABOUT_AN_END * max(min(ends), span)
    above = _ROOM_ABOUT_AN_END * max(*ends, span)
    return [min(ends) - below, max(ends) + above]


def _drawn(chart: Chart, actual: Series, style: str) -> list[tuple[float, float]]:
    """The points of the curve that goes with some actual ones."""
    return next((each.values for each in chart.series if each.group == actual.group and each.style == style), [])


def _add_trend(
    found: Gestures, chart: Chart, actual: Series, trended: Trend | Frequency, ends: Ends | None, controls: Controls
) -> None:
    # As in the document, even one that is refused, so that a second click is seen to undo the first.
    listed = controls.value(f"{trended.path}.exclude_years")
    left_out = [year for year in listed if isinstance(year, int)] if isinstance(listed, list) else []
    if not trended.series_fit:
        counts = _counts_of_points(trended)
        found.left_out[actual.group] = left_out
        found.years += _years(chart, actual, trended, left_out, counts)
        found.handles += _start_of_a_fit(chart, actual, trended, counts)
    if trended.regression and trended.selections.annual is not None:
        found.only_compared.append(trended.subject)
    if ends:
        found.handles += _end_of_a_projection(chart, actual, trended, ends)


def _counts_of_points(trended: Trend | Frequency) -> list[int]:
    """Those that can be fitted: with two years to use, and no gap or value that the curve cannot take."""
    fit = trended.regression
    if fit is None:
        return []
    idle = trended.experience.without_business if isinstance(trended, Trend) else trended.without_business
    on_logarithms = TREND_CURVES[fit.curve].on_logarithms
    counts = []
    used = 0
    for count, year in enumerate(range(fit.years[-1], min(*trended.series, fit.years[0]) - 1, -1), 1):
        point = trended.series.get(year)
        takes_part = year not in trended.selections.exclude_years and (point is not None or year not in idle)
        if takes_part and (point is None or point.blank or (on_logarithms and point.value <= 0)):
            break
        used += takes_part
        if used >= 2:
            counts.append(count)
    return counts


def _years(
    chart: Chart, actual: Series, trended: Trend | Frequency, left_out: list[int], counts: list[int]
) -> Iterator[Year]:
    fit = trended.regression
    used = [year for year in fit.used if year not in left_out] if fit else []
    subject = trended.subject
    group = legend_group(chart, actual.group)
    exclusions = f"{trended.path}.exclude_years"
    for x, point in actual.points:
        if not isinstance(point, Figure) or point.blank:
            continue
        year = int(x)
        edits: Edits = [{"action": "toggle", "path": exclusions, "value": year}]
        if year in left_out:
            does = "Click to put it back"
        elif fit is None:
            continue
        elif year in used and len(used) <= 2:
            does = "A fit needs two years"
            edits = []
        elif year in fit.years:
            does = "Click to leave it out of the fit"
        elif (count := fit.years[-1] - year + 1) in counts:
            does = "Click to start the fit here"
            edits = [{"path": f"{trended.path}.points", "value": count}]
        else:
            continue
        yield Year(
            name=f"{subject}, {year}",
            fit=f"{subject}: years in the fit",
            group=group,
            x=x,
            y=point.value,
            text=f"{actual.name}, {year}: {point.text}",
            used=year in used,
            does=does,
            edits=edits,
        )


def _start(
    chart: Chart,
    actual: Series,
    trended: Trended,
    key: str,
    at: tuple[float, float],
    count: int,
    since: str,
    scale: list[list[float]],
) -> Handle:
    path = f"{trended.path}.{key}"
    return Handle(
        role="start",
        name=f"{trended.subject}: start of the fit",
        subject=trended.subject,
        group=legend_group(chart, actual.group),
        x=at[0],
        y=at[1],
        path=path,
        kind="whole",
        value=count,
        text=f"{count} points, from {since}",
        step=1,
        scale=scale,
    )


def _start_of_a_fit(chart: Chart, actual: Series, trended: Trended, counts: list[int]) -> Iterator[Handle]:
    fit = trended.regression
    fitted = _drawn(chart, actual, "fitted")
    if fit and fitted and len(counts) > 1:
        first = fit.years[0]
        height = next((y for x, y in fitted if x >= first), fitted[0][1])
        scale: list[list[float]] = [[fit.years[-1] - count + 1, count] for count in (counts[-1], counts[0])]
        yield _start(chart, actual, trended, "points", (first, height), len(fit.years), str(first), scale)


def _start_of_a_series(chart: Chart, actual: Series, trended: Trended) -> Iterator[Handle]:
    fit = trended.series_fit
    fitted = _drawn(chart, actual, "fitted")
    if fit and fitted and len(fit.times) > 2:
        last = len(fit.times)
        scale = [[time, last - number + 1] for number, time in fit.times.items() if number < last]
        since = display(fit.days[last - fit.points + 1].toordinal(), "date")
        yield _start(chart, actual, trended, "series_points", fitted[0], fit.points, since, scale)


def _end_of_a_projection(chart: Chart, actual: Series, trended: Trend | Frequency, ends: Ends) -> Iterator[Handle]:
    """It is offered only where it would follow the pointer: the end rises with the rate, from where it is drawn."""
    projected = _drawn(chart, actual, "projected")
    if not projected:
        return
    x, y = projected[-1]
    chosen = trended.selections
    decimals = None if ends.since else chosen.round_annual
    in_use = ends.rate if decimals is None or not trended.stretches else trended.stretches[0].annual.value - 1
    lowest = _LOWEST_FACTOR - 1 - min(ends.shifts)
    rates = [in_use + move for move in _RATES_ABOUT if in_use + move >= lowest]
    try:
        *heights, at_rest = ends.at([*rates, in_use])
    except ArithmeticError:
        return
    rises = len(rates) > 1 and all(lower < higher for lower, higher in pairwise(heights))
    is_too_coarse = decimals is not None and decimals < 2
    if is_too_coarse or not rises or not isclose(at_rest, y, rel_tol=_SAME_END, abs_tol=2e-4):
        return
    is_typed = ends.since is not None or chosen.annual is not None
    since = f" from {ends.since.text}" if ends.since else ""
    handle = Handle(
        role="end",
        name=f"{trended.subject}: end of the projection",
        subject=trended.subject,
        group=legend_group(chart, actual.group),
        x=x,
        y=y,
        path=ends.path,
        kind="percent",
        value=round(in_use * 100, 4),
        text=f"{display(in_use, 'change')} a year{since}",
        step=1 if decimals == 2 else 0.1,
        scale=[[height, round(rate * 100, 6)] for height, rate in zip(heights, rates, strict=True)],
    )
    if is_typed and not ends.since and trended.rate_fit:
        handle["reset"] = removal(ends.path)
    yield handle


def _add_cutoff(found: Gestures, chart: Chart, actual: Series, triangle: Triangle, workings: Workings) -> None:
    curve = triangle.curve
    if curve is None:
        return
    calendar = workings.context.calendar
    cutoff = curve.cutoff
    earliest = max(triangle.reports, curve.first_step, max(triangle.selections.factors, default=0) + 1)
    path = f"{triangle.path}.curve.cutoff"
    found.handles.append(
        Handle(
            role="cutoff",
            name=f"{triangle.name}: cutoff",
            subject=triangle.name,
            group=legend_group(chart, actual.group),
            x=calendar.age(cutoff),
            y=None,
            path=path,
            kind="whole",
            value=cutoff,
            text=f"{calendar.report_label(cutoff)}, tail {triangle.to_ultimate[triangle.reports].text}",
            step=1,
            scale=[[calendar.age(report), report] for report in (earliest, LAST_CUTOFF)],
        )
    )
    found.room_x.append(calendar.age(cutoff + max(_LEAST_ROOM_AFTER_A_CUTOFF, cutoff // 2)))
