"""A made-up loss run and its premium, to try the workbench on. No figure in it is of a real claim or insurer."""

import csv
import io
import math
import random
from dataclasses import dataclass
from datetime import date, timedelta

FIRST_YEAR = 2016
# The manual's first filing takes the first run, and rolls forward with the second.
VALUATION_YEARS = (2024, 2025)

_HEADINGS = (
    *("Claim Number", "Date of Injury", "Policy Effective Date", "Valuation Date", "Status", "Class Code"),
    *("Indemnity Paid", "Indemnity Reserve", "Medical Paid", "Medical Reserve", "Expense Paid", "Expense Reserve"),
)
_CLASSES = ("0042", "3632", "5183", "5403", "7219", "8017", "8810", "9082")
_CLAIMS_A_YEAR = 240
_GROWTH = 1.03
_PREMIUM_GROWTH = 1.01


@dataclass(frozen=True, slots=True)
class _Claim:
    number: str
    injury: date
    policy: date
    reported: date
    class_code: str
    days_open: int
    # Indemnity, medical and expense, at ultimate.
    costs: tuple[float, float, float]


def loss_run(valuation_year: int) -> bytes:
    """Snapshots at each December 31 up to that year's. A later run repeats an earlier one's rows."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([f"SYNTHETIC loss run: every claim is made up. Valued as of 12/31/{valuation_year}"])
    writer.writerow(_HEADINGS)
    claims = [claim for year in range(FIRST_YEAR, valuation_year + 1) for claim in _claims(year)]
    for year in range(FIRST_YEAR, valuation_year + 1):
        valued = date(year, 12, 31)
        writer.writerows(_row(claim, valued) for claim in claims if claim.reported <= valued)
    return text.getvalue().encode()


def premium(year: int) -> int:
    return int(round(3_300_000 * _PREMIUM_GROWTH ** (year - FIRST_YEAR), -3))


def premium_table(last_year: int) -> bytes:
    rows = [f"{year},{premium(year)}" for year in range(FIRST_YEAR, last_year + 1)]
    return "\n".join(["SYNTHETIC earned premium at current loss costs", "Accident Year,Premium", *rows, ""]).encode()


def _claims(year: int) -> list[_Claim]:
    # Only `random()` is promised to give the same numbers in every version of Python.
    draw = random.Random(year).random
    level = _GROWTH ** (year - FIRST_YEAR)
    claims = []
    for number in range(1, _CLAIMS_A_YEAR + 1):
        injury = date(year, 1, 1) + timedelta(days=int(365 * draw()))
        has_lost_time = number % 4 == 0
        # Evenly spread ranks of a Pareto distribution keep the years alike, as a larger book would.
        rank = (number - draw()) / _CLAIMS_A_YEAR
        size = level * (60_000 if has_lost_time else 2_400) * ((0.004 + 0.996 * rank) ** -0.45 - 0.98)
        indemnity = size * (0.35 + 0.3 * draw()) if has_lost_time else 0.0
        claims.append(
            _Claim(
                f"SYN-{year}-{number:04}",
                injury,
                (injury - timedelta(days=int(334 * draw()))).replace(day=1),
                injury + timedelta(days=int(-25 * math.log(1 - draw()))),
                _CLASSES[int(len(_CLASSES) * draw())],
                int(min(2_600, 60 + 3.5 * math.sqrt(size) * (0.6 + 0.8 * draw()))),
                (indemnity, size - indemnity, 0.08 * size * has_lost_time),
            )
        )
    return claims


def _row(claim: _Claim, valued: date) -> list[str]:
    done = min(1.0, (valued - claim.reported).days / claim.days_open)
    paid_share = 1 - (1 - done) ** 2
    # The first case reserves are too low, and catch up.
    known_share = max(paid_share, 0.65 + 0.35 * paid_share)
    amounts = []
    for cost in claim.costs:
        amounts += [f"{cost * paid_share:.2f}", f"{cost * (known_share - paid_share):.2f}"]
    days = (f"{day.month}/{day.day}/{day.year}" for day in (claim.injury, claim.policy, valued))
    return [claim.number, *days, "Closed" if done == 1 else "Open", claim.class_code, *amounts]
