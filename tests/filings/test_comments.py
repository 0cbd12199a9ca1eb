import pytest

from filings.errors import Clashes, Conflict, Forbidden, NotFound
from filings.operations import activity, anchors, comments, suggestions
from ratemaking import Refusal

FREQUENCY = "selections.frequency.annual"
CUTOFF = "selections.coverages.medical.development.incurred.curve.cutoff"


@pytest.fixture
def suggest(reviewer, edited):
    def attach(filing, changes):
        thread = comments.start_thread(reviewer, filing, "Try this", selections=edited(filing, changes)["selections"])
        return thread.comments.get().suggestion

    return attach


def test_a_thread_remembers_its_figure_and_says_when_it_has_changed(make_filing, reviewer, save):
    filing = make_filing("f-class-2008")
    comments.start_thread(reviewer, filing, "Light?", "figure", "medical.incurred.tail")
    comments.start_thread(reviewer, filing, "Fine.", "figure", "indemnity.incurred.tail")
    comments.start_thread(reviewer, filing, "Why 15?", "selection", CUTOFF)
    comments.start_thread(reviewer, filing, "Tidy.", "exhibit", "page-1")
    assert not any(standing.changed for standing in comments.standings(filing))
    save(filing, {CUTOFF: 20})
    assert [(s.thread.value_text, s.value_now_text, s.changed) for s in comments.standings(filing)] == [
        ("1.0367", "1.0634", True),
        ("1.0135", "1.0135", False),
        ("15", "20", True),
        ("", "", False),
    ]


def test_a_thread_on_an_adjustment_follows_it_down_the_list(filing, reviewer, save):
    comments.start_thread(reviewer, filing, "Source?", "selection", "selections.adjustments.0.factors.medical")
    [law] = filing.latest.document["selections"]["adjustments"]
    save(filing, {"selections.adjustments": [{"name": "A ruling", "factors": {"medical": 1.1}}, law]})
    assert not comments.standings(filing)[0].changed
    assert anchors.target_in(filing.latest, filing.threads.get()) == "selections.adjustments.1.factors.medical"
    save(filing, {"selections.adjustments.1": None})
    assert comments.standings(filing)[0].value_now_text == "not set"


def test_a_thread_outlives_its_figure(filing, reviewer, save):
    comments.start_thread(reviewer, filing, "Weights?", "figure", "group.mfg")
    save(filing, {"data.industry_groups": None})
    [standing] = comments.standings(filing)
    assert (standing.changed, standing.value_now_text) == (True, "no longer shown")


@pytest.mark.parametrize(
    ("text", "anchor", "target", "field"),
    [
        (" ", "filing", "", "text"),
        ("x", "figure", "no.such", "target"),
        ("x", "exhibit", "no-such", "target"),
        ("x", "selection", "data.years", "target"),
        ("x", "selection", "selections.frequency.anual", "target"),
        ("x", "cell", "A1", "anchor"),
    ],
)
def test_a_bad_thread_is_refused_whole(filing, reviewer, text, anchor, target, field):
    with pytest.raises(Refusal) as refusal:
        comments.start_thread(reviewer, filing, text, anchor, target)
    assert refusal.value.problems[0].path == field
    assert not filing.threads.exists()


def test_replies_resolve_and_reopen_are_recorded(filing, actuary, reviewer, reader):
    thread = comments.start_thread(reviewer, filing, "Low?", "figure", "indication.factor")
    comments.reply(actuary, filing, thread.pk, "As fitted.")
    with pytest.raises(Forbidden):
        comments.reply(reader, filing, thread.pk, "Me too")
    assert comments.resolve(actuary, filing, thread.pk).resolved_by == actuary
    assert filing.threads.get().resolved
    comments.reopen(reviewer, filing, thread.pk)
    assert not filing.threads.get().resolved
    assert [entry.action for entry in activity.activity_of(filing)[:4]] == ["reopened", "resolved", *["commented"] * 2]


def test_threads_and_suggestions_belong_to_one_filing(filing, make_filing, actuary, suggest):
    suggestion, other = suggest(filing, {FREQUENCY: -0.04}), make_filing()
    with pytest.raises(NotFound):
        comments.resolve(actuary, other, suggestion.comment.thread_id)
    with pytest.raises(NotFound):
        suggestions.apply_suggestion(actuary, other, suggestion.pk)


def test_a_suggestion_shows_its_effect_and_applies_once(filing, actuary, reviewer, suggest):
    suggestion = suggest(filing, {FREQUENCY: -0.04})
    effect = suggestions.effect_of(filing, suggestion)
    assert (effect.before["factor"], effect.after["factor"], filing.latest.number) == (0.9379, 0.9705, 1)
    with pytest.raises(Forbidden):
        suggestions.apply_suggestion(reviewer, filing, suggestion.pk)
    revision = suggestions.apply_suggestion(actuary, filing, suggestion.pk)
    assert (revision.author, revision.result.factor) == (actuary, 0.9705)
    with pytest.raises(Conflict, match="applied in revision 2"):
        suggestions.apply_suggestion(actuary, filing, suggestion.pk)


def test_applying_keeps_later_edits_and_gives_what_was_shown(filing, actuary, save, suggest):
    suggestion = suggest(filing, {FREQUENCY: -0.04})
    save(filing, {"selections.permissible_loss_ratio": 0.5})
    effect = suggestions.effect_of(filing, suggestion)
    assert (effect.before["factor"], effect.after["factor"]) == (1.8758, 1.941)
    assert suggestions.apply_suggestion(actuary, filing, suggestion.pk).result.factor == 1.941


def test_a_suggestion_does_not_quietly_overrule_a_later_edit(filing, actuary, save, suggest):
    suggestion = suggest(filing, {FREQUENCY: -0.04})
    save(filing, {FREQUENCY: -0.06})
    with pytest.raises(Clashes, match=r"selected -6% .* This edit instead: .* selected -4%"):
        suggestions.apply_suggestion(actuary, filing, suggestion.pk)
    assert suggestions.apply_suggestion(actuary, filing, suggestion.pk, overrule=True).result.factor == 0.9705


def test_a_suggestion_that_no_longer_fits_the_data_says_so(filing, save, suggest):
    suggestion = suggest(filing, {"selections.frequency.points": 12})
    save(filing, {"data.years.0": None})
    effect = suggestions.effect_of(filing, suggestion)
    assert effect.after is None
    assert "12" in effect.problem


@pytest.mark.parametrize("changes", [{}, {FREQUENCY: -2}])
def test_a_suggestion_must_change_something_and_calculate(filing, suggest, changes):
    with pytest.raises(Refusal):
        suggest(filing, changes)
    assert not filing.threads.exists()
