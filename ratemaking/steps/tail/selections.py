"""What the actuary may choose about a triangle's curve, its selected factors and its tail."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field

from ratemaking.declarations import lever
from ratemaking.declarations.controls import Choice, Entry, Group, OnExhibit, Range, Tick
from ratemaking.declarations.lever import Edit, Lever, Value
from ratemaking.declarations.moves import as_choice, as_count, as_share, choice_of, label_of, only_if
from ratemaking.declarations.selection import (
    ALWAYS,
    ITS_GROUP,
    ITS_PARTS,
    Cause,
    Hindsight,
    Roll,
    SelectionGroup,
    Spot,
    When,
    dropped,
    kept,
    not_moved,
    selection,
)
from ratemaking.document import fields as f
from ratemaking.errors import Problem
from ratemaking.steps.development.selections import DEVELOPMENT, FOLD, Steps
from ratemaking.steps.tail.curves import FORMS

# Reports beyond the triangle's last.
DEFAULT_EXTENSION = 5
SLIDER_REACH = 30
TAIL = Cause("tail", "tail")

if TYPE_CHECKING:
    FormKey = str
else:
    FormKey = Literal[tuple(FORMS)]

_OF_THE_CURVE: dict[str, Any] = {"cause": ITS_GROUP, "roll": Roll.KEPT}


def _form_lever(spot: Spot) -> Iterator[Lever]:
    def without_a_scale_it_lacks(form: Value) -> list[Edit]:
        lacks = spot.group.scale and spot.group.scale not in FORMS[str(form)].shapes
        return [Edit(path=spot.beside("scale"), value=None)] if lacks else []

    yield replace(choice_of(spot, "curve form"), also=without_a_scale_it_lacks)


def _has_a_choice_of_scale(curve: Mapping[str, Any]) -> bool:
    scales = FORMS[curve["form"]].shapes
    return len(scales) > 1 or curve["scale"] in scales


def _is_in_original_scale(curve: Mapping[str, Any]) -> bool:
    return FORMS[curve["form"]].scale_for(curve["scale"]) == "original"


def _cutoff_slider(spot: Spot) -> Range:
    last = spot.worked.reports
    return Range(last, min(max(last + SLIDER_REACH, spot.in_use), f.LAST_CUTOFF), 1)


def _beside_the_cutoff(spot: Spot) -> str:
    triangle = spot.worked
    curve = triangle.curve
    tail = f"Tail {triangle.to_ultimate[triangle.reports].text}"
    calendar = spot.workings.context.calendar
    if calendar.first_report_months:
        tail = f"{tail}, to {calendar.report_label(curve.cutoff)}"
    if _why_no_cutoff_matters(spot):
        return f"{tail}. The cutoff changes nothing: {_why_no_cutoff_matters(spot)}"
    if not triangle.reaches_page_one:
        return f"{tail}. Page 1 does not move: {triangle.kind} has no weight"
    if not curve.is_anchored and curve.factors[curve.cutoff - 1].value == 1:
        return f"{tail}. A later cutoff changes nothing: the curve has reached 1"
    return tail


def _why_no_cutoff_matters(spot: Spot) -> str:
    """Beneath another tail, a cutoff can only move the steps, and only through the anchor."""
    triangle = spot.worked
    chosen = triangle.selections
    if chosen.tail is None and chosen.bondy is None:
        return ""
    if triangle.curve.is_anchored and triangle.curve.first_step < triangle.reports:
        return ""
    return "the tail is Bondy’s" if chosen.tail is None else "the tail is typed"


def _idle_cutoff(spot: Spot) -> Iterator[Problem]:
    gives_steps = spot.worked.curve.first_step < spot.worked.reports
    if gives_steps and _why_no_cutoff_matters(spot):
        yield Problem(spot.path, f"{spot.name}: the cutoff has no effect, because {_why_no_cutoff_matters(spot)}.")


def _steps_in_sight(chosen: Mapping[str, Any], key: str, then: Hindsight) -> dict[str, Any]:
    known = {step for _, step in then.links}
    return {key: [step for step in chosen[key] if step in known]}


class Curve(SelectionGroup):
    form: FormKey = selection(
        "power",
        label="form",
        noun="curve",
        help="The curve that is fitted to the average link ratios less 1, and carried beyond the triangle to give "
        "the tail.",
        control=Choice(
            {key: form.title for key, form in FORMS.items()},
            {key: form.name for key, form in FORMS.items()},
            caption="Tail curve",
        ),
        applies=ALWAYS,
        lever=_form_lever,
        backtest=kept,
        **_OF_THE_CURVE,
    )
    cutoff: f.Step | None = selection(
        None,
        label="cutoff",
        noun="curve’s cutoff report",
        help="The report at which development ends: the tail is the product of the fitted factors from the "
        "triangle's last report to it.",
        otherwise=f"The last report plus {DEFAULT_EXTENSION}",
        control=Entry("whole", slider=_cutoff_slider, beside=_beside_the_cutoff),
        applies=ALWAYS,
        in_use=lambda spot: spot.worked.curve.cutoff,
        lever=as_count(
            lambda spot: (spot.worked.reports, f.LAST_CUTOFF), 3, "tail cutoff", "Tail cutoff, all triangles"
        ),
        idle=_idle_cutoff,
        backtest=kept,
        **_OF_THE_CURVE,
    )
    gives: Literal["steps_and_tail", "tail"] = selection(
        "steps_and_tail",
        label="use",
        noun="use of the curve",
        help="Whether the curve only gives the tail, or also replaces the averages from the first fitted step on.",
        control=Choice(
            {"tail": "The tail only", "steps_and_tail": "Steps and tail"},
            {"tail": "the tail only", "steps_and_tail": "the steps and the tail"},
            caption="Curve gives",
        ),
        applies=ALWAYS,
        lever=only_if(lambda spot: spot.value == "tail", as_choice("use of the curve")),
        backtest=kept,
        **_OF_THE_CURVE,
    )
    from_step: f.Step = selection(
        1,
        label="first fitted step",
        noun="report at which the curve takes over",
        help="The first step at which fitted factors replace averages. Step 3 runs from report 3 to report 4.",
        control=Entry("whole", caption="Use from step", fold=FOLD),
        applies=When(lambda curve: curve["gives"] != "tail", "while the curve gives the tail only"),
        lever=as_count(lambda spot: (1, max(spot.worked.reports, spot.value)), 2),
        backtest=kept,
        **_OF_THE_CURVE,
    )
    steps: Steps | None = selection(
        None,
        label="steps fitted",
        noun="steps that the curve is fitted to",
        help="The steps whose averages the curve is fitted to, such as 3-9. Leaving out the early ones lets it "
        "follow the late ones.",
        otherwise="All",
        control=Entry("wholes", caption="Fit to steps", blank="all", fold=FOLD),
        applies=ALWAYS,
        lever=not_moved,
        backtest=_steps_in_sight,
        **_OF_THE_CURVE,
    )
    scale: Literal["original", "log"] | None = selection(
        None,
        label="scale",
        noun="scale of the curve’s fit",
        help="Least squares on the factors themselves, or on logarithms, as a spreadsheet's trend line is fitted.",
        otherwise="`original`, if the form has it",
        control=Choice(
            {"original": "The factors", "log": "Logarithms"}, {"log": "logarithms"}, caption="Fit on", fold=FOLD
        ),
        applies=When(_has_a_choice_of_scale, "on a form that is fitted in only one way"),
        in_use=lambda spot: spot.worked.curve.scale,
        lever=only_if(
            lambda spot: spot.value and len(spot.worked.curve.form.shapes) > 1, as_choice("scale of the fit")
        ),
        backtest=kept,
        **_OF_THE_CURVE,
    )
    anchor: f.Flag = selection(
        False,
        label="anchor",
        noun="anchor at the curve’s cutoff",
        help="Adds a factor of 1 at the last step before the cutoff to the points fitted. It pulls the curve down, "
        "but does not force it to 1.",
        control=Tick(caption="Anchor at the cutoff", fold=FOLD),
        applies=When(_is_in_original_scale, "on logarithms, where no curve reaches a factor of 1"),
        lever=as_choice("curve anchor"),
        backtest=kept,
        **_OF_THE_CURVE,
    )
    compare: f.Flag = selection(
        False,
        label="comparison of forms",
        help="Fits every form to the same averages, in one table and chart.",
        control=Tick(caption="Compare the forms", fold=FOLD),
        applies=ALWAYS,
        lever=not_moved,
        backtest=dropped,
        **_OF_THE_CURVE,
    )
    log_axis: f.Flag = selection(
        False,
        label="log axis",
        help="Draws the factors less 1 on a logarithmic axis, where the late steps can be told apart.",
        control=OnExhibit("text"),
        applies=ALWAYS,
        lever=not_moved,
        backtest=dropped,
        **_OF_THE_CURVE,
    )


def _gives_nothing(spot: Spot) -> Iterator[Problem]:
    triangle = spot.worked
    if triangle.curve.first_step >= triangle.reports and (spot.group.tail or spot.group.bondy):
        said = "the curve and its cutoff have no effect; it gives neither a step nor the tail."
        yield Problem(spot.path, f"{spot.name}: {said}")


def _typed_factor_levers(spot: Spot) -> Iterator[Lever]:
    for step, factor in spot.value.items():
        yield lever.factor(f"{spot.path}.{step}", label_of(spot, f"typed factor, step {step}"), factor)


def _tail_lever(spot: Spot) -> Iterator[Lever]:
    calculated = spot.value is None and (spot.group.curve or spot.group.bondy)
    note = "A typed tail replaces the calculated one." if calculated else ""
    yield lever.factor(spot.path, label_of(spot, "tail"), spot.worked.to_ultimate[spot.worked.reports].value, note)


class Tail(SelectionGroup):
    """A typed tail comes first, then Bondy's, then the curve's."""

    curve: Curve | None = selection(
        None,
        label="curve",
        help="A curve through the averages, which gives the tail.",
        otherwise="No curve",
        control=Group(switched_by="form", off="No curve", starts={"gives": "tail"}),
        applies=ALWAYS,
        lever=not_moved,
        idle=_gives_nothing,
        cause=TAIL,
        backtest=ITS_PARTS,
        roll=Roll.KEPT,
    )
    factors: dict[f.StepKey, f.Factor] = selection(
        dict,
        label="typed factor",
        help="Factors that replace an average or a fitted factor, by step: of the triangle, or of a curve's tail.",
        control=OnExhibit("ratio", each="Typed factor, step {key}", fold=FOLD),
        naming=("{label}, step {key}",),
        applies=ALWAYS,
        lever=_typed_factor_levers,
        cause=DEVELOPMENT,
        backtest=dropped,
        roll=Roll.KEPT,
    )
    tail: f.Factor | None = selection(
        None,
        label="typed tail",
        noun="tail factor",
        in_place_of="the calculated one",
        help="The factor from the triangle's last report to ultimate. It replaces a curve's tail, or Bondy's.",
        otherwise="Bondy's, else the curve's, else 1",
        control=Entry("ratio", fold=FOLD),
        applies=ALWAYS,
        lever=_tail_lever,
        cause=TAIL,
        backtest=dropped,
        roll=Roll.KEPT,
    )
    bondy: Annotated[float, Field(strict=True, gt=0, lt=1)] | None = selection(
        None,
        label="Bondy decay",
        noun="decay of a Bondy tail",
        help="The decay B, between 0 and 1. The tail is the last selected factor to the power B ÷ (1 − B), in place "
        "of a curve's.",
        control=Entry("ratio", caption="Bondy tail, decay", hint="0.5 repeats the last factor", fold=FOLD),
        applies=When(lambda chosen: chosen["tail"] is None, "while the tail is typed"),
        lever=as_share(highest=0.95),
        cause=TAIL,
        backtest=dropped,
        roll=Roll.KEPT,
    )
