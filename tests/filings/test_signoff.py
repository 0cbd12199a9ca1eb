import pytest

from filings.errors import Conflict, Forbidden, NotFound, Stale
from filings.jobs import recovery
from filings.models import Result
from filings.operations import access, compare, filings, members, results, revisions, signoff
from ratemaking import examples

FREQUENCY = {"selections.frequency.annual": -0.04}
# The steps open to the actuary and to the reviewer after each sequence of steps.
OPEN_STEPS = {
    (): (["submit"], []),
    ("submit",): (["withdraw"], ["request_changes", "approve"]),
    ("submit", "withdraw"): (["submit"], []),
    ("submit", "request_changes"): (["submit", "withdraw"], ["approve"]),
    ("submit", "approve"): (["file"], ["request_changes"]),
    ("submit", "approve", "request_changes"): (["submit", "withdraw"], ["approve"]),
    ("submit", "approve", "file"): (["amend"], []),
}


@pytest.mark.parametrize("taken", OPEN_STEPS, ids=lambda steps: "-".join(steps) or "draft")
def test_each_status_allows_its_steps_and_refuses_the_others(filing, actuary, reviewer, reader, taken):
    for step in taken:
        signoff.STEPS[step](reviewer if step in ("approve", "request_changes") else actuary, filing, 1, "")
    for user, allowed in zip((actuary, reviewer, reader), (*OPEN_STEPS[taken], []), strict=True):
        assert signoff.available_steps(user, filing) == allowed
        for step in signoff.STEPS.keys() - allowed:
            with pytest.raises((Conflict, Forbidden)):
                signoff.STEPS[step](user, filing, 1, "")


def test_an_approval_names_the_revision_that_was_read(filing, actuary, reviewer, save):
    signoff.submit(actuary, filing, 1)
    save(filing, FREQUENCY)
    with pytest.raises(Stale):
        signoff.approve(reviewer, filing, 1)
    signoff.approve(reviewer, filing, 2)
    assert revisions.get_revision(filing, "approved").number == 2


def test_an_author_cannot_approve_by_changing_role(filing, actuary, reviewer):
    signoff.submit(actuary, filing, 1)
    members.change_role(actuary, filing, "reviewer", "actuary")
    members.change_role(reviewer, filing, "actuary", "reviewer")
    with pytest.raises(Forbidden, match="someone else"):
        signoff.approve(actuary, filing, 1)


def test_an_approval_lapses_on_an_edit(approved, actuary, save):
    save(approved, FREQUENCY)
    assert (approved.status, approved.approved_by) == ("draft", None)
    assert signoff.signoffs_of(approved).last().detail == "reviewer had approved revision 1"
    with pytest.raises(NotFound):
        revisions.get_revision(approved, "approved")
    with pytest.raises(Conflict, match="needs an approval"):
        signoff.file(actuary, approved, 2)


def test_someone_alone_files_and_the_record_says_unreviewed(actuary):
    filing = filings.create_filing(actuary, examples.load("loss-cost-2017"))
    signoff.file(actuary, filing, 1)
    assert filing.filed_unreviewed
    assert [step.get_action_display() for step in signoff.signoffs_of(filing)] == ["Filed unreviewed"]


def test_a_filed_filing_is_locked_even_to_a_page_opened_earlier(approved, actuary, save):
    opened_earlier = access.open_filing(actuary, approved.pk)
    signoff.file(actuary, approved, 1)
    assert not approved.filed_unreviewed
    with pytest.raises(Conflict, match="locked"):
        save(opened_earlier, FREQUENCY)


def test_filed_figures_never_change_under_a_newer_engine(filed, newer_engine, run_jobs):
    pulled, shown = results.indication_of(filed.latest), results.calculation_of(filed.latest).snapshot()
    newer_engine()
    recovery.recompute_outdated()
    run_jobs()
    assert results.indication_of(filed.latest) == pulled
    assert results.calculation_of(filed.latest).snapshot() == shown
    assert Result.objects.get().factor == pulled.factor == 0.9379


def test_what_is_filed_is_what_was_approved(approved, actuary, newer_engine):
    newer_engine()
    signoff.file(actuary, approved, 1)
    assert results.indication_of(approved.latest).factor == 0.9379


def test_an_amendment_is_linked_keeps_the_members_and_shows_its_difference(filed, actuary, reviewer, save):
    amendment = signoff.amend(actuary, filed)
    save(amendment, FREQUENCY)
    assert (amendment.amends, amendment.status, access.role_of(reviewer, amendment)) == (filed, "draft", "reviewer")
    difference = compare.compare(reviewer, amendment, "amended")
    assert [change.path for change in difference.changes] == ["name", *FREQUENCY]
    assert (difference.moved[0].before, difference.moved[0].after) == (-0.0621, -0.0295)
    assert results.indication_of(revisions.get_revision(filed, "filed")).factor == 0.9379


def test_a_second_amendment_is_numbered_so(filed, actuary):
    first = signoff.amend(actuary, filed)
    with pytest.raises(Conflict):
        signoff.amend(actuary, first)
    members.remove_member(actuary, first, "reviewer")
    signoff.file(actuary, first, 1)
    assert signoff.amend(actuary, first).name == "PCRB loss costs, April 1, 2017, amendment 2"


def test_a_member_of_only_the_amendment_still_sees_what_it_changes(filed, actuary, outsider, save):
    amendment = signoff.amend(actuary, filed)
    save(amendment, FREQUENCY)
    members.add_member(actuary, amendment, "outsider", "reader")
    assert [change.path for change in compare.compare(outsider, amendment, "amended").changes] == [*FREQUENCY]
