"""The trend summary: each fit shows the indication that it would give, and a click selects it."""

import json
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import htpy as h
from markupsafe import Markup

from frontend.markup import around
from frontend.tables import cell_html, table_html
from frontend.workbench.controls import Controls
from frontend.workbench.elements import html
from ratemaking import Calculation, Refusal, calculate
from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Cell, Row, Table
from ratemaking.pipeline import LiveCalculation
from ratemaking.steps.summary.calculate import AVERAGE, TOTAL_AVERAGE
from ratemaking.studies.fits import Offer, offers, trend_in_use
from ratemaking.wording import joined


class _Offered(NamedTuple):
    """Offers by the id of each of their figures, and words for the trend in use by the id of its coverage."""

    by_figure: dict[str, Offer]
    in_use: dict[str, str]


class _Indication(str):
    """A cell's text, which knows its fit."""

    offer: Offer


# One replay serves all the tables of a summary.
_made: WeakKeyDictionary[Calculation, _Offered] = WeakKeyDictionary()


def is_of_the_summary(table: Table) -> bool:
    first = next(iter(table.rows[0].cells), None) if table.rows else None
    return isinstance(first, Figure) and first.line in (AVERAGE, TOTAL_AVERAGE)


def _offered(calculation: Calculation, controls: Controls) -> _Offered:
    """After a click the filing is calculated anew, so frozen figures are no guide to what it will give."""
    if calculation not in _made:
        live = calculation if isinstance(calculation, LiveCalculation) else calculate(controls.document)
        assert isinstance(live, LiveCalculation)
        _made[calculation] = _Offered(
            {figure.id: offer for offer in offers(live) for figure in offer.figures},
            {trend.experience.coverage.id: trend_in_use(trend) for trend in live.workings.trends},
        )
    return _made[calculation]


def summary_element(table: Table, controls: Controls, calculation: Calculation) -> str:
    """The calculation must be that of the controls' document."""
    try:
        offered = _offered(calculation, controls)
    except Refusal:  # A later engine may refuse what an earlier one froze.
        return table_html(table)
    rows, shown = _with_indications(table, offered.by_figure)
    if not shown:
        return table_html(table)

    def cell(each: Cell) -> str:
        if isinstance(each, _Indication):
            return _indication_html(each.offer)
        offer = offered.by_figure.get(each.id) if isinstance(each, Figure) else None
        return cell_html(each, _attributes(offer) if offer else None)

    choices = {
        offer.name: [{"path": path, "value": chosen} for path, chosen in offer.selections.items()]
        for offer in shown
        if not offer.refused
    }
    fits = h.div(id=f"fits:{table.id}", class_="fits", data_choices=json.dumps(choices))[
        _help(shown, offered.in_use.get(shown[0].owner.id)),
        table_html(replace(table, rows=rows, notes=[*_refusals(shown), *table.notes]), cell),
    ]
    return html(fits)


def _with_indications(table: Table, by_figure: dict[str, Offer]) -> tuple[list[Row], list[Offer]]:
    """Each curve's rows end with one more."""
    of_rows = [
        [by_figure[each.id] for each in row.cells if isinstance(each, Figure) and each.id in by_figure]
        for row in table.rows
    ]
    rows = []
    shown: list[Offer] = []
    for row, its, following in zip(table.rows, of_rows, [*of_rows[1:], []], strict=True):
        rows.append(row)
        if len(its) == len(row.cells) and not (following and following[0] is its[0]):
            rows.append(Row(f"{its[0].curve.title()}: Indicated Change", [*map(_indication, its)], "indicated"))
            shown += its
    return rows, shown


def _indication(offer: Offer) -> _Indication:
    cell = _Indication(offer.text)
    cell.offer = offer
    return cell


def _attributes(offer: Offer) -> dict[str, str]:
    if offer.refused:
        return {}
    attributes = {"data-choose": offer.name}
    if offer.use:
        attributes |= {"data-in-use": "true" if offer.use == "in use" else "partly", "aria-description": offer.use}
    return attributes


def _indication_html(offer: Offer) -> Markup:
    if offer.refused:
        return around("td", offer.text, class_="refused-fit", title=f"Refused: {offer.refused}.")
    return around("td", offer.text, **_attributes(offer))


def _help(shown: Sequence[Offer], in_use: str | None) -> h.Element:
    """The total's table has no trend of its own."""
    uses = {offer.use for offer in shown}
    mark = None
    if "in use" in uses:
        mark = h.b(data_in_use="true")["In use"]
    elif "applied otherwise" in uses:
        mark = h.b(data_in_use="partly")["Applied otherwise"]
    now = f" {shown[0].owner.name} uses {in_use}." if in_use else ""
    click = "Click a fit, or press Space, to put its trended loss ratio on Page 1"
    if all(offer.refused for offer in shown):
        click = ""
    elif in_use:
        click += ", in place of the present trend. Right-click, or press Enter, to explain a figure."
    else:
        click += " for every coverage."
    return h.p(class_="key how")[click, h.br if click and in_use else " ", mark, now]


def _refusals(shown: Sequence[Offer]) -> list[str]:
    names: dict[str, list[str]] = {}
    for offer in shown:
        if offer.refused:
            names.setdefault(offer.refused, []).append(offer.name)
    return [
        f"{'Every fit' if len(fits) == len(shown) else 'The ' + joined(fits)} would be refused: {why}."
        for why, fits in names.items()
    ]
