from typing import Any

from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from pydantic import BaseModel, Field

from filings.operations import access, results, revisions
from frontend.requests import body_of, json_response, json_view, user_of
from ratemaking import Calculation, calculate
from ratemaking.formats.explanation import explain


class Asked(BaseModel):
    """`document` is the one on the screen, which may have edits that `revision` lacks."""

    figure: str = Field(max_length=300)
    document: dict[str, Any]
    filing: int | None = Field(None, ge=1, le=2**53)
    revision: int | None = None


def _calculation(user: User, asked: Asked) -> Calculation:
    """An unedited revision is explained by its own figures, which may have been frozen by an earlier engine."""
    if asked.filing and asked.revision:
        revision = revisions.get_revision(access.open_filing(user, asked.filing), asked.revision)
        if revision.document == asked.document:
            return results.whole_calculation_of(revision)
    return calculate(asked.document)


@json_view
def explanation(request: HttpRequest) -> HttpResponse:
    asked = body_of(request, Asked)
    found = explain(_calculation(user_of(request), asked), asked.document, asked.figure)
    html = render_to_string("frontend/explain/explanation.html", {"explanation": found})
    return json_response({"html": html, "inputs": [link.id for link in found.inputs]})
