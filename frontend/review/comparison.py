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


@dataclass(frozen=True, slots=True)
class MovedFigures:
    """Those of one exhibit, each with its difference as text."""

    title: str
    rows: list[tuple[Movement, str]]


def sides_of(user: User, filing: Filing) -> list[tuple[str, str]]:
    """What can be compared, by name and label. The latest revision is first."""
    sides = [(str(r.number), f"{r} ({r.result.change_text})") for r in revisions.history(filing)]
    if filing.amends_id:
        sides.append(("amended", "The filing that this amends"))
    if filing.rolled_from and access.role_of(user, filing.rolled_from):
        sides.append(("previous-year", "The filing that this was rolled forward from"))
    return sides + [(f"scenario-{s.pk}", f"Scenario “{s.name}”") for s in scenarios.scenarios_of(filing)]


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
    groups: dict[str, list[tuple[Movement, str]]] = {}
    for side in (comparison.new, comparison.old):
        for exhibit in side.calculation.exhibits.values() if left else ():
            for figure in (figure for table in exhibit.tables if not table.is_long for figure in table.figures):
                if movement := left.pop(figure.id, None):
                    groups.setdefault(exhibit.title, []).append((movement, _difference_text(comparison, movement)))
    return [MovedFigures(title, rows) for title, rows in groups.items()]


def _context(request: HttpRequest, user: User, filing: Filing) -> Context:
    sides = sides_of(user, filing)
    latest = sides[0][0]
    names = [request.GET.get("new") or latest, request.GET.get("old") or sides[:2][-1][0]]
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
        "unseen": [m for m in comparison.moved if m.before_text == m.after_text],
        "why_it_moved": why_it_moved_html(comparison) if comparison.moved else "",
    }


page = filing_page("comparison", _context, {})
