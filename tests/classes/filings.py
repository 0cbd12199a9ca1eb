"""Filings with classes."""

import random

from benchmarks.synthetic_classes import with_classes
from ratemaking import examples


def small(count=12, parts=2):
    return with_classes(count, parts)


def of_classes(classes, change=0.0, **selections):
    """Classes under a proposed change, with no groups. Their parts are no coverage's, so their factors are 1."""
    document = examples.load("synthetic")
    del document["data"]["industry_groups"]
    document["data"]["classes"] = classes
    document["selections"] |= {"proposed_change": change, "classes": selections}
    return document


def every_choice():
    """Each method of the step, and awkward codes."""
    document = small(14, parts=3)
    classes = document["data"]["classes"]
    for row, code in zip(classes, ["0005", "5", "88.10", "88", "A 1", "=1+1", "<b>/{x}?#"], strict=False):
        row["code"] = code
    for row in classes[::2]:
        row["national"] = {"indemnity": row["current"] * 0.4, "medical": row["current"] * 0.7}
    classes[1]["underlying"] = dict.fromkeys(classes[1]["losses"], classes[1]["current"] / 3)
    classes[2] |= {"payroll": {}, "losses": {}}
    del classes[3]["payroll"]["2021"]
    for by_year in classes[3]["losses"].values():
        del by_year["2021"]
    del classes[4]["group"]
    document["selections"]["classes"] |= {
        "swing": 0.1,
        "full_standard": {"indemnity": 3e7},
        "parts": {"medical": {"factors": {"2020": 1.2}, "excess": 0.08}},
        "by_class": [{"code": "88.10", "loss_cost": 1.11}, {"code": "0005", "loading": 0.07}],
    }
    return document


def drawn(seed):
    """From one class to dozens, thin or credible, with gaps, typed loss costs and tight limits."""
    draw = random.Random(seed)
    document = examples.load("synthetic")
    years = [str(year) for year in range(2025 - draw.randint(1, 5), 2025)]
    parts = draw.sample(["indemnity", "medical", "other"], draw.randint(1, 3))
    classes = []
    for number in range(draw.choice([1, 2, 5, 40])):
        current = round(draw.lognormvariate(0.5, 1) + 0.05, 2)
        size = draw.lognormvariate(16, 2)
        quality = draw.lognormvariate(0, 0.5)
        payroll = {year: round(size * draw.uniform(0.5, 1.5)) for year in years if draw.random() < 0.9 or not number}
        losses = {
            part: {
                year: amount / 100 * current * quality * draw.gammavariate(3, 0.1) for year, amount in payroll.items()
            }
            for part in parts
        }
        row = {"code": f"{number * 7:04}", "current": current, "payroll": payroll, "losses": losses}
        if draw.random() < 0.9:
            row["group"] = draw.choice(["mfg", "cont"])
        if draw.random() < 0.3:
            row["national"] = {part: current * draw.uniform(0.2, 0.6) for part in parts}
        if draw.random() < 0.3:
            row["underlying"] = dict.fromkeys(parts, current / len(parts))
        classes.append(row)
    document["data"]["classes"] = classes
    document["selections"]["classes"] = {
        "swing": draw.choice([0, 0.05, 0.25, 2]),
        "full_standard": {part: draw.choice([1e4, 1e7]) for part in parts if draw.random() < 0.5},
        "by_class": [{"code": row["code"], "loss_cost": row["current"]} for row in classes if draw.random() < 0.1],
    }
    return document
