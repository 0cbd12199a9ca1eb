"""Nothing here is stored: what the user accepts joins the workbench's unsaved edits."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils import timezone
from django.views.decorators.http import require_safe

from filings.api.base import attachment
from frontend.requests import json_response, json_view
from ratemaking.errors import Refusal
from ratemaking.formats import templates
from ratemaking.formats.reading import limits, vocabulary
from ratemaking.formats.reading.display import amount_text, experience_grid, triangle_grid
from ratemaking.formats.reading.experience import read_experience
from ratemaking.formats.reading.fields import CARRIED
from ratemaking.formats.reading.findings import Findings, Unreadable, listed
from ratemaking.formats.reading.increments import increments
from ratemaking.formats.reading.options import HELP, ExperienceOptions, TriangleOptions, options_from_form
from ratemaking.formats.reading.triangle import read_triangle

Form = Iterable[tuple[str, Sequence[str]]]
# Choices about the file itself, which are seldom wrong.
_SELDOM = ("encoding", "separator", "cells")
_YEARS = {"policy_year": "policy years", "accident_year": "accident years"}


@login_required
@require_safe
def dialog(request: HttpRequest, target: str) -> HttpResponse:
    if target not in templates.KINDS:
        raise Http404
    context = {"target": target, "limit": limits.FILE_BYTES, "too_large": limits.too_large()}
    return render(request, "frontend/importing/dialog.html", context)


@login_required
@require_safe
def template(request: HttpRequest, target: str, extension: str) -> HttpResponse:
    if target not in templates.KINDS or extension not in templates.MEDIA_TYPES:
        raise Http404
    coverages = request.GET.getlist("coverage") or templates.USUAL_COVERAGES
    content = templates.blank_template(target, extension, timezone.localdate().year - 1, coverages)
    return attachment(content, f"{target}-template.{extension}", templates.MEDIA_TYPES[extension])


@json_view
def read(request: HttpRequest) -> HttpResponse:
    """What was understood, as HTML, and the `value` to take if nothing is left to ask."""
    target, upload = request.POST.get("target"), request.FILES.get("file")
    if target not in templates.KINDS or upload is None:
        raise Refusal.at("", "Choose a file, or paste a table.")
    form = [(name, values) for name, values in request.POST.lists() if name not in ("target", "title", "basis")]
    try:
        content, title = upload.read(limits.FILE_BYTES + 1), request.POST.get("title", "")
        context = _triangle(content, form, title) if target == "triangle" else _experience(content, form)
    except Refusal as refusal:
        findings = refusal.findings if isinstance(refusal, Unreadable) else Findings()
        problems = [(_place(problem.path), problem.message) for problem in refusal.problems]
        context = {"findings": findings, "problems": problems}
    findings = context["findings"]
    _check_basis(findings, request.POST.get("basis", ""))
    context["choices"] = sorted(findings.choices, key=lambda choice: choice.option in _SELDOM)
    if findings.excerpt:
        context["excerpt_rows"] = zip(findings.excerpt.lines, findings.excerpt.cells, strict=True)
    html = render_to_string("frontend/importing/reading.html", context)
    return json_response({"html": html, "value": context.get("value"), "carried": context.get("carried")})


def _check_basis(findings: Findings, basis: str) -> None:
    """The two kinds of year have different midpoints, so the wrong one would misstate every trend period."""
    if {basis, findings.basis} == set(_YEARS):
        found, own = _YEARS[findings.basis or ""], _YEARS[basis]
        findings.warn(f"The file has {found}, and this filing {own}. If the file is right, change the filing's Basis.")


def _place(path: str) -> str:
    """A place in the file, or an option by the words of its control."""
    words = path.replace("_", " ") if path in HELP else path
    return words[:1].upper() + words[1:]


def _triangle(content: bytes, form: Form, title: str) -> dict[str, Any]:
    reading = read_triangle(content, options_from_form(TriangleOptions, form))
    if reading.triangle is None:
        return {"findings": reading.findings}
    if clash := vocabulary.contradiction(title, reading.subject):
        reading.findings.warn("This is to be the {} triangle, but the file calls these amounts {}.".format(*clash))
    changes = {year: increments(row) for year, row in reading.triangle.items()}
    return {
        "findings": reading.findings,
        "value": {"triangle": reading.triangle, "years": reading.years},
        "caption": "Cumulative amounts",
        "grid": triangle_grid(reading.triangle, reading.ages),
        "latest_total": amount_text(reading.latest_total),
        "increments": triangle_grid(changes, reading.ages),
        "carried": listed(name for name in CARRIED if any(name in row for row in reading.years)),
        "carried_grid": experience_grid(reading.years, {}),
    }


def _experience(content: bytes, form: Form) -> dict[str, Any]:
    options = options_from_form(ExperienceOptions, [("coverages", []), *form])
    reading = read_experience(content, options)
    if reading.years is None:
        return {"findings": reading.findings}
    return {
        "findings": reading.findings,
        "value": {"years": reading.years, "loss_ratios": reading.loss_ratios},
        "caption": "Experience",
        "grid": experience_grid(reading.years, reading.loss_ratios, options.coverages),
    }
