"""A change to many classes at once, told as one. An import may change ten thousand amounts."""

from typing import Any, NamedTuple

from ratemaking.wording import joined

MOST_TOLD_SINGLY = 5
_WORDS = {
    "current": "current loss costs",
    "underlying": "underlying pure premiums",
    "national": "national pure premiums",
}


class ManyClasses(NamedTuple):
    before: str
    after: str
    sentence: str


def _count(number: int) -> str:
    return f"{number:,} class{'' if number == 1 else 'es'}"


def _by_code(rows: Any) -> dict[str, dict[str, Any]]:
    return {str(row.get("code")): row for row in rows if isinstance(row, dict)} if isinstance(rows, list) else {}


def many_classes(old: Any, new: Any) -> ManyClasses | None:
    """None, if the changes are few enough to be told one by one."""
    before = _by_code(old)
    after = _by_code(new)
    shared = [code for code in after if code in before]
    changed = [code for code in shared if before[code] != after[code]]
    added = len(after) - len(shared)
    removed = len(before) - len(shared)
    is_reordered = shared != [code for code in before if code in after]
    if len(changed) + added + removed <= MOST_TOLD_SINGLY and not is_reordered:
        return None
    parts = [f"{verb} {_count(count)}" for verb, count in (("added", added), ("removed", removed)) if count]
    for key in ("current", "payroll", "losses", "underlying", "national", "group", "name"):
        count = sum(before[code].get(key) != after[code].get(key) for code in changed)
        if count:
            parts.append(f"changed the {_WORDS.get(key, key)} of {_count(count)}")
    said = joined(parts) or "put in another order"
    return ManyClasses(_count(len(before)), f"{_count(len(after))}: {said}", f"Classes: {said}")
