"""A new filing, and copying, rolling forward, uploading, downloading and archiving one."""

from collections.abc import Callable
from io import BytesIO

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from filings.models import Role
from filings.operations import access, drafts, filings, revisions, rolling
from frontend.requests import user_of
from frontend.start.forms import NewFilingForm, UploadForm
from frontend.start.roll_form import RollForm
from ratemaking.document import FilingDocument, stale, validate
from ratemaking.document.filed_change import uses_rate_changes
from ratemaking.document.roll_forward import Choices
from ratemaking.errors import Refusal
from ratemaking.figures.formats import display
from ratemaking.wording import joined

form_page = require_http_methods(["GET", "HEAD", "POST"])


def button(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """After signing in again there is no page here to come back to."""
    return login_required(require_POST(view), redirect_field_name=None)


@login_required
@form_page
def new_filing(request: HttpRequest) -> HttpResponse:
    uploading = "upload" in request.POST
    form = NewFilingForm(request.POST if request.method == "POST" and not uploading else None)
    upload = UploadForm(request.POST, request.FILES) if uploading else UploadForm()
    if form.is_valid():
        return redirect("draft", drafts.create_draft(user_of(request), form.document).pk, "data")
    if upload.is_valid():
        try:
            return redirect("filing", filings.upload_filing(user_of(request), upload.cleaned_data["document"]).pk)
        except Refusal as refusal:
            upload.refuse(refusal)
    return render(request, "frontend/start/new.html", {"form": form, "upload": upload})


@login_required
@form_page
def upload_revision(request: HttpRequest, filing_id: int) -> HttpResponse:
    user = user_of(request)
    filing = access.open_filing(user, filing_id)
    access.require_role(user, filing, Role.ACTUARY)
    upload = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if upload.is_valid():
        base = revisions.get_revision(filing, request.POST.get("base", "")).number
        try:
            revision = filings.upload_revision(user, filing, upload.cleaned_data["document"], base)
        except Refusal as refusal:
            upload.refuse(refusal)
        else:
            messages.success(request, f"Saved the document as revision {revision.number}.")
            return redirect("filing", filing.pk)
    filing = access.open_filing(user, filing_id)
    return render(request, "frontend/start/upload.html", {"filing": filing, "upload": upload})


@login_required
@require_safe
def download_document(request: HttpRequest, filing_id: int) -> FileResponse:
    filing = access.open_filing(user_of(request), filing_id)
    name, content = filings.download_document(revisions.get_revision(filing, request.GET.get("revision", "latest")))
    return FileResponse(BytesIO(content), as_attachment=True, filename=name)


@login_required
@form_page
def roll_forward(request: HttpRequest, filing_id: int) -> HttpResponse:
    user = user_of(request)
    filing = access.open_filing(user, filing_id)
    try:
        document = validate(filing.latest.document)
    except Refusal as refusal:
        messages.error(request, refusal.problems[0].message)
        return redirect("filing", filing_id)
    offer = rolling.offered_change(filing)
    form = RollForm(document, offer, request.POST if request.method == "POST" else None)
    if form.is_bound and request.POST.get("base", str(filing.latest.number)) != str(filing.latest.number):
        messages.warning(request, f"Revision {filing.latest.number} was saved meanwhile. Please choose again.")
        return redirect("roll-forward", filing_id)
    if form.is_valid():
        choices = form.choices()
        try:
            draft = rolling.roll_with(user, filing, choices)
        except Refusal as refusal:
            form.add_error(None, refusal.problems[0].message)
        else:
            if choices.change is not None:
                size = display(choices.change, "change", whole=True)
                messages.success(request, _taken(document, size, choices))
            return redirect("draft", draft.pk, "data")
    context = {
        "filing": filing,
        "form": form,
        "offer": offer,
        "offered": display(offer.change, "change", whole=True),
        "listed": uses_rate_changes(document),
    }
    return render(request, "frontend/start/roll_forward.html", context)


def _taken(document: FilingDocument, size: str, choices: Choices) -> str:
    said = [f"Added {size} to the rate changes." if uses_rate_changes(document) else f"Took the change of {size}."]
    kinds = stale.kinds_at_a_rate_level(document)
    certain = [kind for kind in kinds if kind != stale.FREQUENCIES]
    if certain:
        said.append(f"{'Restated for it' if choices.restate else 'Marked as stale'}: the typed {joined(certain)}.")
    restated_frequencies = stale.FREQUENCIES in kinds and choices.frequencies == "restate"
    if restated_frequencies:
        said.append("The claim frequencies are restated.")
    if certain or restated_frequencies:
        said.append("Type the new year’s at the new level too.")
    return " ".join(said)


def _action(act: Callable[[HttpRequest, int], HttpResponse]) -> Callable[..., HttpResponse]:
    """A button on a filing. A refusal is shown in its workbench."""

    def view(request: HttpRequest, filing_id: int) -> HttpResponse:
        try:
            return act(request, filing_id)
        except Refusal as refusal:
            messages.error(request, refusal.problems[0].message)
            return redirect("filing", filing_id)

    return button(view)


@_action
def copy_filing(request: HttpRequest, filing_id: int) -> HttpResponse:
    user = user_of(request)
    copy = filings.copy_filing(user, access.open_filing(user, filing_id))
    messages.success(request, "This is your own copy. You can rename it on the Data tab.")
    return redirect("filing", copy.pk)


@_action
def archive_filing(request: HttpRequest, filing_id: int) -> HttpResponse:
    user = user_of(request)
    filings.archive_filing(user, access.open_filing(user, filing_id))
    messages.success(request, "Archived. It can be restored from the More menu.")
    return redirect("filing", filing_id)


@_action
def restore_filing(request: HttpRequest, filing_id: int) -> HttpResponse:
    user = user_of(request)
    filings.restore_filing(user, access.open_filing(user, filing_id))
    messages.success(request, "Restored from the archive.")
    return redirect("filing", filing_id)


@button
def delete_draft(request: HttpRequest, draft_id: int) -> HttpResponse:
    user = user_of(request)
    drafts.delete_draft(user, drafts.get_draft(user, draft_id))
    messages.success(request, "Deleted the unfinished filing.")
    return redirect("/")
