"""The system's Chromium, driven by Playwright."""

import os
import re
import shutil
from urllib.parse import urlsplit

from tests.support.processes import require

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "msedge")
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
LAPTOP = {"width": 1366, "height": 768}


def find_chromium():
    found = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)
    return require(found, "Chromium (on the path, or named by CHROMIUM)")


def launch(playwright):
    return playwright.chromium.launch(executable_path=find_chromium(), args=[*_QUIET, "--disable-gpu"])


def open_page(browser, server, account, errors, **options):
    """A page in a context of its own. Console errors and requests to other hosts are added to `errors`."""
    context = browser.new_context(**{"base_url": server.url, "viewport": LAPTOP, **options})
    context.set_default_timeout(20_000)
    if account:
        context.add_cookies([{"name": "sessionid", "value": account.session, "url": server.url}])

    def on_console(message):
        source = message.location.get("url", "")
        # A refusal is an ordinary answer, which Chromium logs all the same. A missing static file is not.
        refused = re.search(r"Failed to load resource.* status of 4\d\d", message.text)
        if message.type == "error" and not (refused and "/static/" not in source):
            errors.append(f"{message.text} ({source})")

    def on_request(request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname != "127.0.0.1":
            errors.append(f"A request went to another host: {request.url}")

    context.on("console", on_console)
    context.on("weberror", lambda failure: errors.append(str(failure.error)))
    context.on("request", on_request)
    return context.new_page()
