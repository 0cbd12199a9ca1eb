import pytest
from django.core.management import call_command

from filings.errors import Conflict, Forbidden, NotFound
from filings.models import Filing
from filings.operations import access, comments, drafts, filings, listing, revisions, signoff
from filings.operations.examples import load_examples
from ratemaking import Refusal, examples
from ratemaking.examples import names as example_names


def test_the_migration_matches_the_models(db):
    call_command("makemigrations", "--check", "--dry-run", verbosity=0)


def test_a_non_member_cannot_tell_a_filing_from_none(filing, outsider):
    with pytest.raises(NotFound) as hidden:
        access.open_filing(outsider, filing.pk)
    with pytest.raises(NotFound) as absent:
        access.open_filing(outsider, 10**30)
    assert str(hidden.value) == str(absent.value)
    assert not listing.list_filings(outsider)


def test_examples_load_once_and_everyone_reads_and_copies_them(outsider):
    assert len(load_examples()) == len(example_names())
    assert load_examples() == []
    example = listing.list_filings(outsider).get(example="loss-cost-2017")
    assert (example.role, example.is_member, access.can_edit(example)) == ("reader", False, False)
    with pytest.raises(Forbidden, match="Copy the example"):
        revisions.save_revision(outsider, example, example.latest.document, 1)
    copy = filings.copy_filing(outsider, example)
    assert (copy.name, copy.example, copy.role) == ("PCRB loss costs, April 1, 2017 (copy)", "", "actuary")


def test_a_copy_carries_unsaved_edits_and_no_members(filing, reader, actuary, edited):
    copy = filings.copy_filing(reader, filing, document=edited(filing, {"selections.frequency.annual": -0.04}))
    assert copy.latest.result.factor == 0.9705
    assert access.role_of(actuary, copy) is None


def test_a_copy_of_the_longest_name_still_fits(filing, actuary, save):
    save(filing, {"name": "n" * 200})
    assert filings.copy_filing(actuary, filing).name == "n" * 193 + " (copy)"


def test_an_archived_filing_is_off_the_list_and_unchangeable_until_restored(filing, actuary, save):
    filings.archive_filing(actuary, filing)
    assert (list(listing.list_filings(actuary)), list(listing.list_filings(actuary, archived=True))) == ([], [filing])
    with pytest.raises(Conflict, match="archived"):
        save(filing, {})
    filings.restore_filing(actuary, filing)
    assert save(filing, {}).number == 2


def test_a_downloaded_document_uploads_unchanged(filing, actuary, save):
    name, content = filings.download_document(save(filing, {"name": 'Año "2017"\n../x'}))
    assert name == "ano-2017-x-revision-2.json"
    assert filings.upload_filing(actuary, content).latest.document == filing.latest.document
    assert filings.upload_revision(actuary, filing, content, base=2).number == 3
    with pytest.raises(Refusal, match="line 1"):
        filings.upload_filing(actuary, b"{oops}")


def test_the_list_searches_and_filters(make_filing, actuary):
    first, second = make_filing("loss-cost-2017"), make_filing("f-class-2008")
    signoff.submit(actuary, first, 1)
    assert list(listing.list_filings(actuary, search="class pcrb")) == [second]
    assert list(listing.list_filings(actuary, status="in_review")) == [first]
    for nothing in ("%", "_", ".*", "(", "\\", "\x00"):
        assert not listing.list_filings(actuary, search=nothing)


def test_the_list_says_what_waits_for_whom(filing, actuary, reviewer, reader):
    def waiting():
        return [listing.list_filings(user).get().waiting for user in (actuary, reviewer, reader)]

    assert waiting() == ["", "", ""]
    thread = comments.start_thread(reviewer, filing, "Why seven points?")
    assert waiting() == ["Your reply", "", ""]
    comments.reply(actuary, filing, thread.pk, "As last year.")
    assert waiting() == ["", "Your reply", ""]
    comments.resolve(reviewer, filing, thread.pk)
    signoff.submit(actuary, filing, 1)
    assert waiting() == ["", "Your review", ""]
    assert [listing.list_filings(user, waiting=True).count() for user in (actuary, reviewer)] == [0, 1]
    signoff.request_changes(reviewer, filing, 1)
    assert waiting() == ["Your changes", "", ""]
    signoff.approve(reviewer, filing, 1)
    assert waiting() == ["Ready to file", "", ""]
    signoff.file(actuary, filing, 1)
    assert waiting() == ["", "", ""]


def test_a_draft_is_private_and_stays_until_it_calculates(actuary, outsider):
    draft = drafts.create_draft(actuary, {"name": "Half done"})
    with pytest.raises(NotFound):
        drafts.get_draft(outsider, draft.pk)
    with pytest.raises(Refusal, match="effective_date"):
        drafts.finish_draft(actuary, draft)
    with pytest.raises(Refusal, match="NaN"):
        drafts.update_draft(actuary, draft, {"name": float("nan")})
    assert drafts.get_draft(actuary, draft.pk).name == "Half done"

    drafts.update_draft(actuary, draft, examples.load("loss-cost-2017"))
    assert drafts.finish_draft(actuary, draft).latest.result.factor == 0.9379
    with pytest.raises(NotFound):
        drafts.finish_draft(actuary, draft)
    assert Filing.objects.count() == 1


def test_a_filing_remembers_the_one_it_was_rolled_forward_from(filing, actuary):
    draft = drafts.roll_filing_forward(actuary, filing)
    assert draft.document["effective_date"] == "2018-04-01"
    drafts.update_draft(actuary, draft, examples.load("loss-cost-2019"))
    assert drafts.finish_draft(actuary, draft).rolled_from == filing
