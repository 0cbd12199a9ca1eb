"""What the scripts share: a fresh installation in Chromium, and a limit on a picture's size."""

import tempfile
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.support import browser as chromium
from tests.support.processes import ROOT
from tests.support.server import Server

PICTURES = ROOT / "docs" / "pictures"


@contextmanager
def signed_in():
    """A page and its account. The script fails if the page has an error."""
    expect.set_options(timeout=chromium.PATIENCE)
    errors = []
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        server = Server(home).start()
        try:
            account = server.account()
            yield chromium.open_page(chromium.launch(playwright), server, account, errors), account
        finally:
            server.stop()
    if errors:
        raise SystemExit(f"The page had errors: {errors}")


def report(picture, most_bytes):
    size = picture.stat().st_size
    print(f"{picture.relative_to(ROOT)}: {size:,} bytes")
    if size > most_bytes:
        raise SystemExit(f"That is over {most_bytes:,} bytes, which is too much for the manual.")
