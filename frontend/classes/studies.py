"""Starting the studies of classes. They are watched and cancelled as the Studies tab's are."""

from typing import Literal

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from pydantic import BaseModel, Field, ValidationError

from filings import loss_runs, studies
from filings.operations import access
from filings.studies import classes
from frontend.requests import body_of, json_response, json_view, user_of
from frontend.workbench.entries import read_entry
from ratemaking.errors import Refusal
from ratemaking.studies.classes.book_result import BookOptions


class Saved(BaseModel):
    revision: int = Field(ge=1, le=999_999_999)
    scenario: int | None = Field(None, ge=1, le=2**53)


class Pane(Saved):
    study: Literal["book", "class-backtest"]


@json_view
def pane(request: HttpRequest, filing_id: int) -> HttpResponse:
    """A study's form, and its latest run."""
    user = user_of(request)
    filing = access.open_filing(user, filing_id)
    asked = body_of(request, Pane)
    context = {"study": asked.study, "subject": studies.subject_of(filing, asked.revision, asked.scenario)}
    latest = studies.studies_of(user, filing, asked.study).first()
    return json_response(
        {"html": render_to_string("frontend/classes/study.html", context), "run": latest and latest.pk}
    )


def _subject(request: HttpRequest, filing_id: int) -> studies.Subject:
    filing = access.open_filing(user_of(request), filing_id)
    try:
        asked = Saved.model_validate({key: request.POST.get(key) or None for key in Saved.model_fields})
    except ValidationError:
        raise Refusal.at("", "The server could not read that request. Reload the page.") from None
    return studies.subject_of(filing, asked.revision, asked.scenario)


@json_view
def start_backtest(request: HttpRequest, filing_id: int) -> HttpResponse:
    return json_response({"run": classes.start_class_backtest(user_of(request), _subject(request, filing_id)).pk})


@json_view
def start_book(request: HttpRequest, filing_id: int) -> HttpResponse:
    classes.check_length(request.META.get("CONTENT_LENGTH"))
    subject = _subject(request, filing_id)
    try:
        options = BookOptions.model_validate({"cap": read_entry("percent", request.POST.get("cap", ""))})
    except ValidationError:
        raise Refusal.at("cap", "Type the cap as a percentage from 0 to 1,000, such as 12.") from None
    files = loss_runs.files_of(request.FILES.getlist("file"))
    return json_response({"run": classes.start_book(user_of(request), subject, files, options).pk})
