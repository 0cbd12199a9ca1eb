import io
from contextlib import suppress
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from filings import export_studies, exports, package_words, studies
from filings.errors import Clashes, Conflict, NotFound
from filings.models import Filing, Job, Revision, Status
from filings.operations import access, jobs, revisions
from frontend.exports import form
from frontend.requests import user_of
from ratemaking.errors import Refusal

MOST_LISTED = 30
SAVE_FIRST = "Nothing was saved or started. Press Save text to keep what you wrote, or discard it."
CLASHED = (
    "Someone else changed the same text meanwhile, so nothing was saved. Theirs is shown under yours. "
    "Press Save text to put yours in its place."
)


def _listing(request: HttpRequest, filing: Filing) -> dict[str, Any]:
    return {"filing": filing, "exports": exports.exports_of(user_of(request), filing)[:MOST_LISTED]}


def _page_url(filing_id: int, revision: int) -> str:
    return f"{reverse('exports', args=[filing_id])}?revision={revision}"


@login_required
@never_cache
@require_http_methods(["GET", "POST"])
def page(request: HttpRequest, filing_id: int) -> HttpResponse:
    user = user_of(request)
    filing = access.open_filing(user, filing_id)
    asked = request.POST if request.method == "POST" else request.GET
    revision = revisions.get_revision(filing, asked.get("revision") or request.GET.get("revision") or "latest")
    choices = form.Choices.read(asked)
    edits = form.rewordings(request.POST)
    problems: list[str] = []
    clashed: set[str] = set()
    if request.method == "POST":
        try:
            if edits or "save" in asked:
                if "save" not in asked:
                    _require_harmless(filing, revision)
                revision = package_words.save_words(user, filing, edits)
                edits = []
            return redirect(_act(request, revision, choices))
        except Clashes as refusal:
            clashed = {clash.path for clash in refusal.clashes}
            problems = [CLASHED]
        except Refusal as refusal:
            problems = [problem.message for problem in refusal.problems]
    if edits:
        # Unsaved text is shown again where it can be saved.
        filing = access.open_filing(user, filing_id)
        revision = filing.latest
    draft, status = exports.standing_of(filing, revision)
    words = form.Words(revision.document, edits, clashed)
    context = _listing(request, filing) | {
        "revision": revision,
        "history": revisions.history(filing),
        "draft": draft,
        "status": status,
        "editable": access.can_edit(filing) and revision.number == filing.latest.number,
        "cover": words.cover,
        "summary": words.summary,
        "exhibits": words.exhibit_rows(exports.exhibits_on_offer(revision), choices),
        "coverages": choices.coverages(revision.document),
        "studies": export_studies.on_offer(user, revision),
        "chosen": choices,
        "problems": problems,
    }
    return render(request, "frontend/exports/page.html", context, status=400 if problems else 200)


def _require_harmless(filing: Filing, revision: Revision) -> None:
    """Any button saves edited text, unless that would undo a sign-off, or export figures that were not on show."""
    access.require_editable(filing)
    if revision.number != filing.latest.number:
        raise Conflict(f"Revision {filing.latest.number} was saved meanwhile, and is shown here. {SAVE_FIRST}")
    if filing.status in (Status.APPROVED, Status.IN_REVIEW):
        raise Conflict(f"Your text would make a new revision, which nobody has reviewed. {SAVE_FIRST}")


def _act(request: HttpRequest, revision: Revision, choices: form.Choices) -> str:
    """Does what the button asked. Gives the address of the page to show next, with the same ticks."""
    user = user_of(request)
    asked = request.POST
    place = ""
    if "again" in asked:
        earlier = studies.get_study(user, revision.filing, next(iter(form.ids(asked, "again")), 0))
        choices.studies.append(export_studies.run_again(user, earlier, revision).pk)
    elif "save" not in asked:
        exhibits = choices.exhibits(exports.exhibits_on_offer(revision))
        kind = asked.get("format", "")
        coverages = [row.id for row in choices.coverages(revision.document) if row.chosen]
        also = (choices.review, choices.studies, choices.bands)
        exports.start_export(user, revision, kind, *also, exhibits, coverages, not choices.values_only)
        place = "#exports-heading"
    return _page_url(revision.filing_id, revision.number) + choices.query + place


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
