import gc

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import reverse

from ratemaking.site import use_settings

use_settings()
application = get_wsgi_application()
# Every view is imported now, and not during the first request. What is loaded stays for good, so the garbage
# collector is spared walking it in the middle of a preview.
reverse("health")
gc.collect()
gc.freeze()

if not settings.REDIS_URL:
    from ratemaking.site.embedded_worker import start_workers

    start_workers()
