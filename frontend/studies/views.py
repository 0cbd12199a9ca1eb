"""What the Studies tab asks of the server."""

from collections.abc import Sequence
from typing import Any, Literal

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from pydantic import BaseModel, Field

from filings import studies
from filings.errors import Conflict
from filings.models import Filing, Job, JobState, Role
from filings.operations import access, jobs
from filings.studies.jobs import ATTRIBUTION, name_of
from filings.studies.results import TITLES
from frontend.requests import body_of, json_response, json_view, user_of
from frontend.review.comparison import sides_of
from frontend.studies.forms import form_context, read_options
from frontend.studies.giving_way import GivingWay
from frontend.studies.panels import sections_context
from ratemaking.errors import Refusal
from ratemaking.figures.layout import Section
from ratemaking.pipeline import work_out
from ratemaking.studies.levers import levers_of
from ratemaking.studies.study import Options

MOST_LISTED = 20


class Asked(BaseModel):
    study: Literal["attribution", "tornado", "grid", "goal-seek", "backtest", "range"]
    revision: int = Field(ge=1, le=999_999_999)
    scenario: int | None = Field(None, ge=1, le=2**53)
    typed: dict[str, str] = {}
    selections: dict[str, Any] | None = None


def _runs(request: HttpRequest, filing: Filing, name: str) -> list[Job]:
    return list(studies.studies_of(user_of(request), filing, name)[:MOST_LISTED])


@json_view
def pane(request: HttpRequest, filing_id: int) -> HttpResponse:
    """One study's form, and its latest run: of what the workbench is open on, if there is one."""
    user, asked = user_of(request), body_of(request, Asked)
    filing = access.open_filing(user, filing_id)
    subject, runs = studies.subject_of(filing, asked.revision, asked.scenario), _runs(request, filing, asked.study)
    shown = next((job for job in runs if job.parameters["subject"] == subject.label), runs[0] if runs else None)
    options = shown.parameters["options"] if shown else {}
    context: dict[str, Any] = {"study": asked.study, "titles": TITLES, "subject": subject}
    if asked.study == ATTRIBUTION:
        sides = sides_of(user, filing)
        own = f"scenario-{asked.scenario}" if asked.scenario else str(asked.revision)
        earlier = str(asked.revision if asked.scenario else asked.revision - 1)
        usual = [name for name, _ in sides if name in (earlier, "amended", "previous-year")]
        context |= {"sides": sides, "old": usual[0] if usual else own, "alone": len(sides) == 1}
    else:
        try:
            context |= form_context(asked.study, levers_of(work_out(subject.document)), options)
        except Refusal as refusal:
            context["problem"] = refusal.problems[0].message
    html = render_to_string("frontend/studies/pane.html", context)
    return json_response({"html": html, "run": shown and shown.pk, "running": bool(shown and not shown.finished)})


def _subject(filing: Filing, asked: Asked) -> studies.Subject:
    subject = studies.subject_of(filing, asked.revision, asked.scenario)
    return subject if asked.selections is None else subject.under(asked.selections)


def _options(subject: studies.Subject, asked: Asked) -> Options:
    return read_options(asked.study, asked.typed, levers_of(work_out(subject.document)))


def _at_its_field(refusal: Refusal) -> HttpResponse:
    problem = refusal.problems[0]
    status = 409 if isinstance(refusal, Conflict) else 400
    return json_response({"message": problem.message, "field": problem.path}, status)


def _listed_runs(request: HttpRequest, filing: Filing, name: str) -> list[tuple[Job, str]]:
    return [(run, studies.title_of(run)) for run in _runs(request, filing, name)]


def _shown(name: str, sections: Sequence[Section], indicated: float) -> dict[str, Any]:
    return {"study": name, "sections": sections_context(sections, indicated - 1 if name == "grid" else None)}


@json_view
def glance(request: HttpRequest, filing_id: int) -> HttpResponse:
    """A study's result at once, if it is quick. Otherwise it needs `start`."""
    user = user_of(request)
    filing = access.open_filing(user, filing_id)
    asked = body_of(request, Asked)
    try:
        subject = _subject(filing, asked)
        if asked.study == ATTRIBUTION:
            found = studies.glance_at_attribution(user, subject, asked.typed.get("old", ""), GivingWay())
        else:
            found = studies.glance_at(subject, asked.study, _options(subject, asked), GivingWay())
    except Refusal as refusal:
        return _at_its_field(refusal)
    if found is None:
        return json_response({"quick": False})
    context = {"subject": subject, "runs": _listed_runs(request, filing, asked.study)}
    context |= _shown(asked.study, found.sections, found.indicated)
    return json_response({"quick": True, "html": render_to_string("frontend/studies/run.html", context)})


@json_view
def start(request: HttpRequest, filing_id: int) -> HttpResponse:
    user, asked = user_of(request), body_of(request, Asked)
    filing = access.open_filing(user, filing_id)
    try:
        subject = _subject(filing, asked)
        if asked.study == ATTRIBUTION:
            job = studies.start_attribution(user, subject, asked.typed.get("old", ""))
        else:
            job = studies.start_study(user, subject, asked.study, _options(subject, asked))
    except Refusal as refusal:
        return _at_its_field(refusal)
    return json_response({"run": job.pk})


@json_view
def watch(request: HttpRequest, filing_id: int, study_id: int) -> HttpResponse:
    user = user_of(request)
    filing = access.open_filing(user, filing_id)
    job = studies.get_study(user, filing, study_id)
    if not job.finished:
        mine = job.owner_id == user.pk or filing.role == Role.ACTUARY
        return json_response({"finished": False, "progress": job.progress, "message": job.message, "cancellable": mine})
    runs = _listed_runs(request, filing, name_of(job))
    context = {"job": job, "filing": filing, "runs": runs, "outdated": studies.is_outdated(job)}
    if job.state == JobState.DONE:
        context |= _shown(name_of(job), studies.exhibit_of(job).sections, job.result.get("indicated", 1.0))
    return json_response({"finished": True, "html": render_to_string("frontend/studies/run.html", context)})


@json_view
def cancel(request: HttpRequest, filing_id: int, study_id: int) -> HttpResponse:
    user = user_of(request)
    jobs.cancel_job(user, studies.get_study(user, access.open_filing(user, filing_id), study_id).pk)
    return json_response({})
