"""Cumulative and incremental amounts: telling them apart, and turning one into the other."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.amounts import total
from ratemaking.formats.reading.findings import Findings
from ratemaking.formats.reading.options import TriangleOptions

_AMOUNTS = {"cumulative": "Cumulative", "incremental": "Incremental"}
_BALANCES = frozenset({"outstanding", "reserve", "reserves", "open", "ibnr", "bulk", "unpaid"})


def increments(cumulative: Sequence[float | None]) -> list[float | None]:
    """An increment is unknown where either of its two amounts is."""
    return [
        None if earlier is None or later is None else total([later, -earlier])
        for earlier, later in pairwise([0.0, *cumulative])
    ]


def accumulate(amounts: Sequence[float | None]) -> list[float | None]:
    """After an unknown increment, every cumulative amount is unknown."""
    running: float | None = 0.0
    cumulative = []
    for amount in amounts:
        running = None if running is None or amount is None else total([running, amount])
        cumulative.append(running)
    return cumulative


def are_incremental(
    known: Mapping[tuple[int, int], float], about: str, options: TriangleOptions, findings: Findings
) -> bool:
    rows: dict[int, list[float]] = {}
    for year, age in sorted(known):
        rows.setdefault(year, []).append(known[year, age])
    developed = [row for row in rows.values() if len(row) > 1]
    moves = [later < earlier for row in developed for earlier, later in pairwise(row) if later != earlier]
    falls = sum(moves)
    peaks = sum(max(row) for row in developed)
    # Cumulative losses may fall, but they end near their peak. Increments end far below it.
    kept = sum(row[-1] for row in developed) / peaks if peaks > 0 else 1
    suspect = (kept < 0.65 and falls >= max(2, 0.4 * len(moves))) or (kept < 0.85 and falls > len(moves) / 2)
    says_incremental = vocabulary.mentions(about, vocabulary.INCREMENTAL)
    says_cumulative = vocabulary.mentions(about, vocabulary.CUMULATIVE)
    if vocabulary.mentions(about, frozenset({"non", "not"})) and says_cumulative:
        says_incremental = True
    evidence = f"{falls} of {len(moves)} changes from one age to the next are falls"

    amounts = options.amounts
    if amounts:
        if amounts == "incremental" and (says_cumulative or (not falls and len(moves) > 5)):
            findings.warn("The amounts were added up as increments, though they look cumulative already.")
    elif says_incremental and not says_cumulative and (falls >= len(moves) / 3 or len(moves) < 3):
        amounts = "incremental"
        findings.note("The headings say that the amounts are incremental, so they were added up.")
    elif not says_incremental and (not suspect or vocabulary.mentions(about, _BALANCES)):
        amounts = "cumulative"
        if falls > len(moves) / 3:
            findings.warn(f"The amounts were read as cumulative, though {evidence}.")
    elif not says_cumulative and len(moves) >= 30 and falls == len(moves) and kept < 0.5:
        amounts = "incremental"
        findings.warn("Every amount is below the one before, so they were read as incremental and added up.")
    else:
        cause = "The headings speak of increments, and" if says_incremental else "The amounts look like increments:"
        findings.ask("amounts", "Amounts", f"{cause} {evidence}. Are they cumulative or incremental?", _AMOUNTS)
        return False
    findings.chose("amounts", "Amounts", amounts, _AMOUNTS)
    return amounts == "incremental"
