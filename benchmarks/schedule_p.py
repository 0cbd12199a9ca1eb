"""Real insurers, from a Schedule P file of the Casualty Actuarial Society's loss reserving database.

Such a file, as `wkcomp_pos.csv`, holds ten accident years at ten reports each. So it has both the triangle that an
insurer saw at the end of its last year, and what happened afterward. It is not part of this project.

The database's later edition, of 1998 to 2007, is read too. Of a file with several lines of business, only workers'
compensation is taken.
"""

import csv
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

# Cumulative amounts by accident year, from the first report.
Rows = dict[int, list[float]]
Line = dict[str, str]

# Schedule P's incurred losses include bulk reserves. Without them, they are paid losses and case reserves.
MEASURES = ("paid", "incurred", "incurred less bulk")
_COLUMNS = (
    "GRCODE",
    "GRNAME",
    "AccidentYear",
    "DevelopmentLag",
    "IncurLoss",
    "CumPaidLoss",
    "BulkLoss",
    "EarnedPremNet",
)
_LATER_HEADINGS = {"IncurredLosses": "IncurLoss"}


@dataclass(frozen=True)
class Insurer:
    """Amounts are as the file has them: in thousands of dollars, net of reinsurance."""

    code: int
    name: str
    premiums: dict[int, float]
    losses: dict[str, Rows]

    @property
    def last_year(self) -> int:
        return max(self.premiums)

    def triangle(self, measure: str) -> Rows:
        """What was known at the end of the last accident year."""
        return {year: row[: self.last_year - year + 1] for year, row in self.losses[measure].items()}

    def outcome(self, measure: str) -> float:
        """The total of all years at the last report."""
        return sum(row[-1] for row in self.losses[measure].values())

    def earlier(self, years: int) -> "Insurer":
        """As it stood so many years before: without the latest years, and with as many fewer reports."""
        premiums = {year: premium for year, premium in self.premiums.items() if year <= self.last_year - years}
        losses = {
            measure: {year: rows[year][: len(premiums)] for year in premiums} for measure, rows in self.losses.items()
        }
        return replace(self, premiums=premiums, losses=losses)

    def is_complete(self) -> bool:
        """Whether every premium, and every paid and incurred amount then known, is above zero."""
        rows = [*self.triangle("paid").values(), *self.triangle("incurred").values()]
        return min(self.premiums.values()) > 0 and all(min(row) > 0 for row in rows)

    def filing(self, incurred: str = "incurred") -> dict[str, Any]:
        """A filing document with one coverage, `losses`, and no selections. `incurred` is one of the measures."""
        triangles = {
            kind: {str(year): row for year, row in self.triangle(measure).items()}
            for kind, measure in (("paid", "paid"), ("incurred", incurred))
        }
        return {
            "name": self.name,
            "effective_date": f"{self.last_year + 2}-01-01",
            "data": {
                "basis": "accident_year",
                "years": [{"year": year, "premium": premium} for year, premium in self.premiums.items()],
                "coverages": [{"id": "losses", "triangles": triangles}],
            },
        }


def read_insurers(path: Path) -> list[Insurer]:
    """Raises ValueError if it is not a Schedule P file."""
    lines_by_code: dict[str, list[Line]] = defaultdict(list)
    with path.open(newline="", encoding="utf-8-sig") as file:
        reader = csv.DictReader(file, restval="")
        # A heading ends with the line of business, as in IncurLoss_D.
        reader.fieldnames = [heading.partition("_")[0] for heading in reader.fieldnames or []]
        reader.fieldnames = [_LATER_HEADINGS.get(heading, heading) for heading in reader.fieldnames]
        missing = [column for column in _COLUMNS if column not in reader.fieldnames]
        if missing:
            raise ValueError(f"It is not a Schedule P file: it has no column {', '.join(missing)}.")
        for line in reader:
            if line.get("LOB", "wkcomp") == "wkcomp":
                lines_by_code[line["GRCODE"]].append(line)
    # In the later edition, some insurers lack whole years.
    most = max(map(_count_of_years, lines_by_code.values()), default=0)
    return [_insurer(lines) for lines in lines_by_code.values() if _count_of_years(lines) == most]


def _count_of_years(lines: list[Line]) -> int:
    return len({line["AccidentYear"] for line in lines})


def _insurer(lines: list[Line]) -> Insurer:
    name = lines[0]["GRNAME"]
    by_place = {(int(line["AccidentYear"]), int(line["DevelopmentLag"])): line for line in lines}
    first_year, _ = min(by_place)
    last_year, _ = max(by_place)
    years = range(first_year, last_year + 1)
    reports = range(1, len(years) + 1)
    if sorted(by_place) != [(year, report) for year in years for report in reports] or len(lines) != len(by_place):
        raise ValueError(f"{name} does not have each of its {len(years)} years once at each of as many reports.")

    def rows(column: str) -> Rows:
        return {year: [float(by_place[year, report][column]) for report in reports] for year in years}

    incurred = rows("IncurLoss")
    bulk = rows("BulkLoss")
    less_bulk = {year: [a - b for a, b in zip(incurred[year], bulk[year], strict=True)] for year in years}
    return Insurer(
        code=int(lines[0]["GRCODE"]),
        name=name,
        premiums={year: row[0] for year, row in rows("EarnedPremNet").items()},
        losses={"paid": rows("CumPaidLoss"), "incurred": incurred, "incurred less bulk": less_bulk},
    )
