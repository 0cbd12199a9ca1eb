"""The one calculation: it runs the steps of `ratemaking.steps`, in order."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from ratemaking.declarations.step import ExhibitPlan
from ratemaking.document import FilingDocument, validate
from ratemaking.document.checks import serious_checks
from ratemaking.figures.calculation import AllFigures, Calculation, Exhibits
from ratemaking.figures.expression import Figure
from ratemaking.figures.kept_property import kept_property
from ratemaking.figures.layout import Column, Exhibit, Row, Section, Table
from ratemaking.steps import EXHIBITS, STEPS
from ratemaking.steps.context import Context
from ratemaking.steps.kept import Keeper
from ratemaking.steps.page_one.lines import FACTOR
from ratemaking.steps.spots import idle_selections
from ratemaking.steps.workings import Workings

OTHER_INPUTS = "selections"
# Of every exhibit, by slug, in the order of the tabs.
TITLES = {plan.slug: plan.title for plan in EXHIBITS} | {OTHER_INPUTS: "Other inputs"}
_SIDES = [side for step in STEPS for side in step.sides]


class LiveCalculation(Calculation):
    """One that was just made, as a frozen one was not. So it has its `workings`."""

    def __init__(self, workings: Workings) -> None:
        sheet = workings.context.sheet
        self.all: AllFigures = AllFigures(sheet, [partial(workings.side, side) for side in _SIDES])
        self.doubts = list(dict.fromkeys(sheet.doubts))
        self.workings = workings

    @kept_property
    def exhibits(self) -> Exhibits:  # type: ignore[override]
        return _exhibits(self.workings, self.all)


def calculate(document: dict[str, Any] | FilingDocument, *, stored: bool = False) -> Calculation:
    """Every figure and exhibit of a filing. Raises `Refusal` for a document that cannot be honoured.

    A `stored` document must still open, so what an earlier release took is warned of and not refused.
    """
    return _concluded(work_out(document, stored=stored))


def recalculate(filing: FilingDocument, earlier: LiveCalculation | None) -> LiveCalculation:
    """What `calculate` gives. It is quicker after an `earlier` recalculation with some of the same triangles."""
    context = Context(filing)
    before = earlier and earlier.workings.keeper
    keeper = Keeper(context.sheet, before.done if before else {})
    workings = Workings(context, keeper)
    _run_steps(workings)
    # What was not reused can now be freed.
    keeper.earlier = {}
    return _concluded(workings)


def indicate(document: dict[str, Any] | FilingDocument) -> float:
    """The figure `indication.factor` alone, for callers that try many selections."""
    return work_out(document).context.indication.at(FACTOR).value


def work_out(document: dict[str, Any] | FilingDocument, *, stored: bool = False) -> Workings:
    """What the indication depends on."""
    workings = Workings(Context(document if isinstance(document, FilingDocument) else validate(document), stored))
    _run_steps(workings)
    return workings


def _run_steps(workings: Workings) -> None:
    for step in STEPS:
        if step.calculate:
            step.calculate(workings)


def _concluded(workings: Workings) -> LiveCalculation:
    for step in STEPS:
        if step.conclude:
            step.conclude(workings)
    workings.context.sheet.doubts += [*idle_selections(workings), *serious_checks(workings.context.filing)]
    return LiveCalculation(workings)


def _exhibits(workings: Workings, figures: AllFigures) -> Exhibits:
    """The exhibits that this filing has. Between them they show every figure that is printed."""

    def laid_out(plan: ExhibitPlan) -> Exhibit:
        return Exhibit(plan.slug, plan.title, plan.sections(workings))

    shown = Exhibits({plan.slug: partial(laid_out, plan) for plan in EXHIBITS if plan.present(workings)})
    # Two layers, because a mapping that referred to itself would keep every figure alive until a collection.
    layouts = {slug: partial(shown.__getitem__, slug) for slug in shown}
    return Exhibits({**layouts, OTHER_INPUTS: lambda: _other_inputs(figures, shown.values())})


def _other_inputs(figures: AllFigures, others: Iterable[Exhibit]) -> Exhibit:
    """So that every figure has a cell: the trend date, defaults, and lines that a short Page 1 omits."""
    tables = [table for exhibit in others for table in exhibit.tables if not table.is_long]
    shown = {figure for table in tables for figure in table.figures}
    singles = (made for made in figures.in_order() if isinstance(made, Figure))
    rows = [Row(figure.label, [figure]) for figure in singles if figure.line.printed and figure not in shown]
    table = Table("remaining", "Trend Date and Other Inputs", "", [Column("")], rows)
    return Exhibit(OTHER_INPUTS, TITLES[OTHER_INPUTS], [Section("", [table])])
