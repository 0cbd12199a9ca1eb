"""Which link ratios an average keeps."""

from collections.abc import Sequence


def extremes(ratios: Sequence[float], drop_high: int, drop_low: int) -> list[int]:
    """The places of the ratios to drop: one each even in a tie, and none unless a ratio would remain.

    An undefined ratio is neither high nor low. Of tied ratios the older is the lower.
    """
    ranked = sorted((i for i, ratio in enumerate(ratios) if ratio == ratio), key=ratios.__getitem__)
    if len(ranked) <= drop_high + drop_low:
        return []
    return ranked[:drop_low] + ranked[len(ranked) - drop_high :]
