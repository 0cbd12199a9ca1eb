"""The tab of a rolled-forward filing that sets the new diagonal against what last year's filing expected."""

from typing import Any

import htpy as h
from django.templatetags.static import static
from django.urls import reverse

from frontend.charts import plotly_figure
from frontend.tables import table_html, text_cell_html
from frontend.workbench import elements
from frontend.workbench.parts import Part, Switch, is_crowded
from frontend.workbench.structure import Document, rows_at
from frontend.workbench.subject import Saved, Subject
from ratemaking import Calculation, Refusal
from ratemaking.document import validate
from ratemaking.figures.layout import Chart, Section
from ratemaking.studies.exhibits.last_year import beside_last_year


def last_year_switch(document: Document, wanted: Part) -> Switch:
    """A large filing shows one triangle at a time, under the summary of them all."""
    coverages = rows_at(document, "data.coverages") if is_crowded(document) else []
    parts = (Part(each["id"], kind) for each in coverages for kind in sorted(each.get("triangles") or [""]))
    return Switch(parts, wanted)


def last_year_html(
    calculation: Calculation, last_year: Saved, document: Document, subject: Subject, switch: Switch
) -> tuple[str, dict[str, Any]]:
    """The tab, and the Plotly figure of each of its charts by element id."""
    filed = last_year.calculation

    def shows(coverage: str, kind: str) -> bool:
        return switch.shows(Part(coverage, kind))

    try:
        sections = beside_last_year(validate(last_year.document), filed, validate(document), shows) if filed else None
    except Refusal:  # A signed-off revision keeps its figures, though a later engine may refuse its document.
        sections = None
    if filed is None or sections is None:
        said = "This version cannot calculate last year’s filing. Open that filing to see why."
        return elements.html(h.p(class_="empty")[said]), {}
    nothing = "Nothing can be compared: the two filings share no triangle or loss ratios for the same kind of year."
    parts = [
        h.link(rel="stylesheet", href=static("frontend/workbench/last-year.css")),
        _heading(calculation, filed, subject),
        [_sheet(index, section) for index, section in enumerate(sections)] or h.p(class_="empty")[nothing],
    ]
    charts = [chart for section in sections for chart in section.charts]
    return elements.html(parts), {f"chart:{chart.id}": plotly_figure(chart) for chart in charts}


def _heading(calculation: Calculation, filed: Calculation, subject: Subject) -> h.Element:
    origin = subject.origin
    assert origin is not None
    onward: h.Node = "Create the filing to see why it moved."
    if subject.filing and subject.revision:
        new = f"scenario-{subject.scenario.pk}" if subject.scenario else subject.revision.number
        address = reverse("compare", args=[subject.filing.pk], query={"old": "previous-year", "new": new})
        is_saved = subject.scenario or (subject.saved and subject.saved.calculation is calculation)
        onward = h.a(href=address)["See why it moved" if is_saved else "See why it moved, as saved"]
    return h.p(id="last-year-heading")[
        h.a(href=reverse("filing", args=[origin.pk]))[origin.name],
        " indicated ",
        h.strong[filed.all["indication.change"].text],
        ", and this filing indicates ",
        h.strong[calculation.all["indication.change"].text],
        ". ",
        onward,
    ]


def _sheet(index: int, section: Section) -> h.Element:
    return h.section(class_="sheet", id=f"sheet:last-year:{index}")[
        h.div(class_="spread last-year")[
            h.div(class_="tables")[[table_html(table, text_cell_html) for table in section.tables]],
            h.div(class_="charts")[h.div[[_chart(chart) for chart in section.charts]]] if section.charts else None,
        ]
    ]


def _chart(chart: Chart) -> h.Element:
    return h.figure(class_="chart", id=f"figure:{chart.id}")[
        h.figcaption[chart.title], h.div(class_="plot", id=f"chart:{chart.id}", data_keep=True)
    ]
