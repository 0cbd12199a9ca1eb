"""The product's settings, kept away from any real installation."""

import atexit
import os
import shutil
import tempfile

_home = tempfile.mkdtemp(prefix="ratemaking-tests-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)
for _name in [name for name in os.environ if name.startswith("RATEMAKING_")] + ["REDIS_URL", "EMAIL_URL"]:
    os.environ.pop(_name, None)
os.environ["RATEMAKING_HOME"] = _home
# Playwright keeps an event loop in the test's thread, which Django would take for an async view.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
# The processes that share the tests inherit this one's environment, from which DATABASE_URL is dropped below.
_database = os.environ.get("DATABASE_URL") or os.environ.get("INHERITED_DATABASE_URL", "")
os.environ.update(DATABASE_URL=_database, INHERITED_DATABASE_URL=_database)

from ratemaking.site.settings import *  # noqa: E402, F403
from ratemaking.site.settings import DATABASES  # noqa: E402

# Commands that tests start must not find the database that DATABASE_URL names.
os.environ.pop("DATABASE_URL", None)

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Looking each file up is quicker than listing them all for every test client.
WHITENOISE_AUTOREFRESH = True

# A file, not memory, so that threads contend for SQLite as they do in the product.
_sqlite = DATABASES["default"]["ENGINE"].endswith("sqlite3")
DATABASES["default"]["TEST"] = {"NAME": f"{_home}/test.sqlite3" if _sqlite else f"test_ratemaking_{os.getpid()}"}
DATABASES["default"]["CONN_MAX_AGE"] = 0
