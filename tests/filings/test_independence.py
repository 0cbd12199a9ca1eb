"""An approval is someone else's."""

import pytest
from django.test import Client

from filings import exports
from filings.errors import Forbidden
from filings.operations import accounts, invitations, listing, members, revisions, signoff
from ratemaking import Refusal
from tests.support.server import PASSWORD


@pytest.fixture
def colleague(make_user, actuary, filing):
    person = make_user("colleague")
    members.add_member(actuary, filing, "colleague", "actuary")
    return person


def save_as(user, filing, source):
    revisions.save_revision(user, filing, filing.latest.document | {"source": source}, filing.latest.number)


def assert_barred(user, filing, words):
    assert "approve" not in signoff.available_steps(user, filing)
    assert not listing.list_filings(user, waiting=True).exists()
    with pytest.raises(Forbidden, match=words):
        signoff.approve(user, filing, filing.latest.number)


def test_an_author_cannot_approve_after_a_colleague_saves_once_more(filing, actuary, colleague):
    save_as(colleague, filing, "One more")
    signoff.submit(colleague, filing, 2)
    members.change_role(colleague, filing, "actuary", "reviewer")
    assert_barred(actuary, filing, "You saved revision 1")


def test_whoever_submitted_cannot_approve(filing, actuary, colleague):
    signoff.submit(colleague, filing, 1)
    members.change_role(actuary, filing, "colleague", "reviewer")
    assert_barred(colleague, filing, "You submitted revision 1")


def test_work_that_was_approved_is_no_bar_to_approving_later_work(approved, actuary, colleague):
    save_as(colleague, approved, "After the approval")
    signoff.submit(colleague, approved, 2)
    members.change_role(colleague, approved, "actuary", "reviewer")
    assert listing.list_filings(actuary, waiting=True).get().waiting == "Your review"
    signoff.approve(actuary, approved, 2)
    assert approved.approved_by == actuary


@pytest.mark.parametrize("name", ["carol.", "ca_rol", "Caro1", "caroI", "car0l", "cärol", "сarol", "ｃarol-", "CARΟL"])
def test_a_look_alike_name_is_refused(make_user, name):
    make_user("carol")
    with pytest.raises(Refusal, match="looks too like"):
        accounts.create_account(name, None)


@pytest.mark.parametrize("name", ["carol2", "carole", "karol", "carol.b", "Кэрол", "卡罗尔"])
def test_a_name_that_reads_differently_is_taken(make_user, name):
    make_user("carol")
    assert accounts.create_account(name, None).username == name


def secret_of(path):
    return path.split("/")[-2]


def test_the_record_and_the_exports_say_who_invited_the_approver(filing, actuary, api, url):
    link = invitations.invite(actuary, filing, "reviewer")[1]
    carol = invitations.accept_as_new_user(secret_of(link), "carol", PASSWORD)
    signoff.submit(actuary, filing, 1)
    signoff.approve(carol, filing, 1)

    client = Client()
    client.force_login(actuary)
    assert client.get(f"/filings/{filing.pk}/sign-off/").text.count("carol (invited by actuary)") == 3
    assert api.get(f"{url}sign-off/").json()["approver_invited_by"] == "actuary"
    assert exports.standing_of(filing, filing.latest) == (False, "Approved by carol (invited by actuary)")


def test_an_account_that_only_joined_by_a_link_was_not_made_by_it(filing, actuary, outsider, api, url):
    invitations.accept(outsider, secret_of(invitations.invite(actuary, filing, "reviewer")[1]))
    signoff.submit(actuary, filing, 1)
    signoff.approve(outsider, filing, 1)
    assert api.get(f"{url}sign-off/").json()["approver_invited_by"] is None


def test_a_setting_lets_only_administrators_add_accounts(filing, actuary, outsider, settings):
    earlier = invitations.invite(actuary, filing, "reviewer")[1]
    settings.WHO_ADDS_ACCOUNTS = "administrators"
    with pytest.raises(Forbidden, match="only an administrator"):
        invitations.invite(actuary)
    with pytest.raises(Forbidden, match="only an administrator"):
        invitations.accept_as_new_user(secret_of(earlier), "carol", PASSWORD)
    assert "only an administrator can add an account" in Client().get(earlier).text
    assert invitations.accept(outsider, secret_of(earlier)).role == "reviewer"

    administrator = accounts.create_account("administrator", None, administrator=True)
    assert invitations.accept_as_new_user(secret_of(invitations.invite(administrator)[1]), "carol", PASSWORD)
