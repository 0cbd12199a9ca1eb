"""Three things to try on each example."""

from collections.abc import Collection
from typing import NamedTuple

from frontend.workbench.structure import Document
from ratemaking.document.paths import get_path


class Thing(NamedTuple):
    """It leads to a `tab`, and there to the first element that the CSS selector `target` finds, or else to the
    control of a `path`. It is left out once the document lacks what it `needs`, or has what `spoils` it.
    """

    text: str
    tab: str
    target: str = ""
    path: str = ""
    needs: str = ""
    spoils: str = ""


_FIRST = "selections.coverages.indemnity"

DRAG_THE_TREND = Thing("Drag the end of a projection", "trend", ".handle.end")
LEAVE_OUT_A_YEAR = Thing(
    "Click a year out of the fit", "trend", ".handles .year:not([tabindex='-1'])", spoils=f"{_FIRST}.trend.annual"
)
CHOOSE_A_FIT = Thing("Click another fit in the summary", "summary", 'table[id$=".summary"]')
CHOOSE_AN_AVERAGE = Thing("Click another average", "development", 'table[id$=".averages"]')
DRAG_THE_CUTOFF = Thing(
    "Drag the tail’s cutoff", "tail", ".handle.cutoff", needs=f"{_FIRST}.development.incurred.curve"
)
TIE_OUT = Thing("Check it against the printed figures", "tie-out", "#tie-out")


def _selection(text: str, path: str, tab: str = "page-1", needs: str = "") -> Thing:
    return Thing(text, tab, path=f"selections.{path}", needs=f"selections.{needs or path}")


THINGS = {
    "f-class-2008": (DRAG_THE_TREND, DRAG_THE_CUTOFF, CHOOSE_AN_AVERAGE),
    "loss-cost-2003": (_selection("Slide the frequency trend", "frequency.annual"), LEAVE_OUT_A_YEAR, CHOOSE_A_FIT),
    "loss-cost-2014": (DRAG_THE_TREND, LEAVE_OUT_A_YEAR, TIE_OUT),
    "loss-cost-2017": (
        DRAG_THE_TREND,
        CHOOSE_A_FIT,
        _selection("Set House Bill 1846’s factor to 1", "adjustments.0.factors.medical"),
    ),
    "loss-cost-2019": (
        _selection("Set the Protz factor to 1", "adjustments.0.factors.indemnity"),
        LEAVE_OUT_A_YEAR,
        CHOOSE_A_FIT,
    ),
    "synthetic": (DRAG_THE_TREND, CHOOSE_AN_AVERAGE, DRAG_THE_CUTOFF),
    "synthetic-classes": (
        _selection("Narrow the swing limit to 10%", "classes.swing", "classes", needs="classes"),
        _selection("Change the loss cost multiplier", "classes.multiplier", "classes"),
        DRAG_THE_TREND,
    ),
    "textbook-indication": (
        CHOOSE_AN_AVERAGE,
        _selection("Change the company’s expense and profit", "company.expense_and_profit", "company"),
        TIE_OUT,
    ),
}


def things_to_try(example: str, document: Document, tabs: Collection[str]) -> list[Thing]:
    """An example can be edited, so each is suggested only while it is still there to be done."""

    def has(path: str) -> bool:
        return bool(path) and get_path(document, path) is not None

    offered = (thing for thing in THINGS.get(example, ()) if thing.tab in tabs)
    return [thing for thing in offered if (has(thing.needs) or not thing.needs) and not has(thing.spoils)]
