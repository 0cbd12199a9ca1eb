from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import reverse

from ratemaking.site import memory, use_settings

use_settings()
application = get_wsgi_application()
# Every view is imported now, and not during the first request.
reverse("health")
memory.settle()

if not settings.REDIS_URL:
    from ratemaking.site.embedded_worker import start_workers

    start_workers()
