"""The workbench's tabs. Each has its own address."""

from frontend.workbench.sight import cell_of
from frontend.workbench.subject import Saved
from ratemaking import Calculation
from ratemaking.examples.tie_out import printed_figures
from ratemaking.pipeline import TITLES
from ratemaking.steps.classes.lines import KINDS_OF_OWNER

TABS = {slug: title for slug, title in TITLES.items() if slug not in ("data", "selections", "class-workings")} | {
    "last-year": "Last year",
    "studies": "Studies",
    "data": "Data",
    "selections": "Assumptions",
    "tie-out": "Tie-out",
}


def tabs_of(calculation: Calculation | None, example: str, saved: bool, last_year: Saved | None) -> list[str]:
    if calculation is None:
        return ["data"]
    others = {
        "last-year": last_year is not None,
        "studies": saved,
        "tie-out": bool(example and printed_figures(example)),
    }
    return [slug for slug in TABS if others.get(slug, slug in calculation.exhibits)]


def tab_showing(calculation: Calculation, figure_id: str, current: str) -> str:
    """Data is shown where it is entered; anything else on the current tab if it is there."""
    figure = calculation.all.get(figure_id)
    if figure is None:
        return current
    if figure.line.of in KINDS_OF_OWNER:
        return "classes"
    if figure.origin == "data" and figure.path:
        return "data"
    exhibits = calculation.exhibits
    for slug in (current, *exhibits):
        tables = exhibits[slug].tables if slug != "data" and slug in exhibits and slug in TABS else []
        if any(cell_of(figure, table) for table in tables if not table.is_long):
            return slug
    return current
