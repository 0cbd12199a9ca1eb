"""What a workbench is open on: a revision of a filing, one of its scenarios, or an unfinished filing."""

from dataclasses import dataclass

from django.contrib.auth.models import User
from django.urls import reverse

from filings.models import Draft, Filing, Revision, Scenario
from filings.operations import access, drafts, results, revisions, scenarios
from frontend.workbench.structure import Document
from ratemaking import Calculation, Refusal


@dataclass(frozen=True, slots=True)
class Saved:
    document: Document
    calculation: Calculation | None


def _saved_of(revision: Revision) -> Saved:
    try:
        return Saved(*results.shown_of(revision, revision.result.frozen))
    except Refusal:  # A later engine may refuse what an earlier one took; the workbench is where to mend it.
        return Saved(revision.document, None)


@dataclass(frozen=True, slots=True)
class Subject:
    """`start` is the document before any unsaved edits. `earlier` is the one that history is checked against.

    `origin` is the filing that this one was rolled forward from, if the user may still read it.
    """

    start: Document
    earlier: Document | None
    filing: Filing | None = None
    revision: Revision | None = None
    saved: Saved | None = None
    scenario: Scenario | None = None
    draft: Draft | None = None
    origin: Filing | None = None
    last_year: Saved | None = None

    @property
    def url(self) -> str:
        if self.draft:
            return reverse("draft", args=[self.draft.pk, "data"]).removesuffix("data/")
        return reverse("filing", args=[self.filing and self.filing.pk])

    @property
    def can_save(self) -> bool:
        return self.filing is None or access.can_edit(self.filing)


def open_owner(user: User, filing_id: int | None, draft_id: int | None) -> Filing | Draft:
    return drafts.get_draft(user, draft_id or 0) if filing_id is None else access.open_filing(user, filing_id)


def subject_of(
    user: User, owner: Filing | Draft, revision: int | str | None = None, scenario: int | None = None
) -> Subject:
    # Someone who has since left last year's filing may not see its later revisions.
    origin = owner.rolled_from if owner.rolled_from and access.role_of(user, owner.rolled_from) else None
    # Now, and not beside a preview's own calculation: two very large ones do not fit in memory together.
    last_year = _saved_of(origin.latest) if origin else None
    if isinstance(owner, Draft):
        earlier = last_year.document if last_year else None
        return Subject(owner.document, earlier, draft=owner, origin=origin, last_year=last_year)
    filing = owner
    base = revisions.get_revision(filing, revision or "latest")
    saved = _saved_of(base)
    if scenario is None:
        return Subject(saved.document, saved.document, filing, base, saved, origin=origin, last_year=last_year)
    chosen = scenarios.get_scenario(filing, scenario)
    start = {**saved.document, "selections": chosen.selections}
    return Subject(start, saved.document, filing, base, saved, chosen, origin=origin, last_year=last_year)
