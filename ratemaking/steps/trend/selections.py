"""What the actuary may choose about a coverage's trend."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Literal

from ratemaking.declarations.controls import Choice
from ratemaking.declarations.lever import Edit, Lever
from ratemaking.declarations.moves import choice_of, only_if
from ratemaking.declarations.selection import ALWAYS, ITS_GROUP, Roll, Spot, kept, selection
from ratemaking.errors import Problem
from ratemaking.steps.rates.selections import OPTIONS, Rate, by_year, is_fitted

_OF_THE_TREND: dict[str, Any] = {"applies": ALWAYS, "cause": ITS_GROUP, "backtest": kept, "roll": Roll.KEPT}


def _curve_lever(spot: Spot) -> Iterator[Lever]:
    curve = choice_of(spot, "trend curve")
    if spot.group.apply == "annual_factor":
        # A line has no annual factor.
        by_ratio = [Edit(path=spot.path, value="linear"), Edit(path=spot.beside("apply"), value="fitted_ratio")]
        curve = replace(curve, instead={"linear": by_ratio})
    yield curve


def _subject_lever(spot: Spot) -> Iterator[Lever]:
    if spot.workings.frequency.series and spot.worked.apply != "projection":
        yield choice_of(spot, "trend subject")


def _application_lever(spot: Spot) -> Iterator[Lever]:
    ways = ["fitted_ratio"]
    if spot.group.curve != "linear":
        ways.insert(0, "annual_factor")
    if spot.worked.of != "severity":
        ways.append("projection")
    if len(ways) > 1:
        yield choice_of(spot, "trend application", ways)


def _replaced_by_a_typed_rate(spot: Spot) -> Iterator[Problem]:
    if spot.group.annual is not None and spot.value != "annual_factor":
        said = f"the typed rate replaces the {spot.value.replace('_', ' ')}, and is applied by annual factors."
        yield Problem(spot.beside("annual"), f"{spot.name} trend: {said}")


class CoverageTrend(Rate):
    of: Literal["severity", "loss_ratio"] | None = selection(
        None,
        label="subject",
        noun="subject of the fit",
        help="What is fitted: the loss ratio, or severity, which is the loss ratio over normalized frequency.",
        otherwise="`severity` if the filing has frequencies or a typed frequency trend, and this is not a projection",
        control=Choice(
            {"": "Automatic", "severity": "Severity", "loss_ratio": "Loss ratio"},
            clashes={"severity": ("apply", "projection")},
            caption="Trend of",
            fold=OPTIONS,
        ),
        in_use=lambda spot: spot.worked.of,
        lever=only_if(is_fitted, _subject_lever),
        **_OF_THE_TREND,
    )
    curve: Literal["exponential", "linear"] = selection(
        "exponential",
        label="curve",
        noun="fit",
        help="An exponential fit changes by the same percentage each year, and a linear fit by the same amount.",
        control=Choice(
            {"exponential": "Exponential", "linear": "Linear"},
            clashes={"linear": ("apply", "annual_factor")},
            caption="Trend curve",
            offered=by_year,
            fold=OPTIONS,
        ),
        lever=only_if(is_fitted, _curve_lever),
        **_OF_THE_TREND,
    )
    apply: Literal["annual_factor", "fitted_ratio", "projection"] | None = selection(
        None,
        label="application",
        noun="way that the trend is applied",
        help="Each year is trended by the annual factor, or by the ratio of fitted values. A projection takes the "
        "fit's own value at the trend date instead.",
        otherwise="`fitted_ratio` for a linear fit; else `annual_factor`",
        control=Choice(
            {
                "": "Automatic",
                "annual_factor": "Annual factor",
                "fitted_ratio": "Fitted ratio",
                "projection": "Projection",
            },
            clashes={"projection": ("of", "severity")},
            caption="Applied by",
            offered=by_year,
            fold=OPTIONS,
        ),
        in_use=lambda spot: spot.worked.apply,
        lever=only_if(is_fitted, _application_lever),
        idle=_replaced_by_a_typed_rate,
        **_OF_THE_TREND,
    )

    def subject(self, has_frequency: bool) -> str:
        """`of`, with its default settled."""
        return self.of or ("severity" if has_frequency and self.apply != "projection" else "loss_ratio")

    def needs_frequency(self, has_frequency: bool) -> bool:
        return self.subject(has_frequency) == "severity" and self.apply != "projection"

    @property
    def application_of_the_fit(self) -> str:
        """`apply`, with its default settled."""
        return self.apply or ("fitted_ratio" if self.curve == "linear" else "annual_factor")
