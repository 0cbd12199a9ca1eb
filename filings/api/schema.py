"""The OpenAPI description, made from the same shapes that read requests and write responses."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from pydantic import BaseModel
from pydantic.json_schema import JsonSchemaMode, models_json_schema

from filings.api.shapes import Error
from ratemaking.document import FilingDocument

Method = TypeVar("Method", bound=Callable[..., Any])
JSON = "application/json"
COMPONENTS = "#/components/schemas/"
# For `returns`: a file's bytes.
FILE = {"type": "string", "format": "binary"}

_shapes: dict[type[BaseModel], JsonSchemaMode] = {FilingDocument: "validation", Error: "serialization"}
_ERRORS = {
    "400": "The input was refused.",
    "401": "There is no valid token.",
    "403": "The role or the token does not allow this.",
    "404": "It does not exist, or the user is not a member.",
    "406": "It is not offered in the format asked for.",
    "409": "The filing's state does not allow this.",
    "412": "If-Match is stale.",
    "415": "The body is not of a type that this route takes.",
    "428": "If-Match is needed.",
    "429": "There were too many requests or jobs.",
    "503": "The database is not answering.",
}


def _plain_name(name: str) -> str:
    return re.sub(r"^Page[_\[](\w+?)[_\]]$", r"\1Page", name)


def reference(shape: type[BaseModel], mode: JsonSchemaMode = "validation") -> dict[str, Any]:
    _shapes.setdefault(shape, mode)
    return {"$ref": COMPONENTS + _plain_name(shape.__name__)}


def _parameters(query: type[BaseModel]) -> list[OpenApiParameter]:
    described = query.model_json_schema()
    parameters = []
    for name, field in described["properties"].items():
        # A query cannot say null: an optional parameter is left out instead.
        kind = field | field["anyOf"][0] if "anyOf" in field else field
        kind = {k: v for k, v in kind.items() if k not in ("anyOf", "title", "description") and v is not None}
        required = name in described.get("required", ())
        parameters.append(OpenApiParameter(name, kind, required=required, description=field.get("description", "")))
    return parameters


def documented(
    tag: str,
    summary: str,
    *,
    body: type[BaseModel] | dict[str, Any] | None = None,
    query: type[BaseModel] | None = None,
    returns: type[BaseModel] | dict[str, Any] | None = None,
    status: int = 200,
    also: str = "",
    replaces: bool = False,
) -> Callable[[Method], Method]:
    """Describe a view's method. `also` is a second media type; `replaces` says that If-Match is required."""
    parameters = _parameters(query) if query else []
    if replaces:
        parameters.append(OpenApiParameter("If-Match", str, "header", True, "The ETag of a read, or `*`."))
    responses: dict[Any, Any] = {204: OpenApiResponse(description="Done.")}
    if returns is not None:
        shown = returns if isinstance(returns, dict) else reference(returns, "serialization")
        responses = {(status, "*/*" if returns is FILE else JSON): OpenApiResponse(shown, "Success.")}
    if also:
        responses[status, also] = OpenApiResponse({"type": "string"}, "Success.")
    request = None if body is None else {JSON: body if isinstance(body, dict) else reference(body)}
    return extend_schema(tags=[tag], summary=summary, parameters=parameters, request=request, responses=responses)


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "filings.api.authentication.BearerAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, Any]:
        return {"type": "http", "scheme": "bearer", "description": "Make a token on the account page."}


def _header(description: str, kind: str = "string") -> dict[str, Any]:
    return {"description": description, "required": True, "schema": {"type": kind}}


class ExactSchema(AutoSchema):
    """Adds what is true of every route: its errors, and its conditional headers."""

    def get_operation_id(self) -> str:
        verb = {"GET": "read", "POST": "post", "PUT": "replace", "PATCH": "change", "DELETE": "delete"}[self.method]
        return re.sub(r"(?<=[a-z])(?=[A-Z])", "_", verb + re.sub("^One|View$", "", type(self.view).__name__)).lower()

    def get_description(self) -> str:  # type: ignore[override]
        # Only the method's own words: a class would lend its base's docstring.
        return " ".join((getattr(self.view, self.method.lower()).__doc__ or "").split())

    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation is None:
            return None
        responses, parameters = operation["responses"], operation.setdefault("parameters", [])
        reads, needs_match = self.method == "GET", any(p["name"] == "If-Match" for p in parameters)
        for success in responses.keys() & {"200", "201"}:
            responses[success].setdefault("headers", {})["ETag"] = _header("For If-None-Match and If-Match.")
        if reads:
            responses["304"] = {"description": "It has not changed since the read that gave this ETag."}
        if not needs_match:
            name = "If-None-Match" if reads else "If-Match"
            parameters.append({"in": "header", "name": name, "schema": {"type": "string"}})
        impossible = {"409", "412", "415", "428"} if reads else set() if needs_match else {"428"}
        for code in _ERRORS.keys() - impossible - responses.keys():
            responses[code] = {"description": _ERRORS[code], "content": {JSON: {"schema": reference(Error)}}}
            if code in ("429", "503"):
                responses[code]["headers"] = {"Retry-After": _header("Seconds to wait.", "integer")}
        operation["responses"] = dict(sorted(responses.items()))
        return operation


def _linked(node: Any) -> Any:
    if isinstance(node, list):
        return [_linked(item) for item in node]
    if not isinstance(node, dict):
        return node
    linked = {key: _linked(value) for key, value in node.items() if key != "x-component"}
    if name := node.get("x-component") or str(node.get("$ref", "")).removeprefix(COMPONENTS):
        linked["$ref"] = COMPONENTS + _plain_name(name)
    return linked


def add_document_schemas(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    found = models_json_schema(list(_shapes.items()), ref_template=COMPONENTS + "{model}")[1]["$defs"]
    schemas = result["components"].setdefault("schemas", {})
    schemas.update({_plain_name(name): _linked(schema) for name, schema in found.items()})
    for operation in (operation for methods in result["paths"].values() for operation in methods.values()):
        for content in operation.get("requestBody", {}).get("content", {}).values():
            shape = schemas.get(content["schema"].get("$ref", "").removeprefix(COMPONENTS), content["schema"])
            operation["requestBody"]["required"] = bool(shape.get("required") or shape.get("anyOf"))
    return result
