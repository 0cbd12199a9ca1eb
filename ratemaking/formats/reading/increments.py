"""Cumulative and incremental amounts: telling them apart, and turning one into the other."""

import math
from collections.abc import Sequence
from itertools import pairwise

from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.amounts import total
from ratemaking.formats.reading.findings import Findings
from ratemaking.formats.reading.options import TriangleOptions

AMOUNTS = {"cumulative": "Cumulative", "incremental": "Incremental"}
_BALANCES = vocabulary.word_set("outstanding reserve reserves open ibnr bulk unpaid")
_WITH_RESERVES = vocabulary.word_set("incurred incur reported")


def increments(cumulative: Sequence[float | None]) -> list[float | None]:
    """An increment is unknown where either of its two amounts is."""
    return [
        None if earlier is None or later is None else total([later, -earlier])
        for earlier, later in pairwise([0.0, *cumulative])
    ]


def headings_say(about: str) -> str | None:
    """`cumulative`, `incremental`, `both` or nothing."""
    cumulative = vocabulary.mentions(about, vocabulary.CUMULATIVE)
    incremental = vocabulary.mentions(about, vocabulary.INCREMENTAL)
    if cumulative and (incremental or vocabulary.mentions(about, frozenset({"non", "not"}))):
        return "both"
    return "cumulative" if cumulative else "incremental" if incremental else None


def are_incremental(
    rows: list[list[float]], about: str, by_payment: bool, options: TriangleOptions, findings: Findings
) -> bool:
    """`rows` are each period's amounts in order of age. Where there is a doubt, it is a question."""
    changes = [later - earlier for row in rows for earlier, later in pairwise(row) if later != earlier]
    falls = sum(change < 0 for change in changes)
    evidence = f"{falls} of {len(changes)} changes from one age to the next are falls"
    said = headings_say(about)
    is_balance = vocabulary.mentions(about, _BALANCES)
    amounts: str | None = options.amounts
    doubt = None
    if amounts:
        if amounts == "incremental" and (said == "cumulative" or (not falls and len(changes) > 5)):
            findings.warn("The amounts were added up as increments, though they look cumulative already.")
    elif said == "incremental" and (falls >= len(changes) / 3 or len(changes) < 3):
        amounts = "incremental"
        findings.note("The headings say that the amounts are incremental, so they were added up.")
    elif not said and not is_balance and falls == len(changes) >= 30 and _share_kept(rows) < 0.5:
        amounts = "incremental"
        findings.warn("Every amount is below the one before, so they were read as incremental and added up.")
    elif said in ("incremental", "both"):
        doubt = f"The headings speak of increments, and {evidence}."
    elif by_payment and not said:
        doubt = "The amounts go by date of payment."
    elif not is_balance and _fall_too_far(rows, about, falls / max(len(changes), 1)):
        doubt = f"The amounts look like increments: {evidence}, and some are deep."
    else:
        amounts = "cumulative"
        if falls > len(changes) / 3:
            findings.warn(f"The amounts were read as cumulative, though {evidence}.")
    if doubt:
        findings.ask("amounts", "Amounts", f"{doubt} Are they cumulative or incremental?", AMOUNTS)
    else:
        findings.chose("amounts", "Amounts", amounts, AMOUNTS)
    return amounts == "incremental"


def _fall_too_far(rows: list[list[float]], about: str, share_falling: float) -> bool:
    """Cumulative losses may fall often, as reserves are released, but not far. The depth tells, not the count."""
    if headings_say(about) == "cumulative":
        return _share_kept(rows) < 0.65 and share_falling >= 0.4
    if vocabulary.mentions(about, _WITH_RESERVES):
        return _deepest_fall(rows) < 0.6 or (_share_kept(rows) < 0.7 and share_falling >= 0.4)
    return _deepest_fall(rows) < 0.8 or (_share_kept(rows) < 0.85 and share_falling > 0.5)


def _share_kept(rows: list[list[float]]) -> float:
    """The latest amounts as a share of the highest."""
    developed = [row for row in rows if len(row) > 1]
    peaks = math.fsum(max(row) for row in developed)
    return math.fsum(row[-1] for row in developed) / peaks if peaks > 0 else 1


def _deepest_fall(rows: list[list[float]]) -> float:
    """The lowest level, as a share of its peak so far, to which the average link ratios lead.

    The young years, which are still rising, cannot hide that the old ones dwindle.
    """
    level = lowest = 1.0
    for at in range(1, max(map(len, rows))):
        # A zero may stand for a blank, and has a warning of its own.
        pairs = [(row[at - 1], row[at]) for row in rows if at < len(row) and row[at]]
        earlier = math.fsum(pair[0] for pair in pairs)
        if earlier > 0:
            level = min(1.0, level * math.fsum(pair[1] for pair in pairs) / earlier)
            lowest = min(lowest, level)
    return lowest
