from django.conf import settings
from django.core.wsgi import get_wsgi_application

from ratemaking.site import use_settings

use_settings()
application = get_wsgi_application()

if not settings.REDIS_URL:
    from ratemaking.site.embedded_worker import start_workers

    start_workers()
