"""Starting an export. It is then a job like any other."""

from typing import Literal

from django.urls import path
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from filings import exports
from filings.api import shapes
from filings.api.base import FilingView
from filings.api.jobs import JobDetail, accepted, job_detail
from filings.api.schema import documented
from filings.operations import revisions


class NewExport(shapes.Input):
    format: Literal["pdf", "xlsx"]
    revision: shapes.RevisionNumber | Literal["latest", "approved", "filed"] = "latest"
    review: bool = Field(False, description="Append the review threads and sign-offs.")
    studies: list[shapes.Identifier] = Field([], max_length=20, description="Finished studies of the revision.")
    bands: bool = Field(False, description="Draw confidence bands on a PDF's trend charts.")


class ExportListView(FilingView):
    writers = ()

    @documented("Exports", "List a filing's exports", query=shapes.PageQuery, returns=shapes.Page[JobDetail])
    def get(self, request: Request, filing_id: int) -> Response:
        return self.page(exports.exports_of(self.user, self.filing), lambda rows: map(job_detail, rows))

    @documented("Exports", "Export a revision as a PDF or a workbook", body=NewExport, returns=JobDetail, status=202)
    def post(self, request: Request, filing_id: int) -> Response:
        """Read the job at `Location` until its `state` is `done`, and then download its `file`."""
        body = self.body(NewExport)
        revision = revisions.get_revision(self.filing, body.revision)
        return accepted(exports.start_export(self.user, revision, body.format, body.review, body.studies, body.bands))


urlpatterns = [path("filings/<int:filing_id>/exports/", ExportListView.as_view(), name="exports")]
