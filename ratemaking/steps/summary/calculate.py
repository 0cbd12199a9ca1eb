"""Each coverage's loss ratios, fitted with each number of points."""

from typing import NamedTuple

from ratemaking.figures.expression import ONE, Constant, Expression, Figure, Fit, Symbol, average, shared_keys, sums
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line
from ratemaking.figures.side import SideSheet
from ratemaking.methods.trend import TREND_CURVES
from ratemaking.steps.ultimates.calculate import Experience
from ratemaking.steps.workings import Workings
from ratemaking.wording import listed

POINTS = range(3, 11)
_N = {points: Symbol(points, "n") for points in POINTS}
_UNBROKEN = {points: tuple(range(1, points + 1)) for points in POINTS}
_HALF_SPANS = {points: (n - ONE) / Constant(2) for points, n in _N.items()}


class CurveLines(NamedTuple):
    trended: Line
    factor: Line
    as_filed: Line
    annual: Line
    r2: Line
    total: Line


def _lines_of(curve: str) -> CurveLines:
    id = f"summary.{curve}"
    label = f"{{name}} {{points}}-point {curve}"
    return CurveLines(
        Line("coverage", id + ".trended.{points}", label + " loss ratio at {to}", origin="fitted"),
        Line("coverage", id + ".factor.{points}", label + " trend factor"),
        Line("coverage", id + ".annual_as_filed.{points}", label + " annual factor, as filed", printed=False),
        Line("coverage", id + ".annual.{points}", label + " annual factor, true period"),
        Line("coverage", id + ".r2.{points}", label + " R²", origin="fitted"),
        Line("total", id + ".trended.{points}", label + " trended loss ratio"),
    )


YEARS_AHEAD = Line("total", "summary.years_ahead", "Years from the latest midpoint to {to}", "years", rounded=False)
AVERAGE = Line("coverage", "summary.average.{points}", "{name} {points}-year average loss ratio")
TOTAL_AVERAGE = Line("total", "summary.average.{points}", "Total {points}-point average loss ratio")
CURVES = {curve: _lines_of(curve) for curve in TREND_CURVES}


class Window(NamedTuple):
    """The latest years' loss ratios, at x = 1, 2, 3 and so on. A year without business keeps its x, and has none."""

    xs: tuple[int, ...]
    ratios: list[Figure]


def windows(workings: Workings, experience: Experience) -> dict[int, Window]:
    """By number of points: those that start with a loss ratio, have three, and lack none but for want of business."""
    last = workings.period.span[-1]
    known = experience.ratios
    found = {}
    years: list[int] = []
    ratios: list[Figure] = []
    for points, first in enumerate(range(last, last - POINTS[-1], -1), 1):
        if first in experience.without_business:
            continue
        if first not in known:
            break
        years = [first, *years]
        ratios = [known[first], *ratios]
        if len(years) >= POINTS[0]:
            xs = _UNBROKEN[points] if len(years) == points else tuple(year - first + 1 for year in years)
            found[points] = Window(xs, ratios)
    return found


def has_a_summary(workings: Workings) -> bool:
    latest = workings.period.span[-1]
    unbroken = (all(latest - back in each.ratios for back in range(POINTS[0])) for each in workings.experiences)
    return any(unbroken) or any(windows(workings, each) for each in workings.experiences)


def _years_ahead(workings: Workings) -> Expression:
    return workings.context.target - workings.context.midpoint(workings.period.span[-1])


def summarize(workings: Workings, sheet: SideSheet) -> None:
    """The trend factor is the fitted value at the trend date ÷ the average. The annual factor is its root."""
    by_coverage = [
        (Ledger(sheet, each.coverage.figures.owner), windows(workings, each)) for each in workings.experiences
    ]
    if not any(found for _, found in by_coverage):
        return
    to = workings.context.to
    totals = Ledger(sheet, workings.context.total.owner)
    ahead = totals.put(YEARS_AHEAD, _years_ahead(workings), to=to)
    at_trend_date = {n: _N[n] + ahead for n in {n for _, found in by_coverage for n in found}}
    as_filed = {n: ONE / x for n, x in at_trend_date.items()}
    # By the total's line, each coverage's figures.
    parts: dict[Line, list[dict[int, Figure]]] = {TOTAL_AVERAGE: [], **{lines.total: [] for lines in CURVES.values()}}
    for figures, found in by_coverage:
        true_period = {n: ONE / (_half_the_span(n, window) + ahead) for n, window in found.items()}
        averages = figures.put_each(AVERAGE, {n: average(window.ratios) for n, window in found.items()})
        parts[TOTAL_AVERAGE].append(averages)
        for curve, lines in CURVES.items():
            fits = {n: Fit(curve, xs, ratios) for n, (xs, ratios) in found.items()}
            trended = figures.put_each(lines.trended, {n: fit.at(at_trend_date[n]) for n, fit in fits.items()}, to=to)
            factors = figures.put_each(lines.factor, {n: trended[n] / averages[n] for n in found})
            sheet.put_results(figures.owner, lines.as_filed, {n: factors[n] ** as_filed[n] for n in found})
            sheet.put_results(figures.owner, lines.annual, {n: factors[n] ** true_period[n] for n in found})
            sheet.put_results(figures.owner, lines.r2, {n: fit.r2 for n, fit in fits.items()})
            parts[lines.total].append(trended)
    shared = shared_keys(parts[TOTAL_AVERAGE])
    for line, of_coverages in parts.items():
        sheet.put_results(totals.owner, line, sums(of_coverages, shared))


def _half_the_span(points: int, window: Window) -> Expression:
    """The years from the average date of the loss ratios to the latest one."""
    if len(window.xs) == points:
        return _HALF_SPANS[points]
    return _N[points] - Symbol(sum(window.xs) / len(window.xs), "x̄")


def explain_blanks(workings: Workings) -> None:
    """Warn of the fits that a loss ratio of zero or less leaves blank."""
    context = workings.context
    for experience in workings.experiences:
        if any(ratio.value <= 0 for ratio in experience.ratios.values()):
            reached = (ratio for window in windows(workings, experience).values() for ratio in window.ratios)
            zeros = listed(ratio.key("year") for ratio in reached if ratio.value <= 0)
            cause = f"exponential fits that reach {zeros} are blank, as its loss ratio is not above zero."
            if zeros:
                context.warn(experience.coverage.data_path, f"{experience.name} trend summary: {cause}")
