"""The manual's Python runs as it is printed, and names functions that exist."""

import doctest
import re
from importlib import import_module
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"
NOTEBOOK = DOCS / "actuary" / "python.md"
ARCHITECTURE = DOCS / "contributor" / "architecture.md"


def test_the_notebook_prints_what_the_manual_says():
    failed, tried = doctest.testfile(
        str(NOTEBOOK), module_relative=False, encoding="utf-8", optionflags=doctest.NORMALIZE_WHITESPACE
    )
    assert tried > 10
    assert not failed


def test_the_public_library_is_where_the_manual_says():
    rows = re.findall(r"\| (`.*`) \| `(ratemaking[\w.]*)` \|", NOTEBOOK.read_text(encoding="utf-8"))
    names = [(module, name) for listed, module in rows for name in re.findall(r"\w+", listed)]
    assert len(names) > 15
    assert [each for each in names if not hasattr(import_module(each[0]), each[1])] == []


def test_each_line_of_page_one_names_a_function_that_says_what_it_computes():
    rows = re.findall(r"\| `(\w+)/(\w+)\.py` \| `(\w+)` \|", ARCHITECTURE.read_text(encoding="utf-8"))
    assert len(rows) > 15
    for step, file, function in rows:
        assert getattr(import_module(f"ratemaking.steps.{step}.{file}"), function).__doc__, function
