"""When something happened, written one way everywhere."""

from datetime import datetime

from django import template
from django.utils import dateformat, timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString

register = template.Library()


@register.filter
def moment(value: datetime) -> SafeString:
    local = timezone.localtime(value)
    text = dateformat.format(local, "M j, Y, H:i T")
    return format_html('<time datetime="{}">{}</time>', local.isoformat(timespec="seconds"), text)
