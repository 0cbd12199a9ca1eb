"""What the dialog for importing classes asks of the server. Nothing is stored."""

from typing import Any

import orjson
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from frontend.requests import json_response, json_view
from ratemaking import Refusal, calculate
from ratemaking.document.classes import class_rows
from ratemaking.document.paths import get_path
from ratemaking.formats.classes.options import class_options
from ratemaking.formats.classes.summary import totals_by_year
from ratemaking.formats.reading import limits
from ratemaking.formats.reading.findings import Findings, Unreadable

# All that an import may change.
_PATHS = ("data.industry_groups", "data.classes", "data.class_diagonal", "assumptions")


@json_view
def read(request: HttpRequest) -> HttpResponse:
    # It needs pandas, which is slow to load.
    from ratemaking.formats.classes.taking import take_class_files

    document = _document(request)
    files = [(each.name or "", each.read(limits.FILE_BYTES + 1)) for each in request.FILES.getlist("file")]
    form = [(name, values) for name, values in request.POST.lists() if name not in ("document", "csrfmiddlewaretoken")]
    try:
        taken = take_class_files(document, files, class_options(form))
    except Refusal as refusal:
        findings = refusal.findings if isinstance(refusal, Unreadable) else Findings()
        return _answer({"findings": findings, "problems": refusal.problems}, None)
    if taken.document is None:
        return _answer({"findings": taken.findings}, None)
    context = {
        "findings": taken.findings,
        "unmatched": taken.unmatched.items(),
        "count": len(class_rows(taken.document)),
        "totals": totals_by_year(taken.document),
        "refusal": _why_refused(taken.document),
    }
    values = {path: get_path(taken.document, path) for path in _PATHS}
    return _answer(
        context, [{"path": path, "value": new} for path, new in values.items() if new != get_path(document, path)]
    )


def _document(request: HttpRequest) -> dict[str, Any]:
    try:
        document = orjson.loads(request.POST.get("document", ""))
    except orjson.JSONDecodeError:
        document = None
    if not isinstance(document, dict):
        raise Refusal.at("", "The server could not read that request. Reload the page; your edits are kept.")
    return document


def _why_refused(document: dict[str, Any]) -> str:
    try:
        calculate(document)
    except Refusal as refusal:
        return refusal.problems[0].message
    return ""


def _answer(context: dict[str, Any], edits: list[dict[str, Any]] | None) -> HttpResponse:
    choices = context["findings"].choices
    context["columns"] = [choice for choice in choices if choice.option == "columns"]
    context["choices"] = [choice for choice in choices if choice.option != "columns"]
    return json_response({"html": render_to_string("frontend/classes/reading.html", context), "edits": edits})
