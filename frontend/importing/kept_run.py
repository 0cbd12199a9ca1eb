"""The Data tab's account of the loss run that a filing's triangles came from."""

from typing import Any

from django.utils.safestring import mark_safe
from pydantic import ValidationError

from frontend.workbench import grids
from frontend.workbench.controls import Controls
from frontend.workbench.elements import button, removal
from frontend.workbench.structure import rows_at
from ratemaking.document.loss_run import LossRun
from ratemaking.formats.loss_runs import display
from ratemaking.formats.loss_runs.fields import FIELDS

_PATH = "data.loss_run"


def kept_run(controls: Controls) -> dict[str, Any] | None:
    """For the template `importing/kept_run.html`. None if the filing has had no loss run."""
    if controls.value(_PATH) is None:
        return None
    words = "Forget the run and its limit" if controls.value(f"{_PATH}.limit") else "Forget the run"
    forget = mark_safe(button(words, removal(_PATH)))
    try:
        run = LossRun.model_validate(controls.value(_PATH))
    except ValidationError:  # Page 1 says what is wrong with it.
        return {"forget": forget}
    names = {str(each.get("id")): grids.coverage_name(each) for each in rows_at(controls.document, "data.coverages")}
    excess = run.model_dump(mode="json")["excess"]
    columns = [[column.heading, FIELDS.get(column.holds, "Not used")] for column in run.mapping.columns]
    tables = {
        "Excess over the limit": excess and display.excess_grid(excess, names),
        "Largest claims": run.largest_claims and display.largest_claims_grid(run.largest_claims),
        "Columns": columns and [["Heading", "Holds"], *columns],
    }
    provided_for = controls.tick(f"{_PATH}.excess_loaded", "Excess provided for") if run.limit else ""
    return {
        "valuation_date": run.valuation_date,
        "limit": f"{run.limit:,.15g}" if run.limit else "",
        "where": [each for each in run.mapping.where if each.value != "*"],
        "provided_for": mark_safe(provided_for),
        "tables": [(caption, grid) for caption, grid in tables.items() if grid],
        "forget": forget,
    }
