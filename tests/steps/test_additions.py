"""A new curve and a new method, each declared in one place, reach every part of the product."""

import io
from pathlib import Path

import pytest
from openpyxl import load_workbook

from frontend.workbench.controls import Controls
from frontend.workbench.panel import panel_html
from ratemaking import calculate
from ratemaking.formats.explanation import explain
from ratemaking.formats.package import Package
from ratemaking.formats.workbook import write_workbook
from ratemaking.pipeline import work_out
from ratemaking.steps.spots import spots
from ratemaking.studies.levers import levers_of
from tests.exhibits.small import DEVELOPMENT, ULTIMATE, edited, with_triangle

ADDITIONS = {
    "weibull": (f"{DEVELOPMENT}.curve.form", {}, "c.incurred.fitted.2", "tail", "e ^", "EXP("),
    "benktander": (
        f"{ULTIMATE}.method",
        {f"{ULTIMATE}.expected_loss_ratio": 0.7},
        "c.incurred.ultimate.2021",
        "loss-ratios",
        "Bornhuetter-Ferguson estimate",
        "*",
    ),
}


@pytest.mark.parametrize("choice", ADDITIONS)
def test_it_has_a_control_an_exhibit_an_explanation_a_formula_a_lever_and_a_row(choice):
    path, also, id, slug, in_words, in_excel = ADDITIONS[choice]
    document = with_triangle([400, 560, 616, 634], [410, 570, 630], [400, 565], [420])
    calculation = calculate(edited(document, {path: choice, **also}))
    figure = calculation.all[id]

    panel = panel_html(Controls(document, calculation, []), {spot.path: spot for spot in spots(calculation.workings)})
    assert f'value="{choice}" selected' in panel
    assert any(figure in table.figures for table in calculation.exhibits[slug].tables)
    assert in_words in explain(calculation, document, id).formula
    content = write_workbook(Package(document, calculation))
    formulas, values = (load_workbook(io.BytesIO(content), data_only=each) for each in (False, True))
    cells = [cell for sheet in values for row in sheet for cell in row if cell.value == pytest.approx(figure.value)]
    assert any(in_excel in str(formulas[cell.parent.title][cell.coordinate].value) for cell in cells)
    assert choice in levers_of(work_out(document))[path].values
    assert f"`{choice}`" in (Path(__file__).parents[2] / "docs/keys.md").read_text()
