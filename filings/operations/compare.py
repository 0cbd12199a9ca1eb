"""Two revisions or scenarios: what was changed, and which figures moved."""

import re
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User

from filings.errors import NotFound
from filings.models import Filing, Revision
from filings.operations import access, results, revisions, scenarios
from filings.operations.classes import MovedClasses, moved_classes
from ratemaking import Calculation, calculate
from ratemaking.document.changes import Change, changes_between

SIDE_PATTERN = r"^(latest|approved|filed|amended|previous-year|[1-9][0-9]{0,8}|scenario-[1-9][0-9]{0,17})$"
MOST_MOVED = 20_000


@dataclass(frozen=True, slots=True)
class Side:
    """`revision` is the one shown, or the one whose data a scenario uses."""

    label: str
    document: dict[str, Any]
    calculation: Calculation
    revision: Revision


@dataclass(frozen=True, slots=True)
class Movement:
    """A figure that one side lacks has None there, and empty text."""

    id: str
    label: str
    before: float | None
    after: float | None
    before_text: str
    after_text: str
    difference: float | None


@dataclass(frozen=True, slots=True)
class Comparison:
    """`moved` has the first of the `moved_count` figures that moved."""

    old: Side
    new: Side
    changes: list[Change]
    moved: list[Movement]
    classes: MovedClasses | None = None
    moved_count: int = 0


def _revision_side(revision: Revision, label: str) -> Side:
    return Side(label, revision.document, results.calculation_of(revision), revision)


def side_of(user: User, filing: Filing, name: str) -> Side:
    """A revision's number, `latest`, `approved`, `filed`, `scenario-ID`, `amended` or `previous-year`."""
    if not re.fullmatch(SIDE_PATTERN, name):
        raise NotFound("There is no such revision or scenario.")
    if name.startswith("scenario-"):
        scenario = scenarios.get_scenario(filing, int(name.removeprefix("scenario-")))
        document = scenarios.document_of(filing, scenario)
        return Side(f"Scenario “{scenario.name}”", document, results.to_look_at(calculate(document)), filing.latest)
    if name not in ("amended", "previous-year"):
        revision = revisions.get_revision(filing, name)
        return _revision_side(revision, str(revision))
    other = filing.amends if name == "amended" else filing.rolled_from
    if other and access.role_of(user, other):
        return _revision_side(other.latest, f"{other.name}, revision {other.latest.number}")
    if other and name == "amended":
        # The user may not open the filing that is amended, but the amendment began as a copy of it.
        return _revision_side(revisions.get_revision(filing, 1), "As filed")
    raise NotFound("This filing has no earlier one of that kind that you can open.")


def compare(user: User, filing: Filing, old: str, new: str = "latest") -> Comparison:
    access.require_role(user, filing)
    before, after = side_of(user, filing, old), side_of(user, filing, new)
    changes = changes_between(before.document, after.document)
    classes = moved_classes(before.calculation, after.calculation, after.document)
    ids = _moved_ids(before.calculation, after.calculation)
    moved = [_movement(id, before.calculation, after.calculation) for id in ids[:MOST_MOVED]]
    return Comparison(before, after, changes, moved, classes, len(ids))


def _moved_ids(old: Calculation, new: Calculation) -> list[str]:
    """Page 1's figures come first, from its last line up, so the list starts near the indication.

    Those of single classes are left to `moved_classes`.
    """
    before = old.overall_figures
    after = new.overall_figures
    on_page_one = [id for line in reversed(new.page_one_lines()) for id in line["figures"].values()]
    ids = dict.fromkeys(["indication.change", *on_page_one, *after, *before])
    return [id for id in ids if before.get(id) != after.get(id)]


def _movement(id: str, old: Calculation, new: Calculation) -> Movement:
    before = old.overall_figures.get(id)
    after = new.overall_figures.get(id)
    return Movement(
        id=id,
        label=(new.all.get(id) or old.all[id]).label,
        before=before,
        after=after,
        before_text="" if before is None else old.all[id].text,
        after_text="" if after is None else new.all[id].text,
        difference=None if before is None or after is None else round(after - before, 12),
    )
