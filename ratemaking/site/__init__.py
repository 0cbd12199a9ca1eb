"""The Django project: settings, root URLs, WSGI and the Celery app."""

import os


def use_settings() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ratemaking.site.settings")
