"""What this step needs, calculates, shows and tells."""

from ratemaking.declarations.step import ExhibitPlan, Step
from ratemaking.steps.classes import account, calculate, exhibit, working_tables

CLASSES = "classes"
CLASS_WORKINGS = "class-workings"

STEP = Step(
    key="classes",
    needs=("trend", "groups"),
    # A coverage may be called `class` in a filing that has no classes, so the roster refuses that.
    reserves=(),
    calculate=None,
    conclude=calculate.class_loss_costs,
    sides=(),
    # A workbook works a figure out in the first of these that shows it.
    exhibits=[
        ExhibitPlan(
            slug=CLASS_WORKINGS,
            title="Class workings",
            place=86,
            present=exhibit.has_classes,
            sections=working_tables.sections,
        ),
        ExhibitPlan(slug=CLASSES, title="Classes", place=85, present=exhibit.has_classes, sections=exhibit.sections),
    ],
    account=account.paragraphs,
)
