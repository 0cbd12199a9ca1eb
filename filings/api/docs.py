"""The schema, and a page for browsing it. Neither holds any filing, so neither needs a token."""

from functools import cache
from typing import Any

from django.urls import path
from django.views.generic import TemplateView
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api.base import AnyAccept, ApiView


@cache
def openapi() -> dict[str, Any]:
    schema: dict[str, Any] = SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
    return schema


class SchemaView(ApiView):
    authentication_classes = ()
    permission_classes = ()
    content_negotiation_class = AnyAccept

    @extend_schema(exclude=True)
    def get(self, request: Request) -> Response:
        return Response(openapi())


urlpatterns = [
    path("schema/", SchemaView.as_view(), name="schema"),
    path("docs/", TemplateView.as_view(template_name="filings/api_docs.html"), name="docs"),
]
