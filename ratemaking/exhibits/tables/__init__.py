"""How each exhibit is laid out. Nothing is calculated here."""

from collections.abc import Callable
from functools import partial

from ratemaking.exhibits.tables import development, inputs, loss_ratios, on_level, page_one, summary, tail, trend
from ratemaking.exhibits.tables.frequency import frequency_exhibit
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.calculation import Exhibits
from ratemaking.figures.layout import Exhibit, Section

TITLES = {
    "page-1": "Page 1",
    "trend": "Trend",
    "frequency": "Frequency",
    "development": "Development",
    "tail": "Tail",
    "on-level": "On-level",
    "loss-ratios": "Loss ratios",
    "summary": "Trend summary",
    "data": "Data",
    "selections": "Other inputs",
}


def lay_out(workings: Workings) -> Exhibits:
    """The exhibits that this filing has. Between them they show every figure."""
    triangles, frequency = workings.triangles, workings.frequency
    parts: dict[str, tuple[object, Callable[[Workings], list[Section]]]] = {
        "page-1": (True, page_one.page_one),
        "trend": (True, trend.trend_exhibit),
        "frequency": (frequency.normalized or frequency.stretches, frequency_exhibit),
        "development": (triangles, development.development_exhibit),
        "tail": (triangles, tail.tail_exhibit),
        "on-level": (workings.levels or workings.premium.trend, on_level.on_level_exhibit),
        "loss-ratios": (True, loss_ratios.loss_ratio_exhibit),
        "summary": (summary.has_summary(workings), summary.summary_exhibit),
        "data": (True, inputs.data_exhibit),
    }

    def exhibit(slug: str) -> Exhibit:
        return Exhibit(slug, TITLES[slug], parts[slug][1](workings))

    shown = Exhibits({slug: partial(exhibit, slug) for slug, (present, _) in parts.items() if present})

    def remaining() -> Exhibit:
        return Exhibit("selections", TITLES["selections"], inputs.remaining(workings, shown.values()))

    # Two layers, because a mapping that referred to itself would keep every figure alive until a collection.
    return Exhibits({**{slug: partial(shown.__getitem__, slug) for slug in shown}, "selections": remaining})
