"""The parts of a package that are words: selections, assumptions, warnings and the review."""

from collections import defaultdict
from typing import NamedTuple

from ratemaking.figures.expression import Figure
from ratemaking.formats.package.model import Package, Review
from ratemaking.formats.selections import selection_lines
from ratemaking.methods.time import short_date


class Listing(NamedTuple):
    """Rows of text. `shares` are the columns' widths, in any unit; `empty` is said when there are no rows."""

    title: str
    headings: list[str]
    shares: list[int]
    rows: list[list[str]]
    empty: str = ""


def judgement(package: Package) -> list[Listing]:
    selections = [[line.label, line.value, line.reason] for line in selection_lines(package.document)]
    headings, shares = ["Selection", "Value", "Reason"], [5, 3, 5]
    if not any(reason for *_, reason in selections):
        headings, shares, selections = headings[:2], [1, 1], [row[:2] for row in selections]
    assumptions = [[text] for text in (*package.filing.assumptions, *_assumed_values(package))]
    warnings = [[text] for text in package.calculation.warnings]
    return [
        Listing("Selections", headings, shares, selections, "Every selection is the default."),
        Listing("Assumptions", [], [1], assumptions, "None are recorded."),
        Listing("Warnings", [], [1], warnings, "The calculation raised none."),
    ]


def _assumed_values(package: Package) -> list[str]:
    """A default that stands in for many years is said once."""
    alike: dict[tuple[str, str, str], list[Figure]] = defaultdict(list)
    # The many figures of single classes are made only if one of them may be marked.
    marks_classes = any(".classes." in path for path in package.filing.assumed)
    for figure in package.calculation.all.values() if marks_classes else package.calculation.overall():
        if figure.origin == "assumed" and figure.path:
            stem = figure.label.removesuffix(f", {figure.year}")
            how = "is marked as assumed" if figure.path in package.filing.assumed else "is the default"
            alike[stem, figure.text, how].append(figure)
    return [
        f"{stem + f', {len(figures)} years' if len(figures) > 1 else figures[0].label}: {text} {how}."
        for (stem, text, how), figures in alike.items()
    ]


def review_record(review: Review) -> list[Listing]:
    steps = [[short_date(s.day), s.person, s.step, str(s.revision), s.note] for s in review.signoffs]
    listings = [
        Listing("Sign-offs", ["Date", "By", "Step", "Revision", "Note"], [3, 4, 6, 2, 9], steps, "There are none.")
    ]
    for number, thread in enumerate(review.threads, 1):
        comments = [[short_date(comment.day), comment.author, comment.text] for comment in thread.comments]
        listings.append(Listing(f"Thread {number}: {thread.subject} ({thread.standing})", [], [3, 4, 17], comments))
    return listings if review.threads else [*listings, Listing("Threads", [], [1], [], "There are none.")]
