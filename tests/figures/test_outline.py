"""What keeps a very large calculation small: its outline, and its snapshot as a stream."""

import gc
import io
import json
import tracemalloc

import pytest

from benchmarks.largest_filing import largest_filing
from ratemaking import Calculation, calculate
from ratemaking.document import validate
from ratemaking.document.weight import megabytes_of
from ratemaking.figures import snapshot_text
from ratemaking.figures.expression import Figure
from ratemaking.figures.outline import Outline, page_one_alone
from ratemaking.steps.development.calculate import LINK_RATIO
from tests.classes.filings import every_choice
from tests.every_method import every_method, with_more_methods

DOCUMENTS = pytest.mark.parametrize("make", [every_method, with_more_methods, every_choice])


def seen(cell):
    if not isinstance(cell, Figure):
        return cell
    return [repr(getattr(cell, name)) for name in (*Figure.__struct_fields__, "text") if name != "formula"]


def tables_of(exhibit):
    return [(table.id, [(row.label, [*map(seen, row.cells)]) for row in table.rows]) for table in exhibit.tables]


@DOCUMENTS
@pytest.mark.parametrize("frozen", [False, True])
def test_an_outline_shows_all_that_the_whole_does(make, frozen):
    whole = calculate(make())
    outline = Outline(Calculation.from_snapshot(whole.snapshot()) if frozen else calculate(make()))
    if frozen:
        whole = Calculation.from_snapshot(whole.snapshot())
    assert {id: seen(each) for id, each in outline.all.items()} == {id: seen(each) for id, each in whole.all.items()}
    assert (dict(outline.figures), dict(outline.overall_figures)) == (whole.figures, whole.overall_figures)
    assert [*map(seen, outline.of_line(LINK_RATIO))] == [*map(seen, whole.of_line(LINK_RATIO))]
    assert [*map(tables_of, outline.exhibits.values())] == [*map(tables_of, whole.exhibits.values())]
    by_path = {figure.path: figure.id for figure in whole.overall() if figure.path}
    assert {path: outline.id_at(path) for path in by_path} == by_path
    ratio = whole.of_line(LINK_RATIO)[0]
    assert not any(ratio.id[:-1] + end in outline.all for end in ("", "0", "01", "999", "x"))


def test_the_weight_is_near_the_memory_taken_and_an_outline_keeps_little_of_it():
    document = largest_filing(coverages=1)

    def held():
        gc.collect()
        return tracemalloc.get_traced_memory()[0] / 1e6

    # The spelling of ids is remembered, so it is done before the count begins.
    calculate(document).snapshot()
    tracemalloc.start()
    try:
        calculation = calculate(document)
        list(calculation.exhibits.values())
        whole = held()
        calculation = Outline(calculation)
        outline = held()
        del calculation
        left = held()
    finally:
        tracemalloc.stop()
    assert 0.5 < whole / megabytes_of(validate(document)) < 1.6
    assert outline - left < (whole - left) / 2


def test_page_one_alone_keeps_no_other_figure_alive():
    page = page_one_alone(calculate(every_method()))
    assert tables_of(page.exhibits["page-1"]) == tables_of(calculate(every_method()).exhibits["page-1"])
    assert [figure for figure in page.all.values() if figure.inputs] == []
    assert list(page.exhibits["page-1"].charts) == []


@DOCUMENTS
def test_a_snapshot_is_streamed_in_the_stored_format_wherever_its_text_is_cut(make, monkeypatch):
    monkeypatch.setattr(snapshot_text, "_CHARACTERS_AT_ONCE", 11)
    calculation = calculate(make())
    stored = calculation.snapshot()
    text = "".join(snapshot_text.text_of(calculation))
    is_the_same = text == json.dumps(stored, separators=(",", ":"))
    assert is_the_same
    expected = Calculation.from_snapshot(json.loads(text)).snapshot()
    for spelling in (text, json.dumps(stored, indent=1, sort_keys=True)):
        is_the_same = snapshot_text.calculation_in(io.StringIO(spelling)).snapshot() == expected
        assert is_the_same
    with pytest.raises(ValueError, match="cut short"):
        snapshot_text.calculation_in(io.StringIO(text[: len(text) // 2]))
