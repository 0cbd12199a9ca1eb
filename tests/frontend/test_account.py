"""One-time links, and the account page."""

import re
from datetime import UTC, datetime

import pytest
from django.contrib.auth.models import User
from django.test import Client

from filings.models import Token
from filings.operations import access, accounts, examples, invitations, tokens
from ratemaking.examples import names as example_names
from tests.support.server import PASSWORD

NEWCOMER = {"username": "newcomer", "email": "", "password": PASSWORD, "password_again": PASSWORD}


def secret_on(response):
    return re.search(r'id="secret" value="([^"]+)"', response.text)[1]


def test_the_first_link_makes_an_administrator_and_lands_on_the_examples(client, db):
    examples.load_examples()
    assert "Nobody has an account yet" in client.get("/accounts/sign-in/").text
    link = invitations.first_account_path()
    assert "Create the first account" in client.get(link).text

    landed = client.post(link, NEWCOMER, follow=True)
    assert landed.redirect_chain == [("/", 302)]
    assert len(landed.context["example_rows"]) == len(example_names())
    assert landed.text.count("Synthetic data") == 2
    assert User.objects.get().is_staff
    assert Client().post(link, NEWCOMER | {"username": "second"}).status_code == 404


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ({"username": "Actuary"}, "Someone has that name already"),
        ({"username": "two words"}, "Enter a valid username"),
        ({"password": "password", "password_again": "password"}, "too common"),
        ({"password_again": "another"}, "The two passwords differ"),
        ({"email": "nowhere"}, "Enter a valid email address"),
    ],
)
def test_a_refused_account_keeps_the_name_and_leaves_the_link_unused(client, actuary, typed, reason):
    _, link = invitations.invite(actuary)
    page = client.post(link, NEWCOMER | typed).text
    assert reason in page
    assert f'value="{typed.get("username", "newcomer")}"' in page
    assert client.post(link, NEWCOMER).url == "/"


def test_an_invitation_to_a_filing_serves_a_new_or_an_existing_account(client, actuary, outsider, filing):
    _, link = invitations.invite(actuary, filing, "reviewer")
    assert Client().post(link, NEWCOMER).url == f"/filings/{filing.pk}/"
    assert access.role_of(User.objects.get(username="newcomer"), filing) == "reviewer"

    _, link = invitations.invite(actuary, filing, "reader")
    client.force_login(actuary)
    assert "You are a member of this filing already" in client.post(link).text
    client.force_login(outsider)
    assert "Join as outsider" in client.get(link).text
    assert access.role_of(outsider, filing) is None
    client.post(link)
    assert access.role_of(outsider, filing) == "reader"
    spent = client.get(link)
    assert spent.status_code == 404
    assert filing.name not in spent.text


def test_an_invitation_is_made_and_revoked_on_the_account_page(client, actuary):
    client.force_login(actuary)
    made = client.post("/accounts/", {"action": "invite", "invitee": "The new analyst"})
    assert Client().get(secret_on(made)).status_code == 200
    client.post("/accounts/", {"action": "revoke-invitation", "invitation": made.context["invitations"][0].pk})
    assert Client().get(secret_on(made)).status_code == 404


def test_a_token_is_shown_once_and_works_until_it_is_revoked(client, actuary):
    client.force_login(actuary)
    form = {"action": "create-token", "name": "Pricing model", "read_only": "on", "expires": "2999-06-30"}
    made = client.post("/accounts/", form)
    assert "no-store" in made["Cache-Control"]
    api = Client(headers={"Authorization": f"Bearer {secret_on(made)}"})
    token = Token.objects.get()
    assert (token.read_only, token.expires_at) == (True, datetime(2999, 6, 30, 23, 59, 59, tzinfo=UTC))
    assert api.get("/api/v1/filings/").status_code == 200
    assert secret_on(made) not in client.get("/accounts/").text

    client.post("/accounts/", {"action": "revoke-token", "token": token.pk})
    assert api.get("/api/v1/filings/").status_code == 401


@pytest.mark.parametrize(
    ("day", "reason"), [("2001-01-01", "in the future"), ("soon", "not a date"), ("9999-12-31", "too far off")]
)
def test_a_refused_token_keeps_its_name(client, actuary, day, reason):
    client.force_login(actuary)
    response = client.post("/accounts/", {"action": "create-token", "name": "Pricing model", "expires": day})
    assert response.status_code == 400
    assert reason in response.text
    assert 'value="Pricing model"' in response.text
    assert not Token.objects.exists()


def test_nobody_revokes_the_token_of_another(client, actuary, outsider):
    token, secret = tokens.create_token(actuary, "Mine")
    client.force_login(outsider)
    assert client.post("/accounts/", {"action": "revoke-token", "token": token.pk}).status_code == 404
    assert tokens.authenticate(secret) == token


def test_the_address_for_reset_links_changes_only_with_the_password(client, actuary):
    client.force_login(actuary)
    for password, stored in (("wrong", ""), (PASSWORD, "a@example.com")):
        client.post("/accounts/", {"action": "set-email", "email": "a@example.com", "password": password})
        assert User.objects.get(pk=actuary.pk).email == stored


def test_only_an_administrator_disables_an_account_and_that_shuts_it_out(client, actuary, outsider):
    chief, theirs = Client(), Client(headers={"Authorization": f"Bearer {tokens.create_token(actuary, 'Mine')[1]}"})
    chief.force_login(accounts.create_account("chief", PASSWORD, administrator=True))
    client.force_login(outsider)
    assert client.post("/accounts/all/", {"action": "disable", "username": "actuary"}).status_code == 403
    assert chief.post("/accounts/all/", {"action": "disable", "username": "chief"}).status_code == 409

    client.force_login(actuary)
    for action, page, api in (("disable", 302, 401), ("enable", 200, 200)):
        chief.post("/accounts/all/", {"action": action, "username": "actuary"})
        assert (client.get("/").status_code, theirs.get("/api/v1/filings/").status_code) == (page, api)
