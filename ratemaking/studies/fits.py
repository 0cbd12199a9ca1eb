"""What Page 1 would show with each fit of the trend summary.

Choosing a fit makes its trended loss ratio the coverage's trended average, and changes nothing else that Page 1
uses. So Page 1's own formulas are replayed from there, once for all the fits, and nothing is calculated again.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import nan
from typing import Any, Literal

import numpy as np

from ratemaking.figures.expression import Constant, Figure, Fit
from ratemaking.figures.formats import display
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Owner
from ratemaking.pipeline import LiveCalculation
from ratemaking.steps.classes.lines import TREND as CLASS_TREND
from ratemaking.steps.page_one.calculate import TOO_LARGE
from ratemaking.steps.page_one.lines import CHANGE, INDICATED
from ratemaking.steps.summary.calculate import CURVES, POINTS, Window, summarize, windows
from ratemaking.steps.trend.calculate import Trend
from ratemaking.steps.workings import Workings
from ratemaking.studies.replay import Replay, Shock
from ratemaking.wording import joined, listed

# A fit is `applied otherwise` if Page 1 takes its slope or its ratios, and not its trended loss ratio.
Use = Literal["in use", "applied otherwise", ""]


@dataclass(slots=True)
class Offer:
    """One fit, of a coverage or of all of them. `figures` are its cells in the summary.

    `selections` are what choosing it puts at each path. `trended` has the figure that then stands for each trended
    average. One that is `refused` says why, and has no `change`.
    """

    owner: Owner
    curve: str
    points: int
    figures: list[Figure]
    selections: dict[str, dict[str, Any]]
    trended: dict[Figure, Figure]
    use: Use
    refused: str
    change: float = nan

    @property
    def name(self) -> str:
        return f"{self.points}-point {self.curve}"

    @property
    def text(self) -> str:
        return "refused" if self.refused else display(self.change, CHANGE.format)


def offers(calculation: LiveCalculation) -> list[Offer]:
    """Each coverage's fits, and then the total's, which choose the same fit for every coverage."""
    workings = calculation.workings
    later = _since(workings.trends[0].trended_average, workings)
    class_trends = [figure for figure in later.values() if figure.line is CLASS_TREND]
    found = [offer for trend in workings.trends for offer in _of_coverage(workings, trend, class_trends)]
    found += list(_of_total(workings, found))
    _indicate(workings, later, [offer for offer in found if not offer.refused])
    return found


def _of_coverage(workings: Workings, trend: Trend, class_trends: Sequence[Figure]) -> Iterator[Offer]:
    coverage = trend.experience.coverage
    figures = workings.aside(summarize, coverage.figures.owner)
    class_years = [figure.key("year") for figure in class_trends if figure.keys[0] == coverage.id]
    last = workings.period.span[-1]
    for points, window in windows(workings, trend.experience).items():
        # A trend counts its points back from its own last loss ratio.
        years = range(last - points + 1, max(trend.experience.ratios) + 1)
        for curve, lines in CURVES.items():
            trended = figures.at(lines.trended, points)
            chosen = {"of": "loss_ratio", "curve": curve, "points": len(years), "apply": "projection"}
            yield Offer(
                owner=figures.owner,
                curve=curve,
                points=points,
                figures=_cells(figures, curve, points),
                selections={trend.path: chosen},
                trended={trend.trended_average: trended},
                use=_use(trend, curve, years),
                refused=_why_refused(trend, trended) or _why_no_class_trend(curve, window, years, class_years),
            )


def _cells(figures: Ledger, curve: str, points: int) -> list[Figure]:
    return [figure for line in CURVES[curve] if (figure := figures.get(line, points))]


def _use(trend: Trend, curve: str, years: range) -> Use:
    fit = trend.regression
    if fit is None or trend.of != "loss_ratio" or trend.selections.annual is not None:
        return ""
    if (fit.curve, fit.years) != (curve, years) or _left_out(trend):
        return ""
    return "in use" if trend.apply == "projection" else "applied otherwise"


def _left_out(trend: Trend) -> list[int]:
    fit = trend.regression
    return [year for year in trend.selections.exclude_years if fit and year in fit.years and year in trend.series]


def _why_refused(trend: Trend, trended: Figure) -> str:
    if trend.series_fit:
        return "the trend is fitted to a separate series, on the Data tab"
    if trended.blank:
        return "an exponential fit needs loss ratios above zero"
    return "" if trended.value > 0 else "the fit is not above zero at the trend date"


def _why_no_class_trend(curve: str, window: Window, years: range, class_years: Sequence[int]) -> str:
    """Class losses are trended by the ratio of fitted values."""
    if not class_years:
        return ""
    fit = Fit(curve, window.xs, window.ratios)
    if all(fit.at(Constant(year - years[0] + 1)).value > 0 for year in class_years):
        return ""
    return "the fit is not above zero in every class year"


def _of_total(workings: Workings, of_coverages: Sequence[Offer]) -> Iterator[Offer]:
    figures = workings.aside(summarize, workings.context.total.owner)
    for curve, lines in CURVES.items():
        for points, total in figures.each(lines.total, POINTS).items():
            parts = [offer for offer in of_coverages if offer.points == points and offer.curve == curve]
            uses = {part.use for part in parts}
            yield Offer(
                owner=figures.owner,
                curve=curve,
                points=points,
                figures=[total],
                selections={path: chosen for part in parts for path, chosen in part.selections.items()},
                trended={average: trended for part in parts for average, trended in part.trended.items()},
                use="" if "" in uses else "in use" if uses == {"in use"} else "applied otherwise",
                refused=next((f"for {part.owner.name}, {part.refused}" for part in parts if part.refused), ""),
            )


def _indicate(workings: Workings, later: dict[str, Figure], usable: Sequence[Offer]) -> None:
    """Each offer is one draw of the replay."""
    if not usable:
        return
    context = workings.context
    averages = [trend.trended_average for trend in workings.trends]
    shocks = {
        average.id: Shock(0.0, np.array([offer.trended.get(average, average).value for offer in usable]))
        for average in averages
    }
    change = context.indication.at(CHANGE)
    drawn = Replay(later, shocks, change.id).evaluate(shocks, len(usable))
    for offer, size, losses in zip(usable, drawn[change], drawn[context.total.at(INDICATED)], strict=True):
        if not abs(size + 1) < TOO_LARGE:
            offer.refused = "the indication is too large to compute"
        elif losses < 0:
            offer.refused = "the indicated loss ratio is negative"
        else:
            offer.change = float(size)


def _since(first: Figure, workings: Workings) -> dict[str, Figure]:
    """The figures made from that one on. No earlier one can depend on it."""
    later = []
    for figure in reversed(workings.context.sheet.figures.values()):
        later.append(figure)
        if figure is first:
            break
    return {figure.id: figure for figure in reversed(later)}


def trend_in_use(trend: Trend) -> str:
    """What Page 1 uses now, which choosing a fit would replace."""
    chosen = trend.selections
    fit = trend.regression
    subject = "severity" if trend.of == "severity" else "the loss ratios"
    if chosen.annual is not None:
        basis = f"a typed trend in {subject} of {display(chosen.annual, 'change')}"
    elif trend.series_fit:
        basis = "a fit to a separate series"
    elif fit is None:
        basis = "no trend"
    else:
        basis = f"the {len(fit.years)}-point {fit.curve} fit of {subject}"
        if _left_out(trend):
            basis += f" without {listed(_left_out(trend))}"
        if trend.apply != "projection":
            basis += f", applied to each year by its {trend.apply.replace('_', ' ')}"
    extras = ["the frequency trend"] if trend.of == "severity" else []
    if chosen.changes:
        extras.append("dated changes of rate")
    if extras:
        basis += f", with {joined(extras)}"
    if trend.is_projected_by_factors:
        basis += ". Its factors already reach the rating period, so a fit may count growth twice"
    return basis
