"""A program written against release 1.0.0 finds its figures, levers and Python names."""

import inspect
import io
import re
from importlib import import_module
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pydantic import BaseModel

from ratemaking import Calculation, calculate
from ratemaking.formats.explanation import explain
from ratemaking.formats.package import Package
from ratemaking.formats.pdf import write_pdf
from ratemaking.formats.workbook import write_workbook
from ratemaking.pipeline import work_out
from ratemaking.studies.levers import levers_of
from tests.steps.released import RELEASED

NAMES = re.findall(r"^([\w.]+)\((.*)\)$", (Path(__file__).parents[1] / "stored/python-1.0.0.txt").read_text(), re.M)


def assert_has_the_figures(calculation, released):
    for id, (label, value) in released["figures"].items():
        figure = calculation.all[id]
        assert figure.label == label
        if value is None:
            assert figure.text == "", id
        else:
            assert figure.value == pytest.approx(value, rel=1e-9, abs=1e-12), id


@pytest.mark.parametrize("name", RELEASED)
def test_figures_keep_their_ids_labels_and_values(name):
    assert_has_the_figures(calculate(RELEASED[name]["document"]), RELEASED[name])


@pytest.mark.parametrize("name", RELEASED)
def test_levers_keep_their_ids(name):
    assert set(RELEASED[name]["levers"]) - set(levers_of(work_out(RELEASED[name]["document"]))) == set()


def test_a_frozen_snapshot_opens_explains_and_exports():
    released = RELEASED["every-method"]
    frozen = Calculation.from_snapshot(released["snapshot"])
    assert_has_the_figures(frozen, released)
    for id, (words, numbers, selections) in released["explanations"].items():
        explained = explain(frozen, released["document"], id)
        assert (explained.formula, explained.arithmetic) == (words, numbers), id
        assert set(selections) <= {each.path for each in explained.selections}, id

    package = Package(released["document"], frozen)
    assert write_pdf(package).startswith(b"%PDF")
    page_one = load_workbook(io.BytesIO(write_workbook(package)), data_only=True)["Page 1"]
    assert released["figures"]["indication.factor"][1] in [cell for row in page_one.values for cell in row]


def parameters_of(thing):
    """Whether each is optional, by name; and the names of those that may be given by position."""
    if isinstance(thing, type) and issubclass(thing, BaseModel):
        return {name: not field.is_required() for name, field in thing.model_fields.items()}, []
    if getattr(thing, "__init__", None) is Exception.__init__:
        return {}, []
    every = inspect.signature(thing).parameters.values()
    optional = {each.name: each.default is not each.empty or each.kind is each.VAR_POSITIONAL for each in every}
    return optional, [each.name for each in every if each.kind is not each.KEYWORD_ONLY]


def test_the_list_of_names_was_read():
    assert len(NAMES) == 175


@pytest.mark.parametrize(("name", "listed"), NAMES, ids=[name for name, _ in NAMES])
def test_a_released_name_takes_its_parameters(name, listed):
    module, _, attribute = name.rpartition(".")
    then = {each.removesuffix("="): each.endswith("=") for each in listed.split(", ") if each}
    now, by_position = parameters_of(getattr(import_module(module), attribute))
    assert set(then) <= set(now)
    assert [each for each, optional in now.items() if not optional and then.get(each, True)] == []
    assert by_position[: len(then)] == list(then)[: len(by_position)]
