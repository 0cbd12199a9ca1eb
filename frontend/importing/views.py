"""Nothing here is stored: what the user accepts joins the workbench's unsaved edits."""

from dataclasses import dataclass
from typing import Any

import orjson
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from filings import imports
from filings.api.base import attachment
from frontend.importing import showing
from frontend.requests import json_view
from ratemaking.document.paths import get_path
from ratemaking.errors import Refusal
from ratemaking.formats import templates
from ratemaking.formats.loss_runs import limits as run_limits
from ratemaking.formats.loss_runs import options as run_options
from ratemaking.formats.reading import limits, vocabulary
from ratemaking.formats.reading.diagonal import DiagonalReading
from ratemaking.formats.reading.display import amount_text, experience_grid, triangle_grid
from ratemaking.formats.reading.fields import CARRIED
from ratemaking.formats.reading.findings import Findings, Unreadable, listed
from ratemaking.formats.reading.increments import increments
from ratemaking.formats.reading.level_changes import read_level_changes
from ratemaking.formats.reading.options import ExperienceOptions, LevelChangeOptions, options_from_form
from ratemaking.formats.reading.triangle import TriangleReading

Context = dict[str, Any]

_ABOUT_THE_FILING = ("target", "title", "basis", "into", "document")
_APPLIES = {"new_policies": "New and renewal policies", "all_in_force": "All policies in force"}


@dataclass(frozen=True, slots=True)
class Asked:
    content: bytes
    form: list[tuple[str, list[str]]]
    title: str
    # The unsaved document, and the path in it that is to be filled.
    document: dict[str, Any]
    into: str


@login_required
@require_safe
def dialog(request: HttpRequest, target: str) -> HttpResponse:
    if target == "loss-run":
        context = {"limit": run_limits.BYTES, "too_large": run_limits.too_large()}
        return render(request, "frontend/importing/loss_run_dialog.html", context)
    if target not in READERS:
        raise Http404
    context = {"limit": limits.FILE_BYTES, "too_large": limits.too_large()}
    about = {"target": target, "has_template": target in templates.KINDS}
    return render(request, "frontend/importing/dialog.html", context | about)


@login_required
@require_safe
def template(request: HttpRequest, target: str, extension: str) -> HttpResponse:
    if target not in templates.KINDS or extension not in templates.MEDIA_TYPES:
        raise Http404
    coverages = request.GET.getlist("coverage") or templates.USUAL_COVERAGES
    content = templates.blank_template(target, extension, timezone.localdate().year - 1, coverages)
    return attachment(content, f"{target}-template.{extension}", templates.MEDIA_TYPES[extension])


def document_of(request: HttpRequest) -> dict[str, Any]:
    try:
        document = orjson.loads(request.POST.get("document") or "{}")
    except orjson.JSONDecodeError:
        document = None
    if not isinstance(document, dict):
        raise Refusal.at("", "The server could not read that request. Reload the page; your edits are kept.")
    return document


@json_view
def read(request: HttpRequest) -> HttpResponse:
    reader = READERS.get(request.POST.get("target", ""))
    upload = request.FILES.get("file")
    if reader is None or upload is None:
        raise Refusal.at("", "Choose a file, or paste a table.")
    form = [(name, values) for name, values in request.POST.lists() if name not in _ABOUT_THE_FILING]
    title = request.POST.get("title", "")
    asked = Asked(upload.read(limits.FILE_BYTES + 1), form, title, document_of(request), request.POST.get("into", ""))
    try:
        findings, context = reader(asked)
    except Refusal as refusal:
        findings = refusal.findings if isinstance(refusal, Unreadable) else Findings()
        return showing.answer("reading", _without_basis(findings), {}, refusal.problems)
    imports.check_basis(findings, request.POST.get("basis"))
    return showing.answer("reading", _without_basis(findings), context)


def _without_basis(findings: Findings) -> Findings:
    """Here `basis` is the filing's, and a loss run's years follow from its columns."""
    findings.choices[:] = [choice for choice in findings.choices if choice.option != "basis"]
    return findings


def _triangle(asked: Asked) -> tuple[Findings, Context]:
    reading = imports.triangle_for(asked.document, asked.content, run_options.options_from_form(asked.form))
    return reading.findings, _triangle_context(reading, asked) | {"effect": "It replaces the whole triangle."}


def _diagonal(asked: Asked) -> tuple[Findings, Context]:
    options = run_options.options_from_form(asked.form)
    reading: DiagonalReading = imports.diagonal_for(asked.document, asked.into, asked.content, options)
    effect = f"It adds {len(reading.added):,} to the triangle's cells, and changes {len(reading.changed):,}."
    changes = {"effect": effect, "history_grid": showing.history_grid({"": reading.changed})}
    return reading.findings, _triangle_context(reading, asked) | changes


def _triangle_context(reading: TriangleReading, asked: Asked) -> Context:
    if reading.triangle is None:
        return {}
    if clash := vocabulary.contradiction(asked.title, reading.subject):
        reading.findings.warn("This is to be the {} triangle, but the file calls these amounts {}.".format(*clash))
    changes = {year: increments(row) for year, row in reading.triangle.items()}
    value = {"triangle": reading.triangle, "years": reading.years}
    return {
        "value": _with_calendar(value, imports.calendar_changes(asked.document, reading)),
        "caption": "Cumulative amounts",
        "grid": triangle_grid(reading.triangle, reading.ages),
        "latest_total": amount_text(reading.latest_total),
        "increments": triangle_grid(changes, reading.ages),
        "carried": listed(name for name in CARRIED if any(name in row for row in reading.years)),
        "carried_grid": experience_grid(reading.years, {}),
    }


def _with_calendar(value: Context, changes: dict[str, int | None]) -> Context:
    """`set` has values by their paths in the document."""
    return value | {"set": {f"data.{key}": month for key, month in changes.items()}} if changes else value


def _experience(asked: Asked) -> tuple[Findings, Context]:
    options = options_from_form(ExperienceOptions, [("coverages", []), *asked.form])
    reading = imports.experience_for(asked.document, asked.content, options)
    if reading.years is None:
        return reading.findings, {}
    value = {"years": reading.years, "loss_ratios": reading.loss_ratios}
    return reading.findings, {
        "value": _with_calendar(value, imports.calendar_changes(asked.document, reading)),
        "caption": "Experience",
        "grid": experience_grid(reading.years, reading.loss_ratios, options.coverages),
        "offered": reading.unmatched,
        "effect": "Other years and columns stay as they are.",
    }


def _changes(asked: Asked) -> tuple[Findings, Context]:
    """A change that the filing has on another date stays, so that a file may hold only the latest."""
    reading = read_level_changes(asked.content, options_from_form(LevelChangeOptions, asked.form))
    if reading.changes is None:
        return reading.findings, {}
    had = get_path(asked.document, asked.into)
    had = [row for row in had if isinstance(row, dict) and row] if isinstance(had, list) else []
    dates = [row["date"] for row in reading.changes]
    kept = [row for row in had if row.get("date") not in dates]
    if kept:
        stay = listed(row.get("date") or "no date" for row in kept)
        reading.findings.warn(f"The filing's changes of {stay} are not in the file, and stay. Do they repeat any here?")
    if len(kept) < len(had):
        reading.findings.note("The file's changes replace the filing's of the same dates.")
    usual = "all_in_force" if asked.into.endswith("benefit_changes") else "new_policies"
    rows = [[row["date"], f"{row['change']:+.2%}", _APPLIES[row.get("applies", usual)]] for row in reading.changes]
    return reading.findings, {
        "value": {"set": {asked.into: _in_place(had, reading.changes)}},
        "caption": "Changes",
        "grid": [["Effective date", "Change", "Applies to"], *rows],
        "effect": "Changes on other dates stay as they are.",
    }


def _in_place(had: list[Context], changes: list[Context]) -> list[Context]:
    """Reasons and marks are kept by a row's place, so the filing's rows keep theirs, and new ones follow."""
    waiting = list(changes)
    rows = []
    for row in had:
        same = next((change for change in waiting if change["date"] == row.get("date")), None)
        if same:
            waiting.remove(same)
            rows.append(row | same)
        elif all(change["date"] != row.get("date") for change in changes):
            rows.append(row)
    return rows + waiting


READERS = {"triangle": _triangle, "diagonal": _diagonal, "experience": _experience, "changes": _changes}
