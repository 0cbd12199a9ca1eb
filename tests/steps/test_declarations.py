"""What is declared once cannot be left out, or say one thing while the engine does another."""

import pytest
from pydantic import Field

from ratemaking import calculate
from ratemaking.declarations.controls import Entry
from ratemaking.declarations.schema import along, every_member
from ratemaking.declarations.selection import (
    ALWAYS,
    Cause,
    Hindsight,
    Roll,
    SelectionGroup,
    dropped,
    kept,
    not_moved,
    selection,
)
from ratemaking.declarations.step import in_order
from ratemaking.document import FilingDocument
from ratemaking.document.labels import describe_path
from ratemaking.document.paths import split_path
from ratemaking.document.selections import Selections
from ratemaking.figures.expression import Constant
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line, Owner
from ratemaking.figures.worksheet import RepeatedFigure, Worksheet
from ratemaking.formats.explanation import explain
from ratemaking.steps import STEPS
from ratemaking.steps.page_one import calculate as page_one
from ratemaking.steps.page_one.lines import FACTOR
from ratemaking.steps.tail.curves.form import Form, OnLogarithms
from ratemaking.steps.trend.calculate import TRENDED
from ratemaking.studies.hindsight import in_hindsight
from tests.every_method import every_method, on_logarithms
from tests.exhibits.small import TREND, edited, with_ratios

DECLARED = {
    "label": "loading",
    "help": "A loading.",
    "control": Entry("number"),
    "applies": ALWAYS,
    "lever": not_moved,
    "cause": Cause("loading", "Loading"),
    "backtest": kept,
    "roll": Roll.KEPT,
}


@pytest.mark.parametrize("left_out", DECLARED)
def test_a_selection_that_leaves_something_out_is_an_error(left_out):
    with pytest.raises(TypeError, match=left_out):
        selection(None, **{key: value for key, value in DECLARED.items() if key != left_out})


def test_a_plain_field_among_selections_is_an_error():
    with pytest.raises(TypeError, match=r"Group\.loading must be declared"):

        class Group(SelectionGroup):
            loading: float = Field(1, title="Loading", description="A loading.")


def test_every_key_under_selections_is_a_declared_selection():
    members = dict(every_member(Selections))
    assert len(members) > 50
    assert [path for path, member in members.items() if member.selection.control is None] == []


def test_a_back_test_does_what_a_new_selection_declares():
    class Group(SelectionGroup):
        method: float | None = selection(None, **DECLARED)
        judgment: float | None = selection(None, **DECLARED | {"backtest": dropped})

    assert in_hindsight(Group, {"method": 1.1, "judgment": 1.2}, Hindsight()) == {"method": 1.1}


def test_a_label_belongs_to_its_place_and_not_to_its_key():
    document = every_method()
    assert "collectible" in describe_path("data.industry_groups.0.current", document)
    assert "collectible" not in describe_path("selections.expenses.current", document)


def test_a_curves_equation_is_spelt_from_its_arithmetic():
    shape = OnLogarithms(excess=lambda a, b, x: a / (b + x), decays=max, straightened=abs, along=abs)
    assert shape.equation == "y = a ÷ (b + x)"
    with pytest.raises(TypeError, match="no shape"):
        Form(key="hyperbola", name="hyperbolic")


def test_page_ones_formula_follows_the_engine(monkeypatch):
    def formula():
        document = edited(with_ratios(0.5, 0.52, 0.55), {"selections.permissible_loss_ratio": 0.7})
        rows = calculate(document).exhibits["page-1"].tables[0].rows
        return next(row.formula for row in rows if row.label == "Indicated Change in Rates")

    before = formula()
    as_released = page_one.with_expenses
    monkeypatch.setattr(page_one, "with_expenses", lambda *given: as_released(*given) * Constant(1.05))
    assert formula() == f"{before} × 1.05"


def test_an_id_cannot_be_made_twice():
    figures = Ledger(Worksheet(False, {}), Owner("c", "Cover"))
    figures.put(TRENDED, Constant(1), 2020, to="1/1/2025")
    with pytest.raises(RepeatedFigure):
        figures.put(TRENDED, Constant(2), 2020, to="1/1/2025")
    with pytest.raises(RepeatedFigure):
        figures.put_each(TRENDED, {2019: Constant(2), 2020: Constant(2)}, to="1/1/2025")
    with pytest.raises(RepeatedFigure):
        figures.sheet.ratio("c.trended.2020", "Again", Constant(2))
    with pytest.raises(TypeError, match="declares the line"):
        Line(FACTOR.of, FACTOR.pattern, "Another factor")


def test_a_step_cannot_come_before_one_that_it_needs():
    with pytest.raises(TypeError, match="to come before it"):
        in_order(*reversed(STEPS))


def test_a_constant_is_a_number_and_a_midpoint_is_a_date(monkeypatch):
    as_released = page_one.with_expenses
    monkeypatch.setattr(page_one, "with_expenses", lambda *given: as_released(*given) * Constant(2000) / Constant(2000))
    document = edited(with_ratios(0.5, 0.52, 0.55, first=1997), {f"{TREND}.annual": 0.01})
    calculation = calculate(document)
    assert "× 2000 ÷ 2000" in explain(calculation, document, "indication.factor").formula
    assert "1/1/2000" in explain(calculation, document, "c.trend.period.1.1999").formula


@pytest.mark.parametrize("document", [every_method(), on_logarithms()], ids=["every method", "on logarithms"])
def test_what_shapes_a_figure_is_a_selection(document):
    """A line may serve owners of different kinds, so each name need only fit one of them."""
    fits = {}
    for figure in calculate(document).all.values():
        for name, path in zip(figure.line.shaped_by, figure.line.shaping_paths(figure.owner), strict=True):
            member, _ = list(along(FilingDocument, split_path(path)))[-1]
            fits[figure.line, name] = fits.get((figure.line, name)) or member is not None
    assert len(fits) > 10
    assert [each for each, found in fits.items() if not found] == []
