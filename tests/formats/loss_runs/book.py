"""A seeded book of claims, the files that a claims system could write of it, and its triangles worked out by hand.

Nothing here uses pandas or the code under test.
"""

import csv
import io
import random
from dataclasses import dataclass
from datetime import date, timedelta

from ratemaking.formats.loss_runs.options import LossRunOptions
from ratemaking.formats.loss_runs.reading import read_loss_run
from ratemaking.formats.loss_runs.tables import RunFile

BENEFITS = ("indemnity", "medical", "expense")


@dataclass
class Claim:
    number: str
    accident: date
    policy: date
    # (day, benefit, payment, change in reserve), in cents and in order.
    moves: list

    def at(self, day, benefit, kind):
        moves = [move for move in self.moves if move[0] <= day and move[1] == benefit]
        paid, reserve = (sum(move[at] for move in moves) for at in (2, 3))
        return {"paid": paid, "reserve": reserve, "incurred": paid + reserve}[kind] / 100

    def is_reported(self, day):
        return self.moves[0][0] <= day

    def is_closed(self, day):
        return self.is_reported(day) and not any(self.at(day, benefit, "reserve") for benefit in BENEFITS)


def claims_of(seed, start, end, count=60):
    """With late reports, refunds, and reserves that are taken down at the close."""
    draw = random.Random(seed)
    claims = []
    for number in range(count):
        accident = start + timedelta(days=(end - start).days * number // count + draw.randrange(5))
        day = accident + timedelta(days=draw.choice([0, 3, 20, 20, 400 if number > 3 else 1]))
        reserves = {benefit: draw.randrange(1, 3_000_000) for benefit in BENEFITS}
        moves = [(day, benefit, 0, reserve) for benefit, reserve in reserves.items()]
        for _ in range(draw.randrange(1, 8)):
            day += timedelta(days=draw.randrange(1, 200))
            benefit = draw.choice(BENEFITS)
            payment = draw.randrange(-50_000, 2_000_000)
            change = draw.randrange(1 - reserves[benefit], 500_000)
            reserves[benefit] += change
            moves.append((day, benefit, payment, change))
        moves += [(day + timedelta(days=9), benefit, 0, -reserve) for benefit, reserve in reserves.items()]
        claims.append(Claim(f"WC{number:05}", accident, accident - timedelta(days=draw.randrange(365)), moves))
    return claims


def anniversaries(valued, first):
    """Of the end of a month."""
    following = valued + timedelta(days=1)
    days = (following.replace(year=year) - timedelta(days=1) for year in range(first.year, following.year + 1))
    return [day for day in days if day >= first]


def by_hand(claims, valued, amount_of, year_start=1, basis="accident"):
    """A triangle of `amount_of(claim, day)`, over the years that are whole at each valuation."""

    def year_of(claim):
        origin = getattr(claim, basis)
        return origin.year if origin.month >= year_start else origin.year - 1

    years = [year_of(claim) for claim in claims if claim.is_reported(valued)]
    years = [year for year in years if date(year + 1, year_start, 1) - timedelta(days=1) <= valued]
    triangle = {}
    for year in range(min(years), max(years) + 1):
        own = [claim for claim in claims if year_of(claim) == year]
        days = anniversaries(valued, date(year + 1, year_start, 1) - timedelta(days=1))
        triangle[str(year)] = [sum(amount_of(claim, day) for claim in own) for day in days]
    return triangle


def limited(benefit, kind, limit):
    def amount_of(claim, day):
        losses = claim.at(day, "indemnity", kind) + claim.at(day, "medical", kind)
        share = limit / losses if limit and losses > limit and benefit != "expense" else 1
        return share * (losses if benefit == "total" else claim.at(day, benefit, kind))

    return amount_of


def snapshot_rows(claims, days):
    """Claim, accident, policy, valuation, status, and each benefit's paid and reserve."""
    return [
        [
            *(claim.number, claim.accident, claim.policy, day, "Closed" if claim.is_closed(day) else "Open"),
            *(claim.at(day, benefit, kind) for benefit in BENEFITS for kind in ("paid", "reserve")),
        ]
        for day in days
        for claim in claims
        if claim.is_reported(day)
    ]


def transaction_rows(claims, valued):
    """Claim, accident, policy, date, benefit, payment and change in reserve."""
    return [
        [claim.number, claim.accident, claim.policy, day, benefit.title(), payment / 100, change / 100]
        for claim in claims
        for day, benefit, payment, change in claim.moves
        if day <= valued
    ]


def as_text(rows, day="{:%Y-%m-%d}".format, amount="{:.2f}".format, separator=","):
    text = io.StringIO()
    for row in rows:
        cells = [day(c) if isinstance(c, date) else amount(c) if isinstance(c, float) else c for c in row]
        csv.writer(text, delimiter=separator).writerow(cells)
    return text.getvalue()


def files_of(content):
    named = content if isinstance(content, dict) else {"run.csv": content}
    return [RunFile(name, io.BytesIO(c.encode() if isinstance(c, str) else c)) for name, c in named.items()]


def read(content, kept=None, **options):
    """`content` is one file's, or several by name."""
    return read_loss_run(files_of(content), LossRunOptions(**options), kept)
