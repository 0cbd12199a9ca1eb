"""Settings, from the environment. With none set, everything runs in one process on SQLite."""

from datetime import timedelta
from typing import Any
from urllib.parse import urlsplit

import environ

from ratemaking.site.home import home_folder, kept_address, kept_secret_key
from ratemaking.site.static import add_cache_headers
from ratemaking.version import VERSION

env = environ.Env()

RATEMAKING_HOME = home_folder()
# The address that people use, for links printed where there is no request to learn it from.
RATEMAKING_URL: str = (env.str("RATEMAKING_URL", "") or kept_address(RATEMAKING_HOME)).rstrip("/")
SECRET_KEY = env.str("SECRET_KEY", "") or kept_secret_key(RATEMAKING_HOME)
DEBUG = env.bool("RATEMAKING_DEBUG", False)
ALLOWED_HOSTS = ["127.0.0.1", "localhost", urlsplit(RATEMAKING_URL).hostname, *env.list("ALLOWED_HOSTS", default=[])]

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
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "ratemaking.site.middleware.content_security_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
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
TIME_ZONE = env.str("TIME_ZONE", "UTC")
USE_I18N = False
# A file may be 20 MB; the rest is room for its envelope.
DATA_UPLOAD_MAX_MEMORY_SIZE = 21 * 1024 * 1024

# Database

database: dict[str, Any] = (
    env.db_url("DATABASE_URL")
    if env.str("DATABASE_URL", "")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": str(RATEMAKING_HOME / "ratemaking.sqlite3")}
)
if database["ENGINE"].endswith("sqlite3"):
    # IMMEDIATE makes writers queue at the start of a transaction, instead of failing in the middle of one.
    database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 20, "init_command": "PRAGMA journal_mode=WAL"}
else:
    database["OPTIONS"] = {"connect_timeout": 5, **database.get("OPTIONS", {})}
DATABASES = {"default": {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True, **database}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Accounts

LOGIN_URL = "/accounts/sign-in/"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = LOGIN_URL
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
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

SENDS_EMAIL = bool(env.str("EMAIL_URL", ""))
vars().update(env.email_url_config(env.str("EMAIL_URL", "") or "dummymail://"))
DEFAULT_FROM_EMAIL = env.str("DEFAULT_FROM_EMAIL", "ratemaking@localhost")

# Static files are served from where they are installed, so there is no step that collects them.

STATIC_URL = "/static/"
STATICFILES_FINDERS = [
    "django.contrib.staticfiles.finders.AppDirectoriesFinder",
    "ratemaking.site.finders.PlotlyFinder",
]
WHITENOISE_USE_FINDERS = True
WHITENOISE_ADD_HEADERS_FUNCTION = add_cache_headers

# Jobs

REDIS_URL: str = env.str("REDIS_URL", "")
# A running job whose worker is silent for this long is given to another, and a waiting one is announced again.
JOB_LEASE_SECONDS: float = env.float("RATEMAKING_JOB_LEASE_SECONDS", 20)
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
CELERY_BROKER_TRANSPORT_OPTIONS = (
    {"max_retries": 0, "socket_timeout": 1, "socket_connect_timeout": 1} if REDIS_URL else {"polling_interval": 0.05}
)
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
    "read": env.int("RATEMAKING_READS_PER_MINUTE", 30_000),
    "write": env.int("RATEMAKING_WRITES_PER_MINUTE", 3_000),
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

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        # Warnings about refused requests would put one-time links in the log.
        "django": {"handlers": [], "level": "ERROR"},
        "axes": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
