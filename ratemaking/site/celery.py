"""The Celery app: `celery -A ratemaking.site.celery worker -Q default,studies`."""

from celery import Celery

from ratemaking.site import use_settings

use_settings()

app = Celery("ratemaking", set_as_current=False)
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
app.autodiscover_tasks(["filings"])

# Long studies have their own queue, so that they never hold up a revision or an export.
DEFAULT_QUEUE = "default"
STUDIES_QUEUE = "studies"
