"""The pages about one filing."""

from django import template
from django.urls import reverse

from filings.models import Filing

register = template.Library()

PAGES = ("comments", "history", "scenarios", "sign-off", "members", "exports")


@register.simple_tag(takes_context=True)
def filing_links(context: template.RequestContext, filing: Filing) -> list[tuple[str, str, bool]]:
    """Each page's title and address, and whether it is the one shown."""
    home, request = reverse("filing", args=[filing.pk]), context.request
    in_workbench = bool(request.resolver_match and request.resolver_match.url_name == "workbench")
    pages = [(page.capitalize(), f"{home}{page}/", request.path.startswith(f"{home}{page}/")) for page in PAGES]
    return [("Workbench", reverse("workbench", args=[filing.pk, "page-1"]), in_workbench), *pages]


@register.filter
def last_activity(filing: Filing) -> int | None:
    return filing.activity.order_by("-id").values_list("pk", flat=True).first()
