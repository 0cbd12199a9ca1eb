"""Snapshots of format 1, which release 1.0.0 froze. They are positional, and do not say what each figure is.

So this is the one place that reads a figure's line, owner and keys from its id.
"""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from ratemaking.figures.lines import LINES, NOBODY, UNDECLARED, Line, Owner

_COVERAGE = r"(?P<coverage>[^.]+)"
_KIND = r"(?P<kind>incurred|paid)"
_CHOSEN = "selections.coverages.{coverage}"
_DEVELOPMENT = _CHOSEN + ".development.{kind}"
# How each owner's id was spelt, the kinds of line that it had, and the path of its selections. The longest come first.
_OWNERS = [
    (re.compile(rf"(?P<id>{id})(?:\.(?P<rest>.*))?"), kinds, path)
    for id, kinds, path in (
        ("trend_to", ("date",), "selections"),
        ("indication", ("indication",), "selections"),
        (r"group\.[^.]+", ("group",), "selections"),
        (r"premium\.rate_levels", ("levels",), "selections"),
        (r"premium\.trend", ("premium trend", "rate"), "selections.premium_trend"),
        ("premium", ("premium",), "selections"),
        ("frequency", ("frequency", "rate"), "selections.frequency"),
        (rf"{_COVERAGE}\.{_KIND}\.compared\.\w+", ("curve",), _DEVELOPMENT),
        (rf"{_COVERAGE}\.{_KIND}", ("triangle", "curve", "losses"), _DEVELOPMENT),
        (rf"{_COVERAGE}\.benefit_levels", ("levels",), _CHOSEN),
        (rf"{_COVERAGE}\.trend", ("trend", "rate"), _CHOSEN + ".trend"),
        (_COVERAGE, ("coverage", "losses"), _CHOSEN),
    )
]
_MIDPOINTS = (1900, 2202)
_WITH_MIDPOINTS = ("-", "min", "max")


def figures_of(stored: Mapping[str, Any]) -> Iterator[list[Any]]:
    """As format 2 has them, but each with its line and its owner in place of their numbers."""
    by_shape = {(line.of, re.sub(r"\{\w+\}", "#", line.pattern)): line for line in LINES.values()}
    owners: dict[Owner, Owner] = {}
    for id, label, value, format, formula, *rest in stored["figures"]:
        line, owner, keys = next(_identities(id, by_shape), (UNDECLARED, NOBODY, []))
        yield [id, label, value, format, _with_midpoints(formula), *rest, line, owners.setdefault(owner, owner), keys]


def exhibits_of(stored: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    for slug, title, sections in stored["exhibits"]:
        yield {"slug": slug, "title": title, "sections": [_section(*section) for section in sections]}


def _identities(id: str, by_shape: Mapping[tuple[str, str], Line]) -> Iterator[tuple[Line, Owner, list[int]]]:
    for spelling, kinds, path in _OWNERS:
        found = spelling.fullmatch(id)
        if not found:
            continue
        words = (found["rest"] or "").split(".")
        shape = ".".join("#" if word.isdecimal() else word for word in words)
        named = found.groupdict()
        owner = Owner(found["id"], "", path.format(**named), named.get("coverage", ""))
        for kind in kinds:
            if (kind, shape) in by_shape:
                yield by_shape[kind, shape], owner, [int(word) for word in words if word.isdecimal()]


def _with_midpoints(node: Any, may_be_one: bool = False) -> Any:
    """A midpoint was a plain number. It only ever stood in a difference, or in a trend period's bounds."""
    if isinstance(node, dict):
        in_time = node.get("call") in _WITH_MIDPOINTS
        return {**node, "of": [_with_midpoints(part, in_time) for part in node["of"]]}
    if may_be_one and isinstance(node, int | float) and _MIDPOINTS[0] <= node <= _MIDPOINTS[1]:
        return {"midpoint": node}
    return node


def _named(names: str, values: list[Any]) -> dict[str, Any]:
    return dict(zip(names.split(), values, strict=True))


def _section(title: str, tables: list[Any], charts: list[Any]) -> dict[str, Any]:
    return {"title": title, "tables": [*map(_table, tables)], "charts": [*map(_chart, charts)]}


def _table(stored: list[Any]) -> dict[str, Any]:
    table = _named("id title stub columns rows notes selects", stored)
    table["columns"] = [_named("heading formula id", column) for column in table["columns"]]
    table["rows"] = [_named("label cells style line formula", row) for row in table["rows"]]
    return table


def _chart(stored: list[Any]) -> dict[str, Any]:
    chart = _named("id title x_title y_title series markers labels", stored)
    chart["series"] = [_named("name style group points", series) for series in chart["series"]]
    if chart["x_title"].endswith("at its midpoint"):
        years = [x for series in chart["series"] if series["style"] == "actual" for x, _ in series["points"]]
        chart["last_tick"] = max(years, default=None)
    return chart
