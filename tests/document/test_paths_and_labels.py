import re
from pathlib import Path

import pytest

from ratemaking import Refusal, examples
from ratemaking.document import FilingDocument
from ratemaking.document.labels import describe_path, describe_value
from ratemaking.document.paths import get_path, set_path
from ratemaking.document.reference import keys_page


def test_setting_makes_the_objects_above_and_none_removes():
    document = {}
    set_path(document, "selections.frequency.annual", -0.04)
    set_path(document, "selections.expenses.fixed", None)
    assert document == {"selections": {"frequency": {"annual": -0.04}}}
    set_path(document, "selections.frequency.annual", None)
    assert document == {"selections": {"frequency": {}}}


def test_none_blanks_a_cell_of_a_triangle_but_removes_an_item():
    document = examples.load("f-class-2008")
    set_path(document, "data.coverages.0.triangles.incurred.2004.0", None)
    assert get_path(document, "data.coverages.0.triangles.incurred.2004") == [None, 2120736]
    document = {"selections": {"coverages": {"triangles": {"trend": {"changes": [1, 2]}}}}}
    set_path(document, "selections.coverages.triangles.trend.changes.0", None)
    assert get_path(document, "selections.coverages.triangles.trend.changes") == [2]


def test_a_reason_is_keyed_by_a_whole_path():
    document = {}
    set_path(document, "selections.reasons.selections.frequency.annual", "Why")
    assert document == {"selections": {"reasons": {"selections.frequency.annual": "Why"}}}


@pytest.mark.parametrize("path", ["data.years.99.premium", "data.years.-1", "data.years.x", "name.first"])
def test_a_place_that_does_not_exist(path):
    document = examples.load("f-class-2008")
    assert get_path(document, path) is None
    with pytest.raises(Refusal, match="no such place"):
        set_path(document, path, 1)


@pytest.mark.parametrize(
    ("path", "words"),
    [
        (
            "selections.coverages.medical.development.incurred.curve.cutoff",
            "Medical, incurred development, curve, cutoff",
        ),
        ("selections.coverages.development.trend.annual", "Development, trend, annual rate"),
        ("data.coverages.0.triangles.incurred.1999.1", "Indemnity, incurred triangle, 1999, report 2"),
        ("data.years.4.on_level_factor", "Experience 1996, on-level factor"),
        ("selections.adjustments.0.factors.medical", "Adjustment 1, Medical factor"),
        ("", "The filing"),
    ],
)
def test_places_in_words(path, words):
    assert describe_path(path, examples.load("f-class-2008")) == words


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("selections.frequency.annual", -0.048, "-4.8%"),
        ("selections.adjustments.0.factors.fixed", 1.05, "1.05"),
        ("data.years.0.premium", 8224657, "8,224,657"),
        ("selections.coverages.c.ultimate.method", "cape_cod", "Cape Cod"),
        ("selections.frequency", {"annual": 0.02, "exclude_years": [2020]}, "annual rate (2%), years left out (2020)"),
    ],
)
def test_values_in_words(path, value, words):
    assert describe_value(path, value) == words


def test_the_manuals_table_of_keys_is_made_from_the_declarations():
    manual = (Path(__file__).parents[2] / "docs" / "keys.md").read_text("utf-8")
    is_current = manual == keys_page()
    assert is_current, "Run: python -m ratemaking.document.reference > docs/keys.md"
    schema = FilingDocument.model_json_schema()
    keys = {key for part in (schema, *schema["$defs"].values()) for key in part["properties"]}
    assert keys <= set(re.findall(r"`(\w+)`", manual))
