"""Signing in, the lock-out, and passwords."""

import re
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.contrib.sessions.backends import db as django_sessions
from django.contrib.sessions.models import Session
from django.db.models import F
from django.test import Client
from django.utils import timezone

from filings.operations import accounts
from tests.support.server import PASSWORD

NEW_PASSWORD = "a cutoff of 20 reports"


def sign_in(client, username="actuary", password=PASSWORD, **fields):
    return client.post("/accounts/sign-in/", {"username": username, "password": password, **fields})


def signed_in(client):
    return client.get("/").status_code == 200


def set_password(client, link, password=NEW_PASSWORD):
    form = client.get(link, follow=True).request["PATH_INFO"]
    return client.post(form, {"new_password1": password, "new_password2": password})


def test_signing_in_returns_to_the_page_asked_for_and_signing_out_ends_it(client, actuary):
    assert client.get("/accounts/").url == "/accounts/sign-in/?next=/accounts/"
    assert sign_in(client, "ACTUARY", next="/accounts/").url == "/accounts/"
    assert signed_in(client)
    client.post("/accounts/sign-out/")
    assert not signed_in(client)


def test_an_expired_session_and_a_closed_account_are_signed_out(client, actuary):
    sign_in(client)
    Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1))
    assert not signed_in(client)
    sign_in(client)
    assert signed_in(client)
    User.objects.update(is_active=False)
    assert not signed_in(client)


def test_a_session_of_the_first_release_goes_on(client, actuary):
    session = django_sessions.SessionStore()
    session.update(
        {
            "_auth_user_id": str(actuary.pk),
            "_auth_user_backend": "django.contrib.auth.backends.ModelBackend",
            "_auth_user_hash": actuary.get_session_auth_hash(),
        }
    )
    session.create()
    client.cookies["sessionid"] = session.session_key
    assert signed_in(client)


def test_signing_in_does_not_lead_to_another_site(client, actuary):
    assert sign_in(client, next="https://elsewhere.invalid/").url == "/"


@pytest.mark.parametrize("username", ["actuary", "nobody"])
def test_a_wrong_name_and_a_wrong_password_read_alike(client, actuary, username):
    page = sign_in(client, username, "wrong").text
    assert "That user name and password do not match." in page
    assert f'value="{username}"' in page


@pytest.mark.parametrize("username", ["a\x00b", "x" * 5000, ""])
def test_an_impossible_name_is_refused_at_its_field(client, db, username):
    assert "errorlist" in sign_in(client, username).text


def test_five_failures_in_any_spelling_lock_the_name_out_for_a_while(client, actuary, reviewer):
    spellings = ["actuary", "Actuary", "ACTUARY", " actuary ", "aCtuary"]
    assert [sign_in(client, name, "wrong").status_code for name in spellings] == [200, 200, 200, 200, 429]

    locked = sign_in(client)
    assert (locked.status_code, locked["Retry-After"]) == (429, "900")
    assert "locked for 15 minutes" in locked.text
    assert not signed_in(client)
    assert sign_in(Client(), "reviewer").status_code == 302

    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    sign_in(client)
    assert signed_in(client)


def test_a_reset_link_lifts_the_lock_and_works_once(client, actuary):
    for _ in range(5):
        sign_in(client, password="wrong")
    link = accounts.reset_path(actuary)
    assert "too short" in set_password(client, link, "short").text
    assert set_password(client, link).url == "/"
    assert signed_in(client)
    assert sign_in(Client(), password=NEW_PASSWORD).status_code == 302
    assert "This link no longer works" in Client().get(link, follow=True).text


def test_changing_a_password_needs_the_old_one_and_signs_other_browsers_out(client, actuary):
    other = Client()
    sign_in(client), sign_in(other)
    new = {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}
    assert "entered incorrectly" in client.post("/accounts/password/", {"old_password": "wrong", **new}).text
    assert signed_in(other)
    assert client.post("/accounts/password/", {"old_password": PASSWORD, **new}).url == "/accounts/"
    assert (signed_in(client), signed_in(other)) == (True, False)
    assert sign_in(other, password=NEW_PASSWORD).status_code == 302


def test_with_a_mail_server_a_link_is_sent_without_telling_who_has_an_account(client, actuary, settings, mailoutbox):
    settings.SENDS_EMAIL = True
    actuary.email = "actuary@example.com"
    actuary.save()
    for address in ("nobody@example.com", "Actuary@example.com"):
        assert "a link is on its way" in client.post("/accounts/reset/", {"email": address}, follow=True).text
    (mail,) = mailoutbox
    assert mail.to == ["actuary@example.com"]
    set_password(client, re.search(r"/accounts/reset/\S+", mail.body)[0])
    assert sign_in(Client(), password=NEW_PASSWORD).status_code == 302


def test_without_a_mail_server_an_administrator_makes_the_link(client, actuary, mailoutbox):
    actuary.email = "actuary@example.com"
    actuary.save()
    page = client.post("/accounts/reset/", {"email": actuary.email}, follow=True).text
    assert "This server sends no mail" in page
    assert mailoutbox == []

    client.force_login(accounts.create_account("chief", PASSWORD, administrator=True))
    page = client.post("/accounts/all/", {"action": "reset-link", "username": "actuary"}).text
    set_password(Client(), re.search(r'/accounts/reset/[^"]+', page)[0])
    assert sign_in(Client(), password=NEW_PASSWORD).status_code == 302


def test_a_form_from_before_a_new_sign_in_is_explained(actuary):
    client = Client(enforce_csrf_checks=True)
    client.force_login(actuary)
    response = client.post("/accounts/", {"action": "invite"})
    assert response.status_code == 403
    assert "That form has expired" in response.text
