from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import reverse

from ratemaking import turns
from ratemaking.site import memory, use_settings

use_settings()
_django = get_wsgi_application()


def application(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
    # The turn ends before the answer is sent, so that a slow reader does not keep it.
    with turns.serving():
        return _django(environ, start_response)


# Every view is imported now, and not during the first request.
reverse("health")
memory.settle()

if not settings.REDIS_URL:
    from ratemaking.site.embedded_worker import start_workers

    start_workers()
