"""The switch between coverages, and between paid and incurred. A tab that has it shows one part at a time."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import NamedTuple

import htpy as h
from markupsafe import Markup

from frontend.markup import around
from frontend.workbench.grids import coverage_name
from frontend.workbench.structure import Document, all_years, rows_at
from ratemaking.document.fields import KINDS
from ratemaking.figures.layout import Table

# Up to these, the coverages' short tables stay together.
_MOST_COVERAGES_TOGETHER = 4
_MOST_YEARS_TOGETHER = 60
_MOST_COVERAGES_IN_THE_PANEL = 6


class Part(NamedTuple):
    """A coverage's id, and `paid` or `incurred` for one of its triangles. What is no coverage's has neither."""

    coverage: str = ""
    kind: str = ""

    def turned_to(self, other: "Part") -> "Part":
        """What the other does not name stays as it is."""
        return Part(other.coverage or self.coverage, other.kind or self.kind)


NO_PART = Part()


def coverage_names(document: Document) -> dict[str, str]:
    return {str(coverage.get("id")): coverage_name(coverage) for coverage in rows_at(document, "data.coverages")}


def is_crowded(document: Document) -> bool:
    count = len(rows_at(document, "data.coverages"))
    return count > _MOST_COVERAGES_TOGETHER or count * len(all_years(document)) > _MOST_YEARS_TOGETHER


def part_at(document: Document, path: str) -> Part:
    """Whose a place in the document is."""
    keys = path.split(".")
    if len(keys) < 3 or keys[1] != "coverages":
        return NO_PART
    kind = keys[4] if len(keys) > 4 and keys[4] in KINDS else ""
    if keys[0] == "selections":
        return Part(keys[2], kind)
    ids = {str(index): str(coverage.get("id")) for index, coverage in enumerate(rows_at(document, "data.coverages"))}
    return Part(ids[keys[2]], kind) if keys[2] in ids else NO_PART


def part_of(table: Table, coverages: Collection[str]) -> Part:
    """A table is named after its owner. A frozen exhibit says no more than that."""
    coverage, _, rest = table.id.partition(".")
    kind = rest.partition(".")[0]
    return Part(coverage, kind if kind in KINDS else "") if coverage in coverages else NO_PART


class Switch:
    """The `wanted` part is chosen if the tab has it, and else the nearest. One part alone needs no switch."""

    def __init__(self, parts: Iterable[Part], wanted: Part) -> None:
        self.parts = [part for part in dict.fromkeys(parts) if part.coverage]
        self.wanted = wanted
        self.coverages = list(dict.fromkeys(part.coverage for part in self.parts))
        self.chosen = max(self.parts, key=self._nearness, default=NO_PART)
        self.marks: dict[Part, str] = {}

    def _nearness(self, part: Part) -> tuple[bool, bool, bool]:
        coverage = self.wanted.coverage if self.wanted.coverage in self.coverages else self.coverages[0]
        return part.coverage == coverage, part.kind == self.wanted.kind != "", part.kind != ""

    def shows(self, part: Part) -> bool:
        if not (self.parts and part.coverage):
            return True
        return part.coverage == self.chosen.coverage and part.kind in ("", self.chosen.kind)

    def mark(self, parts: Iterable[Part], word: str) -> None:
        """Say on the switch what these parts hold. A part keeps its first word, so give the gravest first."""
        for part in parts:
            self.marks.setdefault(part, word)
            self.marks.setdefault(Part(part.coverage), word)

    def html(self, names: Mapping[str, str], address: Callable[[Part], str]) -> Markup:
        """Links, so that they work before the scripts arrive."""

        def link(id: str, title: str, leads_to: Part, is_chosen: bool, word: str | None) -> Markup:
            style = "badge error" if word == "problem" else "badge warning"
            badge = " " + around("span", word, class_=style) if word else None
            current = "true" if is_chosen else None
            return around("a", around("span", title), badge, id=id, href=address(leads_to), aria_current=current)

        chosen = self.chosen
        coverages = [
            link(
                f"coverage:{id}",
                names.get(id, id),
                Part(id, self.wanted.kind),
                id == chosen.coverage,
                self.marks.get(Part(id)),
            )
            for id in self.coverages
        ]
        kinds = [
            link(f"kind:{part.kind}", part.kind.title(), part, part == chosen, self.marks.get(part))
            for part in self.parts
            if part.coverage == chosen.coverage and part.kind
        ]
        groups = {"Coverage": coverages, "Triangle": kinds}
        return Markup().join(
            around("nav", *links, id=f"switch:{name.lower()}", aria_label=f"{name} shown")
            for name, links in groups.items()
            if len(links) > 1
        )


def folded_coverages(
    document: Document, switch: Switch, problems: Iterable[str], address: Callable[[Part], str]
) -> dict[str, Markup]:
    """With many coverages, the panel has the controls of one. Each of the others has this link, by its id."""
    names = coverage_names(document)
    if len(names) <= _MOST_COVERAGES_IN_THE_PANEL:
        return {}
    opened = next(id for id in (switch.wanted.coverage, switch.chosen.coverage, *names) if id in names)
    refused = {part_at(document, path).coverage for path in problems}
    links = {}
    for id, name in names.items():
        href = address(Part(id, switch.wanted.kind))
        link = h.a(class_="unfold", href=href, aria_label=f"Show selections of {name}")["Show selections"]
        badge = h.span(class_="badge error")["problem"] if id in refused else None
        links[id] = Markup(h.p(class_="folded-coverage")[badge, " ", link])
    del links[opened]
    return links
