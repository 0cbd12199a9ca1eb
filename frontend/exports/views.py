import io
from contextlib import suppress
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from filings import exports, studies
from filings.errors import Conflict, NotFound
from filings.models import Filing, Job
from filings.operations import access, jobs, revisions
from frontend.requests import user_of
from ratemaking.errors import Refusal

MOST_LISTED = 30


def _listing(request: HttpRequest, filing: Filing) -> dict[str, Any]:
    return {"filing": filing, "exports": exports.exports_of(user_of(request), filing)[:MOST_LISTED]}


def _page_url(filing_id: int, revision: int) -> str:
    return f"{reverse('exports', args=[filing_id])}?revision={revision}"


@login_required
@never_cache
@require_http_methods(["GET", "POST"])
def page(request: HttpRequest, filing_id: int) -> HttpResponse:
    user, form = user_of(request), request.POST
    filing = access.open_filing(user, filing_id)
    revision = revisions.get_revision(filing, form.get("revision") or request.GET.get("revision") or "latest")
    chosen = [int(id) for id in form.getlist("studies") if id.isdecimal() and len(id) < 19]
    problem = ""
    if request.method == "POST":
        try:
            exports.start_export(user, revision, form.get("format", ""), "review" in form, chosen, "bands" in form)
            return redirect(f"{_page_url(filing_id, revision.number)}#exports-heading")
        except Refusal as refusal:
            problem = refusal.problems[0].message
    draft, status = exports.standing_of(filing, revision)
    context = _listing(request, filing) | {
        "revision": revision,
        "history": revisions.history(filing),
        "draft": draft,
        "status": status,
        "studies": [(job.pk, studies.title_of(job)) for job in studies.finished_studies(user, revision)],
        "chosen": form,
        "chosen_studies": chosen,
        "problem": problem,
    }
    return render(request, "frontend/exports/page.html", context, status=400 if problem else 200)


@login_required
@never_cache
@require_GET
def recent(request: HttpRequest, filing_id: int) -> HttpResponse:
    filing = access.open_filing(user_of(request), filing_id)
    return render(request, "frontend/exports/list.html", _listing(request, filing))


def _export(request: HttpRequest, filing_id: int, job_id: int) -> Job:
    user = user_of(request)
    if job := exports.exports_of(user, access.open_filing(user, filing_id)).filter(pk=job_id).first():
        return job
    raise NotFound("This filing has no such export.")


@login_required
@never_cache
@require_GET
def download(request: HttpRequest, filing_id: int, job_id: int) -> FileResponse:
    job = _export(request, filing_id, job_id)
    content = io.BytesIO(jobs.file_of(job))
    return FileResponse(content, as_attachment=True, filename=job.file_name, content_type=job.content_type)


@login_required
@require_POST
def cancel(request: HttpRequest, filing_id: int, job_id: int) -> HttpResponse:
    job = _export(request, filing_id, job_id)
    # If it has finished meanwhile, the list says so.
    with suppress(Conflict):
        jobs.cancel_job(user_of(request), job.pk)
    return redirect(f"{_page_url(filing_id, job.subject.number)}#exports-heading")
