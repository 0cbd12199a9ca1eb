"""The system's Chromium, driven by Playwright."""

import os
import re
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

from tests.support import tools

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
LAPTOP = {"width": 1366, "height": 768}
# Milliseconds. A job runs at a low priority, so it is slow while other tests keep the cores busy.
PATIENCE = 90_000


def _launch(playwright, program):
    return playwright.chromium.launch(executable_path=program, args=[*_QUIET, "--disable-gpu"])


@tools.needed
def find_chromium():
    def shows_a_page(program):
        from playwright.sync_api import Error, sync_playwright

        try:
            with sync_playwright() as playwright:
                return _launch(playwright, program).new_page().evaluate("6 * 7") == 42
        except Error:
            return False

    def in_a_thread(program, folder):
        # The caller may have started Playwright already, and a thread can have only one.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(shows_a_page, program).result()

    programs = [os.environ["CHROMIUM"]] if os.environ.get("CHROMIUM") else tools.installed(*tools.CHROMIUMS)
    return tools.first_that_works("Chromium, on the path or named by CHROMIUM,", programs, in_a_thread)


def launch(playwright):
    return _launch(playwright, find_chromium())


def open_page(browser, server, account, errors, **options):
    """A page in a context of its own. Console errors and requests to other hosts are added to `errors`."""
    context = browser.new_context(**{"base_url": server.url, "viewport": LAPTOP, **options})
    context.set_default_timeout(PATIENCE)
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
