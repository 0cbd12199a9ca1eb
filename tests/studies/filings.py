"""Filings for the studies' tests. All but the examples are synthetic."""

import copy

from hypothesis import strategies as st

from ratemaking import examples
from ratemaking.document.paths import set_path
from tests.every_method import every_method, with_more_methods

# The RAA triangle of Mack (1994), as the R package ChainLadder prints it.
RAA = [
    [5012, 8269, 10907, 11805, 13539, 16181, 18009, 18608, 18662, 18834],
    [106, 4285, 5396, 10666, 13782, 15599, 15496, 16169, 16704],
    [3410, 8992, 13873, 16141, 18735, 22214, 22863, 23466],
    [5655, 11555, 15766, 21266, 23425, 26083, 27067],
    [1092, 9565, 15836, 22169, 25955, 26180],
    [1513, 6445, 11702, 12935, 15852],
    [557, 4020, 10946, 12314],
    [1351, 6947, 13112],
    [3133, 5395],
    [2063],
]
INDEMNITY, MEDICAL = "selections.coverages.indemnity", "selections.coverages.medical"


def changed(document, edits):
    document = copy.deepcopy(examples.load(document) if isinstance(document, str) else document)
    for path, value in edits.items():
        set_path(document, path, value)
    return document


def typed(ratios, **trend):
    """One coverage, `only`, whose last policy year is 2020. The trend date is two years past its midpoint."""
    by_year = {str(year): ratio for year, ratio in enumerate(ratios, 2021 - len(ratios))}
    return {
        "effective_date": "2022-01-01",
        "data": {"coverages": [{"id": "only", "loss_ratios": by_year}]},
        "selections": {"rounding": "full", "coverages": {"only": {"trend": trend}}},
    }


def triangle(rows, premium=30_000, **development):
    years = range(2021 - len(rows), 2021)
    amounts = {str(year): list(row) for year, row in zip(years, rows, strict=True)}
    return {
        "effective_date": "2022-01-01",
        "data": {
            "years": [{"year": year, "premium": premium} for year in years],
            "coverages": [{"id": "only", "triangles": {"incurred": amounts}}],
        },
        "selections": {"rounding": "full", "coverages": {"only": {"development": {"incurred": development}}}},
    }


FILINGS = {
    **{name: examples.load(name) for name in examples.names()},
    "every method": every_method(),
    "more methods": with_more_methods(),
    "one year": typed([0.9]),
    "two years": typed([0.9, 0.95]),
    "typed trend": typed([0.8, 0.9, 0.85, 0.95, 0.9], annual=0.02),
    "level": typed([0.9] * 6),
    "a year of no losses": typed([0.9, 0, 0.8, 1.0, 0.9], curve="linear"),
    "one cell": triangle([[20_000]]),
    "two diagonals": triangle([[10_000, 20_000], [12_000]]),
    "zeros and holes": triangle(
        [[0, 0, 9000, 20_000, 21_000], [5000, None, 15_000, 14_000], [0, 8000, 16_000], [4000, 9000], [6000]]
    ),
}


@st.composite
def awkward_filings(draw):
    """Small triangles with zeros, holes and falls, under any average. Some cannot be calculated at all."""
    size = draw(st.integers(1, 7))
    amount = st.one_of(*[st.integers(5_000, 30_000)] * 8, st.sampled_from([0, None, -2000]))
    rows = [[draw(amount) for _ in range(size - n)] for n in range(size)]
    development = {"average": draw(st.sampled_from(["volume", "simple", "geometric"]))}
    development |= draw(st.sampled_from([{}, {"years": 1}, {"drop_high": 1}, {"curve": {}}, {"factors": {"1": 1.5}}]))
    trend = draw(st.sampled_from([{}, {"annual": 0.02}, {"curve": "linear"}, {"apply": "projection"}, {"points": 2}]))
    document = changed(triangle(rows, **development), {"selections.coverages.only.trend": trend})
    if draw(st.booleans()):
        for row in document["data"]["years"][draw(st.integers(0, size - 1)) :]:
            row["claim_frequency"] = draw(st.integers(0, 30))
    return changed(document, {"selections.rounding": draw(st.sampled_from(["exhibit", "full"]))})
