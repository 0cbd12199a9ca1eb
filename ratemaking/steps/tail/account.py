"""How the curve, the selected factors and the tail came about."""

from collections.abc import Iterator

from ratemaking.declarations.step import Paragraph
from ratemaking.figures.lines import Owner
from ratemaking.steps.development.account import triangles_of
from ratemaking.steps.development.calculate import AVERAGE
from ratemaking.steps.record import Record
from ratemaking.steps.tail.calculate import BONDY_DECAY, TAIL
from ratemaking.steps.tail.curves import FORMS
from ratemaking.steps.tail.fit import FITTED
from ratemaking.steps.tail.selections import Curve, Tail
from ratemaking.wording import listed, numbered


def paragraphs(record: Record) -> Iterator[Paragraph]:
    for owner, chosen in triangles_of(record):
        if chosen.curve:
            yield Paragraph("Development", owner.id, _curve(record, owner, chosen.curve))
        yield Paragraph("Development", owner.id, _tail(record, owner, chosen))


def _cutoff(record: Record, owner: Owner) -> int:
    return max(record.keys(FITTED, owner)) + 1


def _curve(record: Record, owner: Owner, chosen: Curve) -> Iterator[str]:
    form = FORMS[chosen.form]
    scale = form.scale_for(chosen.scale)
    steps = f" of steps {listed(chosen.steps)}" if chosen.steps else ""
    how = "least squares on logarithms" if scale == "log" else "least squares"
    anchor = ""
    if chosen.anchor and scale == "original":
        anchor = f", anchored at a factor of 1 at step {_cutoff(record, owner) - 1}"
    equation = form.shapes[scale].equation
    yield f"The {form.name} curve {equation} is fitted by {how} to the averages{steps} less 1{anchor}."
    if chosen.gives != "tail" and chosen.from_step in record.keys(AVERAGE, owner):
        yield f"Its factors replace the averages from step {chosen.from_step} on."


def _tail(record: Record, owner: Owner, chosen: Tail) -> Iterator[str]:
    figures = record.of(owner)
    tail = figures.at(TAIL)
    if chosen.factors:
        yield f"A factor is selected by judgement at {numbered('step', chosen.factors)}."
    if chosen.tail is not None:
        yield f"The tail factor, {tail.text}, is selected by judgement."
    elif chosen.bondy is not None:
        yield f"The tail factor, {tail.text}, is by the Bondy method with a decay of {figures.at(BONDY_DECAY).text}."
    elif chosen.curve:
        factors = "fitted" if all(factor.origin == "fitted" for factor in tail.inputs) else "typed and fitted"
        end = record.calendar.report_label(_cutoff(record, owner))
        yield f"The tail factor, {tail.text}, compounds the {factors} factors to {end}."
    else:
        yield "No development is assumed after the last report."
