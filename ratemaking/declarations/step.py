"""A step of the calculation, declared once.

From the steps come the pipeline, the tabs, the sections of the PDF and the workbook, and the reserved ids.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from ratemaking.figures.layout import Section
from ratemaking.figures.side import SideSheet

if TYPE_CHECKING:
    from ratemaking.steps.record import Record
    from ratemaking.steps.workings import Workings

# Writes figures that only an exhibit needs, on a worksheet of their own.
Side = Callable[["Workings", SideSheet], None]


@dataclass(frozen=True, kw_only=True)
class ExhibitPlan:
    """`place` orders the tabs, which start from the answer and work back. `present` says if a filing has it."""

    slug: str
    title: str
    place: int
    present: Callable[["Workings"], object]
    sections: Callable[["Workings"], list[Section]]


class Paragraph(NamedTuple):
    """Sentences of the account of the method. Those of one `heading` and one `topic` run on from step to step."""

    heading: str
    topic: str
    sentences: Iterable[str]


@dataclass(frozen=True, kw_only=True)
class Step:
    """`needs` names the steps whose results it reads. `reserves` names the ids that no coverage may take.

    `calculate` makes what the indication depends on, and is all that a study runs. `conclude` adds, once Page 1 is
    known, the warnings and figures that a reader needs. `sides` run only when their figures are asked for.
    """

    key: str
    needs: Sequence[str]
    reserves: Sequence[str]
    calculate: Callable[["Workings"], None] | None
    conclude: Callable[["Workings"], None] | None
    sides: Sequence[Side]
    exhibits: Sequence[ExhibitPlan]
    account: Callable[["Record"], Iterable[Paragraph]]


def in_order(*steps: Step) -> tuple[Step, ...]:
    for place, step in enumerate(steps):
        unmet = set(step.needs) - {earlier.key for earlier in steps[:place]}
        if unmet:
            raise TypeError(f"The step {step.key} needs {', '.join(sorted(unmet))} to come before it.")
    return steps
