"""Settings, from the environment. With none set, everything runs in one process on SQLite."""

import logging
import os
from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

from ratemaking.site import environment, logs
from ratemaking.site.environment import setting
from ratemaking.site.home import home_folder, kept_address, kept_secret_key
from ratemaking.site.static import add_cache_headers
from ratemaking.version import VERSION

RATEMAKING_HOME = home_folder()
# The address that people use, for links printed where there is no request to learn it from.
RATEMAKING_URL = setting(
    "RATEMAKING_URL", environment.site_address, kept_address(RATEMAKING_HOME), "like https://rates.example.com"
)
SECRET_KEY = os.environ.get("SECRET_KEY") or kept_secret_key(RATEMAKING_HOME)
DEBUG = os.environ.get("RATEMAKING_DEBUG", "").lower() in ("1", "true", "yes", "on")
ALLOWED_HOSTS = ["127.0.0.1", "localhost", urlsplit(RATEMAKING_URL).hostname]
ALLOWED_HOSTS += environment.names(os.environ.get("ALLOWED_HOSTS", ""))

# Behind a TLS proxy

RATEMAKING_PROXIES = setting("RATEMAKING_PROXIES", environment.networks, "", "IP addresses or networks, with commas")
_https = RATEMAKING_URL.startswith("https:")
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _https
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _https
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if _https else 0
SECURE_SSL_HOST = urlsplit(RATEMAKING_URL).netloc
SECURE_REDIRECT_EXEMPT = [r"^(health|ready)/$"]
CSRF_TRUSTED_ORIGINS = [RATEMAKING_URL] if _https else []

INSTALLED_APPS = [
    "frontend",
    "filings",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "ratemaking.site.proxy.trust_proxy",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "ratemaking.site.middleware.content_security_policy",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django.middleware.common.CommonMiddleware",
    # A pull that is answered here meets only what stands above.
    "filings.api.shortcut.stored_pulls",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "ratemaking.site.urls"
WSGI_APPLICATION = "ratemaking.site.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
TIME_ZONE = setting("TIME_ZONE", environment.time_zone, "UTC", "a name like America/New_York")
USE_I18N = False
# A file may be 20 MB; the rest is room for its envelope.
DATA_UPLOAD_MAX_MEMORY_SIZE = 21 * 1024 * 1024

# Database

database: dict[str, Any] = setting("DATABASE_URL", environment.database, "", "like postgres://USER:PASSWORD@HOST/NAME")
database = database or {"ENGINE": "django.db.backends.sqlite3", "NAME": str(RATEMAKING_HOME / "ratemaking.sqlite3")}
if database["ENGINE"].endswith("sqlite3"):
    # IMMEDIATE makes writers queue at the start of a transaction, instead of failing in the middle of one.
    # FULL puts each commit on the disk before it is acknowledged; in WAL mode some builds default to less.
    _pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL"
    database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 20, "init_command": _pragmas}
else:
    # By the system's defaults, a request would wait from minutes to hours for a host that has vanished.
    _patience = {"connect_timeout": 5, "keepalives_idle": 10, "keepalives_interval": 3, "tcp_user_timeout": 20_000}
    # Django's own cursors prepare nothing. This lets `filings.models.prepared` do so.
    database["OPTIONS"] = _patience | {"prepare_threshold": 5} | database.get("OPTIONS", {})
DATABASES = {"default": {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True, **database}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Accounts

LOGIN_URL = "/accounts/sign-in/"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = LOGIN_URL
SESSION_ENGINE = "filings.sessions"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "filings.sessions.Accounts",
    # Sessions that began under an earlier release name this one.
    "django.contrib.auth.backends.ModelBackend",
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
# Failures are counted in the database, so a lock-out holds across processes and without Redis.
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_ENABLE_ADMIN = False
AXES_VERBOSE = False

WHO_ADDS_ACCOUNTS = setting("RATEMAKING_WHO_ADDS_ACCOUNTS", environment.who, "anyone", "anyone or administrators")

SENDS_EMAIL = bool(os.environ.get("EMAIL_URL"))
vars().update(setting("EMAIL_URL", environment.email, "dummymail://", "like smtp+tls://USER:PASSWORD@HOST:587"))
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = os.environ.get("DEFAULT_FROM_EMAIL") or "ratemaking@localhost"

# Static files are served from where they are installed, so there is no step that collects them.

STATIC_URL = "/static/"
STATICFILES_FINDERS = [
    "django.contrib.staticfiles.finders.AppDirectoriesFinder",
    "ratemaking.site.finders.PlotlyFinder",
]
WHITENOISE_USE_FINDERS = True
WHITENOISE_ADD_HEADERS_FUNCTION = add_cache_headers

# Jobs

REDIS_URL = setting("REDIS_URL", environment.redis_address, "", "like redis://HOST:6379/0")
# A running job whose worker is silent for this long is given to another, and a waiting one is announced again.
JOB_LEASE_SECONDS = setting("RATEMAKING_JOB_LEASE_SECONDS", environment.positive, "20", "a number above 0")
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
# Keep-alive lets an idle worker notice that Redis's host has vanished.
_redis_options = {"max_retries": 0, "socket_timeout": 1, "socket_connect_timeout": 1, "socket_keepalive": True}
# With emulated acknowledgements, a worker that holds a message when Redis dies can crash in handing it back.
# Nothing needs them: `filings.jobs.recovery` sends a lost message again.
_redis_options["ack_emulation"] = False
CELERY_BROKER_TRANSPORT_OPTIONS = _redis_options if REDIS_URL else {"polling_interval": 0.05}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_DEFAULT_QUEUE = "default"
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = bool(REDIS_URL)
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1

# REST

API_REQUESTS_PER_MINUTE: dict[str, int] = {
    "read": setting("RATEMAKING_READS_PER_MINUTE", environment.count, "30000", "a whole number above 0"),
    "write": setting("RATEMAKING_WRITES_PER_MINUTE", environment.count, "3000", "a whole number above 0"),
}
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "filings.api.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["filings.api.authentication.SignedInAndAllowed"],
    "DEFAULT_THROTTLE_CLASSES": ["filings.api.throttle.DatabaseThrottle"],
    "DEFAULT_PARSER_CLASSES": ["filings.api.media.StrictJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["filings.api.media.FastJSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "filings.api.schema.ExactSchema",
    "EXCEPTION_HANDLER": "filings.api.errors.handle_exception",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Ratemaking",
    "DESCRIPTION": "Workers' compensation rate filings, their review and their indications.",
    "VERSION": VERSION,
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": ["filings.api.schema.add_document_schemas"],
}

LOGGING = logs.configuration(DEBUG)
# A library's warning can quote a value too.
logging.captureWarnings(True)
