"""The Classes tab. Its hundreds of rows go as numbers, and the browser writes those that are in sight."""

from typing import Any

import orjson
from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from frontend.classes.charts import changes_figure, indicated_figure
from frontend.tables import table_html
from frontend.workbench.structure import Document
from ratemaking import Calculation
from ratemaking.document import validate
from ratemaking.document.classes import class_rows
from ratemaking.figures.columns import FigureColumn
from ratemaking.figures.formats import DECIMALS
from ratemaking.methods.rounding import round_each
from ratemaking.pipeline import LiveCalculation
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.exhibit import balance_table
from ratemaking.steps.classes.table import ClassTable, class_table, table_from

_HEADINGS = {
    lines.TOTAL_PAYROLL: "Payroll",
    lines.CURRENT: "Current",
    lines.LOSS_COST: "Loss Cost",
    lines.CHANGE: "Change",
    lines.RATE: "Rate",
}


def classes_shown(calculation: Calculation, document: Document) -> ClassTable | None:
    """`document` is the one that was calculated."""
    if not calculation.columns:
        return None
    if isinstance(calculation, LiveCalculation):
        return table_from(calculation.workings)
    return class_table(calculation, validate(document))


def classes_html(classes: ClassTable, saved: bool) -> tuple[str, dict[str, Any]]:
    """The tab, and the Plotly figure of each of its charts by element id."""
    has_experience = classes.get(lines.INDICATED_CHANGE) is not None
    scatter = indicated_figure(classes) if has_experience else None
    context = {
        "balance": table_html(balance_table(classes)),
        "rows": _as_script(_rows(classes) | {"scatter": scatter}),
        "has_experience": has_experience,
        "saved": saved,
    }
    return render_to_string("frontend/classes/tab.html", context), {"chart:classes.changes": changes_figure(classes)}


def data_section_html(document: Document) -> str:
    return render_to_string("frontend/classes/data_section.html", {"count": len(class_rows(document))})


def _as_script(content: object) -> SafeString:
    return mark_safe(orjson.dumps(content, option=orjson.OPT_SERIALIZE_NUMPY).decode().replace("<", "\\u003c"))


def _rows(classes: ClassTable) -> dict[str, Any]:
    has_rates = classes.overall.at(lines.MULTIPLIER).value != 1
    columns = [classes.get(line) for line in _HEADINGS if has_rates or line is not lines.RATE]
    return {
        "codes": classes.codes,
        "order": classes.by_code,
        "names": classes.names,
        "groups": classes.groups,
        "standings": classes.standings,
        "columns": [_column(column) for column in columns if column],
    }


def _column(column: FigureColumn) -> dict[str, Any]:
    """Rounded here as figures are printed, so that the browser has only to spell them. An input is shown whole."""
    format = column.line.format
    values = round_each(column.values * (100 if format == "change" else 1), DECIMALS[format])
    origins = {}
    if column.entered:
        inputs = column.entered.places >= 0
        values[inputs] = column.values[inputs]
        origins = {str(row): column.origin(row) for row in inputs.nonzero()[0].tolist() if column.origin(row) != "data"}
    return {
        "heading": _HEADINGS[column.line],
        "before": column.before,
        "after": column.after,
        "format": format,
        "values": values,
        "origins": origins,
    }
