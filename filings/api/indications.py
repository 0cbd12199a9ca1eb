"""Page 1: as stored, as it would be with other selections, and of a document that is not stored."""

from typing import Any, Literal

import orjson
from django.urls import path
from pydantic import ConfigDict, Field, RootModel
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api import shapes
from filings.api.base import ApiView, FilingView
from filings.api.media import CSVRenderer, FastJSONRenderer
from filings.api.pulled import Detail, Heading, Indication, IndicationHeadline, as_csv, as_json
from filings.api.schema import documented
from filings.operations import pulls, results, revisions, signoff
from ratemaking import calculate
from ratemaking.document import FilingDocument
from ratemaking.document.changes import changes_between
from ratemaking.document.classes import without_classes


class WholeOrHeadline(RootModel[Indication | IndicationHeadline]):
    pass


class IndicationQuery(shapes.RevisionQuery):
    # A misspelt `revision` must not quietly give the latest.
    model_config = ConfigDict(extra="forbid")
    format: Literal["json", "csv"] = "json"


class PullQuery(IndicationQuery):
    detail: Detail = "whole"


class WhatIf(shapes.OtherSelections):
    revision: shapes.RevisionNumber | Literal["latest", "approved", "filed"] = "latest"


class WhatIfIndication(shapes.Calculated):
    filing: int
    revision: int = Field(description="The revision whose selections were changed.")
    saved: shapes.Headline = Field(description="That revision's own indication.")
    changes: list[shapes.Change]


def fields_of(indication: results.Indication) -> dict[str, Any]:
    return {name: getattr(indication, name) for name in shapes.Calculated.model_fields}


class IndicationView(FilingView):
    renderer_classes = (FastJSONRenderer, CSVRenderer)

    # `shortcut` answers the commonest pulls before they get here.
    @documented("Indications", "Pull an indication", query=PullQuery, returns=WholeOrHeadline, also="text/csv")
    def get(self, request: Request, filing_id: int) -> Response:
        filing = self.filing
        asked = self.query(PullQuery)
        revision = revisions.get_revision(filing, asked.revision)
        pulled = pulls.pull(revision, whole=asked.detail == "whole")
        named = (
            filing if revision is filing.latest else FilingDocument.model_validate(without_classes(revision.document))
        )
        status = signoff.status_of(filing, revision.number)
        heading = Heading(filing.pk, named.name, named.effective_date, revision.number, status)
        if request.accepted_renderer.format == "csv":
            return Response(as_csv(heading, pulled))
        return Response(orjson.Fragment(as_json(heading, pulled)))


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
