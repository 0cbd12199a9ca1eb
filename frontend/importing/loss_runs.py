"""The loss run's dialog. It reads the files, watches the job if there is one, and shows what the totals would do."""

from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe
from pydantic import BaseModel

from filings import loss_runs
from filings.api.base import attachment
from filings.models import Job
from filings.operations import jobs
from frontend.importing import showing
from frontend.importing.premium import pasted_premium, years_lacking
from frontend.importing.views import document_of
from frontend.requests import body_of, json_response, json_view, user_of
from ratemaking.document.wording import runs
from ratemaking.errors import Problem, Refusal
from ratemaking.formats.loss_runs import display, synthetic
from ratemaking.formats.loss_runs.result import RunReport, RunTotals
from ratemaking.formats.loss_runs.taking import NAMES, Taken, take_loss_run
from ratemaking.formats.reading.amounts import total
from ratemaking.formats.reading.display import experience_grid
from ratemaking.formats.reading.findings import ControlTotal, Findings, Unreadable

# The choices that most often need changing come first, and the columns, which are many, last.
_ORDER = ("coverages", "basis", "valuation_date", "valuations", "year_start", "where")
_LAST = ("scale", "codes", "columns")
_SYNTHETIC_FILES = {
    "loss-run": synthetic.loss_run,
    "premium": synthetic.premium_table,
    "classes": synthetic.class_table,
}


class Watch(BaseModel):
    job: int
    cancel: bool = False


class Show(BaseModel):
    report: RunReport
    document: dict[str, Any]
    # BENEFIT=COVERAGE.
    coverages: list[str] = []
    premium: str = ""


@json_view
def read(request: HttpRequest) -> HttpResponse:
    loss_runs.check_length(request.META.get("CONTENT_LENGTH"))
    files = loss_runs.files_of(request.FILES.getlist("file"))
    form = [(name, values) for name, values in request.POST.lists() if name != "document"]
    try:
        found = loss_runs.read(user_of(request), files, form, document_of(request))
    except Refusal as refusal:
        found = RunReport.of(Findings(), problems=refusal.problems)
    return json_response(_state(found) if isinstance(found, Job) else {"report": found.model_dump(mode="json")})


@json_view
def watch(request: HttpRequest) -> HttpResponse:
    asked = body_of(request, Watch)
    job = loss_runs.reading_job(user_of(request), asked.job)
    if asked.cancel and not job.finished:
        job = jobs.cancel_job(user_of(request), job.pk)
    return json_response(_state(job))


def _state(job: Job) -> dict[str, Any]:
    if not job.finished:
        return {"job": job.pk, "progress": job.progress, "message": job.message}
    stopped = RunReport.of(Findings(), problems=[Problem("", job.message)])
    return {"report": job.result or stopped.model_dump(mode="json")}


@json_view
def show(request: HttpRequest) -> HttpResponse:
    asked = body_of(request, Show)
    report = asked.report
    findings = Findings(report.notes, report.warnings, report.choices, report.questions)
    context: dict[str, Any] = {}
    problems = list(report.problems)
    if report.totals:
        findings.control_total = report.control_total
        try:
            into = {entry.partition("=")[0]: entry.partition("=")[2] for entry in asked.coverages}
            taken = take_loss_run(asked.document, report.totals, into)
            _add(findings, taken.findings)
            if report.control_total and "expense" not in taken.document["data"]["loss_run"]["coverages"]:
                findings.control_total = _without_expense(report.control_total)
            context = _preview(report.totals, taken)
            context |= _with_premium(report.totals, taken, asked.premium)
        except Refusal as refusal:
            if isinstance(refusal, Unreadable):
                _add(findings, refusal.findings)
            problems += refusal.problems
    order = {option: at - len(_ORDER) for at, option in enumerate(_ORDER)} | dict.fromkeys(_LAST, 1)
    findings.choices.sort(key=lambda choice: (order.get(choice.option, 0), choice.option == "columns"))
    return showing.answer("loss_run_reading", findings, context, problems)


def _add(findings: Findings, more: Findings) -> None:
    findings.notes += more.notes
    findings.warnings += more.warnings
    findings.choices += more.choices


def _without_expense(control: ControlTotal) -> ControlTotal:
    others = {name: amount for name, amount in control.taken_as.items() if not name.startswith(NAMES["expense"])}
    expense = total(amount for name, amount in control.taken_as.items() if name not in others)
    if not expense:
        return control
    left_out = control.left_out | {"Expense, which goes into no coverage": expense}
    return ControlTotal(control.in_file, total(others.values()), left_out, others)


def _preview(totals: RunTotals, taken: Taken) -> dict[str, Any]:
    filled = taken.document["data"]["loss_run"]["coverages"]
    triangles = [
        (f"{NAMES[benefit]} {kind}", display.rounded_triangle_grid(triangle, totals.ages), display.latest(triangle))
        for benefit, kinds in totals.triangles.items()
        for kind, triangle in sorted(kinds.items())
        if benefit in filled
    ]
    triangles += [
        (f"{status.capitalize()} claims", display.rounded_triangle_grid(counts, totals.ages), display.latest(counts))
        for status, counts in totals.claim_counts.items()
    ]
    written = totals.model_dump(include={"excess", "class_losses"})
    excess = {benefit: kinds for benefit, kinds in written["excess"].items() if benefit in filled}
    others = {
        "Excess over the limit": excess and display.excess_grid(excess),
        "Largest claims, before any limit": totals.largest_claims
        and display.largest_claims_grid(totals.largest_claims),
        "Latest losses by class": totals.class_losses and display.class_grid(written["class_losses"]),
    }
    return {
        "triangles": triangles,
        "others": [(caption, grid) for caption, grid in others.items() if grid],
        "history_grid": showing.history_grid(taken.changed),
    }


def _with_premium(totals: RunTotals, taken: Taken, text: str) -> dict[str, Any]:
    triangles = (triangle for kinds in totals.triangles.values() for triangle in kinds.values())
    years = sorted({int(year) for triangle in triangles for year in triangle})
    lacking = years_lacking(taken.document, years)
    rows = pasted_premium(text, lacking, years, totals.year_start_month)
    lacking = years_lacking({"data": {"years": rows}}, lacking)
    return {
        "value": {"data": taken.document["data"], "years": rows},
        "premium_grid": rows and experience_grid(rows, {}),
        "effect": f"Page 1 also needs the premium of {runs(set(lacking))}."
        if lacking
        else "No row of the run is kept.",
    }


@login_required
@require_safe
def synthetic_file(request: HttpRequest, target: str) -> HttpResponse:
    for year in synthetic.VALUATION_YEARS:
        for name, write in _SYNTHETIC_FILES.items():
            if target == f"synthetic-{name}-{year}":
                return attachment(write(year), f"{target}.csv", "text/csv; charset=utf-8")
    raise Http404
