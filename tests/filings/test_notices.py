"""Who is told of what, on the page and by mail."""

import re

import pytest
from django.test import Client

from filings import mail
from filings.operations import comments, members, notices, signoff


def told(user):
    return [str(notice) for notice in notices.notices_of(user)]


def signed_in(user):
    client = Client()
    client.force_login(user)
    return client


def look(user, filing, page, revision=None):
    client = signed_in(user)
    last = client.get(f"/filings/{filing.pk}/news/").json()["activity"]
    body = {"page": page, "activity": last, "revision": revision}
    return client.post(f"/filings/{filing.pk}/news/seen/", body, "application/json").json()


def test_a_request_and_a_decision(filing, actuary, reviewer, reader):
    signoff.submit(actuary, filing, 1)
    assert (told(actuary), told(reviewer)) == ([], ["actuary asks for your review of"])
    signoff.request_changes(reviewer, filing, 1)
    assert (told(actuary), told(reviewer), told(reader)) == (["reviewer requested changes to"], [], [])
    signoff.submit(actuary, filing, 1)
    signoff.withdraw(actuary, filing, 1)
    assert told(reviewer) == []


def test_a_reply_and_a_mention(filing, actuary, reviewer, reader, outsider):
    thread = comments.start_thread(reviewer, filing, "Why? Write to me@actuary, or ask @outsider or @Reader.")
    assert (told(actuary), told(outsider), told(reader)) == ([], [], ["reviewer mentioned you on"])
    comments.reply(actuary, filing, thread.pk, "Because.")
    assert told(reviewer) == ["actuary replied to you on"]
    comments.reply(reviewer, filing, thread.pk, "Thanks, @actuary")
    assert told(actuary) == ["reviewer mentioned you on"]


def test_a_notice_stays_until_its_page_is_seen(filing, actuary, reviewer):
    signoff.submit(actuary, filing, 1)
    comments.start_thread(actuary, filing, "@reviewer")
    assert f"actuary asks for your review of {filing.name}" in signed_in(reviewer).get("/").text
    assert look(reviewer, filing, "history")["notices"] == 2
    assert look(reviewer, filing, "sign-off")["notices"] == 1
    assert told(reviewer) == ["actuary mentioned you on"]


def test_someone_who_has_left_hears_no_more(filing, actuary, reviewer):
    signoff.submit(actuary, filing, 1)
    members.remove_member(actuary, filing, "reviewer")
    assert filing.name not in signed_in(reviewer).get("/").text


def test_a_reviewer_opens_on_what_changed_since_they_last_looked(filing, actuary, reviewer, save):
    def opens_on(user):
        return signed_in(user).get(f"/filings/{filing.pk}/").url.removeprefix(f"/filings/{filing.pk}/")

    save(filing, {"source": "Second"})
    assert opens_on(reviewer) == "page-1/"
    for person in (reviewer, actuary):
        look(person, filing, "workbench", 2)
    save(filing, {"source": "Third"})
    assert (opens_on(reviewer), opens_on(actuary)) == ("history/compare/?old=2&since=seen", "page-1/")
    look(reviewer, filing, "compare", 3)
    assert opens_on(reviewer) == "page-1/"


@pytest.fixture
def mailed(settings, reviewer, mailoutbox, django_capture_on_commit_callbacks):
    """Call it with something to do, for the mail that this sent."""
    settings.SENDS_EMAIL = True
    reviewer.email = "reviewer@example.com"
    reviewer.save()

    def after(action, *arguments):
        mailoutbox.clear()
        with django_capture_on_commit_callbacks(execute=True):
            action(*arguments)
        mail.sender.submit(int).result()
        return list(mailoutbox)

    return after


def test_mail_holds_no_figures(filing, actuary, mailed):
    (message,) = mailed(comments.start_thread, actuary, filing, "@reviewer, is -6.21% right?")
    assert (message.to, message.subject) == (["reviewer@example.com"], "actuary mentioned you on a filing")
    assert f"/filings/{filing.pk}/comments/" in message.body
    assert not re.search(r"\d", re.sub(r"http\S+", "", message.body))


def test_each_user_can_turn_mail_off(filing, actuary, reviewer, mailed):
    client = signed_in(reviewer)
    client.post("/accounts/", {"action": "mail-off"})
    assert mailed(signoff.submit, actuary, filing, 1) == []
    assert told(reviewer) == ["actuary asks for your review of"]
    client.post("/accounts/", {"action": "mail-on"})
    assert len(mailed(comments.start_thread, actuary, filing, "@reviewer")) == 1


def test_mail_that_fails_loses_nothing(filing, actuary, reviewer, mailed, monkeypatch):
    def refused(message):
        raise ConnectionRefusedError

    monkeypatch.setattr("filings.mail.EmailMessage.send", refused)
    mailed(signoff.submit, actuary, filing, 1)
    assert (filing.status, len(told(reviewer))) == ("in_review", 1)
