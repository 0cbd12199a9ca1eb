"""Small filings, for results that can be worked by hand."""

import pytest

from ratemaking import Refusal, calculate
from ratemaking.document.paths import set_path

DEVELOPMENT = "selections.coverages.c.development.incurred"
TREND = "selections.coverages.c.trend"
ULTIMATE = "selections.coverages.c.ultimate"


def edited(document, edits):
    for path, value in edits.items():
        set_path(document, path, value)
    return document


def _filing(coverage, years, selections):
    return {
        "effective_date": f"{max(years) + 2}-01-01",
        "data": {"years": [{"year": year} for year in years], "coverages": [{"id": "c", "name": "Cover", **coverage}]},
        "selections": {"rounding": "full", **selections},
    }


def with_ratios(*ratios, first=2018):
    """Typed loss ratios of policy years from 2018. The trend date is two years after the last midpoint."""
    years = range(first, first + len(ratios))
    return _filing({"loss_ratios": {str(year): ratio for year, ratio in zip(years, ratios, strict=True)}}, years, {})


def with_triangle(*rows, first=2018, premium=1000, **development):
    """An incurred triangle of policy years from 2018, with no trend, and the latest year alone on Page 1."""
    years = range(first, first + len(rows))
    triangle = {str(year): list(row) for year, row in zip(years, rows, strict=True)}
    chosen = {"development": {"incurred": development}, "trend": {"annual": 0}}
    document = _filing(
        {"triangles": {"incurred": triangle}}, years, {"experience_years": 1, "coverages": {"c": chosen}}
    )
    for row in document["data"]["years"]:
        row["premium"] = premium
    return document


def figures(document, edits=None):
    return calculate(edited(document, edits or {})).figures


def refusal(document, edits=None):
    with pytest.raises(Refusal) as raised:
        calculate(edited(document, edits or {}))
    return raised.value.problems[0]
