"""A study's options as people type them, and back."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Any

from frontend.workbench import entries
from ratemaking.declarations.controls import Unit
from ratemaking.declarations.lever import Lever, Value
from ratemaking.errors import Refusal
from ratemaking.studies.backtest import MOST_HIDDEN, BacktestOptions
from ratemaking.studies.goal_seek import GoalOptions
from ratemaking.studies.levers import lever_named
from ratemaking.studies.sensitivity import MOST_VALUES, AxisOptions, GridOptions, TornadoOptions
from ratemaking.studies.simulation import FEWEST_DRAWS, MOST_DRAWS, MOST_SEED, RangeOptions
from ratemaking.studies.study import Options

Typed = Mapping[str, str]
_ENTRY_KINDS: dict[str, Unit] = {"rate": "percent", "factor": "ratio", "count": "whole", "date": "date"}


def read_options(name: str, typed: Typed, levers: dict[str, Lever]) -> Options:
    """A refusal's path is the name of the field at fault."""
    match name:
        case "grid":
            return GridOptions(rows=_axis(typed, "rows", levers), columns=_axis(typed, "columns", levers))
        case "goal-seek":
            change = entries.read_entry("percent", typed.get("change", ""))
            if not isinstance(change, int | float) or not -1 < change <= 100:
                raise Refusal.at("change", "Type the indicated change that you seek, such as -2.5, above -100%.")
            return GoalOptions(selection=typed.get("selection", "")[:300], change=change)
        case "backtest":
            return BacktestOptions(hidden=_whole(typed, "hidden", "Years to hide", 1, MOST_HIDDEN))
        case "range":
            sources = typed.get("sources")
            return RangeOptions(
                draws=_whole(typed, "draws", "Draws", FEWEST_DRAWS, MOST_DRAWS),
                seed=_whole(typed, "seed", "Seed", 0, MOST_SEED),
                sources="trend" if sources == "trend" else "development" if sources == "development" else "both",
            )
    return TornadoOptions()


def _whole(typed: Typed, key: str, label: str, low: int, high: int) -> int:
    value = entries.read_entry("whole", typed.get(key, ""))
    if not isinstance(value, int) or not low <= value <= high:
        raise Refusal.at(key, f"{label}: type a whole number from {low:,} to {high:,}.")
    return value


def _axis(typed: Typed, key: str, levers: dict[str, Lever]) -> AxisOptions:
    lever, path = lever_named(levers, typed.get(f"{key}.selection", ""), f"{key}.selection"), f"{key}.values"
    values: list[Any] = []
    # A comma parts values only when a space follows, since 4,8 is a number.
    for part in filter(None, re.split(r"\s*;\s*|,\s+", typed.get(path, "").strip())):
        values += _values(lever, part, path)
        if len(values) > MOST_VALUES:
            raise Refusal.at(path, f"{lever.label}: a grid takes up to {MOST_VALUES} values each way.")
    return AxisOptions(selection=lever.id, values=[lever.checked(value, path) for value in values] or None)


def _values(lever: Lever, text: str, path: str) -> list[Any]:
    """One value, or a run such as `3 to 10` or `-5 to 5 by 0.5`."""
    if lever.kind == "choice":
        return [next((value for value in lever.values if lever.text(value).lower() == text.lower()), text)]
    kind = _ENTRY_KINDS[lever.kind]
    if lever.kind == "count" and re.fullmatch(r"[\d\s,–-]+", text) and not text.startswith("-"):
        found = entries.read_entry("wholes", text)
        return found if isinstance(found, list) else [text]
    if not (run := re.fullmatch(r"(\S+) +to +(\S+)(?: +by +(\S+))?", text)) or lever.kind == "date":
        return [_read(kind, part) for part in text.split()]
    step_text = run[3] or ("0.01" if lever.kind == "factor" else "1")
    numbers = (lever.checked(_read(kind, part), path) for part in (run[1], run[2], step_text))
    first, last, step = (Decimal(str(number)) for number in numbers)
    if not step:
        raise Refusal.at(path, f"{lever.label}: “{text[:60]}” does not move. Type a step other than zero.")
    step = abs(step) if last >= first else -abs(step)
    return [float(first + step * n) for n in range(min(int((last - first) / step), MOST_VALUES) + 1)]


def _read(kind: Unit, text: str) -> Any:
    value = entries.read_entry(kind, text)
    return text if value is None else value


def values_text(lever: Lever, values: Sequence[Value]) -> str:
    """What `_axis` reads back as these values."""
    if lever.kind in ("choice", "date"):
        return "; ".join(map(lever.text, values))
    kind, numbers = _ENTRY_KINDS[lever.kind], [Decimal(str(value)) for value in values]
    texts = [entries.entry_text(kind, value) for value in values]
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    if len(values) < 4 or len(steps) > 1:
        return "; ".join(texts)
    step = entries.entry_text(kind, float(abs(steps.pop())))
    return f"{texts[0]} to {texts[-1]}" + ("" if step == "1" and lever.kind != "factor" else f" by {step}")


def form_context(name: str, levers: dict[str, Lever], options: Mapping[str, Any]) -> dict[str, Any]:
    """The form, filled in with an earlier study's `options` where there are any."""
    if name == "grid":
        usable = [lever for lever in levers.values() if len(lever.values) > 1]
        down = next((each for each in usable if each.id.endswith(".points")), usable[0])
        others = [each for each in usable if not each.paths & down.paths]
        endings = (".cutoff", "frequency.points", "")
        across = next(each for ending in endings for each in others if each.id.endswith(ending))
        axes = []
        for key, label, usual in (("rows", "Down", down), ("columns", "Across", across)):
            earlier = options.get(key, {})
            lever = levers.get(earlier.get("selection", ""))
            text = values_text(lever or usual, (lever and earlier["values"]) or (lever or usual).values)
            axes.append({"key": key, "label": label, "chosen": (lever or usual).id, "values": text})
        return {"axes": axes, "levers": [(lever, values_text(lever, lever.values)) for lever in levers.values()]}
    if name == "goal-seek":
        change = entries.entry_text("percent", options.get("change"))
        return {
            "levers": [lever for lever in levers.values() if lever.bounds],
            "options": {**options, "change": change},
        }
    defaults = {"backtest": BacktestOptions, "range": RangeOptions}
    return {"options": options or (defaults[name]().model_dump() if name in defaults else {})}
