"""A synthetic filing at the stated limits: 20 coverages, each with two triangles of 100 years by 100 reports.

`python -m benchmarks.largest_filing > FILE` writes it. It is just under the 2 MB that a document may be.
"""

import json
import random
import sys
from typing import Any

from benchmarks.large_filing import blended

YEARS = 100
FIRST_YEAR = 2025 - YEARS


def largest_filing(coverages: int = 20, square: bool = False) -> dict[str, Any]:
    """If `square`, every year has all 100 reports. That is twice the cells, so the amounts have four digits."""
    draw = random.Random(17)
    ultimate = 6_000 if square else 40_000_000

    def triangle(pace: float) -> dict[str, list[int]]:
        rows = {}
        for n in range(YEARS):
            amount = ultimate * draw.uniform(0.9, 1.1) / (1 + 2.4 * pace)
            row = []
            for report in range(1, (YEARS if square else YEARS - n) + 1):
                row.append(round(amount))
                amount *= 1 + draw.uniform(0.8, 1.2) * pace / report**1.9
            rows[str(FIRST_YEAR + n)] = row
        return rows

    ids = [f"c{number}" for number in range(1, coverages + 1)]
    return {
        "name": f"{coverages} coverages of {YEARS} years by {YEARS} reports (synthetic)",
        "effective_date": "2027-04-01",
        "data": {
            "years": [
                {"year": FIRST_YEAR + n, "premium": ultimate * coverages, "claim_frequency": round(30 * 0.99**n, 2)}
                for n in range(YEARS)
            ],
            "coverages": [
                {
                    "id": id,
                    "name": f"Coverage {number}",
                    "triangles": {"incurred": triangle(0.45), "paid": triangle(0.9)},
                }
                for number, id in enumerate(ids, 1)
            ],
        },
        "selections": {"coverages": dict.fromkeys(ids, blended(YEARS))},
    }


if __name__ == "__main__":
    json.dump(largest_filing(), sys.stdout, separators=(",", ":"))
