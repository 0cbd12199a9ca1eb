"""The answer to a request that failed: 503 if the database is away, and otherwise 500."""

import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views import defaults

DATABASE_AWAY = "The database is not answering."


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls this while it handles the exception, wherever that arose: in a view or in middleware."""
    if not isinstance(sys.exception(), OperationalError | InterfaceError):
        return defaults.server_error(request)
    response: HttpResponse
    if request.path.startswith("/api/v1/"):
        errors = [{"path": "", "message": DATABASE_AWAY}]
        response = JsonResponse({"code": "unavailable", "detail": DATABASE_AWAY, "errors": errors})
    elif "text/html" in request.headers.get("Accept", ""):
        # With no request in its context, the page asks the database nothing.
        response = HttpResponse(render_to_string("503.html"))
    else:
        response = JsonResponse({"message": DATABASE_AWAY})
    response.status_code = 503
    response["Retry-After"] = 5
    return response
