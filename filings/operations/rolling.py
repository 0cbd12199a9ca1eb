"""Rolling a filing forward together with the change that it asked for."""

from dataclasses import dataclass
from datetime import date

from django.contrib.auth.models import User

from filings.models import Draft, Filing
from filings.operations import access, classes, drafts, results
from ratemaking.document.paths import get_path
from ratemaking.document.roll_forward import Choices
from ratemaking.errors import Refusal


@dataclass(frozen=True, slots=True)
class Offer:
    """`kind` is `proposed` or `indicated`."""

    change: float
    date: date
    kind: str


def offered_change(filing: Filing) -> Offer:
    """As Page 1 prints it. An approved or filed revision gives its frozen figures."""
    revision = filing.latest
    proposed = get_path(revision.document, "selections.proposed_change")
    if proposed is not None:
        return Offer(proposed, filing.effective_date, "proposed")
    try:
        indicated = results.indication_of(revision).change
    except Refusal:  # A later engine may refuse what an earlier one took.
        indicated = revision.result.change
    return Offer(round(indicated, 4), filing.effective_date, "indicated")


def roll_with(user: User, filing: Filing, choices: Choices) -> Draft:
    access.require_role(user, filing)
    return drafts.create_draft(user, classes.rolled(filing.latest, choices), rolled_from=filing)
