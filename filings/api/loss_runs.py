"""Read a loss run, and put its totals into a document."""

import shutil
import tempfile
from contextlib import ExitStack
from typing import Any

from django.urls import path
from drf_spectacular.utils import OpenApiResponse, extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from filings import loss_runs
from filings.api import schema, shapes
from filings.api.base import ApiView
from filings.api.imports import ImportChoice, ImportedCell, ImportView, takes_a_file
from filings.api.jobs import JobDetail, accepted
from filings.models import Job
from ratemaking.document.loss_run import Benefit
from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs.options import LossRunOptions
from ratemaking.formats.loss_runs.result import RunReport, RunTotals
from ratemaking.formats.loss_runs.tables import RunFile
from ratemaking.formats.loss_runs.taking import NEW, NOWHERE, take_loss_run


class RunToTake(shapes.Input):
    document: dict[str, Any] = Field(description="A filing document, which need not calculate yet.")
    totals: RunTotals = Field(description="As the reading gave them.")
    coverages: dict[Benefit, str] = Field(
        {}, description=f"The id of the coverage that takes a benefit, or `{NEW}`, or `{NOWHERE}`."
    )


class TakenRun(shapes.Output):
    document: dict[str, Any] = Field(description="With the run in it. PUT it to the filing or the draft.")
    choices: list[ImportChoice] = Field(description="Where each benefit went.")
    warnings: list[str]
    notes: list[str]
    changed: dict[str, list[ImportedCell]] = Field(description="The history that changed, by triangle.")


def _responses() -> dict[Any, Any]:
    return {
        (200, schema.JSON): OpenApiResponse(schema.reference(RunReport), "A small run, read at once."),
        (202, schema.JSON): OpenApiResponse(schema.reference(JobDetail, "serialization"), "The job that reads it."),
    }


class LossRunImportView(ImportView):
    @takes_a_file(LossRunOptions, several=True)
    @extend_schema(tags=["Imports"], summary="Read a loss run", responses=_responses())
    def post(self, request: Request) -> Response:
        """One file, or one a valuation. Above 2 MB, read the job at `Location` until it ends: its `result` is this
        answer. The upload is deleted when it has been read, so answer a question by sending it again."""
        loss_runs.check_length(request.META.get("CONTENT_LENGTH"))
        with ExitStack() as stack:
            if self.has_form:
                files = loss_runs.files_of(request.FILES.getlist("file"))
            else:
                files = [RunFile("", stack.enter_context(tempfile.TemporaryFile()))]
                if request.stream:
                    shutil.copyfileobj(request.stream, files[0].stream)
            read = loss_runs.read(self.user, files, self.form(), self.document())
        if isinstance(read, Job):
            return accepted(read)
        if read.problems:
            raise Refusal(*read.problems)
        return Response(read)


class TakeLossRunView(ApiView):
    stores_nothing = True

    @schema.documented("Imports", "Put a loss run's totals into a document", body=RunToTake, returns=TakenRun)
    def post(self, request: Request) -> Response:
        """Its triangles go on from those that the document has. Nothing is stored."""
        body = self.body(RunToTake)
        taken = take_loss_run(body.document, body.totals, {str(key): id for key, id in body.coverages.items()})
        said = {name: getattr(taken.findings, name) for name in ("choices", "warnings", "notes")}
        return Response(TakenRun.model_validate({"document": taken.document, "changed": taken.changed, **said}))


urlpatterns = [
    path("imports/loss-run/", LossRunImportView.as_view(), name="import-loss-run"),
    path("imports/loss-run/take/", TakeLossRunView.as_view(), name="take-loss-run"),
]
