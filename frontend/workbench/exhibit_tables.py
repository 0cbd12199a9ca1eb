"""The tables of a tab, and the selections that can be made in them."""

from typing import Any

from frontend.tables import table_html
from frontend.windows import Window
from frontend.workbench.averages_table import averages_element, links_above
from frontend.workbench.controls import Controls
from frontend.workbench.links_table import links_element
from frontend.workbench.summary_table import is_of_the_summary, summary_element
from ratemaking import Calculation
from ratemaking.figures.layout import Table


def table_element(
    table: Table, controls: Controls, calculation: Calculation, figures: dict[str, Any], window: Window | None = None
) -> str:
    """A table that brings a chart of its own adds it to `figures`."""
    if table.selects:
        return links_element(table, controls, window)
    if links := links_above(table, calculation):
        return averages_element(table, links, controls, window)
    if is_of_the_summary(table) and not controls.problems:
        return summary_element(table, controls, calculation)
    return table_html(table, window=window)
