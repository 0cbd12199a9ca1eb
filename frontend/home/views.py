from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from filings.models import Status
from filings.operations import drafts, listing, notices
from frontend.form_pages import page_of
from frontend.home.history_line import history_line
from frontend.requests import user_of

WAITING_SHOWN = 8
NOTICES_SHOWN = 20


@login_required
@never_cache
@require_safe
def filings(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    search, status, show = (request.GET.get(name, "").strip() for name in ("search", "status", "show"))
    found = listing.list_filings(user, search, status, archived=show == "archived", waiting=show == "waiting")
    page = page_of(request, found.filter(example=""))
    examples = list(found.exclude(example="").order_by("-id")) if page.number == 1 else []
    histories = listing.histories([*page, *examples])
    lines = {filing_id: history_line(history) for filing_id, history in histories.items()}
    filtered = bool(search or status or show)
    context = {
        "search": search,
        "status": status,
        "show": show,
        "statuses": Status.choices,
        "filtered": filtered,
        "page": page,
        "own_rows": [(filing, lines.get(filing.pk)) for filing in page],
        "example_rows": [(filing, lines.get(filing.pk)) for filing in examples],
    }
    if not filtered and page.number == 1:
        waiting = listing.list_filings(user, waiting=True)
        shown = list(waiting[: WAITING_SHOWN + 1])
        context |= {
            "waiting": shown[:WAITING_SHOWN],
            "more_waiting": len(shown) > WAITING_SHOWN,
            "notices": notices.notices_of(user)[:NOTICES_SHOWN],
            "drafts": drafts.drafts_of(user),
        }
    return render(request, "frontend/home/filings.html", context)
