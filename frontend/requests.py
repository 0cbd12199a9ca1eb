"""What the views share: who is asking, and requests and answers in JSON."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import orjson
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_POST
from pydantic import BaseModel, ValidationError

from filings.errors import Conflict
from ratemaking.errors import Refusal

P = ParamSpec("P")
Body = TypeVar("Body", bound=BaseModel)


def user_of(request: HttpRequest) -> User:
    """For a view behind `login_required`."""
    assert isinstance(request.user, User)
    return request.user


def json_response(content: Any, status: int = 200) -> HttpResponse:
    return HttpResponse(orjson.dumps(content), content_type="application/json", status=status)


def body_of(request: HttpRequest, model: type[Body]) -> Body:
    try:
        return model.model_validate(orjson.loads(request.body))
    except (orjson.JSONDecodeError, ValidationError):
        raise Refusal.at("", "The server could not read that request. Reload the page; your edits are kept.") from None


def json_view(view: Callable[Concatenate[HttpRequest, P], HttpResponse]) -> Callable[..., HttpResponse]:
    """A POST from a script, by a signed-in user. What is refused comes back as a `message`."""

    @wraps(view)
    def answer(request: HttpRequest, /, *args: P.args, **kwargs: P.kwargs) -> HttpResponse:
        try:
            return view(request, *args, **kwargs)
        except Refusal as refusal:
            message = " ".join(problem.message for problem in refusal.problems)
            return json_response({"message": message}, 409 if isinstance(refusal, Conflict) else 400)
        except (Http404, PermissionDenied) as error:
            return json_response({"message": str(error)}, 404 if isinstance(error, Http404) else 403)

    return login_required(require_POST(answer))
