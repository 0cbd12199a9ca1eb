import pytest

from frontend.workbench.edits import Edit, apply_edit
from ratemaking import Refusal, calculate, examples

TRIANGLE = "data.coverages.0.triangles.incurred"


def edited(document, *edits):
    document = examples.load(document) if isinstance(document, str) else document
    for edit in edits:
        apply_edit(document, Edit(**edit))
    return document


def pasted(path, row, column, text):
    document = {"data": {"years": [], "coverages": [{"id": "a", "triangles": {"incurred": {}}}]}}
    return edited(document, {"action": "paste", "path": path, "row": row, "column": column, "text": text})["data"]


@pytest.mark.parametrize(
    "path",
    [
        "selections.expenses.fixed",
        "selections.premium_trend.annual",
        "selections.coverages.medical.ultimate.typed.2005",
    ],
)
def test_putting_a_selection_back_leaves_no_trace(path):
    typed = {"action": "type", "path": path, "kind": "percent"}
    assert edited("f-class-2008", {**typed, "text": "5"}) != examples.load("f-class-2008")
    assert edited("f-class-2008", {**typed, "text": "5"}, {**typed, "text": ""}) == examples.load("f-class-2008")


def test_a_trend_change_has_a_new_rate_or_a_shift_whichever_was_typed_last():
    path = "selections.coverages.medical.trend.changes.0"
    document = edited("loss-cost-2017", {"action": "type", "path": f"{path}.annual", "kind": "percent", "text": "3"})
    assert document["selections"]["coverages"]["medical"]["trend"]["changes"] == [
        {"from": "2015-01-01", "annual": 0.03}
    ]


def test_reasons_follow_their_rows():
    reasons = ({"path": f"selections.reasons.selections.adjustments.{n}.name", "value": f"Why {n}"} for n in (0, 1))
    selections = edited("loss-cost-2019", *reasons, {"path": "selections.adjustments.0"})["selections"]
    assert [adjustment["name"] for adjustment in selections["adjustments"]] == ["House Bill 1840"]
    assert selections["reasons"] == {"selections.adjustments.0.name": "Why 1"}


def test_removing_a_coverage_takes_its_selections_along():
    assert calculate(edited("loss-cost-2017", {"path": "data.coverages.1"})).figures["indication.factor"] == 0.4253


def test_removing_a_year_takes_its_exclusions_along():
    figures = calculate(edited("f-class-2008", {"action": "remove_year", "row": 1992})).figures
    assert figures["indemnity.incurred.average.9"] == 0.9829  # (1.0000 + 0.9925 + 1.0000 + 0.9391) / 4


def test_an_import_of_experience_leaves_the_cells_it_lacks():
    imported = {
        "years": [{"year": 2014, "premium": 5}, {"year": 2002, "premium": 4}],
        "loss_ratios": {"medical": {"2014": 0.6}},
    }
    data = edited("loss-cost-2017", {"action": "import", "path": "data.years", "value": imported})["data"]
    assert data["years"][0] == {"year": 2002, "premium": 4}
    assert data["years"][-1] == {"year": 2014, "claim_frequency": 13.43, "normalized_frequency": 0.5494, "premium": 5}
    assert list(data["coverages"][1]["loss_ratios"].values())[-2:] == [0.5514, 0.6]


@pytest.mark.parametrize(
    "text",
    [
        "1,000\t1,500\n2,000\t\n",
        "1.000,00\t1.500\r\n2.000\t-\r\n",
        "2021\t2000\n2020\t1000\t1500",
        "Year\t12\t24\n2020\t1000\t1500\n2021\t2000",
        "\t1\t2\n2020\t1000\t1500\n2021\t2000",
    ],
)
def test_a_block_pasted_into_a_triangle(text):
    assert pasted(TRIANGLE, 2020, 0, text)["coverages"][0]["triangles"]["incurred"] == {
        "2020": [1000, 1500],
        "2021": [2000],
    }


def test_a_pasted_blank_keeps_the_rows_below_in_their_years():
    years = pasted("data.years", 2020, 0, "10\n\n30")["years"]
    assert [(row["year"], row.get("premium")) for row in years] == [(2020, 10), (2021, None), (2022, 30)]


def test_a_pasted_word_is_kept_to_be_refused_at_its_cell():
    assert pasted("data.years", 2020, 0, "10\nten")["years"][1] == {"year": 2021, "premium": "ten"}


def test_pasted_groups_get_ids_of_their_own():
    groups = pasted("data.industry_groups", 0, 0, "Manufacturing\t1.04\t1.05\nOther\t1\t0.99")["industry_groups"]
    assert [(group["name"], group["anticipated"]) for group in groups] == [("Manufacturing", 1.05), ("Other", 0.99)]
    assert len({group["id"] for group in groups}) == 2


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [(5, "1\t2\n3\t4", "wider than the grid"), (0, "1\n" * 101, "100 rows"), (0, "1,5\n2.5", "Nothing was pasted")],
)
def test_a_paste_that_does_not_fit_is_refused(column, text, cause):
    with pytest.raises(Refusal, match=cause):
        pasted("data.years", 2020, column, text)
