"""The Sign-off and Members pages, and what all the review pages do with users' text."""

import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from filings.operations import comments, drafts, filings, invitations, scenarios, signoff, tokens
from tests.frontend.reviewing import F_CLASS, MARKUP, Visitor, save, with_cutoff, words


@pytest.fixture
def filing(make_filing):
    return make_filing("f-class-2008")


@pytest.fixture
def acting(actuary, filing):
    return Visitor(actuary, filing)


@pytest.fixture
def reviewing(reviewer, filing):
    return Visitor(reviewer, filing)


def offered(visitor):
    return re.findall(r'name="action" value="(\w+)"', visitor.get("sign-off/").text)


def test_each_role_is_offered_only_its_next_steps(acting, reviewing, actuary, reader, filing):
    assert (offered(acting), offered(reviewing)) == (["submit"], [])
    acting.submit("sign-off/", "submit", revision=1)
    assert (offered(acting), offered(reviewing)) == (["withdraw"], ["approve", "request_changes"])
    assert offered(Visitor(reader, filing)) == []

    reviewing.submit("sign-off/", "request_changes", revision=1, note="Lengthen the tail.")
    assert "reviewer requested changes to revision 1" in acting.read("sign-off/")
    save(actuary, filing, with_cutoff(20))
    acting.submit("sign-off/", "submit", revision=2)
    assert "compare/?old=1&amp;new=2" in reviewing.get("sign-off/").text
    reviewing.submit("sign-off/", "approve", revision=2)
    assert offered(acting) == ["file"]

    page = words(acting.submit("sign-off/", "file", revision=2).text)
    assert "with the approval of reviewer" in page
    assert "reviewer 1 Requested changes : Lengthen the tail." in page
    assert (offered(acting), offered(reviewing)) == (["amend"], [])


def test_an_approval_of_a_revision_that_was_not_seen_is_refused_and_keeps_its_note(reviewing, actuary, filing):
    signoff.submit(actuary, filing, 1)
    save(actuary, filing, with_cutoff(20))
    refused = reviewing.submit("sign-off/", "approve", revision=1, note="All is well.")
    assert refused.status_code == 409
    assert "the latest is revision 2, saved by actuary" in refused.text
    assert ">All is well.</textarea>" in refused.text
    assert "since revision 1 was submitted" in refused.text
    assert reviewing.filing.status == "in_review"

    signoff.withdraw(actuary, filing, 2)
    assert "not recorded: All is well." in words(
        reviewing.submit("sign-off/", "approve", revision=2, note="All is well.").text
    )


def test_a_lapsed_approval_shows_in_the_record_and_the_history(acting, actuary, reviewer, filing):
    signoff.submit(actuary, filing, 1)
    signoff.approve(reviewer, filing, 1)
    save(actuary, filing, with_cutoff(20))
    assert "the approval lapsed : reviewer had approved revision 1" in acting.read("sign-off/")
    assert "1 Approved +48.19%" in acting.read("history/")


def test_someone_alone_files_and_the_record_says_unreviewed(actuary):
    alone = Visitor(actuary, filings.create_filing(actuary, F_CLASS))
    assert "File unreviewed" in alone.read("sign-off/")
    assert "Filed unreviewed" in alone.submit("sign-off/", "file", revision=1).text
    assert "Filed, unreviewed" in alone.client.get("/").text


def test_members_are_added_changed_and_removed(acting, reviewing, outsider):
    refused = acting.submit("members/", "add", username="outsidr", role="reader")
    assert "There is no account with that name" in refused.text
    assert 'value="outsidr"' in refused.text
    acting.submit("members/", "add", username="Outsider", role="reader")
    acting.submit("members/", "change-role", member="outsider", role="reviewer")
    acting.submit("members/", "remove", member="reader")
    assert "actuary Actuary reviewer (you) Reviewer Leave outsider Reviewer" in reviewing.read("members/")

    assert "A filing needs an actuary" in acting.submit("members/", "remove", member="actuary").text
    assert reviewing.submit("members/", "remove", member="reviewer").redirect_chain == [("/", 302)]
    assert reviewing.get("members/").status_code == 404


def test_an_invitation_is_shown_once_and_only_to_actuaries(acting, reviewing):
    made = acting.submit("members/", "invite", role="reader", invitee="The auditor")
    link = re.search(r"/accounts/invitation/\w+/", made.text)[0]
    assert "The auditor" in acting.read("members/")
    assert link not in acting.get("members/").text
    assert "The auditor" not in reviewing.read("members/")


def test_users_text_stays_text_on_every_page(acting, actuary, reviewer, filing):
    law = [{"name": MARKUP, "factors": {"medical": 1.1}}]
    document = with_cutoff(20, adjustments=law, reasons={"selections.trend_to": MARKUP}) | {"name": MARKUP}
    save(actuary, filing, document, MARKUP)
    scenario = scenarios.create_scenario(actuary, filing, MARKUP, F_CLASS["selections"])
    comments.start_thread(reviewer, filing, MARKUP, "figure", "medical.adjustment.1", 2, F_CLASS["selections"])
    signoff.submit(actuary, filing, 2, MARKUP)
    signoff.request_changes(reviewer, filing, 2, MARKUP)
    _, link = invitations.invite(actuary, filing, "reader", MARKUP)
    tokens.create_token(actuary, MARKUP)
    drafts.create_draft(actuary, {"name": MARKUP})
    pages = ["comments/", "history/", "history/compare/", "scenarios/", "sign-off/", "members/"]
    pages.append(f"history/compare/?new=scenario-{scenario.pk}")
    answers = [*map(acting.get, pages), *map(acting.client.get, ["/", f"/?search={MARKUP}", "/accounts/", link])]
    written = [answer.text for answer in answers]
    written.append(acting.send("suggestions/effect/", document=F_CLASS).json()["html"])
    written.append(acting.get("comments/threads/").json()["threads"][0]["html"])
    for markup in written:
        assert "&lt;img src=x" in markup
        assert "<img" not in markup


ACTIONS = {
    "history/": ["restore"],
    "scenarios/": ["adopt", "rename", "delete"],
    "sign-off/": [*signoff.STEPS, "amend"],
    "members/": ["add", "change-role", "remove", "invite", "revoke-invitation", "unknown"],
}
FIELDS = ("revision", "base", "scenario", "version", "name", "note", "username", "member", "role", "invitation")
TYPED = st.sampled_from(["", "1", "0", "-1", "²", "9" * 17, "9" * 30, "\x00", "reader"]) | st.text(max_size=8)


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    asked=st.sampled_from([(page, action) for page, actions in ACTIONS.items() for action in actions]),
    fields=st.fixed_dictionaries(dict.fromkeys(FIELDS, TYPED)),
)
def test_any_form_is_either_done_or_refused_with_a_reason(acting, asked, fields):
    response = acting.submit(*asked, **fields)
    assert response.status_code in (200, 400, 403, 404, 409)
    assert ('class="notice error"' in response.text) == (response.status_code != 200)
