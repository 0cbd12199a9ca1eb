"""Threads and suggestions, by the requests that the pages make."""

import copy

import pytest

from filings.operations import comments, filings
from ratemaking import examples
from tests.frontend.reviewing import CUTOFF, F_CLASS, Visitor, save, with_cutoff, words


@pytest.fixture
def filing(make_filing):
    return make_filing("f-class-2008")


@pytest.fixture
def visits(actuary, reviewer, filing):
    return Visitor(actuary, filing), Visitor(reviewer, filing)


@pytest.fixture
def suggestion(reviewer, filing):
    selections = with_cutoff(20)["selections"]
    thread = comments.start_thread(reviewer, filing, "Longer", "figure", "medical.incurred.tail", 1, selections)
    return f"suggestions/{thread.comments.get().suggestion.pk}/"


@pytest.mark.parametrize(
    ("anchor", "target", "then", "now"),
    [("figure", "medical.incurred.tail", "1.0367", "1.0634"), ("selection", CUTOFF, "15", "20")],
)
def test_a_thread_remembers_the_value_and_says_when_it_has_changed(visits, actuary, filing, anchor, target, then, now):
    _, reviewing = visits
    reviewing.send("comments/start/", text="Too short?", anchor=anchor, target=target, revision=1)
    assert f"{then} in revision 1 reviewer" in reviewing.read("comments/")
    save(actuary, filing, with_cutoff(20))
    assert f"{then} in revision 1 Changed since: now {now}" in reviewing.read("comments/")


def test_replying_resolving_and_reopening_keep_every_word(visits):
    acting, reviewing = visits
    thread = reviewing.send("comments/start/", text="First").json()["thread"]
    acting.send(f"comments/{thread}/reply/", text="Second")
    reviewing.send(f"comments/{thread}/resolve/", text="Third")
    assert "Resolved by reviewer" in acting.read("comments/")

    late = acting.send(f"comments/{thread}/resolve/", text="Sent twice")
    assert (late.status_code, late.json()["message"]) == (409, "This thread is resolved already.")
    acting.send(f"comments/{thread}/reopen/", text="Fourth")
    stored = comments.get_thread(acting.filing, thread)
    assert [comment.text for comment in stored.comments.all()] == ["First", "Second", "Third", "Fourth"]
    assert not stored.resolved


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ({"text": "  "}, "empty"),
        ({"text": "x" * 10_001}, "the limit is 10,000"),
        ({"text": "Why?", "anchor": "figure", "target": "no.such"}, "has no figure"),
        ({"text": "Why?", "selections": F_CLASS["selections"]}, "changes nothing"),
        ({"text": "Why?", "selections": {"experience_years": 99}}, "xperience"),
        ({"text": 3}, "could not read"),
    ],
)
def test_a_refused_comment_says_why_and_stores_nothing(visits, filing, body, said):
    response = visits[1].send("comments/start/", **body)
    assert response.status_code == 400
    assert said in response.json()["message"]
    assert not filing.threads.exists()


def test_a_marker_follows_its_adjustment_when_another_is_put_before_it(actuary, make_filing):
    filing = make_filing("loss-cost-2017")
    comments.start_thread(actuary, filing, "Source?", "selection", "selections.adjustments.0.factors.medical")
    document = examples.load("loss-cost-2017")
    document["selections"]["adjustments"].insert(0, {"name": "Earlier", "factors": {"medical": 1.1}})
    save(actuary, filing, document)
    (thread,) = Visitor(actuary, filing).get("comments/threads/").json()["threads"]
    assert thread["target"] == "selections.adjustments.1.factors.medical"


def test_the_effect_is_of_the_selections_alone_and_says_so(visits):
    previewed = copy.deepcopy(with_cutoff(20))
    effect = visits[1].send("suggestions/effect/", document=previewed, revision=1).json()
    assert words(effect["html"]).endswith("from 15 to 20 Indicated change +48.19% → to +49.19%")
    assert [place["target"] for place in effect["places"]] == [CUTOFF]

    previewed["data"]["years"][-1]["premium"] *= 2
    effect = visits[1].send("suggestions/effect/", document=previewed, revision=1).json()
    assert "+49.19% Only selections are kept" in words(effect["html"])


def test_a_suggestion_is_previewed_over_other_edits_and_applied_once(visits, suggestion):
    acting, reviewing = visits
    assert "Apply suggestion" not in reviewing.read("comments/")
    tried = acting.send(f"{suggestion}preview/", document=with_cutoff(15, experience_years=4)).json()
    assert tried["document"] == with_cutoff(20, experience_years=4)

    assert acting.send(f"{suggestion}apply/", revision=1).json()["applied"] == 2
    assert acting.filing.latest.result.factor == 1.4919
    assert "Applied in revision 2" in reviewing.read("comments/")
    assert acting.send(f"{suggestion}apply/", revision=2).status_code == 409


def test_a_suggestion_overrules_a_later_edit_only_when_told_to(visits, actuary, filing, suggestion):
    acting, _ = visits
    save(actuary, filing, with_cutoff(18))
    assert "latest is revision 2" in acting.send(f"{suggestion}apply/", revision=1).json()["message"]
    assert "from 15 to 18. This edit instead: Medical incurred: changed" in acting.read("comments/")
    assert acting.send(f"{suggestion}apply/", revision=2).json()["clashes"]
    acting.send(f"{suggestion}apply/", revision=2, overrule=True)
    assert acting.filing.latest.document == with_cutoff(20)


def test_no_form_is_offered_to_a_reader_or_on_an_archived_filing(visits, actuary, reader, filing, suggestion):
    assert "<textarea" in visits[0].get("comments/").text
    assert "<textarea" not in Visitor(reader, filing).get("comments/").text
    filings.archive_filing(actuary, filing)
    assert "<textarea" not in visits[0].get("comments/").text
