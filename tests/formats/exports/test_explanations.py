import json
import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ratemaking import Calculation, Refusal, calculate, examples
from ratemaking.figures.expression import Call, Constant, Figure, call
from ratemaking.figures.operations import OPERATIONS
from ratemaking.figures.spellings import text_of
from ratemaking.formats.explanation import explain, trace
from ratemaking.formats.explanation.spelling import in_numbers, in_words
from ratemaking.formats.selections import selection_lines
from tests.every_method import every_method, on_logarithms
from tests.formats.exports.filings import every_filing, with_blanks

_READINGS = {
    "×": "*", "÷": "/", "−": "-", "^": "**", ",": "", ";": ",", "%": "e-2",
    "√": "sqrt", "lowest of": "min", "highest of": "max",
}  # fmt: skip


def on_a_calculator(text):
    """Work a printed formula as a reader would, from nothing but its text."""
    text = re.sub(r"(\d+)\w\w (highest|lowest) of \(", r"\2(\1; ", text)
    text = re.sub(r"(.*) rounded to (\d+) decimals", r"round(\1; \2)", text)
    for sign, reading in _READINGS.items():
        text = text.replace(sign, reading)
    ranked = {"highest": lambda n, *xs: sorted(xs)[-n], "lowest": lambda n, *xs: sorted(xs)[n - 1]}
    return eval(text, {"e": math.e, "sqrt": math.sqrt, "ln": math.log, **ranked})


def explained(name, id):
    document = examples.load(name) if isinstance(name, str) else name
    return explain(calculate(document), document, id)


def test_a_product_is_given_in_words_and_numbers_with_its_rounding():
    # The bureau's 2014 exhibit prints 0.4978, 0.9025 and 0.4493 on this line.
    found = explained("loss-cost-2014", "indemnity.trended.2009")
    assert found.formula == "Indemnity loss ratio, 2009 × Indemnity combined trend factor, 2009"
    assert found.arithmetic == "0.4978 × 0.9025 = 0.4493"
    assert found.rounding.startswith("0.4492645 is rounded to 4 decimals")
    assert [link.id for link in found.inputs] == ["indemnity.loss_ratio.2009", "indemnity.trend.combined.2009"]
    assert "indemnity.trended_average" in [link.id for link in found.used_by]


def test_an_average_names_the_years_that_it_keeps_and_the_selections_behind_it():
    found = explained("f-class-2008", "indemnity.incurred.average.2")
    assert found.formula == "average of (Indemnity incurred link ratio, 1993, 1995, 1997, 1999, 2001-2003, step 2)"
    assert found.arithmetic == "(1.1845 + 1.2684 + 1.1646 + 1.0322 + 1.1007 + 1.2535 + 1.5109) ÷ 7 = 1.2164"
    assert [line.path.rpartition(".")[2] for line in found.selections] == ["average", "years", "excluded"]


def test_a_data_cell_gives_its_place_and_a_selection_its_reason():
    cell = explained("f-class-2008", "medical.incurred.amount.2003.2")
    assert (cell.figure.text, cell.origin, cell.formula) == ("1,308,013", "Data", "")
    assert (cell.path, cell.place) == (
        "data.coverages.1.triangles.incurred.2003.1",
        "Medical, incurred triangle, 2003, report 2",
    )
    (line,) = explained(every_method(), "medical.trend.rate.1").selections
    assert (line.value, line.reason) == ("3.1%", "The fit is pulled up by one large claim.")


def test_a_reason_for_an_exclusion_or_a_group_reaches_the_figures_that_it_shapes():
    document, path = examples.load("f-class-2008"), "selections.coverages.medical.development.incurred"
    document["selections"]["reasons"] = {f"{path}.excluded": "Large claims.", f"{path}.curve": "As last year."}

    def reasons(id):
        return [line.reason for line in explained(document, id).selections if line.reason]

    assert reasons("medical.incurred.link.1992.1") == ["Large claims."]
    assert reasons("medical.incurred.tail") == ["As last year."]
    assert reasons("medical.incurred.link.1993.1") == reasons("indemnity.incurred.tail") == []


def test_defaults_and_blanks_say_why():
    assert "default" in explained("loss-cost-2014", "indication.permissible_loss_ratio").notes[0]
    assert "marks this value as assumed" in explained("f-class-2008", "indication.permissible_loss_ratio").notes[0]
    assert "base is zero" in explained(with_blanks(), "developed.incurred.link.2018.1").notes[0]
    blank = explained(with_blanks(), "developed.incurred.average_to_ultimate.1")
    assert blank.figure.value is None
    assert blank.notes[0].startswith("It is blank because")


@pytest.mark.parametrize("name", every_filing())
def test_every_printed_formula_works_out_on_a_calculator(name):
    worked = 0
    for figure in calculate(every_filing()[name]).all.values():
        if figure.formula is None:
            continue
        text, words = text_of(in_numbers(figure.formula)), text_of(in_words(figure.formula))
        assert not re.search(r"\bnan\b", text + words)
        if not figure.blank and not re.search("fitted to|in years|parallelogram", text):
            assert on_a_calculator(text) == pytest.approx(figure.formula.value, rel=2e-5, abs=2e-7), (figure, text)
            worked += 1
    assert worked > 100


_NUMBERS = st.sampled_from([-3, -0.5, 0.25, 1.5, 2, 7]).map(Constant)
_FORMULAS = st.recursive(
    _NUMBERS,
    lambda parts: st.builds(call, st.sampled_from([*"+-*/^", "sum", "product", "average", "min"]), parts, parts),
    max_leaves=6,
)


def _defined(node):
    return abs(node.value) < 1e9 and (not isinstance(node, Call) or all(map(_defined, node.arguments)))


@settings(max_examples=300)
@given(_FORMULAS.filter(_defined))
def test_brackets_keep_a_formulas_meaning(formula):
    assert on_a_calculator(text_of(in_numbers(formula))) == pytest.approx(formula.value, abs=1e-9)


def test_the_filing_of_every_method_uses_every_operation():
    """So that a new operation cannot go untried here or in the workbook."""

    def operations(node):
        own = {node.operation} if isinstance(node, Call) else set()
        parts = () if isinstance(node, Figure | Constant | None) else node.arguments
        return own.union(*map(operations, parts))

    document = every_method()
    document["selections"]["coverages"]["indemnity"]["development"]["incurred"]["drop_high"] = 2
    figures = [figure for each in (document, on_logarithms()) for figure in calculate(each).all.values()]
    assert set().union(*(operations(figure.formula) for figure in figures)) >= set(OPERATIONS) - {"solved"}


def test_the_indication_traces_down_to_data_and_selections():
    steps = list(trace(calculate(examples.load("f-class-2008")).all["indication.factor"]))
    ends = {figure.path for _, figure, _ in steps if figure.formula is None}
    assert {"selections.trend_to", "data.years.13.premium", "data.coverages.0.triangles.incurred.2005.0"} <= ends
    opened = [figure.id for _, figure, repeated in steps if not repeated]
    assert len(opened) == len(set(opened))


def test_a_frozen_calculation_is_explained_alike():
    document = every_method()
    live = calculate(document)
    frozen = Calculation.from_snapshot(json.loads(json.dumps(live.snapshot())))
    for id in list(live.all)[::61]:
        assert explain(frozen, document, id) == explain(live, document, id)


def test_an_unknown_figure_is_refused_with_the_nearest():
    with pytest.raises(Refusal, match=r"no figure “indication.facter”. Did you mean indication.factor"):
        explained("loss-cost-2014", "indication.facter")


def test_no_reason_is_lost_from_the_list_of_selections():
    document = examples.load("loss-cost-2019")
    reasons = {"selections.proposed_change": "a", "selections.adjustments.0": "b", "data.years.2": "c"}
    document["selections"]["reasons"] = reasons
    lines = {line.path: line for line in selection_lines(document)}
    assert {path: line.reason for path, line in lines.items() if line.reason} == reasons
    assert lines["selections.proposed_change"].value == "default"
