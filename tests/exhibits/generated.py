"""Synthetic filings that mix the core selections freely. One seed gives one filing."""

from random import Random

NAMES = ["indemnity", "medical", "alae", "lost_time", "med-only", "B2", "paid", "average", "trend"]


def maybe(random, chance, **keys):
    return keys if random.random() < chance else {}


def day(random, first, last):
    return f"{random.randint(first, last)}-{random.randint(1, 12):02}-{random.choice([1, 1, 1, 15, 28]):02}"


def triangle(random, years):
    reports, ahead = random.randint(4, len(years) + 1), random.choice([0, 0, 0, 1])
    reports = min(reports, len(years) + ahead)
    growth, decay, noise = random.uniform(0.1, 1.2), random.uniform(1.0, 2.6), random.choice([0.003, 0.02, 0.08])
    cents, rows = random.choice([0, 0, 2]), {}
    for year in years:
        amount, row = random.uniform(0.8e6, 1.3e6), []
        for report in range(1, min(reports, years[-1] - year + 1 + ahead) + 1):
            row.append(round(amount, cents))
            amount *= 1 + growth / report**decay + random.gauss(0, noise) / report**0.5
        rows[str(year)] = row
    for year in random.sample(years[1:-3], random.choice([0, 0, 1])):
        rows[str(year)][random.choice([0, 0, 1])] = random.choice([None, 0])
    return rows


def development(random, rows):
    last = max(map(len, rows.values()))
    chosen = {"average": random.choice(["simple", "volume", "geometric"])}
    if any(row[1:2] == [0] for row in rows.values()):
        chosen["average"] = random.choice(["simple", "volume"])
    chosen |= maybe(random, 0.6, years=random.randint(2, 8))
    chosen |= maybe(random, 0.3, drop_high=random.choice([1, 1, 2])) | maybe(random, 0.3, drop_low=1)
    # The first year is never excluded, so that every step keeps a ratio.
    long = [year for year in list(rows)[1:] if len(rows[year]) > 1 and all(rows[year])]
    excluded = {year: [random.randrange(1, len(rows[year]))] for year in random.sample(long, min(3, len(long)))}
    curve = {
        "form": random.choice(["power", "reciprocal", "exponential"]),
        "cutoff": last + random.randint(0, 15),
        "anchor": random.random() < 0.5,
    } | maybe(random, 0.5, from_step=random.randint(1, last))
    typed = {str(random.randrange(1, last)): round(random.uniform(0.98, 1.3), 3)}
    chosen |= maybe(random, 0.5, excluded=excluded) | maybe(random, 0.6, curve=curve)
    return chosen | maybe(random, 0.25, factors=typed) | maybe(random, 0.25, tail=round(random.uniform(1, 1.1), 3))


def rate(random, years, *, typed):
    chosen = {"points": random.randint(2, len(years))}
    if typed or random.random() < 0.3:
        chosen = maybe(random, 0.5, **chosen) | {"annual": round(random.uniform(-0.08, 0.08), 3)}
    changes = [
        {"from": when, random.choice(["annual", "shift"]): round(random.uniform(-0.04, 0.04), 3)}
        for when in sorted({day(random, years[-1] - 3, years[-1] + 5) for _ in range(random.randint(1, 3))})
    ]
    return chosen | maybe(random, 0.3, round_annual=random.choice([3, 4])) | maybe(random, 0.4, changes=changes)


def trend(random, years, *, frequency):
    curve = random.choice(["exponential", "linear"])
    apply = random.choice(["annual_factor", "annual_factor", "fitted_ratio", "projection"])
    of = "severity" if frequency and apply != "projection" and random.random() < 0.7 else "loss_ratio"
    chosen = {"of": of, "curve": curve, "apply": apply}
    if apply == "annual_factor":
        return chosen | rate(random, years, typed=curve == "linear")
    return chosen | {"points": random.randint(min(4, len(years)), len(years))}


def premium(random, data, years):
    """Fill in premium and on-level information, and return the years that get a loss ratio."""
    rows = [row for row in data["years"] if row["year"] in years]
    for row in rows:
        row["premium"] = random.randint(5_000_000, 6_000_000)
    typed = random.choice([[], rows, rows[2:]])
    for row in typed:
        row["on_level_factor"] = round(random.uniform(0.9, 1.1), 4)
    if random.random() < 0.5:
        data["rate_changes"] = [
            {"date": when, "change": round(random.uniform(-0.08, 0.1), 3)}
            | {"applies": random.choice(["new_policies", "new_policies", "all_in_force"])}
            for when in dict.fromkeys(day(random, years[0] - 1, years[-1] + 2) for _ in range(random.randint(1, 5)))
        ]
        for row in typed[1:]:
            del row["on_level_factor"]
        return years
    return [row["year"] for row in typed or rows]


def page_one(random, data, ids):
    def ratios():
        return {"current": round(random.uniform(0.95, 1.15), 4), "anticipated": round(random.uniform(0.95, 1.15), 4)}

    if random.random() < 0.6:
        weighted = random.choice([0, 1, 1])
        data["industry_groups"] = [
            {"id": name, "name": name.title()} | ratios() | maybe(random, weighted, weight=random.randint(1, 60))
            for name in random.sample(["mfg", "cont", "other", "office", "medical"], random.randint(1, 4))
        ]
        data |= maybe(random, 0.3, industry_total=ratios())
    laws = [
        {"name": f"Law {n}", "factors": {c: round(random.uniform(0.85, 1.15), 4) for c in ids if random.random() < 0.8}}
        for n in range(random.randint(0, 3))
    ]
    overall = [
        {"name": f"Offset {n}", "factor": round(random.uniform(0.9, 1.1), 4)} for n in range(random.randint(1, 2))
    ]
    return (
        {"adjustments": laws}
        | maybe(random, 0.4, overall_adjustments=overall)
        | maybe(random, 0.5, permissible_loss_ratio=round(random.uniform(0.6, 0.9), 3))
    )


def filing(seed):
    random = Random(seed)
    latest = random.randint(1995, 2024)
    years = list(range(latest - random.randint(5, 13), latest + 1))
    data = {"basis": random.choice(["policy_year", "accident_year"]), "coverages": []}
    data |= maybe(random, 0.4, policy_term_months=random.choice([1, 3, 6, 12, 18, 24, 36]))
    data["years"] = [{"year": year} for year in range(years[0] - random.choice([0, 0, 3]), latest + 1)]
    ids = random.sample(NAMES, random.choice([1, 2, 2, 3]))
    developed = random.choice([[], ids, ids, ids[:1]])
    rated = premium(random, data, years) if developed else years
    chosen = {"experience_years": random.randint(1, min(5, len(rated))), "coverages": {}}
    chosen["rounding"] = random.choice(["exhibit", "full"])
    chosen |= maybe(random, 0.6, trend_to=day(random, latest + 3, latest + 4))
    if frequency := random.random() < 0.6:
        given = random.random() < 0.4
        for index, row in enumerate(data["years"]):
            level = 0.96**index * random.uniform(0.97, 1.03)
            row |= {"claim_frequency": round(25 * level, 2)} | maybe(
                random, given, normalized_frequency=round(level, 4)
            )
        chosen["frequency"] = rate(random, years, typed=False) | {"history": random.choice(["trended", "actual"])}
    for name in ids:
        coverage, own, selections = {"id": name, "name": name.title()}, rated, {}
        if name in developed:
            kind, rows = random.choice(["incurred", "paid"]), triangle(random, years)
            coverage["triangles"], selections["development"] = {kind: rows}, {kind: development(random, rows)}
        else:
            own = years[random.choice([0, 1]) :]
            coverage["loss_ratios"] = {str(year): round(random.uniform(0.42, 0.55), 4) for year in own}
        data["coverages"].append(coverage)
        chosen["coverages"][name] = selections | {"trend": trend(random, own, frequency=frequency)}
    chosen |= page_one(random, data, ids)
    effective = day(random, latest + 2, latest + 2)
    return {"format": 1, "name": f"Synthetic {seed}", "effective_date": effective, "data": data, "selections": chosen}
