import json

import pytest

from filings.errors import Conflict, Forbidden, NotFound, Stale
from filings.jobs import recovery
from filings.models import Activity, Filing, Result, Revision
from filings.models.permanent import PermanentRecordError
from filings.operations import access, merge, results, revisions
from ratemaking import Refusal, examples

FREQUENCY = "selections.frequency.annual"
MEDICAL = "selections.coverages.medical.trend.points"


def test_a_save_writes_a_revision_with_its_author_note_and_indication(filing, save, actuary):
    save(filing, {FREQUENCY: -0.04}, "Frequency is flattening")
    history = [(r.number, r.author, r.note, r.result.factor) for r in revisions.history(filing)]
    assert history == [(2, actuary, "Frequency is flattening", 0.9705), (1, actuary, "", 0.9379)]


@pytest.mark.parametrize("name", examples.names())
def test_a_document_comes_back_exactly_as_it_was_stored(make_filing, name):
    document = dict(reversed(examples.load(name).items())) | {"name": "Łódź 𝒳 <b>"}
    stored = Revision.objects.get(filing=make_filing(document)).document
    assert json.dumps(stored) == json.dumps(document)


def test_a_document_that_does_not_calculate_is_not_saved(filing, save):
    with pytest.raises(Refusal) as refusal:
        save(filing, {MEDICAL: 40})
    assert refusal.value.problems[0].path == MEDICAL
    assert filing.revisions.count() == 1


def test_a_failure_in_the_middle_of_a_save_leaves_nothing(filing, save, monkeypatch):
    monkeypatch.setattr("filings.operations.jobs.start_computing", lambda revision: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        save(filing, {"data.years.0.claim_frequency": 1.0})
    assert Filing.objects.get().latest.number == Revision.objects.count() == Result.objects.count() == 1
    assert filing.years.get(year=2003).claim_frequency == 24.45


def test_a_stale_save_is_refused_and_can_be_reapplied(filing, actuary, save, edited):
    second_view = access.open_filing(actuary, filing.pk)
    mine = edited(second_view, {MEDICAL: 5})
    save(filing, {FREQUENCY: -0.04})
    with pytest.raises(Stale, match="latest is revision 2, saved by actuary"):
        revisions.save_revision(actuary, second_view, mine, base=1)

    again = merge.reapply(second_view, mine, base=1)
    assert again.clashes == []
    assert [change.text for change in again.their_changes] == [
        "Frequency trend: selected -4% as the annual rate, in place of the fitted one"
    ]
    selections = revisions.save_revision(actuary, filing, again.document, again.latest.number).document["selections"]
    assert (selections["frequency"]["annual"], selections["coverages"]["medical"]["trend"]["points"]) == (-0.04, 5)


def test_only_an_actuary_saves(filing, reviewer, reader, outsider):
    for user, error in ((reviewer, Forbidden), (reader, Forbidden), (outsider, NotFound)):
        with pytest.raises(error):
            revisions.save_revision(user, filing, filing.latest.document, 1)


def test_restoring_adds_a_revision(filing, actuary, save):
    save(filing, {FREQUENCY: -0.04})
    restored = revisions.restore_revision(actuary, filing, 1, base=2)
    assert (restored.number, restored.note, restored.result.factor) == (3, "Restored revision 1", 0.9379)
    with pytest.raises(Conflict):
        revisions.restore_revision(actuary, filing, 3, base=3)


@pytest.mark.parametrize("which", [0, 2, -1, "²", "x", "9" * 30, "approved", "filed"])
def test_a_revision_that_does_not_exist(filing, which):
    with pytest.raises(NotFound):
        revisions.get_revision(filing, which)


@pytest.mark.parametrize("model", [Revision, Activity])
def test_revisions_and_activity_are_permanent(filing, model):
    row = model.objects.first()
    related = filing.revisions if model is Revision else filing.activity
    for change in (row.save, row.delete, model.objects.all().delete, lambda: related.update(filing=filing)):
        with pytest.raises(PermanentRecordError):
            change()


def test_experience_and_triangles_follow_the_latest_revision(make_filing, save):
    filing = make_filing("f-class-2008")
    assert filing.years.get(year=1996).premium == 10841351
    save(filing, {"data.years.4.premium": 11e6, "data.coverages.1.triangles.incurred.2005.0": 600000})
    assert filing.years.get(year=1996).premium == 11e6
    assert filing.triangles.get(coverage="medical", kind="incurred").amounts["2005"] == [600000]


def test_a_read_gives_the_same_before_and_after_the_worker(filing, run_jobs, monkeypatch):
    early = results.indication_of(filing.latest)
    assert Result.objects.get().output is None
    run_jobs()
    monkeypatch.delattr("filings.operations.results.calculate")
    assert results.indication_of(filing.latest) == early
    assert early.figures["indication.factor"] == 0.9379


def test_an_unfiled_revision_follows_a_newer_engine(filing, run_jobs, newer_engine):
    run_jobs()
    newer_engine()
    assert results.indication_of(filing.latest).factor == 1.8758
    recovery.recompute_outdated()
    recovery.recompute_outdated()
    run_jobs()
    assert (Result.objects.get().factor, filing.latest.jobs.count()) == (1.8758, 2)


@pytest.mark.parametrize("note", ["a\x00b", "\ud800", "x" * 2001], ids=["NUL", "surrogate", "long"])
def test_a_note_that_cannot_be_stored_is_refused(filing, save, note):
    with pytest.raises(Refusal) as refusal:
        save(filing, {}, note)
    assert refusal.value.problems[0].path == "note"
