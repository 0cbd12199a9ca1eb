"""Two documents taken apart into causes, so that any mixture of them can be put together."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from ratemaking.document.changes import changes_between
from ratemaking.document.paths import get_path, set_path
from ratemaking.document.selections import DevelopmentSelections, Selections
from ratemaking.studies.study import Document

DATA = "data"
_TAIL = ("curve", "tail", "bondy")
_FILING_WIDE = {
    "frequency": ("Frequency trend", "frequency"),
    "premium_trend": ("Premium trend", "premium_trend"),
    "dates": ("Dates", "trend_to"),
    "experience": ("Experience period", "experience_years", "experience_weights"),
    "adjustments": ("Adjustments", "adjustments", "overall_adjustments"),
    "expenses": ("Expenses", "expenses", "permissible_loss_ratio"),
    "credibility": ("Credibility", "credibility"),
    "rounding": ("Rounding", "rounding"),
}
# These never reach the indicated change.
_UNUSED_SELECTIONS = ("reasons", "proposed_change")
_UNUSED_DATA = ("industry_groups", "industry_total")


class Cause(NamedTuple):
    id: str
    label: str
    paths: tuple[str, ...]

    def owns(self, path: str) -> bool:
        return any(f"{path}.".startswith(f"{own}.") for own in self.paths)

    def touches(self, path: str) -> bool:
        return self.owns(path) or any(own.startswith(f"{path}.") for own in self.paths)


class Mixer:
    """`causes` are those that differ between two plain documents."""

    def __init__(self, old: Document, new: Document) -> None:
        self.old, self.new = _essentials(old), _essentials(new)
        self._all = list(_causes(self.old, self.new))
        self._values = {
            cause.id: [(path, get_path(self.old, path), get_path(self.new, path)) for path in cause.paths]
            for cause in self._all
        }
        self.causes = [c for c in self._all if any(before != after for _, before, after in self._values[c.id])]

    def mixed(self, applied: Collection[str]) -> Document:
        """The old document with these causes taken from the new."""
        document: Document = {}
        for id, values in self._values.items():
            for path, before, after in values:
                set_path(document, path, after if id in applied else before)
        if adjustments := get_path(document, "selections.adjustments"):
            # A factor for a coverage that this mixture lacks has nothing to multiply.
            ids = _coverage_names(document)
            document["selections"]["adjustments"] = [
                {**item, "factors": {id: factor for id, factor in item.get("factors", {}).items() if id in ids}}
                for item in adjustments
            ]
        return document


def changes_by_cause(mixer: Mixer) -> dict[str, list[str]]:
    """In words, the edits behind each cause."""
    changes = changes_between(mixer.old, mixer.new)
    return {
        cause.id: [
            change.text if len(change.text) <= 200 else f"{change.text[:199]}…"
            for change in changes
            if cause.owns(change.path)
        ]
        for cause in mixer.causes
    }


def _essentials(document: Document) -> Document:
    def without(part: dict[str, Any], keys: Iterable[str]) -> dict[str, Any]:
        return {key: value for key, value in part.items() if key not in keys}

    return {
        "effective_date": document["effective_date"],
        "data": without(document["data"], _UNUSED_DATA),
        "selections": without(document.get("selections", {}), _UNUSED_SELECTIONS),
    }


def _coverage_names(document: Document) -> dict[str, str]:
    return {coverage["id"]: coverage.get("name") or coverage["id"] for coverage in document["data"]["coverages"]}


def _triangle_kinds(document: Document) -> dict[str, set[str]]:
    return {coverage["id"]: set(coverage.get("triangles") or ()) for coverage in document["data"]["coverages"]}


def passing(old: Document, new: Document) -> dict[str, str]:
    """The paths of selections for a coverage or triangle that only one document has, with its name.

    They mean nothing without its data, and so they go with the data.
    """
    before, after, names = _triangle_kinds(old), _triangle_kinds(new), _coverage_names(old) | _coverage_names(new)
    found = {f"selections.coverages.{id}": names[id] for id in sorted(before.keys() ^ after.keys())}
    for id in sorted(before.keys() & after.keys()):
        for kind in sorted(before[id] ^ after[id]):
            found[f"selections.coverages.{id}.development.{kind}"] = f"{names[id]} {kind}"
    return found


def _causes(old: Document, new: Document) -> Iterator[Cause]:
    yield Cause(DATA, "Data", (DATA, *passing(old, new)))
    before, after = _triangle_kinds(old), _triangle_kinds(new)
    averaging = [key for key in DevelopmentSelections.model_fields if key not in _TAIL]
    for id, name in _coverage_names(new).items():
        if id in before:
            path, kinds = f"selections.coverages.{id}", sorted(before[id] & after[id])
            for part, keys in (("development", averaging), ("tail", _TAIL)):
                paths = (f"{path}.development.{kind}.{key}" for kind in kinds for key in keys)
                yield Cause(f"{id}.{part}", f"{name} {part}", tuple(paths))
            yield Cause(f"{id}.ultimate", f"{name} ultimates", (f"{path}.ultimate",))
            yield Cause(f"{id}.trend", f"{name} trend", (f"{path}.trend",))
    named = {"coverages", *_UNUSED_SELECTIONS}
    for id, (label, *own) in _FILING_WIDE.items():
        named.update(own)
        yield Cause(id, label, (*(f"selections.{key}" for key in own), *(["effective_date"] * (id == "dates"))))
    rest = (f"selections.{key}" for key in Selections.model_fields if key not in named)
    yield Cause("other", "Other selections", tuple(rest))
