"""What the tests of the review pages share."""

import html
import re

from django.test import Client

from filings.operations import access, revisions
from ratemaking import examples
from ratemaking.document.merge import overlay

F_CLASS = examples.load("f-class-2008")
CUTOFF = "selections.coverages.medical.development.incurred.curve.cutoff"
MARKUP = "<img src=x onerror=\"alert('x')\">"


def with_cutoff(cutoff, **selections):
    """At 20, the medical tail goes from 1.0367 to 1.0634, and the indication from 1.4819 to 1.4919."""
    medical = {"development": {"incurred": {"curve": {"cutoff": cutoff}}}}
    return overlay(F_CLASS, {"selections": {"coverages": {"medical": medical}, **selections}})


def words(markup):
    """The text that a reader sees, on one line."""
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def save(user, filing, document, note=""):
    filing.refresh_from_db()
    return revisions.save_revision(user, filing, document, filing.latest.number, note)


class Visitor:
    """A signed-in user on the pages of one filing."""

    def __init__(self, user, filing):
        self.client, self.user, self.url, self.filing_id = Client(), user, f"/filings/{filing.pk}/", filing.pk
        self.client.force_login(user)

    @property
    def filing(self):
        return access.open_filing(self.user, self.filing_id)

    def get(self, path):
        return self.client.get(self.url + path)

    def read(self, path):
        return words(self.get(path).text)

    def submit(self, path, action, **fields):
        return self.client.post(self.url + path, {"action": action, **fields}, follow=True)

    def send(self, path, **body):
        return self.client.post(self.url + path, body, content_type="application/json")
