"""Places and values of a document in an actuary's words. The document need not be valid."""

import re
from calendar import month_name
from typing import Any

from ratemaking.document.paths import get_path, split_path

_WORDS = {
    "annual": "annual rate",
    "anticipated": "anticipated collectible premium ratio",
    "apply": "application",
    "bondy": "Bondy decay",
    "cape_cod": "Cape Cod",
    "bornhuetter_ferguson": "Bornhuetter-Ferguson",
    "compare": "comparison of forms",
    "current": "current collectible premium ratio",
    "drop_high": "highs dropped",
    "drop_low": "lows dropped",
    "exclude_years": "years left out",
    "excluded": "excluded link ratios",
    "factors": "typed factor",
    "fixed": "fixed expense",
    "frequency": "frequency trend",
    "from": "date",
    "from_step": "first fitted step",
    "loss_adjustment": "loss adjustment expense",
    "loss_ratios": "loss ratio",
    "of": "subject",
    "on_level_factor": "on-level factor",
    "policy_term_months": "policy term in months",
    "round_annual": "decimals of the annual factor",
    "steps": "steps fitted",
    "tail": "typed tail",
    "trend_to": "trend date",
    "typed": "typed amount",
    "variable": "variable expense",
}
# Lists whose items go by a name of their own.
_ITEMS = {
    "adjustments": "adjustment",
    "overall_adjustments": "overall adjustment",
    "industry_groups": "industry group",
    "rate_changes": "rate change",
    "benefit_changes": "benefit change",
    "changes": "change",
    "assumptions": "assumption",
}
_PERCENTAGES = {
    *("annual", "shift", "change", "complement", "proposed_change", "expected_trend"),
    *("loss_adjustment", "fixed", "variable", "profit"),
}


def words(key: str) -> str:
    return _WORDS.get(key, key.replace("_", " "))


def is_percentage(path: str) -> bool:
    """Whether people say the value at this path as a percentage."""
    *parents, last = path.split(".")
    return last in _PERCENTAGES and parents[-1:] != ["factors"]


def _first_text(item: dict[str, Any], *keys: str) -> str:
    return next((text[:60] for key in keys if isinstance(text := item.get(key), str) and text.strip()), "")


def _coverage_name(document: Any, key: str, by_index: bool) -> str:
    coverages = get_path(document, "data.coverages")
    for index, coverage in enumerate(coverages if isinstance(coverages, list) else []):
        if isinstance(coverage, dict) and key == (str(index) if by_index else coverage.get("id")):
            return _first_text(coverage, "name", "id") or f"coverage {index + 1}"
    return key[:60]


def describe_path(path: str, document: Any) -> str:
    """Such as `Medical, incurred development, curve, cutoff` or `Experience 2011, premium`."""
    keys = split_path(path)
    if keys[:2] == ["selections", "reasons"] and len(keys) == 3:
        return f"Reason for: {describe_path(keys[2], document)}"
    parts: list[str] = []
    for depth, key in enumerate(keys):
        # A coverage's id may be any word, so it says nothing about the key after it.
        parent = keys[depth - 1] if depth and (depth, keys[1]) != (3, "coverages") else ""
        item = get_path(document, ".".join(keys[: depth + 1])) if key.isdigit() else None
        item = item if isinstance(item, dict) else {}
        if depth == 0 and key in ("data", "selections") and len(keys) > 1:
            continue
        if depth == 2 and parent == "coverages":
            parts[-1] = _coverage_name(document, key, by_index=keys[0] == "data")
        elif parent == "factors" and keys[1] == "adjustments":
            parts[-1] = f"{_coverage_name(document, key, by_index=False)} factor"
        elif depth == 2 and parent == "years" and key.isdecimal():
            year = item.get("year")
            parts[-1] = f"experience {year if type(year) is int and 0 < year < 10**6 else f'row {int(key) + 1}'}"
        elif parent in _ITEMS and key.isdecimal():
            parts[-1] = f"{_ITEMS[parent]} {_first_text(item, 'name', 'date', 'from', 'id') or int(key) + 1}"
        elif parent in ("development", "triangles"):
            parts[-1] = f"{key} {'triangle' if parent == 'triangles' else 'development'}"
        elif depth == 6 and keys[3] == "triangles" and key.isdecimal():
            parts.append(f"report {int(key) + 1}")
        elif parent == "factors":
            parts.append(f"step {key}")
        elif key.isdecimal() and isinstance(get_path(document, ".".join(keys[:depth])), list):
            parts.append(f"item {int(key) + 1}")
        else:
            parts.append(words(key[:60]))
    text = ", ".join(parts) or "the filing"
    return text[0].upper() + text[1:]


# What the choices of each key are called, where that is not their own spelling.
_CHOICES = {
    "average": {"volume": "volume-weighted"},
    "rounding": {"exhibit": "rounded as printed", "full": "full precision"},
    "method": {
        "bornhuetter_ferguson": "Bornhuetter-Ferguson",
        "cape_cod": "Cape Cod",
        "benktander": "Benktander",
    },
    "form": {"weibull": "Weibull"},
    "scale": {"log": "logarithms"},
}
_CHOSEN = ("basis", "applies", "of", "apply", *_CHOICES)
_DATES = ("date", "from", "trend_to", "effective_date")


def describe_value(path: str, value: Any) -> str:
    key = path.rpartition(".")[2]
    if value is None:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        if key == "year_start_month" and value in range(1, 13):
            return month_name[int(value)]
        if is_percentage(path):
            return f"{value * 100:.10g}%"
        return f"{value:,.15g}" if abs(value) >= 10000 else f"{value:.15g}"
    if isinstance(value, list):
        separator = "; " if any(isinstance(item, dict) for item in value) else ", "
        return separator.join(describe_value(f"{path}.0", item) for item in value) or "none"
    if isinstance(value, dict):
        pairs = (f"{words(str(name))} ({describe_value(f'{path}.{name}', item)})" for name, item in value.items())
        return ", ".join(pairs) or "defaults"
    text = str(value)
    if key in _DATES and (day := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", text)):
        return f"{int(day[2])}/{int(day[3])}/{day[1]}"
    if key in _CHOSEN:
        return _CHOICES.get(key, {}).get(text, text.replace("_", " "))
    return text
