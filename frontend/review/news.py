"""What a filing's open pages ask every few seconds, and what they say that their user has seen."""

from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from pydantic import BaseModel, Field

from filings.models import Filing
from filings.models.waiting import unless_busy
from filings.operations import access, activity, notices
from frontend.requests import body_of, json_response, json_view, user_of


class Seen(BaseModel):
    """`activity` is the last that the page shows. `revision` is given by a page that shows its figures."""

    page: str
    activity: int = Field(ge=0, lt=2**63)
    revision: int | None = Field(None, ge=1)


def _news(user: User, filing: Filing) -> HttpResponse:
    last = activity.activity_of(filing)[0]
    latest = filing.latest
    did = last.get_action_display()
    return json_response(
        {
            "activity": last.pk,
            "said": "" if last.actor == user else f"{last.actor} {did[0].lower()}{did[1:]}.",
            "revision": latest.number,
            "saved": "" if latest.author_id == user.pk else f"{latest.author} saved revision {latest.number}.",
            "notices": notices.notices_of(user).count(),
        }
    )


@login_required
@never_cache
@require_safe
def news(request: HttpRequest, filing_id: int) -> HttpResponse:
    user = user_of(request)
    return _news(user, access.open_filing(user, filing_id))


@json_view
def seen(request: HttpRequest, filing_id: int) -> HttpResponse:
    user = user_of(request)
    filing = access.open_filing(user, filing_id)
    shown = body_of(request, Seen)
    with unless_busy():
        notices.note_seen(user, filing, shown.page, shown.revision, shown.activity)
    return _news(user, filing)
