"""An ETag is `"STATE~DIGEST"`. If-None-Match compares all of it, and If-Match only the state, so that the ETag of any
read of a filing will do for a write to any part of it."""

import hashlib

from django.http import HttpRequest, HttpResponse, HttpResponseNotModified
from rest_framework.permissions import SAFE_METHODS

CACHE_CONTROL = "private, no-cache"


def state(filing_id: int, version: int) -> str:
    return f"{filing_id}.{version}"


def _tags(header: str) -> list[str]:
    # A proxy that compresses a response marks its ETag as weak.
    return [tag.strip().removeprefix("W/").strip('"') for tag in header.split(",")]


def matches(if_match: str, present_state: str) -> bool:
    states = [tag.partition("~")[0] for tag in _tags(if_match)]
    return present_state in states or "*" in states


def tagged(request: HttpRequest, response: HttpResponse, present_state: str) -> HttpResponse:
    """The response with its ETag, or 304 if the client has it already."""
    tag = f"{present_state}~{hashlib.sha256(response.content).hexdigest()[:16]}"
    known = _tags(request.META.get("HTTP_IF_NONE_MATCH", ""))
    if request.method in SAFE_METHODS and (tag in known or "*" in known):
        response = HttpResponseNotModified()
    response["ETag"] = f'"{tag}"'
    return response
