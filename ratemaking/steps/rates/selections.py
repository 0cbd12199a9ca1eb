"""What the actuary may choose about any rate of trend."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field

from ratemaking.declarations import lever
from ratemaking.declarations.controls import Document, Entry, Range, Rows
from ratemaking.declarations.declaration import REQUIRED
from ratemaking.declarations.lever import Lever
from ratemaking.declarations.moves import as_clearing, as_count, label_of, only_if
from ratemaking.declarations.selection import (
    ALWAYS,
    ITS_GROUP,
    Hindsight,
    Roll,
    SelectionGroup,
    Spot,
    dropped,
    not_moved,
    selection,
)
from ratemaking.document import fields as f
from ratemaking.document.paths import get_path, series_behind
from ratemaking.errors import Problem
from ratemaking.figures.formats import display
from ratemaking.wording import listed

DEFAULT_POINTS = 7
OPTIONS = "Trend options"
Years = Annotated[list[f.Year], Field(max_length=f.MOST_YEARS)]

_OF_ITS_TREND: dict[str, Any] = {"applies": ALWAYS, "cause": ITS_GROUP, "roll": Roll.KEPT}
# In percent. A slider takes the first that leaves its rate a notch to spare.
_SLIDER_REACHES = (15, 50, 99)


def _change_lever(title: str) -> Any:
    def levers(spot: Spot) -> Iterator[Lever]:
        if spot.value is not None:
            yield lever.rate(
                spot.path, label_of(spot, f"{title} from {spot.group.start.isoformat()}"), spot.value + 0.0
            )

    return levers


def _after_the_trend_date(spot: Spot) -> Iterator[Problem]:
    context = spot.workings.context
    if spot.value.toordinal() >= context.trend_date.value:
        said = f"a change on or after the trend date, {context.to}, has no effect."
        yield Problem(spot.path, f"{spot.worked.subject} trend: {said}")


class TrendChange(SelectionGroup):
    """It has either a new annual rate or a shift."""

    start: f.Day = selection(
        REQUIRED,
        alias="from",
        label="date",
        help="The date from which the trend runs at the new or shifted rate.",
        control=Entry("date", caption="From", blank="M/D/YYYY"),
        lever=not_moved,
        idle=_after_the_trend_date,
        backtest=dropped,
        **_OF_ITS_TREND,
    )
    annual: f.Change | None = selection(
        None,
        label="annual rate",
        help="The annual rate of trend from that date on.",
        control=Entry("percent", caption="New rate"),
        lever=_change_lever("annual trend"),
        backtest=dropped,
        **_OF_ITS_TREND,
    )
    shift: Annotated[float, Field(strict=True, ge=-100, le=100)] | None = selection(
        None,
        label="shift",
        help="In place of a new rate: the points added to the rate before that date. A shift of -1% turns 5% into 4%.",
        control=Entry("percent"),
        lever=_change_lever("trend shift"),
        backtest=dropped,
        **_OF_ITS_TREND,
    )


def _resting_rate(spot: Spot) -> float:
    equivalent: float | None = spot.worked.equivalent_rate()
    return float(spot.worked.fitted_rate) if equivalent is None else equivalent


def _slider(spot: Spot) -> Range:
    size = abs(spot.in_use) * 100 + (1 if spot.value is None else 0)
    reach = next((reach for reach in _SLIDER_REACHES if size <= reach), _SLIDER_REACHES[-1])
    return Range(-reach, reach, 0.1)


def _beside_the_rate(spot: Spot) -> str:
    fit = spot.worked.rate_fit
    if fit is None or fit.annual.blank:
        return ""
    if display(spot.in_use, "change") == fit.annual.text:
        return f"Fitted {fit.annual.text}"
    return f"Gives this Page 1. The fit’s slope is {fit.annual.text}"


def _back_to_the_fit(spot: Spot) -> str:
    fit = spot.worked.rate_fit
    if fit is None or fit.annual.blank:
        return ""
    if spot.worked.fit_gives_annual_factor:
        return f"Use the fitted {fit.annual.text}"
    return f"Use the fit, whose slope is {fit.annual.text}"


def _annual_lever(spot: Spot) -> Iterator[Lever]:
    """It starts from the rate that gives the present Page 1, so that a small move of it is a small move of that."""
    fitted = spot.value is None and spot.worked.rate_fit is not None
    detached = fitted and spot.worked.equivalent_rate() is None
    note = "A typed rate replaces the fit." if fitted else ""
    if fitted and not spot.worked.fit_gives_annual_factor:
        start = "No rate gives the same Page 1." if detached else "It starts from the rate that gives the same Page 1."
        note = f"A typed rate is applied by annual factors, in place of a projection or fitted ratio. {start}"
    moved = lever.rate(spot.path, label_of(spot, "annual trend"), spot.in_use, note)
    yield replace(moved, detached=detached, together="Annual trend, all coverages")


def _first_change(document: Document, path: str) -> dict[str, Any]:
    return {"shift": 0} if get_path(document, path) else {"from": document.get("effective_date"), "shift": 0}


def _no_annual_factor(spot: Spot) -> Iterator[Problem]:
    if spot.worked.regression and not spot.worked.stretches:
        said = "no annual factor is used, so its rounding has no effect."
        yield Problem(spot.path, f"{spot.name} trend: {said}")


def by_year(document: Document, path: str) -> bool:
    """Whether a trend's fit is to the years' own figures."""
    return not series_behind(document, path)


def _no_series(spot: Spot) -> Iterator[Problem]:
    if spot.worked.series_fit is None:
        yield Problem(spot.path, f"{spot.name} trend: the data has no series, so its count of points has no effect.")


def _series_limits(spot: Spot) -> tuple[int, int]:
    return min(3, spot.in_use), len(spot.worked.series_fit.days)


class TypedRate(SelectionGroup):
    annual: f.Change | None = selection(
        None,
        label="annual rate",
        help="The annual rate of trend. A typed rate replaces the fit, and carries each experience year to the trend"
        " date.",
        otherwise="Fitted",
        in_place_of="the fitted one",
        control=Entry("percent", caption="Trend", slider=_slider, beside=_beside_the_rate, restore=_back_to_the_fit),
        in_use=_resting_rate,
        lever=_annual_lever,
        backtest=dropped,
        **_OF_ITS_TREND,
    )
    series_points: Annotated[int, Field(strict=True, ge=2, le=f.MOST_POINTS), f.WHOLE] | None = selection(
        None,
        label="points of the series",
        noun="number of the series’ points fitted",
        help="How many of the latest points of the separate trend series are fitted.",
        otherwise="All",
        control=Entry("whole", caption="Series points fitted", offered=lambda *where: not by_year(*where)),
        in_use=lambda spot: spot.worked.series_fit.points if spot.worked.series_fit else None,
        lever=only_if(lambda spot: spot.group.annual is None and spot.worked.series_fit, as_count(_series_limits, 4)),
        idle=_no_series,
        backtest=dropped,
        **_OF_ITS_TREND,
    )
    round_annual: Annotated[int, Field(strict=True, ge=0, le=12), f.WHOLE] | None = selection(
        None,
        label="decimals of the annual factor",
        help="Rounds the annual trend factor, such as 1.0345, before it is compounded. Rates from later dates are "
        "not rounded.",
        otherwise="Not rounded",
        control=Entry("whole", caption="Round factor to decimals", blank="all", fold=OPTIONS, place=1),
        lever=not_moved,
        idle=_no_annual_factor,
        backtest=dropped,
        **_OF_ITS_TREND,
    )
    changes: list[TrendChange] = selection(
        list,
        label="changes",
        help="Dates from which the trend runs at another rate, as after a reform. No two may be the same.",
        control=Rows("change", "Change the trend at a date", _first_change, as_table=True, fold=OPTIONS, place=2),
        naming=("change {name}",),
        known_by=("from",),
        lever=not_moved,
        backtest=dropped,
        max_length=20,
        **_OF_ITS_TREND,
    )


def is_fitted(spot: Spot) -> bool:
    return spot.group.annual is None and spot.worked.regression is not None


def _point_limits(spot: Spot) -> tuple[int, int]:
    years = spot.worked.series
    return min(3, spot.in_use), max(max(years) - min(years) + 1, spot.in_use)


def _points_in_sight(chosen: Mapping[str, Any], key: str, then: Hindsight) -> dict[str, Any]:
    return {key: min(chosen[key], max(then.years) - min(then.years) + 1)}


def _years_in_sight(chosen: Mapping[str, Any], key: str, then: Hindsight) -> dict[str, Any]:
    return {key: [year for year in chosen[key] if min(then.years) <= year <= max(then.years)]}


def _outside_the_fit(spot: Spot) -> Iterator[Problem]:
    fit = spot.worked.regression
    outside = [year for year in spot.value if fit and year not in fit.years]
    if outside:
        said = f"leaving out {listed(outside)} has no effect; the fit is to {listed(fit.years)}."
        yield Problem(spot.path, f"{spot.worked.subject} trend: {said}")


class Rate(TypedRate):
    points: Annotated[int, Field(strict=True, ge=2, le=f.MOST_YEARS), f.WHOLE] | None = selection(
        None,
        label="points",
        noun="number of years fitted",
        help="How many of the latest years the trend is fitted to. A year left out still counts as one of them.",
        otherwise=f"{DEFAULT_POINTS}, or all if fewer",
        control=Entry("whole", caption="Points fitted", offered=by_year),
        in_use=lambda spot: len(spot.worked.regression.years) if spot.worked.regression else None,
        lever=only_if(is_fitted, as_count(_point_limits, 2, "trend points", "Trend points, all coverages")),
        backtest=_points_in_sight,
        **_OF_ITS_TREND,
    )
    exclude_years: Years = selection(
        list,
        label="years left out",
        help="Years that take no part in the fit. Each keeps its place in time, and an experience year is still "
        "averaged on Page 1.",
        control=Entry("wholes", blank="none", fold=OPTIONS, place=1, offered=by_year),
        a_set=True,
        lever=only_if(is_fitted, as_clearing("years left out of the trend")),
        idle=_outside_the_fit,
        backtest=_years_in_sight,
        **_OF_ITS_TREND,
    )
