"""What is sent of a large filing, and what is done to a range of a grid."""

import copy
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.large_filing import large_filing
from benchmarks.largest_filing import largest_filing
from frontend.windows import Window
from frontend.workbench.edits import Edit, apply_edit
from frontend.workbench.outcome import Outcome
from frontend.workbench.screen import screen
from frontend.workbench.sight import Looking
from frontend.workbench.subject import Subject
from ratemaking import Calculation, Refusal, calculate, examples
from ratemaking.figures.outline import Outline
from tests.frontend.test_workbench import Elements, elements, preview, signed_in  # noqa: F401

TRIANGLE = "data.coverages.0.triangles.paid"
SMALL = {
    "effective_date": "2025-01-01",
    "data": {
        "years": [{"year": 2021, "premium": 900, "on_level_factor": 1.035}, {"year": 2023, "premium": 1100}],
        "rate_changes": [{"date": "2021-07-01", "change": 0.048, "applies": "all_in_force"}, {"date": "2022-07-01"}],
        "coverages": [{"id": "all", "triangles": {"paid": {"2021": [1, 2, 3], "2022": [4, 5], "2023": [6]}}}],
    },
}


def figures_in(answer):
    return {element["data-figure"] for element in elements(answer) if "data-figure" in element}


def filled(path, action, row, column, height, width, **more):
    document = copy.deepcopy(SMALL)
    apply_edit(document, Edit(action=action, path=path, row=row, column=column, height=height, width=width, **more))
    return document["data"]


@given(st.tuples(*[st.integers(-3, 12)] * 4), st.tuples(st.integers(0, 3), st.integers(-2, 12)), st.integers(0, 10))
def test_a_row_keeps_its_width_and_each_cell_its_column(edges, held, width):
    html = Window(*edges, held).cells_html(2, width, lambda column: f'<td id="{column}"></td>')
    cells = [cell.get("id") for cell in Elements(html).found for _ in range(int(cell.get("colspan", 1)))]
    top, bottom, left, right = edges
    is_sent = [(top <= 2 < bottom and left <= column < right) or held == (2, column) for column in range(width)]
    assert cells == [str(column) if sent else None for column, sent in enumerate(is_sent)]


def test_only_the_chosen_triangle_and_the_cells_in_view_are_sent(preview):  # noqa: F811
    document = largest_filing(coverages=2)
    windows = {"c2.paid.links": [50, 52, 10, 12, [0, 3]]}
    answer = preview(document, tab="development", query="coverage=c2&kind=paid", windows=windows)
    assert all(id.startswith("c2.paid.") for id in figures_in(answer))
    wanted = {"1975.11", "1975.12", "1976.11", "1976.12", "1925.4"}
    assert {id for id in figures_in(answer) if ".link." in id} == {f"c2.paid.link.{cell}" for cell in wanted}
    assert {f"c2.paid.selected.{step}" for step in range(1, 100)} <= figures_in(answer)

    place = "data.coverages.1.triangles.paid.1990.30"
    answer = preview(document, tab="data", place=place)
    amount = document["data"]["coverages"][1]["triangles"]["paid"]["1990"][30]
    assert answer["part"] == {"coverage": "c2", "kind": "paid"}
    assert [element["value"] for element in elements(answer) if element.get("id") == place] == [f"{amount:,}"]
    assert len(answer["regions"]["exhibit"]) < 400_000


def test_a_frozen_filing_and_an_outline_are_switched_and_searched_alike(filing):
    document = large_filing()
    live = calculate(document)
    subject = Subject(document, None, filing, filing.latest)
    shown = []
    for calculation in (live, Calculation.from_snapshot(live.snapshot()), Outline(calculate(document))):
        outcome = Outcome(document, document, calculation)
        found = screen(subject, outcome, Looking(find="medical.paid.link.1990.25"))
        assert (found["tab"], found["part"]) == ("development", {"coverage": "medical", "kind": "paid"})
        assert "medical.paid.link.1990.25" in figures_in(found)
        shown.append(figures_in(screen(subject, outcome, Looking(tab="tail", query="coverage=gone&kind=paid"))))
    assert shown[0] == shown[1] == shown[2]
    assert "indemnity.paid.tail" in shown[0]


def test_a_crowded_panel_has_one_coverage_and_names_a_problem_in_another(preview):  # noqa: F811
    document = large_filing(8, 8)
    first = document["data"]["coverages"][0]
    document["data"]["coverages"] = [{**first, "id": f"c{number}"} for number in range(7)]
    document["selections"] = {}
    edits = [{"path": "selections.coverages.c5.trend.points", "value": "x"}]
    regions = preview(document, edits=edits, tab="trend", query="coverage=c3")["regions"]
    assert set(re.findall(r'data-path="selections\.coverages\.(\w+)', regions["panel"])) == {"c3"}
    assert re.findall(r'id="coverage:(\w+)"[^>]*><span>\w+</span> <span[^>]*>problem', regions["parts"]) == ["c5"]


def test_pieces_that_the_browser_has_are_not_sent_again(preview):  # noqa: F811
    document = large_filing(8, 8)
    had = dict(piece for pieces in preview(document, digests=[])["pieces"].values() for piece in pieces)
    edits = [{"path": "selections.coverages.medical.development.paid.years", "value": 4}]
    answer = preview(document, edits=edits, digests=list(had))
    sent = answer["pieces"]
    panel = "".join(html or "" for _, html in sent["panel"])
    assert edits[0]["path"] in panel
    assert "medical.development.incurred.years" not in panel
    assert "coverages.indemnity" not in panel
    whole = preview(document, edits=edits)
    joined = {name: "<".join(had.get(digest, html) for digest, html in each) for name, each in sent.items()}
    assert joined == whole["regions"]
    assert answer["same_data"]
    assert answer["document"] == whole["document"] | {"data": None}


def test_a_stamp_stands_for_its_own_revisions_data_and_no_other(preview, signed_in, filing):  # noqa: F811
    document = filing.latest.document
    stamp = preview(document, digests=[])["saved_data"]
    edits = [{"path": "selections.experience_years", "value": 2}]
    spared = preview(document | {"data": None}, edits=edits, digests=[], saved_data=stamp)
    assert spared == preview(document, edits=edits, digests=[])
    assert spared["saved_data"] == stamp

    premium = [{"path": "data.years.0.premium", "value": 5e8}]
    assert "saved_data" not in preview(document | {"data": None}, edits=premium, digests=[], saved_data=stamp)
    assert preview(document, digests=[])["saved_data"] == stamp
    asked = {"document": document | {"data": None}, "saved_data": "of another revision"}
    assert signed_in.post(f"/filings/{filing.pk}/preview/", asked, "application/json").status_code == 400


@pytest.mark.parametrize(
    ("tab", "coverage", "tables"),
    [
        ("loss-ratios", "", {"indemnity.loss_ratios", "indemnity.unrated"}),
        ("loss-ratios", "medical", {"medical.loss_ratios", "medical.unrated"}),
        ("loss-ratios", "total", {"total.loss_ratios", "graphed"}),
        ("trend", "medical", {"medical.trend.history", "medical.trend.fit"}),
        ("trend", "total", {"indemnity.trend.history", "indemnity.trend.fit"}),
    ],
)
def test_trend_and_loss_ratios_show_one_part_whether_live_or_frozen(filing, tab, coverage, tables):
    document = examples.load("f-class-2008")
    live = calculate(document)
    subject = Subject(document, None, filing, filing.latest)
    looking = Looking(tab=tab, query=f"coverage={coverage}")
    for calculation in (live, Calculation.from_snapshot(live.snapshot())):
        found = screen(subject, Outcome(document, document, calculation), looking)
        assert (
            set(re.findall(r'<table class="exhibit figures[^"]*" id="([^"]*)"', found["regions"]["exhibit"])) == tables
        )
        assert len(found["charts"]) == 1


def test_going_to_a_total_turns_the_switch_to_it(preview):  # noqa: F811
    found = preview(examples.load("f-class-2008"), tab="loss-ratios", find="total.loss_ratio.1996")
    assert (found["tab"], found["part"]["coverage"]) == ("loss-ratios", "total")
    assert "total.loss_ratio.1996" in figures_in(found)


def test_data_that_an_edit_changes_is_sent_back(preview):  # noqa: F811
    edits = [{"path": "data.years.0.premium", "value": 5e8}]
    answer = preview(large_filing(8, 8), edits=edits, digests=[])
    assert "same_data" not in answer
    assert answer["document"]["data"]["years"][0]["premium"] == 5e8


@pytest.mark.parametrize(
    ("edit", "more", "rows"),
    [
        (("fill", 2021, 1, 3, 2), {}, {"2021": [1], "2022": [4], "2023": [6]}),
        (("fill", 2022, 0, 2, 1), {"text": "1,000"}, {"2021": [1, 2, 3], "2022": [1000, 5], "2023": [1000]}),
        (("fill_down", 2021, 0, 2, 2), {}, {"2021": [1, 2, 3], "2022": [1, 2], "2023": [6]}),
        (("fill_right", 2021, 1, 1, 2), {}, {"2021": [1, 2, 2], "2022": [4, 5], "2023": [6]}),
        # From a spreadsheet, this first column would be taken for a year.
        (("fill", 2022, 0, 1, 2), {"block": [["2021", ""]]}, {"2021": [1, 2, 3], "2022": [2021], "2023": [6]}),
    ],
)
def test_a_range_of_a_triangle_is_filled(edit, more, rows):
    assert filled(TRIANGLE, *edit, **more)["coverages"][0]["triangles"]["paid"] == rows


def test_a_range_of_years_or_of_a_list_is_filled():
    assert [row["premium"] for row in filled("data.years", "fill_down", 2021, 0, 3, 1)["years"]] == [900] * 3
    assert filled("data.years", "fill", 2021, 1, 3, 2)["years"] == [
        {"year": 2021, "premium": 900},
        {"year": 2023, "premium": 1100},
    ]
    second = filled("data.rate_changes", "fill_down", 0, 1, 2, 2)["rate_changes"][1]
    assert second == {"date": "2022-07-01", "change": 0.048, "applies": "all_in_force"}


def test_a_range_that_does_not_fit_is_refused():
    with pytest.raises(Refusal, match="no longer has those cells"):
        filled(TRIANGLE, "fill", 2022, 0, 3, 1)
    with pytest.raises(Refusal, match="runs past the last cell of 2023"):
        filled(TRIANGLE, "fill", 2023, 1, 1, 2, block=[["7", "8"]])
