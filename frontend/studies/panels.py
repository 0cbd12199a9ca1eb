"""A study's tables and charts as HTML."""

from collections.abc import Callable, Sequence
from typing import Any

import orjson
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from filings.operations.compare import Comparison
from frontend.markup import around
from frontend.studies.charts import study_figure
from frontend.tables import table_html, text_cell_html
from ratemaking.errors import Refusal
from ratemaking.figures.layout import Cell, Section, Table
from ratemaking.studies.attribution import why_it_moved
from ratemaking.studies.exhibits.attribution import waterfall
from ratemaking.studies.exhibits.cells import Tried
from ratemaking.studies.study import needs_its_own_process

_SHADES = 4


def _cells(table: Table, centre: float | None) -> Callable[[Cell], str]:
    """With a `centre`, trials are shaded by how far they lie from it."""
    tried = [figure.value - (centre or 0) for figure in table.figures if isinstance(figure, Tried)]
    reach = max(map(abs, tried), default=0) if centre is not None else 0

    def cell(shown: Cell) -> str:
        if not isinstance(shown, Tried):
            return text_cell_html(shown)
        away = round((shown.value - (centre or 0)) / reach * _SHADES) if reach else 0
        side = "above" if away > 0 else "below"
        return around(
            "td",
            shown.text,
            class_=f"tried {side}-{abs(away)}",
            data_edits=orjson.dumps([edit.model_dump() for edit in shown.edits]).decode(),
            data_said=shown.label,
            title="Preview",
        )

    return cell


def sections_context(sections: Sequence[Section], centre: float | None = None) -> list[dict[str, Any]]:
    return [
        {
            "title": section.title,
            "tables": [table_html(table, _cells(table, centre)) for table in section.tables],
            "charts": [(chart.title, orjson.dumps(study_figure(chart)).decode()) for chart in section.charts],
        }
        for section in sections
    ]


def why_it_moved_html(comparison: Comparison) -> SafeString:
    """A whole section for the page of a comparison, with its own style and script."""
    old, new = comparison.old, comparison.new
    if needs_its_own_process(old.document, new.document):
        return SafeString(render_to_string("frontend/studies/why_it_moved.html", {"too_large": new.revision}))
    shown = [side.calculation.figures["indication.factor"] for side in (old, new)]
    context: dict[str, Any]
    try:
        section = waterfall(why_it_moved(old.document, new.document, shown), old.label, new.label)[0]
    except Refusal as refusal:  # A signed-off revision keeps its figures, though a later engine may refuse it.
        context = {"problem": refusal.problems[0].message}
    else:
        # The page lists the edits itself.
        context = {"sections": sections_context([section])}
    return SafeString(render_to_string("frontend/studies/why_it_moved.html", context))
