from datetime import timedelta

import pytest
from django.contrib.auth import authenticate
from django.contrib.auth.tokens import default_token_generator
from django.core import serializers
from django.utils import timezone

from filings.errors import Conflict, Forbidden, NotFound
from filings.models import Filing, Invitation, Token
from filings.operations import access, accounts, invitations, members, tokens
from filings.operations.examples import load_examples
from ratemaking import Refusal
from tests.support.server import PASSWORD


def secret_of(path):
    return path.split("/")[-2]


def test_the_first_link_works_once_and_its_user_edits_the_examples(db):
    load_examples()
    replaced, secret = secret_of(invitations.first_account_path()), secret_of(invitations.first_account_path())
    with pytest.raises(NotFound):
        invitations.open_invitation(replaced)
    with pytest.raises(Refusal, match="password"):
        invitations.accept_as_new_user(secret, "first", "123")
    user = invitations.accept_as_new_user(secret, "first", PASSWORD)
    assert {access.role_of(user, example) for example in Filing.objects.all()} == {"actuary"}
    with pytest.raises(NotFound):
        invitations.accept_as_new_user(secret, "second", PASSWORD)
    assert invitations.first_account_path() is None
    assert [accounts.create_account_by_command(name).is_staff for name in ("a", "b")] == [True, False]


def test_the_first_link_dies_when_an_account_is_made_another_way(db):
    secret = secret_of(invitations.first_account_path())
    accounts.create_account_by_command("first")
    with pytest.raises(NotFound):
        invitations.open_invitation(secret)


@pytest.mark.parametrize("name", ["", "ACTUARY", "two words", "a/b", "x" * 151, "a\x00", ".."])
def test_a_bad_or_taken_name_is_refused(actuary, name):
    with pytest.raises(Refusal) as refusal:
        accounts.create_account(name, PASSWORD)
    assert refusal.value.problems[0].path == "username"


def test_an_invitation_makes_a_member_once(filing, actuary, outsider):
    secret = secret_of(invitations.invite(actuary, filing, "reviewer")[1])
    assert secret not in serializers.serialize("json", Invitation.objects.all())
    with pytest.raises(Conflict):
        invitations.accept(actuary, secret)
    newcomer = invitations.accept_as_new_user(secret, "newcomer", PASSWORD)
    assert (access.role_of(newcomer, filing), newcomer.is_staff) == ("reviewer", False)
    with pytest.raises(NotFound):
        invitations.accept(outsider, secret)


def test_someone_with_an_account_accepts_an_invitation(filing, actuary, outsider):
    assert invitations.accept(outsider, secret_of(invitations.invite(actuary, filing, "reader")[1])).role == "reader"


@pytest.mark.parametrize("end", ["expired", "revoked", "inviter left"])
def test_an_invitation_can_end_unused(filing, actuary, end):
    invitation, path = invitations.invite(actuary, filing, "actuary")
    if end == "expired":
        Invitation.objects.update(expires_at=timezone.now())
    elif end == "revoked":
        invitations.revoke_invitation(actuary, filing, invitation.pk)
    else:
        members.change_role(actuary, filing, "reviewer", "actuary")
        members.remove_member(actuary, filing, "actuary")
    with pytest.raises(NotFound):
        invitations.open_invitation(secret_of(path))


def test_only_an_actuary_manages_members_and_one_must_remain(filing, actuary, reviewer, reader):
    for attempt in (
        lambda: invitations.invite(reviewer, filing, "reader"),
        lambda: members.change_role(reviewer, filing, "reviewer", "actuary"),
        lambda: members.remove_member(reviewer, filing, "reader"),
    ):
        with pytest.raises(Forbidden):
            attempt()
    with pytest.raises(Conflict, match="needs an actuary"):
        members.remove_member(actuary, filing, "actuary")
    with pytest.raises(Conflict, match="needs an actuary"):
        members.change_role(actuary, filing, "actuary", "reader")
    members.remove_member(reader, filing, "reader")
    assert access.role_of(reader, filing) is None


def test_a_token_is_stored_hashed_and_ends_by_expiry_or_revocation(actuary, outsider):
    token, secret = tokens.create_token(actuary, "Pricing", expires_at=timezone.now() + timedelta(days=1))
    assert secret not in serializers.serialize("json", Token.objects.all())
    assert tokens.authenticate(secret) == token
    assert tokens.authenticate(token.digest) is None
    with pytest.raises(NotFound):
        tokens.revoke_token(outsider, token.pk)
    Token.objects.update(expires_at=timezone.now())
    assert tokens.authenticate(secret) is None

    token, secret = tokens.create_token(actuary, "Pricing")
    tokens.revoke_token(actuary, token.pk)
    assert tokens.authenticate(secret) is None


def test_only_an_administrator_makes_a_reset_link_for_another(actuary, outsider):
    with pytest.raises(Forbidden):
        accounts.reset_path_for(outsider, "actuary")
    administrator = accounts.create_account("administrator", PASSWORD, administrator=True)
    assert default_token_generator.check_token(actuary, secret_of(accounts.reset_path_for(administrator, "actuary")))


def test_five_wrong_passwords_lock_out_that_name_only(actuary, reviewer, rf):
    for _ in range(5):
        assert authenticate(rf.post("/"), username="actuary", password="wrong") is None
    assert authenticate(rf.post("/"), username="actuary", password=PASSWORD) is None
    assert authenticate(rf.post("/"), username="reviewer", password=PASSWORD) == reviewer
