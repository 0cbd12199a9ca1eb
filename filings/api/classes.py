"""Loss costs by class: pulling them, importing their data, and studying them."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any, Literal

from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import Field
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from filings import loss_runs, studies
from filings.api import schema, shapes
from filings.api.base import FilingView
from filings.api.imports import ImportFindings, ImportView, said
from filings.api.indications import IndicationQuery
from filings.api.media import CSVRenderer, FastJSONRenderer, as_text
from filings.api.schema import documented
from filings.api.studies import LeverQuery, NewStudy, StartView, StudyDetail
from filings.models import Revision
from filings.operations import classes, revisions, signoff
from filings.studies import classes as class_studies
from ratemaking.formats.classes.options import ClassOptions, class_options
from ratemaking.formats.reading import limits
from ratemaking.steps.classes.table import FIELDS
from ratemaking.studies.classes.book_result import BookOptions

_COLUMNS = ("code", "name", "group", *FIELDS, "set_by")


class ClassRow(shapes.Output):
    code: str
    name: str | None
    group: str | None
    payroll: float | None = Field(description="Over the class years.")
    current: float
    indicated: float | None
    formula: float
    loss_cost: float
    change: float
    rate: float
    minimum_premium: float | None
    set_by: Literal["formula", "lower limit", "upper limit", "typed"]


class OfRevision(shapes.Output):
    filing: int
    revision: int
    status: shapes.StatusName | Literal["superseded"] = Field(description="Of this revision.")


class ClassList(OfRevision):
    classes: list[ClassRow] = Field(description="By code.")


class ClassDetail(ClassRow, OfRevision):
    figures: dict[str, float] = Field(description="Every figure of the class, by id.")


class ImportedClasses(ImportFindings):
    document: dict[str, Any] | None = Field(description="With the classes in it. PUT it to the filing or the draft.")
    unmatched: dict[str, list[str]] = Field(description="The codes that are in one table and not another, by cause.")


class BookQuery(LeverQuery):
    cap: float | None = Field(None, ge=0, le=10, description=BookOptions.model_fields["cap"].description)


def _upload(several: bool) -> dict[str, Any]:
    file = {"type": "array", "items": schema.FILE} if several else schema.FILE
    return {"multipart/form-data": {"type": "object", "properties": {"file": file}, "required": ["file"]}}


class ClassesView(FilingView):
    renderer_classes = (FastJSONRenderer, CSVRenderer)

    def revision(self) -> Revision:
        return revisions.get_revision(self.filing, self.query(IndicationQuery).revision)

    def heading(self, revision: Revision) -> dict[str, Any]:
        status = signoff.status_of(self.filing, revision.number)
        return {"filing": self.filing.pk, "revision": revision.number, "status": status}

    @property
    def wants_csv(self) -> bool:
        return bool(self.request.accepted_renderer.format == "csv")

    def as_csv(self, revision: Revision, columns: Sequence[str], rows: Iterable[Iterable[object]]) -> Response:
        heading = self.heading(revision)
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow([*heading, *columns])
        writer.writerows(map(as_text, (*heading.values(), *row)) for row in rows)
        return Response(text.getvalue())


class ClassListView(ClassesView):
    @documented("Classes", "Pull the loss costs by class", query=IndicationQuery, returns=ClassList, also="text/csv")
    def get(self, request: Request, filing_id: int) -> Response:
        revision = self.revision()
        table = classes.classes_of(revision)
        records = table.records() if table else []
        if self.wants_csv:
            return self.as_csv(revision, _COLUMNS, (record.values() for record in records))
        return Response(self.heading(revision) | {"classes": records})


class ClassView(ClassesView):
    @documented("Classes", "Pull one class", query=IndicationQuery, returns=ClassDetail, also="text/csv")
    def get(self, request: Request, filing_id: int, code: str) -> Response:
        revision = self.revision()
        table = classes.one_class(revision, code)
        row = table.row_of(code)
        figures = [column.at(row) for column in table.columns.values()]
        if self.wants_csv:
            rows = ((code, figure.id, figure.label, figure.value) for figure in figures)
            return self.as_csv(revision, ("code", "figure", "label", "value"), rows)
        record = next(record for record in table.records() if record["code"] == code)
        return Response(self.heading(revision) | record | {"figures": {each.id: each.value for each in figures}})


class ClassImportView(ImportView):
    @extend_schema(
        parameters=[
            OpenApiParameter(name, int, description=f"The {name} that they are for.") for name in ("filing", "draft")
        ],
        request=_upload(several=True),
    )
    @documented("Imports", "Read class tables", query=ClassOptions, returns=ImportedClasses)
    def post(self, request: Request) -> Response:
        """Payroll and losses, current loss costs, or both, for the `filing` or the `draft`. Nothing is stored."""
        from ratemaking.formats.classes.taking import take_class_files

        if self.has_form:
            files = [(each.name or "", each.read(limits.FILE_BYTES + 1)) for each in request.FILES.getlist("file")]
        else:
            files = [("", self.content())]
        taken = take_class_files(self.document(), files, class_options(self.form()))
        return Response(ImportedClasses(document=taken.document, unmatched=taken.unmatched, **said(taken.findings)))


class ClassBacktestView(StartView):
    @documented("Classes", "Score class credibility on a hidden year", body=NewStudy, returns=StudyDetail, status=202)
    def post(self, request: Request, filing_id: int) -> Response:
        return self.accepted(class_studies.start_class_backtest(self.user, self.subject(self.body(NewStudy))))


class BookView(StartView):
    parser_classes = (MultiPartParser,)

    @extend_schema(request=_upload(several=False))
    @documented("Classes", "Rate a book of policies", query=BookQuery, returns=StudyDetail, status=202)
    def post(self, request: Request, filing_id: int) -> Response:
        """The file has a row for each class of each policy. It is deleted once it has been read."""
        class_studies.check_length(request.META.get("CONTENT_LENGTH"))
        asked = self.query(BookQuery)
        subject = studies.subject_of(self.filing, asked.revision, asked.scenario)
        files = loss_runs.files_of(request.FILES.getlist("file"))
        return self.accepted(class_studies.start_book(self.user, subject, files, BookOptions(cap=asked.cap)))


urlpatterns = [
    path("filings/<int:filing_id>/classes/", ClassListView.as_view(), name="classes"),
    path("filings/<int:filing_id>/classes/<path:code>/", ClassView.as_view(), name="class"),
    path("filings/<int:filing_id>/studies/class-backtest/", ClassBacktestView.as_view(), name="study-class-backtest"),
    path("filings/<int:filing_id>/studies/book/", BookView.as_view(), name="study-book"),
    path("imports/classes/", ClassImportView.as_view(), name="import-classes"),
]
