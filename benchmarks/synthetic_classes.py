"""Synthetic classes, drawn at random. `python -m benchmarks.synthetic_classes` remakes the example of that name."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from ratemaking import examples

YEARS = range(2020, 2025)
# By group: its share of the premium, and the median of its loss costs.
GROUPS = {"mfg": (0.25, 1.9), "cont": (0.2, 4.2), "other": (0.55, 1.0)}
SEVERITIES = {"indemnity": 24_000, "medical": 9_000, "medical_only": 900}
TRADES = {"mfg": "Manufacturing", "cont": "Contracting", "other": "Services"}


def with_classes(count: int, parts: int = 2, seed: int = 14) -> dict[str, Any]:
    """The synthetic example, with classes whose losses add up to about the latest diagonal of its triangles."""
    random = np.random.default_rng(seed)
    document = examples.load("synthetic")
    reported = {each["id"]: each["triangles"]["incurred"] for each in document["data"]["coverages"]}
    totals = {part: {year: rows[str(year)][-1] for year in YEARS} for part, rows in reported.items()}
    if parts > 2:
        totals["medical_only"] = {year: amount / 10 for year, amount in totals["medical"].items()}
    codes = np.sort(random.choice(np.arange(5, 9999), count, replace=False))
    groups = random.choice(list(GROUPS), count, p=[0.4, 0.15, 0.45])
    sizes = random.lognormal(0, 1.4, count)
    classes = []
    for place, (code, group, size) in enumerate(zip(codes, groups, sizes, strict=True)):
        share = GROUPS[group][0] * size / sizes[groups == group].sum()
        current = max(0.08, round(GROUPS[group][1] * random.lognormal(0, 0.6), 2))
        # The current loss cost is off the class's true one, which is what its experience has to find.
        truth = random.gamma(25, 1 / 25)
        growth = {year: 1.025 ** (year - YEARS[-1]) * random.lognormal(0, 0.05) for year in YEARS}
        payroll = {str(year): int(round(2.2e8 * share / current * 100 * growth[year], -3)) for year in YEARS}
        losses: dict[str, dict[str, int]] = {}
        for part, by_year in totals.items():
            claims = random.poisson([by_year[year] * share * truth / SEVERITIES[part] for year in YEARS])
            amounts = random.gamma(claims * 0.4, SEVERITIES[part] / 0.4)
            losses[part] = {str(year): int(amount) for year, amount in zip(YEARS, amounts, strict=True)}
        row = {"code": f"{code:04}", "name": f"Synthetic {TRADES[group].lower()} {place + 1}", "group": str(group)}
        classes.append(row | {"current": current, "payroll": payroll, "losses": losses})
    document["name"] = "Synthetic class loss costs, April 1, 2027"
    document["assumptions"].append("Every class is synthetic too. Its code is drawn at random, and is no bureau’s.")
    document["data"]["classes"] = classes
    document["selections"]["classes"] = {
        "full_standard": {"indemnity": 20_000_000, "medical": 8_000_000},
        "multiplier": 1.35,
        "expense_constant": 160,
        "minimum_factor": 200,
        "highest_minimum": 1500,
        "discount": [{"over": 10_000, "discount": 0.05}, {"over": 200_000, "discount": 0.08}],
    }
    return document


def main() -> None:
    """With a line for each class."""
    document = with_classes(600)
    rows = ",\n   ".join(json.dumps(row, separators=(",", ":")) for row in document["data"]["classes"])
    document["data"]["classes"] = "CLASSES"
    text = json.dumps(document, indent=1, ensure_ascii=False).replace('"CLASSES"', f"[\n   {rows}\n  ]")
    Path(examples.__file__).with_name("synthetic-classes.json").write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    main()
