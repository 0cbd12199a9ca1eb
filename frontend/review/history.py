"""Every revision, and restoring one."""

from django.contrib.auth.models import User
from django.http import HttpRequest

from filings.models import Action, Filing
from filings.operations import revisions, signoff
from frontend.form_pages import Context, number_in, page_of
from frontend.review.comparison import sides_of, usual_start
from frontend.review.filing_pages import filing_page

_MILESTONES = {
    Action.SUBMITTED: "Submitted",
    Action.CHANGES_REQUESTED: "Changes requested",
    Action.APPROVED: "Approved",
    Action.APPROVAL_LAPSED: "Approval lapsed",
    Action.FILED: "Filed",
    Action.FILED_UNREVIEWED: "Filed unreviewed",
    Action.WITHDRAWN: "Withdrawn",
}


def _context(request: HttpRequest, user: User, filing: Filing) -> Context:
    reached = {
        step.revision_number: _MILESTONES[Action(step.action)]
        for step in signoff.signoffs_of(filing)
        if step.action in _MILESTONES
    }
    page = page_of(request, revisions.history(filing))
    sides = sides_of(user, filing)
    return {
        "page": page,
        "rows": [(revision, reached.get(revision.number, "")) for revision in page],
        "sides": sides,
        "new": sides[0][0],
        "old": usual_start(sides) if len(sides) > 1 else "",
    }


def _restore(request: HttpRequest, user: User, filing: Filing) -> str:
    number = number_in(request.POST, "revision")
    saved = revisions.restore_revision(user, filing, number, number_in(request.POST, "base"))
    return f"Restored revision {number} as revision {saved.number}."


page = filing_page("history", _context, {"restore": _restore})
