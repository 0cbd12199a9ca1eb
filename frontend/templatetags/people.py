"""People, as the record and the header name them."""

from django import template
from django.contrib.auth.models import User

from filings.operations import independence, notices

register = template.Library()
register.filter("with_inviter", independence.with_inviter)
register.filter("actor", independence.actor_of)


@register.filter
def notice_count(user: User) -> int:
    return notices.notices_of(user).count()
