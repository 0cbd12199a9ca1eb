"""Filings as wholes."""

from datetime import date, datetime
from typing import Any, Literal

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpResponse
from django.urls import path, reverse
from pydantic import ConfigDict, Field
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api import shapes
from filings.api.base import ApiView, FilingView, attachment, filing_state
from filings.api.schema import documented, reference
from filings.models import Filing
from filings.operations import filings, listing, revisions
from filings.operations.text import storable
from ratemaking.document import FilingDocument
from ratemaking.document.fields import Day
from ratemaking.document.merge import overlay


class FilingSummary(shapes.Output):
    id: int
    name: str
    effective_date: date
    status: shapes.StatusName
    revision: int = Field(description="The number of the latest revision.")
    indication: shapes.Headline
    role: shapes.RoleName = Field(description="Your own.")
    archived: bool
    example: str | None
    amends: int | None
    rolled_from: int | None
    created_at: datetime
    updated_at: datetime


class ListedFiling(FilingSummary):
    open_threads: int
    waiting: str | None = Field(description="What waits for you, in words.")


class FilingDetail(FilingSummary):
    document: shapes.Document


class FilingQuery(shapes.PageQuery):
    search: str = Field("", max_length=200, description="Words that the name must contain.")
    status: shapes.StatusName | None = None
    archived: bool = False
    waiting: bool = Field(False, description="Only those that wait for you.")
    example: str | None = Field(None, max_length=100, description="An example's name.")
    amends: shapes.Identifier | None = None
    effective_from: Day | None = None
    effective_to: Day | None = None
    ordering: Literal["id", "-id", "name", "effective_date", "-effective_date", "-updated_at"] = "-id"


class DocumentWithNote(shapes.WithNote):
    """A filing as it was read can be sent back this way: its other keys are ignored."""

    model_config = ConfigDict(extra="ignore")
    document: shapes.Document


class NewName(shapes.WithNote):
    name: str = Field("", max_length=filings.NAME_LENGTH)


DOCUMENT_BODY = {"anyOf": [reference(FilingDocument), reference(DocumentWithNote)]}


def summary(filing: Filing) -> dict[str, Any]:
    same = ("id", "name", "effective_date", "status", "role", "archived", "created_at", "updated_at")
    return {name: getattr(filing, name) for name in same} | {
        "revision": filing.latest.number,
        "indication": filing.latest.result,
        "example": filing.example or None,
        "amends": filing.amends_id,
        "rolled_from": filing.rolled_from_id,
    }


def detail(filing: Filing) -> Response:
    return Response(FilingDetail(**summary(filing), document=filing.latest.document))


def created(view: ApiView, filing: Filing) -> Response:
    response = detail(filing)
    response.status_code = 201
    response["Location"] = reverse("api:filing", args=[filing.pk])
    view.created_state = filing_state(filing)
    return response


def _document_and_note(view: ApiView) -> tuple[dict[str, Any], str]:
    note = view.query(shapes.NoteQuery).note
    if "document" not in view.raw_body():
        return view.raw_body(), note
    body = view.body(DocumentWithNote)
    return body.document, body.note or note


def matching(user: User, asked: FilingQuery) -> QuerySet[Filing]:
    found = listing.list_filings(user, asked.search, asked.status or "", asked.archived, asked.waiting)
    filters = {
        "example": asked.example,
        "amends": asked.amends,
        "effective_date__gte": asked.effective_from,
        "effective_date__lte": asked.effective_to,
    }
    found = found.filter(**{name: value for name, value in filters.items() if value is not None})
    found = found if storable(asked.example or "") else found.none()
    return found.order_by(asked.ordering, "id")


class FilingListView(ApiView):
    @documented("Filings", "List your filings and the examples", query=FilingQuery, returns=shapes.Page[ListedFiling])
    def get(self, request: Request) -> Response:
        return self.page(
            matching(self.user, self.query(FilingQuery)),
            lambda rows: (
                ListedFiling(**summary(f), open_threads=f.open_threads, waiting=f.waiting or None) for f in rows
            ),
        )

    @documented(
        "Filings", "Create a filing", body=DOCUMENT_BODY, query=shapes.NoteQuery, returns=FilingDetail, status=201
    )
    def post(self, request: Request) -> Response:
        return created(self, filings.create_filing(self.user, *_document_and_note(self)))


class OneFilingView(FilingView):
    @documented("Filings", "Read a filing", returns=FilingDetail)
    def get(self, request: Request, filing_id: int) -> Response:
        return detail(self.filing)

    @documented(
        "Filings",
        "Save a whole document",
        body=DOCUMENT_BODY,
        query=shapes.NoteQuery,
        returns=FilingDetail,
        replaces=True,
    )
    def put(self, request: Request, filing_id: int) -> Response:
        base = self.base_revision()
        document, note = _document_and_note(self)
        revisions.save_revision(self.user, self.filing, document, base, note)
        return detail(self.filing)

    @documented(
        "Filings",
        "Save changes to the document",
        body={"type": "object"},
        query=shapes.NoteQuery,
        returns=FilingDetail,
        replaces=True,
    )
    def patch(self, request: Request, filing_id: int) -> Response:
        """The body is a JSON merge patch of the document: objects merge, null removes, and lists replace."""
        base = self.base_revision()
        document = overlay(self.filing.latest.document, self.raw_body())
        revisions.save_revision(self.user, self.filing, document, base, self.query(shapes.NoteQuery).note)
        return detail(self.filing)


class DocumentView(FilingView):
    @documented("Filings", "Download the document", query=shapes.RevisionQuery, returns=reference(FilingDocument))
    def get(self, request: Request, filing_id: int) -> HttpResponse:
        revision = revisions.get_revision(self.filing, self.query(shapes.RevisionQuery).revision)
        name, content = filings.download_document(revision)
        return attachment(content, name, "application/json")


class CopyView(FilingView):
    writers = ()

    @documented("Filings", "Copy a filing", body=NewName, returns=FilingDetail, status=201)
    def post(self, request: Request, filing_id: int) -> Response:
        body = self.body(NewName)
        return created(self, filings.copy_filing(self.user, self.filing, body.name, note=body.note))


class ArchiveView(FilingView):
    @documented("Filings", "Archive a filing", returns=FilingDetail)
    def post(self, request: Request, filing_id: int) -> Response:
        filings.archive_filing(self.user, self.filing)
        return detail(self.filing)


class RestoreView(FilingView):
    @documented("Filings", "Restore a filing from the archive", returns=FilingDetail)
    def post(self, request: Request, filing_id: int) -> Response:
        filings.restore_filing(self.user, self.filing)
        return detail(self.filing)


urlpatterns = [
    path("filings/", FilingListView.as_view(), name="filings"),
    path("filings/<int:filing_id>/", OneFilingView.as_view(), name="filing"),
    path("filings/<int:filing_id>/document/", DocumentView.as_view(), name="document"),
    path("filings/<int:filing_id>/copy/", CopyView.as_view(), name="copy"),
    path("filings/<int:filing_id>/archive/", ArchiveView.as_view(), name="archive"),
    path("filings/<int:filing_id>/restore/", RestoreView.as_view(), name="restore"),
]
