"""The class method in plain loops, written apart from the engine. It takes only the level and the factors from it."""

from collections import defaultdict


def _buhlmann_straub(rows):
    """`rows` has each class's (weight, ratio) pairs. Gives K, or None."""
    rows = [row for row in rows if row]
    freedom = sum(len(row) - 1 for row in rows)
    if len(rows) < 2 or not freedom:
        return None
    weights = [sum(w for w, _ in row) for row in rows]
    means = [sum(w * x for w, x in row) / weight for row, weight in zip(rows, weights, strict=True)]
    within = sum(w * (x - mean) ** 2 for row, mean in zip(rows, means, strict=True) for w, x in row) / freedom
    whole = sum(weights)
    grand = sum(w * m for w, m in zip(weights, means, strict=True)) / whole
    squares = sum(w * (m - grand) ** 2 for w, m in zip(weights, means, strict=True))
    between = (squares - (len(rows) - 1) * within) / (whole - sum(w * w for w in weights) / whole)
    return within / between if between > 0 else None


def _formulas(rows, level, parts, factors, standards):
    hundreds = {row["code"]: sum(row["payroll"].values()) / 100 for row in rows}

    def adjusted(row, part):
        return sum(amount * factors[part, year] for year, amount in row["losses"][part].items())

    totals = {part: sum(adjusted(row, part) for row in rows) for part in parts}
    formulas = defaultdict(float)
    for part in parts:
        share = totals[part] / sum(totals.values()) if totals[part] else 1 / len(parts)
        under = {row["code"]: row.get("underlying", {}).get(part, row["current"] * share) for row in rows}
        present = {code: hundreds[code] * under[code] * level for code in under}
        outside = {row["code"]: row["national"][part] for row in rows if "national" in row}
        outside_total = sum(hundreds[code] * value for code, value in outside.items())
        series = []
        for row in rows:
            expected = {year: amount / 100 * under[row["code"]] for year, amount in row["payroll"].items()}
            series.append([(e, row["losses"][part][y] * factors[part, y] / e) for y, e in expected.items()])
        k = _buhlmann_straub(series)
        for row in rows:
            code = row["code"]
            expected = hundreds[code] * under[code]
            if part in standards:
                z = min(1, (expected / standards[part]) ** 0.4)
            else:
                z = expected / (expected + k) if k is not None and expected else 0
            formula = (1 - z) * under[code] * level
            if z:
                formula += z * adjusted(row, part) / hundreds[code] * sum(present.values()) / totals[part]
            if code in outside and outside_total:
                national = outside[code] * sum(present[each] for each in outside) / outside_total
                formula += (1 - z) / 2 * (national - under[code] * level)
            formulas[code] += formula
    return formulas


def before_rounding(document, figures):
    """Each class's loss cost by its code, for the groups that can reach their targets."""
    chosen = document["selections"]["classes"]
    classes = document["data"]["classes"]
    typed = {one["code"]: one["loss_cost"] for one in chosen["by_class"]}
    parts = list(classes[0]["losses"])
    years = sorted({year for row in classes for year in row["payroll"]})
    factors = {(part, year): figures[f"indication.classes.factor.{part}.{year}"] for part in parts for year in years}
    found = {}
    for group in {row.get("group") for row in classes}:
        rows = [row for row in classes if row.get("group") == group]
        level = figures[f"group.{group}" if group else "indication.factor"]
        formulas = _formulas(rows, level, parts, factors, chosen["full_standard"])
        found |= _corrected(rows, formulas, level, chosen["swing"], typed, years[-1])
    return found


def _corrected(rows, formulas, level, swing, typed, latest):
    def costs(correction):
        for row in rows:
            low = row["current"] * (level - swing)
            high = row["current"] * (level + swing)
            yield row, typed.get(row["code"], min(max(formulas[row["code"]] * correction, low), high))

    def excess(correction):
        return sum(row["payroll"].get(latest, 0) * (cost - level * row["current"]) for row, cost in costs(correction))

    low, high = 0, 1000
    if not (excess(low) < -1 and excess(high) > 1):
        return {}
    for _ in range(70):
        middle = (low + high) / 2
        low, high = (middle, high) if excess(middle) < 0 else (low, middle)
    return {row["code"]: cost for row, cost in costs(low)}
