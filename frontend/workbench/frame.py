"""What stands around a tab: the headline, the list of tabs, and the problems and warnings at the foot."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import orjson
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from markupsafe import Markup

from filings.models import Filing
from frontend.markup import around
from frontend.workbench.outcome import Outcome
from frontend.workbench.structure import Document
from frontend.workbench.subject import Subject
from frontend.workbench.tabs import TABS
from frontend.workbench.things_to_try import things_to_try
from ratemaking import Problem
from ratemaking.document.paths import get_path

# How the engine starts its warning on a stored revision that it would now refuse.
_DO_NOT_USE = "Do not use these figures."


def remembered(template: str, **context: Any) -> SafeString:
    """For a template of the workbench that most edits leave as it was. It is given its context as plain data."""
    return _rendered(template, orjson.dumps(context))


@lru_cache(maxsize=32)
def _rendered(template: str, context: bytes) -> SafeString:
    return render_to_string(f"frontend/workbench/{template}.html", orjson.loads(context))


def headline_html(subject: Subject, outcome: Outcome) -> str:
    title = remembered(
        "title",
        name=outcome.document.get("name"),
        filing=subject.filing and _standing(subject.filing),
        number=subject.revision and subject.revision.number,
        scenario=subject.scenario and subject.scenario.name,
        is_edited=outcome.document != subject.start,
    )
    calculation = outcome.calculation
    if calculation is None:
        return title
    saved = subject.saved.calculation if subject.saved else None
    parts = [
        around("span", "Last good figures" if outcome.problems else "Indicated change", class_="muted"),
        around("strong", calculation.all["indication.change"].text, id="indication-change"),
        around("span", calculation.all["indication.factor"].text, id="indication-factor"),
    ]
    if saved and saved is not calculation:
        parts.append(around("span", f"(saved: {saved.all['indication.change'].text})", class_="muted"))
    style = "headline stale" if outcome.problems else "headline"
    return "".join([title, around("p", Markup(" ").join(parts), class_=style, aria_live="polite")])


def _standing(filing: Filing) -> dict[str, Any]:
    """What `filing_status.html` reads of a filing."""
    names = ("status", "filed_unreviewed", "archived", "example", "is_synthetic")
    standing = {name: getattr(filing, name) for name in names}
    return standing | {"get_status_display": filing.get_status_display(), "latest": {"number": filing.latest.number}}


def tabs_html(tabs: Sequence[str], chosen: str, url: str, query: str) -> str:
    return remembered("tabs", tab=chosen, tabs=[(slug, TABS[slug]) for slug in tabs], url=url, query=query)


def status_html(
    subject: Subject, outcome: Outcome, tabs: Sequence[str], awaited: Sequence[str], said: Sequence[Problem]
) -> str:
    """`said` is of the edits just made. `awaited` are the cells that a new year still lacks."""
    document = outcome.document
    filing = subject.filing
    doubts = outcome.calculation.doubts if outcome.calculation else []
    behind = None
    if filing and subject.revision and subject.revision.number != filing.latest.number:
        unedited = document == subject.start
        behind = {"revision": subject.revision.number, "latest": filing.latest.number, "url": unedited and subject.url}
    notices = remembered(
        "notices",
        said=said,
        problems=[(problem, _removable(document, problem.path)) for problem in outcome.problems],
        has_figures=outcome.calculation is not None,
        is_a_draft=subject.draft is not None,
        awaited=awaited,
        behind=behind,
        things=[thing._asdict() for thing in things_to_try(filing.example if filing else "", document, tabs)],
    )
    return notices + remembered("warnings", doubts=doubts, grave=grave(doubts))


def grave(doubts: Sequence[Problem]) -> list[Problem]:
    """Those that are never folded away."""
    return [doubt for doubt in doubts if doubt.message.startswith(_DO_NOT_USE)]


def _removable(document: Document, path: str) -> bool:
    """Whether a problem can be mended by dropping the selection, which may have no control left."""
    return path.startswith("selections.") and get_path(document, path) is not None
