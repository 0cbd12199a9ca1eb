"""One shape for every error: a code, a sentence, and each problem with its path."""

import logging
from collections.abc import Iterator, Mapping
from typing import Any

from django.core.exceptions import PermissionDenied, RequestDataTooBig, SuspiciousOperation
from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions
from rest_framework.response import Response

from filings.api.media import FastJSONRenderer
from filings.errors import Clashes, Conflict, Stale, TooManyJobs
from ratemaking.errors import Problem, Refusal
from ratemaking.turns import Busy

log = logging.getLogger(__name__)


class PreconditionRequired(exceptions.APIException):
    status_code = 428
    default_code = "precondition_required"
    default_detail = "This replaces part of a filing. Send If-Match, with the ETag of your last read of it."


def _body(code: str, problems: list[Problem]) -> dict[str, Any]:
    more = f" There are {len(problems)} problems in all." if len(problems) > 1 else ""
    errors = [{"path": problem.path, "message": problem.message} for problem in problems]
    return {"code": code, "detail": problems[0].message + more, "errors": errors}


def _flattened(detail: Any, keys: tuple[str, ...] = ()) -> Iterator[Problem]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _flattened(inner, keys if key == "non_field_errors" else (*keys, str(key)))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flattened(inner, keys if isinstance(inner, str) else (*keys, str(index)))
    else:
        yield Problem(".".join(keys), str(detail))


def _classify(error: Exception, conditional: bool) -> tuple[int, str, str | list[Problem]]:
    match error:
        case Stale():
            return 412 if conditional else 409, "stale", list(error.problems)
        case TooManyJobs():
            return 429, "too_many_jobs", list(error.problems)
        case Clashes():
            return 409, "clash", list(error.problems)
        case Conflict():
            return 409, "conflict", list(error.problems)
        case Refusal():
            return 400, "invalid", list(error.problems)
        case Http404():
            return 404, "not_found", str(error) or "There is no such thing, or no such format of it."
        case PermissionDenied():
            return 403, "permission_denied", str(error)
        case exceptions.NotAuthenticated():
            return 401, "not_authenticated", "Send a token, as “Authorization: Bearer TOKEN”."
        case exceptions.UnsupportedMediaType():
            return 415, error.default_code, f"{error.detail} JSON needs “Content-Type: application/json”."
        case exceptions.APIException():
            return error.status_code, error.default_code, list(_flattened(error.detail))
        case RequestDataTooBig():
            return 400, "invalid", "The request is larger than the limit of 20 MB."
        case SuspiciousOperation():
            return 400, "invalid", "The request is malformed, or has too many parameters."
        case Busy():
            return 503, "unavailable", str(error)
        case OperationalError() | InterfaceError():
            log.error("The database did not answer (%s).", type(error).__name__)
            return 503, "unavailable", "The database is not answering. Try again shortly."
    log.error("A request to the API failed.", exc_info=error)
    return 500, "server_error", "Something went wrong on the server. Its log has more."


def handle_exception(error: Exception, context: Mapping[str, Any]) -> Response:
    request = context["request"]
    status, code, problems = _classify(error, conditional="HTTP_IF_MATCH" in request.META)
    response = Response(_body(code, [Problem("", problems)] if isinstance(problems, str) else problems), status)
    if status == 401:
        response["WWW-Authenticate"] = "Bearer"
    if status in (429, 503):
        response["Retry-After"] = str(max(int(getattr(error, "wait", None) or 5), 1))
    # Even for a client that asked for CSV or a file.
    request.accepted_renderer, request.accepted_media_type = FastJSONRenderer(), "application/json"
    return response


@csrf_exempt
def unknown_route(request: HttpRequest) -> JsonResponse:
    hint = "See /api/v1/docs/." if request.path.endswith("/") else "Every route ends with a slash."
    return JsonResponse(_body("not_found", [Problem("", f"There is no such route. {hint}")]), status=404)
