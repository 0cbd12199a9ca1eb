"""Sign-off, amendments and the activity log."""

from functools import partial

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from filings.models import Action, Filing, Role, Status
from filings.operations import access, activity, independence, members, notices, results, signoff
from frontend.form_pages import Context, number_in, page_of
from frontend.review.filing_pages import filing_page

_DONE = {
    "submit": "Submitted revision {} for review.",
    "withdraw": "Withdrew revision {} from review.",
    "request_changes": "Requested changes to revision {}.",
    "approve": "Approved revision {}.",
    "file": "Filed revision {}. It is now locked.",
}


def _stages(filing: Filing) -> list[tuple[str, bool]]:
    """The way to being filed, and whether each stage is the present one."""
    verdict = Status.CHANGES_REQUESTED if filing.status == Status.CHANGES_REQUESTED else Status.APPROVED
    way = [Status.DRAFT] if filing.filed_unreviewed else [Status.DRAFT, Status.IN_REVIEW, verdict]
    return [(status.label, status == filing.status) for status in (*way, Status.FILED)]


def _context(request: HttpRequest, user: User, filing: Filing) -> Context:
    record = list(signoff.signoffs_of(filing))
    verdicts = [step for step in record if step.action in (Action.APPROVED, Action.CHANGES_REQUESTED)]
    return {
        "stages": _stages(filing),
        "steps": signoff.available_steps(user, filing),
        "bar_to_approval": independence.bar_to_approval(user, filing) if filing.role == Role.REVIEWER else "",
        "last_looked_at": notices.last_looked_at(user, filing),
        "record": record,
        "last_verdict": verdicts[-1] if verdicts else None,
        "own_step": next((step for step in reversed(record) if step.actor_id == user.pk), None),
        "submitted": next((step for step in reversed(record) if step.action == Action.SUBMITTED), None),
        "reviewers": [member.user for member in members.members_of(filing) if member.role == Role.REVIEWER],
        "open_threads": filing.threads.filter(resolved_at=None).count(),
        "warnings": results.indication_of(filing.latest).warnings,
        "amends": filing.amends if filing.amends and access.role_of(user, filing.amends) else None,
        "origin": filing.rolled_from if filing.rolled_from and access.role_of(user, filing.rolled_from) else None,
        "amendments": signoff.amendments_of(user, filing),
        "page": page_of(request, activity.activity_of(filing)),
    }


def _take(step: str, request: HttpRequest, user: User, filing: Filing) -> str:
    revision = number_in(request.POST, "revision")
    signoff.STEPS[step](user, filing, revision, request.POST.get("note", ""))
    return _DONE[step].format(revision)


def _amend(request: HttpRequest, user: User, filing: Filing) -> HttpResponse:
    amendment = signoff.amend(user, filing, request.POST.get("name", ""), request.POST.get("note", ""))
    messages.success(request, "This is the amendment, a new draft. The filing that it amends stays as filed.")
    return redirect("filing", amendment.pk)


page = filing_page("signoff", _context, {"amend": _amend, **{step: partial(_take, step) for step in signoff.STEPS}})
