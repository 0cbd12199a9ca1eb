"""A synthetic filing of any size, with paid and incurred triangles for two coverages."""

import random
from typing import Any


def blended(reports: int) -> dict[str, Any]:
    """A coverage's selections: paid and incurred in equal parts, each with a curve."""
    development = {"years": 5, "curve": {"cutoff": reports + 10}}
    return {
        "development": {"incurred": development, "paid": development},
        "ultimate": {"weights": {"incurred": 0.5, "paid": 0.5}},
    }


def large_filing(years: int = 40, reports: int = 30) -> dict[str, Any]:
    draw, first = random.Random(5), 2025 - years

    def triangle(share: float, pace: float) -> dict[str, list[int]]:
        rows = {}
        for n in range(years):
            amount, row = share * 4e8 * 1.03**n * draw.uniform(0.9, 1.1) / (1 + 2.4 * pace), []
            for report in range(1, min(reports, years - n) + 1):
                row.append(round(amount))
                amount *= 1 + draw.uniform(0.8, 1.2) * pace / report**1.9
            rows[str(first + n)] = row
        return rows

    chosen = blended(reports)
    return {
        "name": f"{years} years by {reports} reports (synthetic)",
        "effective_date": "2027-04-01",
        "data": {
            "years": [
                {"year": first + n, "premium": round(4e8 * 1.03**n), "claim_frequency": round(30 * 0.98**n, 2)}
                for n in range(years)
            ],
            "coverages": [
                {
                    "id": name.lower(),
                    "name": name,
                    "triangles": {"incurred": triangle(share, 0.45), "paid": triangle(share, 0.9)},
                }
                for name, share in (("Indemnity", 0.45), ("Medical", 0.55))
            ],
        },
        "selections": {"coverages": {"indemnity": chosen, "medical": chosen}},
    }
