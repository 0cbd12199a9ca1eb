"""A synthetic filing that uses every method at once."""

from ratemaking import examples


def every_method():
    document = examples.load("synthetic")
    document["name"] = "Every method (synthetic)"
    data, selections = document["data"], document["selections"]
    for row in data["years"]:
        row["claim_count"] = round(row.pop("claim_frequency") * 8 * 1.03 ** (row["year"] - 2013))
    data["years"][0]["on_level_factor"] = 0.851234
    data["rate_changes"].append({"date": "2023-08-15", "change": 0.012, "applies": "all_in_force"})
    for coverage in data["coverages"]:
        coverage["triangles"]["paid"] = {
            year: [round(amount * (1 - 0.62 / report**1.2)) for report, amount in enumerate(row, 1)]
            for year, row in coverage["triangles"]["incurred"].items()
        }
    data["coverages"][0]["benefit_changes"] = [{"date": "2021-07-01", "change": 0.04, "applies": "all_in_force"}]
    for id, name, level in (("funeral", "Funeral", 0.02), ("fund", "Second injury fund", 0.05)):
        ratios = {
            str(year): round(level * (1 + 0.03 * (year - 2016) + 0.01 * (year % 3)), 4) for year in range(2016, 2025)
        }
        data["coverages"].append({"id": id, "name": name, "loss_ratios": ratios})
    data["coverages"][2]["benefit_changes"] = [{"date": "2022-03-01", "change": 0.1, "applies": "new_policies"}]

    selections["coverages"] = {
        "indemnity": {
            "development": {
                "incurred": {
                    "average": "simple",
                    "years": 6,
                    "drop_high": 1,
                    "drop_low": 2,
                    "excluded_diagonals": [2020],
                    "factors": {"1": 1.42},
                    "curve": {
                        "form": "exponential",
                        "cutoff": 16,
                        "from_step": 7,
                        "steps": [3, 4, 5, 6, 7, 8, 9],
                        "compare": True,
                    },
                },
                "paid": {"average": "geometric", "years": 4, "bondy": 0.8},
            },
            "ultimate": {
                "weights": {"incurred": 0.6, "paid": 0.4},
                "method": "cape_cod",
                "immature_years": 2,
                "expected_trend": -0.02,
            },
            "trend": {
                "points": 8,
                "exclude_years": [2020],
                "round_annual": 3,
                "changes": [{"from": "2026-01-01", "shift": 0.005}],
            },
        },
        "medical": {
            "development": {
                "incurred": {
                    "years": 5,
                    "excluded": {"2019": [2]},
                    "curve": {"form": "reciprocal", "cutoff": 18, "anchor": True},
                },
                "paid": {"drop_high": 1, "tail": 1.11},
            },
            "ultimate": {
                "weights": {"incurred": 0.5, "paid": 0.5},
                "method": "bornhuetter_ferguson",
                "expected_loss_ratio": 0.45,
                "immature_years": 3,
                "typed": {"2019": 104_000_000},
            },
            "trend": {"annual": 0.031, "changes": [{"from": "2027-01-01", "annual": 0.04}]},
        },
        "funeral": {"trend": {"of": "severity", "curve": "linear", "points": 6, "apply": "fitted_ratio"}},
        "fund": {"trend": {"of": "loss_ratio", "points": 9, "apply": "projection"}},
    }
    selections["adjustments"].append({"name": "Fee schedule (synthetic)", "factors": {"medical": 0.97}})
    selections.update(
        experience_weights=[0.2, 0.3, 0.5],
        frequency={"history": "actual", "points": 6, "changes": [{"from": "2026-07-01", "annual": -0.03}]},
        premium_trend={"annual": 0.015, "changes": [{"from": "2025-01-01", "annual": 0.02}]},
        overall_adjustments=[{"name": "Assessment (synthetic)", "factor": 0.7}],
        expenses={"loss_adjustment": 0.14, "fixed": 0.06, "variable": 0.17, "profit": 0.025},
        credibility={"complement": 0.01},
        proposed_change=-0.02,
        reasons={"selections.coverages.medical.trend.annual": "The fit is pulled up by one large claim."},
    )
    return document


def on_logarithms():
    """The methods that `every_method` has no room for: curves fitted on logarithms, and Benktander's."""
    document = every_method()
    document["name"] = "On logarithms (synthetic)"
    document["data"] |= {"year_start_month": 7, "first_report_months": 15}
    coverages = document["selections"]["coverages"]
    weibull = {"form": "weibull", "cutoff": 20, "gives": "tail", "compare": True, "log_axis": True}
    coverages["indemnity"]["development"]["incurred"]["curve"] = weibull
    coverages["medical"]["development"]["incurred"]["curve"] = {"scale": "log", "cutoff": 18, "from_step": 4}
    coverages["medical"]["ultimate"]["method"] = "benktander"
    return document


def _counts(incurred):
    """Claims are reported within three reports, and later years close theirs a little faster."""
    reported, closed = {}, {}
    for year, row in incurred.items():
        back = 2024 - int(year)
        reported[year] = [round((900 + 31 * back + 17 * (back % 3)) * (1 - 0.1 / r**3)) for r in range(1, len(row) + 1)]
        closed[year] = [round(n * (1 - (0.5 + 0.005 * back) / r**1.1)) for r, n in enumerate(reported[year], 1)]
    return {"reported": reported, "closed": closed}


def _quarters(level, growth):
    ends = [f"{year}-{day}" for year in range(2022, 2025) for day in ("03-31", "06-30", "09-30", "12-31")]
    return [
        {"date": end, "value": round(level * growth ** (n / 4) * (1 + 0.002 * (n % 3)), 4 if level < 1 else 2)}
        for n, end in enumerate(ends)
    ]


def with_more_methods():
    """Those of docs/actuary/more-methods.md that the textbook example does not use, and some that it does."""
    document = every_method()
    document["name"] = "More methods (synthetic)"
    data, selections = document["data"], document["selections"]
    indemnity, medical, funeral, _ = data["coverages"]
    years = [str(row["year"]) for row in data["years"]]
    for row in data["years"]:
        del row["claim_count"]
        row["exposure"] = round(row["premium"] / 1000 / 1.02 ** (row["year"] - 2024))
    data["claim_counts"] = _counts(indemnity["triangles"]["incurred"])
    data["premium_series"] = _quarters(1000, 1.02)
    data["frequency_series"] = _quarters(0.06, 0.97)
    data["premium_factors"] = [{"name": "Audit", "form": "factors", "values": dict.fromkeys(years, 1.01)}]
    data["paid_expense"] = [
        {"year": year, "losses": 9000 + year, "allocated": 900, "unallocated": 700 + year % 7} for year in (2023, 2024)
    ]
    data["wage_distribution"] = [
        {"workers": 40, "wages": 22000},
        {"workers": 45, "wages": 47000},
        {"workers": 15, "wages": 30000},
    ]
    indemnity["priced_changes"] = [
        {
            "date": "2024-04-01",
            "rate": 0.667,
            "minimum": 400,
            "maximum": 1000,
            "new_maximum": 1100,
            "share": 0.8,
            "wage_factor": 1.03,
        }
    ]
    indemnity["factors"] = [{"name": "Wage effect", "values": dict.fromkeys(years, 0.01)}]
    medical["trend_series"] = _quarters(5200, 1.04)
    medical["large_losses"] = [
        {"year": 2005, "reported": 80_000_000, "claims": 2, "ground_up": 3_500_000},
        {"year": 2020, "excess": 2_400_000},
        {"year": 2021, "claims": 0},
    ]
    funeral["factors"] = [
        {"name": "Cost index", "form": "levels", "values": {year: int(year) - 1900 for year in years}}
    ]
    latest = {year: [None] * (2024 - int(year)) + [9_000_000 - 10_000 * (int(year) % 5)] for year in years[-4:]}
    factors = {"paid": {"1": 2.4, "2": 1.6, "3": 1.3, "4": 1.2}}
    data["coverages"].append(
        {"id": "alae", "name": "ALAE", "allocated_expense": True, "triangles": {"paid": latest}, "to_ultimate": factors}
    )

    coverages = selections["coverages"]
    coverages["indemnity"]["berquist_sherman"] = {"case_trend": 0.04, "settlement_rate": True}
    by_step = {"2": "5-year simple without 1 high and 1 low", "3": "all-year geometric", "4": "3-year volume"}
    coverages["medical"]["development"]["incurred"]["step_averages"] = by_step
    coverages["medical"]["excess"] = {"limit": 1_000_000}
    coverages["medical"]["trend"] = {
        "of": "severity",
        "series_points": 8,
        "changes": [{"from": "2025-01-01", "annual": 0.05}],
    }
    selections.pop("experience_weights")
    selections.pop("reasons")
    selections.update(
        weight_years_by="premium",
        claim_counts={
            "reported": {"years": 5, "step_averages": {"1": "3-year simple"}},
            "closed": {"average": "simple", "excluded": {"2019": [1]}, "tail": 1.03},
        },
        frequency={"history": "actual"},
        premium_trend={"latest_average": 1020},
        expenses={"unallocated_base": "losses_and_allocated"},
        company={"expense_and_profit": 0.27, "current_multiplier": 1.35},
    )
    return document
