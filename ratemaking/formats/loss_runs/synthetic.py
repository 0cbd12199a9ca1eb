"""A made-up loss run, its premium and its classes, to try the workbench on. No figure is of a real claim or insurer."""

import csv
import io
import math
import random
from dataclasses import dataclass
from datetime import date, timedelta

FIRST_YEAR = 2016
# The manual's worked filing takes the first run, and rolls forward with the second.
VALUATION_YEARS = (2024, 2025)

_HEADINGS = (
    *("Claim Number", "Date of Injury", "Policy Effective Date", "Valuation Date", "Status", "Class Code"),
    *("Indemnity Paid", "Indemnity Reserve", "Medical Paid", "Medical Reserve", "Expense Paid", "Expense Reserve"),
)
_FIRST_CLASS_YEAR = 2020
_CLAIMS_A_YEAR = 240
_GROWTH = 1.03
_PREMIUM_GROWTH = 1.01


@dataclass(frozen=True, slots=True)
class _Class:
    code: str
    name: str
    loss_cost: float
    premium_share: float


# Each is as likely as any other to have a claim, so one with under an eighth of the premium is priced too low.
_CLASSES = (
    _Class("0042", "Landscaping", 4.85, 0.12),
    _Class("3632", "Machine shop", 2.40, 0.14),
    _Class("5183", "Plumbing", 3.15, 0.13),
    _Class("5403", "Carpentry", 6.20, 0.10),
    _Class("7219", "Trucking", 5.60, 0.11),
    _Class("8017", "Retail store", 1.25, 0.13),
    _Class("8810", "Clerical office", 0.42, 0.15),
    _Class("9082", "Restaurant", 1.45, 0.12),
)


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


def class_table(valuation_year: int) -> bytes:
    """The run's incurred losses by class, with payroll that gives its premium at the first year's loss costs."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([f"SYNTHETIC classes: every figure is made up. Valued as of 12/31/{valuation_year}"])
    # Rolling forward makes the filed loss costs current, and a later table must not put the old ones back.
    has_costs = valuation_year == VALUATION_YEARS[0]
    heading = ["Loss Cost"] if has_costs else []
    writer.writerow(["Class", "Description", *heading, "Year", "Payroll", "Indemnity", "Medical"])
    valued = date(valuation_year, 12, 31)
    for year in range(_FIRST_CLASS_YEAR, valuation_year + 1):
        reported = [claim for claim in _claims(year) if claim.reported <= valued]
        for each in _CLASSES:
            payroll = round(100 * premium(year) * each.premium_share / each.loss_cost)
            claims = [claim for claim in reported if claim.class_code == each.code]
            losses = [sum(claim.costs[part] * _shares(claim, valued)[1] for claim in claims) for part in (0, 1)]
            cost = [f"{each.loss_cost:.2f}"] if has_costs else []
            writer.writerow([each.code, each.name, *cost, year, payroll, *map(round, losses)])
    return text.getvalue().encode()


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
                _CLASSES[int(len(_CLASSES) * draw())].code,
                int(min(2_600, 60 + 3.5 * math.sqrt(size) * (0.6 + 0.8 * draw()))),
                (indemnity, size - indemnity, 0.08 * size * has_lost_time),
            )
        )
    return claims


def _shares(claim: _Claim, valued: date) -> tuple[float, float]:
    """Of its ultimate cost: what is paid, and what is incurred."""
    done = min(1.0, (valued - claim.reported).days / claim.days_open)
    paid_share = 1 - (1 - done) ** 2
    # The first case reserves are too low, and catch up.
    return paid_share, max(paid_share, 0.65 + 0.35 * paid_share)


def _row(claim: _Claim, valued: date) -> list[str]:
    paid_share, known_share = _shares(claim, valued)
    amounts = []
    for cost in claim.costs:
        amounts += [f"{cost * paid_share:.2f}", f"{cost * (known_share - paid_share):.2f}"]
    days = (f"{day.month}/{day.day}/{day.year}" for day in (claim.injury, claim.policy, valued))
    return [claim.number, *days, "Closed" if paid_share == 1 else "Open", claim.class_code, *amounts]
