"""What every view of the API shares: its user, its input, pages of lists, and ETags."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.utils.http import content_disposition_header
from pydantic import BaseModel, ValidationError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from filings.api import etags
from filings.api.errors import PreconditionRequired
from filings.api.shapes import Page, PageQuery
from filings.errors import NotFound, Stale
from filings.models import Filing, Role
from filings.operations import access
from ratemaking.errors import Problem, Refusal

Shape = TypeVar("Shape", bound=BaseModel)


def _checked(shape: type[Shape], values: Any) -> Shape:
    try:
        return shape.model_validate(values)
    except ValidationError as error:
        problems = []
        for detail in error.errors()[:50]:
            path = ".".join(map(str, detail["loc"]))
            cause = {"missing": "It is missing", "extra_forbidden": "It is not a known key"}.get(detail["type"])
            problems.append(Problem(path, f"{path}: {cause or detail['msg']}."))
        raise Refusal(*problems) from None


def attachment(content: bytes, name: str, content_type: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=name)
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})


class AnyAccept(DefaultContentNegotiation):
    """For a view that sends a file, whose type is not the client's to choose."""

    def select_renderer(self, request: Request, renderers: Iterable[Any], format_suffix: Any = None) -> Any:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type


class ApiView(APIView):
    stores_nothing = False
    # Set by a POST that answers with the thing it made, whose ETag is then that thing's.
    created_state = ""

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def load(self) -> None:
        """Find what the address names, before any input is read."""

    def state(self) -> str:
        """A text that changes whenever a write based on an earlier read would be stale."""
        return ""

    def body(self, shape: type[Shape]) -> Shape:
        return _checked(shape, self.raw_body())

    def raw_body(self) -> dict[str, Any]:
        return dict(self.request.data)

    def query(self, shape: type[Shape]) -> Shape:
        for name, values in self.request.query_params.lists():
            if len(values) > 1 and name in shape.model_fields:
                raise Refusal.at(name, f"{name}: It is given more than once.")
        return _checked(shape, self.request.query_params.dict())

    def page(self, rows: QuerySet[Any], show: Callable[[list[Any]], Iterable[Any]]) -> Response:
        """`show` turns one page of rows into its results."""
        asked, count = self.query(PageQuery), rows.count()
        first = (asked.page - 1) * asked.page_size
        if asked.page > 1 and first >= count:
            raise NotFound("There is no such page.")
        address = self.request.build_absolute_uri()
        later = first + asked.page_size < count
        return Response(
            Page[Any](
                count=count,
                next=replace_query_param(address, "page", asked.page + 1) if later else None,
                previous=replace_query_param(address, "page", asked.page - 1) if first else None,
                results=list(show(list(rows[first : first + asked.page_size]))),
            )
        )

    def require_if_match(self) -> None:
        if "HTTP_IF_MATCH" not in self.request.META:
            raise PreconditionRequired

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.load()
        expected = request.META.get("HTTP_IF_MATCH")
        writes_if_unchanged = expected is not None and request.method not in SAFE_METHODS
        if writes_if_unchanged and (state := self.state()) and not etags.matches(str(expected), state):
            raise Stale("It has changed since the read that gave this ETag. Read it again.")

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        final: HttpResponseBase = super().finalize_response(request, response, *args, **kwargs)
        if isinstance(final, HttpResponse) and final.status_code in (200, 201) and request.method != "OPTIONS":
            if isinstance(final, Response):
                final.render()
            final = etags.tagged(request, final, self.created_state or self.state())
        final["Cache-Control"] = etags.CACHE_CONTROL
        return final


def filing_state(filing: Filing) -> str:
    return etags.state(filing.pk, filing.version)


class FilingView(ApiView):
    """For a route with `filing_id`. A non-member gets 404 before anything else is looked at."""

    filing: Filing
    # The roles that may write here; with none, anyone who can read the filing.
    writers: tuple[Role, ...] = (Role.ACTUARY,)

    def load(self) -> None:
        self.filing = access.open_filing(self.user, self.kwargs["filing_id"])
        method = (self.request.method or "").upper()
        if method not in SAFE_METHODS and method in self.allowed_methods and not self.stores_nothing:
            access.require_role(self.user, self.filing, *self.writers)

    def state(self) -> str:
        return filing_state(self.filing)

    def base_revision(self) -> int:
        """For a write that replaces something: the revision that its If-Match stands for."""
        access.require_editable(self.filing)
        self.require_if_match()
        return self.filing.latest.number
