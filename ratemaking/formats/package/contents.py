"""Which exhibits a package may show, and which it does."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ratemaking.errors import Refusal
from ratemaking.figures.calculation import Calculation
from ratemaking.figures.layout import Chart, Exhibit, Series
from ratemaking.formats.package import class_pages
from ratemaking.steps import EXHIBITS
from ratemaking.steps.classes.step import CLASS_WORKINGS

PAGE_ONE = "page-1"
_TITLES = {plan.slug: plan.title for plan in EXHIBITS}


class Offer(NamedTuple):
    """A `usual` exhibit is in a package unless it is left out."""

    id: str
    title: str
    usual: bool


def on_offer(calculation: Calculation) -> list[Offer]:
    """In the package's order. None is laid out for this, unless it was frozen under an id that is not ours."""
    exhibits = calculation.exhibits
    offers = [Offer(slug, _TITLES.get(slug) or exhibits[slug].title, True) for slug in exhibits]
    if CLASS_WORKINGS in exhibits:
        # They may run to hundreds of pages, so they come last, and only if chosen.
        offers.append(Offer(class_pages.CLASS_PAGES, class_pages.TITLE, False))
    return offers


def chosen_exhibits(calculation: Calculation, chosen: Sequence[str] | None, path: str = "exhibits") -> list[str]:
    """Their ids. Page 1 is in every package."""
    offers = on_offer(calculation)
    if chosen is None:
        return [offer.id for offer in offers if offer.usual]
    ids = [offer.id for offer in offers]
    for id in chosen:
        if id not in ids:
            raise Refusal.at(path, f"This filing has no exhibit “{id[:60]}”. It has: {', '.join(ids)}.")
    return [id for id in ids if id in chosen or id == PAGE_ONE]


def with_bands(exhibits: list[Exhibit], calculation: Calculation) -> list[Exhibit]:
    # Imported here, since it loads SciPy's special functions.
    from ratemaking.studies.bands import BAND_NAME, trend_bands

    bands = trend_bands(calculation)

    def banded(chart: Chart) -> Chart:
        band = bands.get(chart.id)
        if not band:
            return chart
        highs = [(x, high) for x, _, high in band]
        lows = [low for _, low, _ in band]
        return replace(chart, series=[*chart.series, Series(BAND_NAME, "band", chart.series[0].group, highs, lows)])

    return [
        replace(exhibit, sections=[replace(each, charts=[*map(banded, each.charts)]) for each in exhibit.sections])
        for exhibit in exhibits
    ]
