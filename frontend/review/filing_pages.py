"""What the pages about one filing share."""

from collections.abc import Callable, Mapping
from functools import partial

from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from filings.models import Filing
from filings.operations import access
from frontend.form_pages import Context, Outcome, answer, page_view
from frontend.requests import user_of

Action = Callable[[HttpRequest, User, Filing], Outcome]


def filing_page(
    template: str, context: Callable[[HttpRequest, User, Filing], Context], actions: Mapping[str, Action]
) -> Callable[..., HttpResponse]:
    def view(request: HttpRequest, filing_id: int) -> HttpResponse:
        user = user_of(request)
        filing = access.open_filing(user, filing_id)

        def whole_context() -> Context:
            # A refused action may have changed the object in memory, or found that others had changed the filing.
            shown = access.open_filing(user, filing_id) if request.method == "POST" else filing
            return {"filing": shown, "can_edit": access.can_edit(shown), **context(request, user, shown)}

        bound = {name: partial(action, request, user, filing) for name, action in actions.items()}
        return answer(request, f"frontend/review/{template}.html", whole_context, bound)

    return page_view(view) if actions else login_required(never_cache(require_safe(view)))
