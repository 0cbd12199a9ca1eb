"""What the actuary may choose about a triangle's averages."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field

from ratemaking.declarations.controls import Choice, Entry, OnExhibit
from ratemaking.declarations.lever import Lever
from ratemaking.declarations.moves import as_choice, as_clearing, as_count, clearing, only_if
from ratemaking.declarations.selection import (
    ALWAYS,
    Cause,
    Hindsight,
    Roll,
    SelectionGroup,
    Spot,
    kept,
    not_moved,
    selection,
)
from ratemaking.document import fields as f
from ratemaking.errors import Problem
from ratemaking.steps.development.averages import BY_NAME

FOLD = "Development and tail"
DEVELOPMENT = Cause("development", "development")
AVERAGES = Choice(
    {"volume": "Volume", "simple": "Simple", "geometric": "Geometric"}, {"volume": "volume-weighted"}, fold=FOLD
)
Steps = Annotated[list[f.Step], Field(max_length=f.LAST_CUTOFF)]

if TYPE_CHECKING:
    AverageName = str
else:
    AverageName = Literal[tuple(BY_NAME)]

_OF_AVERAGING: dict[str, Any] = {"applies": ALWAYS, "cause": DEVELOPMENT, "roll": Roll.KEPT}


def _most_ratios(spot: Spot) -> int:
    return max((len(links.ratios) for links in spot.worked.links.values()), default=0)


def _up_to_two_more(spot: Spot) -> tuple[int, int]:
    return 0, spot.value + 2


def _none_dropped(spot: Spot) -> Iterator[Problem]:
    triangle = spot.worked
    steps = triangle.steps_by_average.get(triangle.average)
    if steps is None:
        return
    ratios = (ratio for step in steps for ratio in triangle.links[step].ratios)
    if spot.value and not any(ratio.mark == "dropped" for ratio in ratios):
        yield Problem(spot.path, f"{spot.name}: no high or low is dropped, because no ratio would remain.")


def _idle_step_averages(spot: Spot) -> Iterator[Problem]:
    triangle = spot.worked
    for step in sorted(spot.value):
        why = _why_no_average_matters(spot, step)
        if why:
            said = f"the average chosen for step {step} has no effect, because {why}."
            yield Problem(f"{spot.path}.{step}", f"{spot.name}: {said}")
    if triangle.links and triangle.average not in triangle.steps_by_average:
        said = f"the {triangle.average.name} average has no effect, because every step has its own."
        yield Problem(spot.beside("average"), f"{spot.name}: {said}")


def _why_no_average_matters(spot: Spot, step: int) -> str:
    """An average that is not selected still counts, if the curve is fitted to it."""
    triangle = spot.worked
    curve = triangle.curve
    if step not in triangle.links:
        return "the triangle has no link ratios there"
    if step not in triangle.step_averages:
        return "it is that of the whole triangle"
    if curve and step in curve.points:
        return ""
    if step in spot.group.factors:
        return "a factor is typed there"
    if curve and step >= curve.first_step:
        return "the curve gives that step, and is not fitted to it"
    return ""


def _exclusions_lever(spot: Spot) -> Iterator[Lever]:
    if spot.value or spot.group.excluded_diagonals:
        yield clearing(spot, also=["excluded_diagonals"])


def _exclusions_in_sight(chosen: Mapping[str, Any], key: str, then: Hindsight) -> dict[str, Any]:
    """Whole diagonals too. Where nothing else had been reported yet, an excluded ratio was all there was to go on."""
    by_year = chosen.get("excluded", {})
    diagonals = chosen.get("excluded_diagonals", ())
    links = set(then.links)
    excluded = {(year, step) for year, step in links if step in by_year.get(str(year), ()) or year + step in diagonals}
    supported = {step for _, step in links - excluded}
    in_sight: dict[str, list[int]] = {}
    for year, step in sorted(excluded):
        if step in supported:
            in_sight.setdefault(str(year), []).append(step)
    return {"excluded": in_sight}


class Averaging(SelectionGroup):
    average: Literal["simple", "volume", "geometric"] = selection(
        "volume",
        label="average",
        noun="average of the link ratios",
        help="How each step's link ratios are averaged. Volume weights each by the losses that it starts from.",
        control=AVERAGES,
        lever=only_if(_most_ratios, as_choice(together="Average, all triangles")),
        backtest=kept,
        **_OF_AVERAGING,
    )
    years: f.YearCount | None = selection(
        None,
        label="years",
        noun="number of latest link ratios averaged",
        help="How many of each step's latest link ratios are averaged. An excluded one makes the average reach "
        "further back.",
        otherwise="All",
        control=Entry("whole", caption="Latest years", blank="all", fold=FOLD),
        in_use=_most_ratios,
        lever=only_if(
            _most_ratios,
            as_count(lambda spot: (1, _most_ratios(spot)), 2, "years averaged", "Years averaged, all triangles"),
        ),
        backtest=kept,
        **_OF_AVERAGING,
    )
    drop_high: f.Count = selection(
        0,
        label="highs dropped",
        noun="number of highest link ratios dropped",
        help="How many of the highest link ratios, among the latest years, are left out of each step's average.",
        control=Entry("whole", fold=FOLD),
        lever=only_if(_most_ratios, as_count(_up_to_two_more, 1)),
        idle=_none_dropped,
        backtest=kept,
        **_OF_AVERAGING,
    )
    drop_low: f.Count = selection(
        0,
        label="lows dropped",
        noun="number of lowest link ratios dropped",
        help="How many of the lowest link ratios, among the latest years, are left out of each step's average.",
        control=Entry("whole", fold=FOLD),
        lever=only_if(_most_ratios, as_count(_up_to_two_more, 1)),
        idle=_none_dropped,
        backtest=kept,
        **_OF_AVERAGING,
    )
    step_averages: dict[f.StepKey, AverageName] = selection(
        dict,
        label="averages by step",
        help="An average for one step alone, chosen among those compared on the Development tab. A curve is fitted "
        "to it. A typed factor, or a curve that gives the step, still comes first.",
        control=OnExhibit("text", caption="Averages by step", clear="Clear all {count}", fold=FOLD),
        naming=("average of step {key}",),
        lever=only_if(_most_ratios, as_clearing()),
        idle=_idle_step_averages,
        backtest=kept,
        **_OF_AVERAGING,
    )
    excluded: dict[f.YearKey, Steps] = selection(
        dict,
        label="excluded link ratios",
        help="Link ratios that enter no average, by year and step. Click one on the Development tab to exclude or "
        "restore it.",
        control=OnExhibit("wholes", caption="Excluded ratios", clear="Restore all {count}", fold=FOLD),
        a_set=True,
        lever=only_if(_most_ratios, _exclusions_lever),
        backtest=_exclusions_in_sight,
        **_OF_AVERAGING,
    )
    excluded_diagonals: Annotated[list[f.Year], Field(max_length=f.MOST_YEARS)] = selection(
        list,
        label="excluded diagonals",
        help="Calendar years whose link ratios enter no average. The ratio of year Y and step s lies on "
        "diagonal Y + s.",
        control=Entry("wholes", caption="Diagonals excluded", blank="none", hint="By calendar year", fold=FOLD),
        a_set=True,
        # The lever of the excluded link ratios clears these with them.
        lever=not_moved,
        backtest=_exclusions_in_sight,
        **_OF_AVERAGING,
    )
