"""Page 1: as stored, as it would be with other selections, and of a document that is not stored."""

import csv
import io
from collections.abc import Iterator
from datetime import date
from typing import Any, Literal

from django.urls import path
from pydantic import ConfigDict, Field
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api import shapes
from filings.api.base import ApiView, FilingView
from filings.api.media import CSVRenderer, FastJSONRenderer
from filings.api.schema import documented
from filings.operations import results, revisions, signoff
from ratemaking import calculate
from ratemaking.document import FilingDocument
from ratemaking.document.changes import changes_between
from ratemaking.document.classes import without_classes


class Indication(shapes.Calculated):
    filing: int
    name: str
    effective_date: date
    revision: int
    status: shapes.StatusName | Literal["superseded"] = Field(description="Of this revision.")


class IndicationQuery(shapes.RevisionQuery):
    # A misspelt `revision` must not quietly give the latest.
    model_config = ConfigDict(extra="forbid")
    format: Literal["json", "csv"] = "json"


class WhatIf(shapes.OtherSelections):
    revision: shapes.RevisionNumber | Literal["latest", "approved", "filed"] = "latest"


class WhatIfIndication(shapes.Calculated):
    filing: int
    revision: int = Field(description="The revision whose selections were changed.")
    saved: shapes.Headline = Field(description="That revision's own indication.")
    changes: list[shapes.Change]


def fields_of(indication: results.Indication) -> dict[str, Any]:
    return {name: getattr(indication, name) for name in shapes.Calculated.model_fields}


def as_text(cell: object) -> object:
    # A spreadsheet would run these as formulas.
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def _figure_rows(indication: results.Indication) -> Iterator[tuple[object, ...]]:
    """Each figure once: Page 1's in its order, and then the rest."""
    rest = dict(indication.figures)
    for line in indication.lines:
        for column, figure in line["figures"].items():
            if figure in rest:
                yield line["line"], line["label"], column, figure, rest.pop(figure)
    yield from (("", "", "", figure, value) for figure, value in rest.items())


def _as_csv(heading: dict[str, Any], indication: results.Indication) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["filing", "revision", "status", "line", "label", "column", "figure", "value"])
    start = (heading["filing"], heading["revision"], heading["status"])
    writer.writerows(map(as_text, (*start, *row)) for row in _figure_rows(indication))
    writer.writerows((*start, "warning", as_text(warning), "", "", "") for warning in indication.warnings)
    return text.getvalue()


class IndicationView(FilingView):
    renderer_classes = (FastJSONRenderer, CSVRenderer)

    @documented("Indications", "Pull an indication", query=IndicationQuery, returns=Indication, also="text/csv")
    def get(self, request: Request, filing_id: int) -> Response:
        filing = self.filing
        revision = revisions.get_revision(filing, self.query(IndicationQuery).revision)
        indication = results.indication_of(revision)
        named = (
            filing if revision is filing.latest else FilingDocument.model_validate(without_classes(revision.document))
        )
        heading = {
            "filing": filing.pk,
            "name": named.name,
            "effective_date": named.effective_date,
            "revision": revision.number,
            "status": signoff.status_of(filing, revision.number),
        }
        if request.accepted_renderer.format == "csv":
            return Response(_as_csv(heading, indication))
        # This is the busiest route, so its thousands of figures do not pass through `Indication`.
        return Response(heading | fields_of(indication))


class WhatIfView(FilingView):
    stores_nothing = True

    @documented("Indications", "Try other selections, storing nothing", body=WhatIf, returns=WhatIfIndication)
    def post(self, request: Request, filing_id: int) -> Response:
        body = self.body(WhatIf)
        revision = revisions.get_revision(self.filing, body.revision)
        document = {**revision.document, "selections": body.over(revision.document)}
        tried = fields_of(results.indication_from(calculate(document)))
        tried |= {"saved": revision.result, "changes": changes_between(revision.document, document)}
        return Response(WhatIfIndication(filing=self.filing.pk, revision=revision.number, **tried))


class CalculateView(ApiView):
    stores_nothing = True

    @documented("Indications", "Calculate a document, storing nothing", body=FilingDocument, returns=shapes.Calculated)
    def post(self, request: Request) -> Response:
        return Response(fields_of(results.indication_from(calculate(self.raw_body()))))


urlpatterns = [
    path("calculate/", CalculateView.as_view(), name="calculate"),
    path("filings/<int:filing_id>/indication/", IndicationView.as_view(), name="indication"),
    path("filings/<int:filing_id>/what-if/", WhatIfView.as_view(), name="what-if"),
]
