"""The answer to a request that failed: 503 if the database is away or the server is busy, and otherwise 500."""

import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views import defaults

from ratemaking.turns import BUSY, Busy

DATABASE_AWAY = "The database is not answering."


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls this while it handles the exception, wherever that arose: in a view or in middleware."""
    if not isinstance(sys.exception(), OperationalError | InterfaceError | Busy):
        return defaults.server_error(request)
    is_busy = isinstance(sys.exception(), Busy)
    message = BUSY if is_busy else DATABASE_AWAY
    response: HttpResponse
    if request.path.startswith("/api/v1/"):
        errors = [{"path": "", "message": message}]
        response = JsonResponse({"code": "unavailable", "detail": message, "errors": errors})
    elif "text/html" in request.headers.get("Accept", ""):
        # With no request in its context, the page asks the database nothing.
        response = HttpResponse(render_to_string("503.html", {"is_busy": is_busy}))
    else:
        response = JsonResponse({"message": message})
    response.status_code = 503
    response["Retry-After"] = 5
    return response
