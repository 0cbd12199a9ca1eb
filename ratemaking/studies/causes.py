"""Two documents taken apart into causes, so that any mixture of them can be put together."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from pydantic import BaseModel

from ratemaking.declarations import selection as declared
from ratemaking.declarations.schema import members_of
from ratemaking.declarations.selection import ITS_PARTS, NO_CAUSE
from ratemaking.document.changes import Change, changes_between
from ratemaking.document.paths import coverage_names, get_path, loss_coverage_names, set_path
from ratemaking.document.selections import Selections
from ratemaking.steps.period.selections import DATES
from ratemaking.steps.workings import Workings
from ratemaking.studies.last_year.stages import NEW_YEAR, OTHER, Stages
from ratemaking.studies.last_year.wording import window_changes
from ratemaking.studies.study import Document, Edit, edited

DATA = "data"
# These never reach the indicated change.
_UNUSED_SELECTIONS = [key for key, member in members_of(Selections).items() if member.selection.cause is NO_CAUSE]
_UNUSED_DATA = ("industry_groups", "industry_total", "classes", "class_diagonal")


class Cause(NamedTuple):
    id: str
    label: str
    paths: tuple[str, ...]

    def owns(self, path: str) -> bool:
        return any(f"{path}.".startswith(f"{own}.") for own in self.paths)

    def touches(self, path: str) -> bool:
        return self.owns(path) or any(own.startswith(f"{path}.") for own in self.paths)


class Mixer:
    """`causes` are those that differ between two plain documents, of which `old` is the earlier.

    `parts` name the `stages` by which the data change, in order. A mixture may have the first few of them.
    """

    def __init__(self, old: Document, new: Document, before: Workings, after: Workings) -> None:
        self.old, self.new = _essentials(old), _essentials(new)
        self.stages = Stages(self.old, self.new, before, after)
        self.parts = [part_named(stage) for stage in self.stages.taken]
        self._all = list(_causes(self.old, self.new))
        self._values = {
            cause.id: [(path, get_path(self.old, path), get_path(self.new, path)) for path in cause.paths]
            for cause in self._all
        }
        # What is left for the other causes to change, once the data have.
        self.carried_old = edited(self.old, [Edit(path=c.path, value=c.earlier[1]) for c in self.stages.carried])
        self.causes = [cause for cause in self._all if self._differs(cause)]

    def _differs(self, cause: Cause) -> bool:
        if cause.id == DATA and self.parts:
            return True
        return any(get_path(self.carried_old, path) != after for path, _, after in self._values[cause.id])

    def mixed(self, applied: Collection[str]) -> Document:
        """The old document with these causes, or parts of the data, taken from the new."""
        taken = self.stages.taken
        reached = [stage for stage in taken if DATA in applied or part_named(stage) in applied]
        is_partway = 0 < len(reached) < len(taken)
        if OTHER in reached or (reached and not is_partway):
            # The selections of a coverage that comes or goes do so with it.
            applied = {DATA, *applied}
        document: Document = {}
        for id, values in self._values.items():
            for path, before, after in values:
                set_path(document, path, after if id in applied else before)
        document = edited(document, self._carried(applied, reached))
        if is_partway:
            document["data"] = self.stages.data[reached[-1]]
            if reached[-1] == NEW_YEAR:
                self.stages.hold_windows_open(document)
        if adjustments := get_path(document, "selections.adjustments"):
            # A factor for a coverage that this mixture lacks has nothing to multiply.
            ids = loss_coverage_names(document)
            document["selections"]["adjustments"] = [
                {**item, "factors": {id: factor for id, factor in item.get("factors", {}).items() if id in ids}}
                for item in adjustments
            ]
        return document

    def _carried(self, applied: Collection[str], reached: list[str]) -> Iterator[Edit]:
        for carried in self.stages.carried:
            is_new = any(cause.owns(carried.path) for cause in self._all if cause.id in applied)
            values = carried.later if is_new else carried.earlier
            yield Edit(path=carried.path, value=values[carried.stage in reached])


def part_named(stage: str) -> str:
    """No cause has such an id, since a coverage's has no colon."""
    return f"{DATA}:{stage}"


def changes_by_cause(mixer: Mixer, forward: bool) -> dict[str, list[str]]:
    """In words, the edits behind each cause and each part of the data. `forward` is from the earlier document."""

    def between(old: Document, new: Document) -> list[Change]:
        return changes_between(old, new) if forward else changes_between(new, old)

    changes = between(mixer.carried_old, mixer.new)
    found = {cause.id: [_short(each) for each in changes if cause.owns(each.path)] for cause in mixer.causes}
    stages = mixer.stages
    if stages.taken == [OTHER]:
        return found
    for stage in stages.taken:
        carried = [Edit(path=each.path, value=each.earlier[1]) for each in stages.carried if each.stage == stage]
        before, after = stages.as_entered(stage)
        changes = between(mixer.old | {"data": before}, edited(mixer.old, carried) | {"data": after})
        found[part_named(stage)] = [*window_changes(stages, stage, forward), *map(_short, changes)]
    return found


def _short(change: Change) -> str:
    return change.text if len(change.text) <= 200 else f"{change.text[:199]}…"


def _essentials(document: Document) -> Document:
    def without(part: dict[str, Any], keys: Iterable[str]) -> dict[str, Any]:
        return {key: value for key, value in part.items() if key not in keys}

    return {
        "effective_date": document["effective_date"],
        "data": without(document["data"], _UNUSED_DATA),
        "selections": without(document.get("selections", {}), _UNUSED_SELECTIONS),
    }


def _triangle_kinds(document: Document) -> dict[str, set[str]]:
    """Those that have development to select, by coverage."""
    return {
        coverage["id"]: set(coverage.get("triangles") or ()) - set(coverage.get("to_ultimate") or ())
        for coverage in document["data"]["coverages"]
    }


def _recast(old: Document, new: Document) -> set[str]:
    """The coverages that hold losses in one document, and allocated expense in the other."""
    shared = coverage_names(old).keys() & coverage_names(new).keys()
    return shared & (loss_coverage_names(old).keys() ^ loss_coverage_names(new).keys())


def passing(old: Document, new: Document) -> dict[str, str]:
    """The paths of selections for a coverage or triangle that only one document has, with its name.

    They mean nothing without its data, and so they go with the data.
    """
    before = _triangle_kinds(old)
    after = _triangle_kinds(new)
    names = coverage_names(old) | coverage_names(new)
    recast = _recast(old, new)
    found = {f"selections.coverages.{id}": names[id] for id in sorted((before.keys() ^ after.keys()) | recast)}
    for id in sorted((before.keys() & after.keys()) - recast):
        for kind in sorted(before[id] ^ after[id]):
            found[f"selections.coverages.{id}.development.{kind}"] = f"{names[id]} {kind}"
    return found


def _declared_causes(group: type[BaseModel], pattern: str) -> Iterator[tuple[declared.Cause, str]]:
    """Each with the pattern of a path that it owns, which has `{}` for the coverage and for the triangle."""
    for key, member in members_of(group).items():
        cause = member.selection.cause
        if isinstance(cause, declared.Cause):
            yield cause, f"{pattern}.{key}"
        elif cause is ITS_PARTS and member.group:
            yield from _declared_causes(member.group, f"{pattern}.{key}" + ".{}" * len(member.levels))
        elif cause is not NO_CAUSE:
            raise TypeError(f"{group.__name__}.{key} is in no group that has a cause, and so needs one of its own.")


_DECLARED = list(_declared_causes(Selections, "selections"))
# As a waterfall reads: from the triangles to Page 1. The others follow as they are declared.
_ORDER = ("development", "tail", "ultimate", "trend", "frequency", "premium_trend", "dates", "experience")


def _causes(old: Document, new: Document) -> Iterator[Cause]:
    yield Cause(DATA, "Data", (DATA, *passing(old, new)))
    before = _triangle_kinds(old)
    after = _triangle_kinds(new)
    for id, name in coverage_names(new).items():
        if id in before and id not in _recast(old, new):
            kinds = sorted(before[id] & after[id])
            for cause, patterns in _by_cause(of_a_coverage=True):
                paths = (pattern.format(id, kind) for pattern in patterns for kind in kinds or [""])
                own = dict.fromkeys(path for path in paths if ".." not in path)
                yield Cause(f"{id}.{cause.id}", f"{name} {cause.label}", tuple(own))
    for cause, patterns in _by_cause(of_a_coverage=False):
        yield Cause(cause.id, cause.label, (*patterns, "effective_date") if cause == DATES else tuple(patterns))


def _by_cause(of_a_coverage: bool) -> list[tuple[declared.Cause, list[str]]]:
    found: dict[declared.Cause, list[str]] = {}
    for cause, pattern in _DECLARED:
        if ("{}" in pattern) == of_a_coverage:
            found.setdefault(cause, []).append(pattern)
    return sorted(found.items(), key=lambda pair: _ORDER.index(pair[0].id) if pair[0].id in _ORDER else len(_ORDER))
