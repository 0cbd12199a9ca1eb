"""Two revisions or scenarios: what was changed, why the indication moved, and which figures did."""

from dataclasses import dataclass

from django.contrib.auth.models import User
from django.http import HttpRequest

from filings.models import Filing
from filings.operations import access, compare, revisions, scenarios
from filings.operations.compare import Comparison, Movement
from frontend.form_pages import Context
from frontend.review.filing_pages import filing_page
from frontend.studies.panels import why_it_moved_html
from ratemaking.errors import Refusal
from ratemaking.figures.formats import display

MOST_ROWS = 2000
CHANGES_IN_SIGHT = 15


@dataclass(frozen=True, slots=True)
class MovedFigures:
    """The first of one exhibit's `count`, each with its difference as text."""

    title: str
    rows: list[tuple[Movement, str]]
    count: int

    @property
    def more(self) -> int:
        return self.count - len(self.rows)


def sides_of(user: User, filing: Filing) -> list[tuple[str, str]]:
    """What can be compared, by name and label. The latest revision is first."""
    sides = [(str(r.number), f"{r} ({r.result.change_text})") for r in revisions.history(filing)]
    if filing.amends_id:
        sides.append(("amended", "The filing that this amends"))
    if filing.rolled_from and access.role_of(user, filing.rolled_from):
        sides.append(("previous-year", "The filing that this was rolled forward from"))
    return sides + [(f"scenario-{s.pk}", f"Scenario “{s.name}”") for s in scenarios.scenarios_of(filing)]


def usual_start(sides: list[tuple[str, str]]) -> str:
    """Last year's filing, unless this one is an amendment; else the side that comes after the latest revision."""
    names = [name for name, _ in sides]
    return "previous-year" if "previous-year" in names and "amended" not in names else names[:2][-1]


def _difference_text(comparison: Comparison, movement: Movement) -> str:
    if movement.difference is None:
        return "new" if movement.before is None else "gone"
    format = comparison.new.calculation.all[movement.id].format
    if format in ("percent", "change"):
        return display(movement.difference, "change").replace("%", " points")
    return ("+" if movement.difference > 0 else "") + display(movement.difference, format)


def _by_exhibit(comparison: Comparison) -> list[MovedFigures]:
    """Each figure once, under the first exhibit that shows it, in that exhibit's order."""
    left = {m.id: m for m in comparison.moved if m.before_text != m.after_text}
    groups: dict[str, list[Movement]] = {}
    for side in (comparison.new, comparison.old):
        for exhibit in side.calculation.exhibits.values() if left else ():
            for figure in (figure for table in exhibit.tables if not table.is_long for figure in table.figures):
                if movement := left.pop(figure.id, None):
                    groups.setdefault(exhibit.title, []).append(movement)
    return [
        MovedFigures(title, [(each, _difference_text(comparison, each)) for each in moved[:MOST_ROWS]], len(moved))
        for title, moved in groups.items()
    ]


def _context(request: HttpRequest, user: User, filing: Filing) -> Context:
    sides = sides_of(user, filing)
    latest = sides[0][0]
    names = [request.GET.get("new") or latest, request.GET.get("old") or usual_start(sides)]
    new, old = (
        str(revisions.get_revision(filing, name).number) if name in ("latest", "approved", "filed") else name
        for name in names
    )
    context: Context = {"sides": sides, "old": old, "new": new}
    try:
        comparison = compare.compare(user, filing, old, new)
    except Refusal as refusal:
        return context | {"problem": refusal.problems[0].message}
    ends = (comparison.old, comparison.new)
    return context | {
        "comparison": comparison,
        "ends": [(side.label, side.calculation.all["indication.change"].text) for side in ends],
        "groups": _by_exhibit(comparison),
        "first_changes": comparison.changes[:CHANGES_IN_SIGHT],
        "folded_changes": comparison.changes[CHANGES_IN_SIGHT:MOST_ROWS],
        "more_changes": max(len(comparison.changes) - MOST_ROWS, 0),
        "unseen": sum(m.before_text == m.after_text for m in comparison.moved),
        "unlisted": comparison.moved_count - len(comparison.moved),
        "across_years": "previous-year" in (old, new),
        "why_it_moved": why_it_moved_html(comparison) if comparison.moved else "",
    }


page = filing_page("comparison", _context, {})
