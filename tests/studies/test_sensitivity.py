import pytest

from ratemaking import Refusal, indicate
from ratemaking.studies import study
from ratemaking.studies.exhibits import sensitivity as exhibits
from ratemaking.studies.goal_seek import GoalOptions, GoalStudy
from ratemaking.studies.sensitivity import GridOptions, GridStudy, TornadoOptions, TornadoStudy
from tests.studies.filings import FILINGS, INDEMNITY, MEDICAL, changed, typed

ANNUAL = "selections.coverages.only.trend.annual"
POINTS, CUTOFFS = "selections.coverages.*.trend.points", "selections.coverages.*.development.*.curve.cutoff"
F_CLASS = FILINGS["f-class-2008"]
# One year of 0.8, trended for two years.
SIMPLE = changed(typed([0.8], annual=0.05), {"selections.permissible_loss_ratio": 0.8})


def swings(document, **options):
    return {swing.selection: swing for swing in TornadoStudy(document, TornadoOptions(**options)).result().swings}


def grid(document, rows, down, columns, across):
    axes = {"rows": {"selection": rows, "values": down}, "columns": {"selection": columns, "values": across}}
    return GridStudy(document, GridOptions.model_validate(axes)).result()


def seek(document, selection, change):
    return GoalStudy(document, GoalOptions(selection=selection, change=change)).result()


def test_a_tornado_moves_each_selection_alone_and_ranks_them():
    found = swings(SIMPLE)
    assert (found[ANNUAL].low.factor, found[ANNUAL].high.factor) == pytest.approx((1.04**2, 1.06**2))
    assert found["selections.trend_to"].swing == pytest.approx(1.05**2.25 - 1.05**1.75)
    assert found["selections.permissible_loss_ratio"].high.factor == pytest.approx(1.05**2 / 0.99)
    assert list(found)[:3] == [ANNUAL, "selections.trend_to", "selections.permissible_loss_ratio"]


def test_a_projections_bar_starts_from_the_rate_that_gives_the_present_page_one():
    swing = swings(F_CLASS, only=[f"{INDEMNITY}.trend.annual"])[f"{INDEMNITY}.trend.annual"]
    assert not swing.detached
    assert swing.current == "3.45%"
    assert 1.4819 - swing.low.factor == pytest.approx(swing.high.factor - 1.4819, rel=0.05)


def test_a_bar_that_no_rate_joins_to_the_filing_is_not_measured_from_it():
    ratios = {"2016": 0.1, "2017": 0.1, "2018": 0.1, "2019": 0.1, "2020": 3.0, "2021": 0.0}
    chosen = {"experience_years": 1, "coverages": {"c": {"trend": {"curve": "linear", "apply": "projection"}}}}
    data = {"coverages": [{"id": "c", "loss_ratios": ratios}]}
    path = "selections.coverages.c.trend.annual"
    assert swings({"effective_date": "2023-01-01", "data": data, "selections": chosen}, only=[path])[path].detached


def test_a_refused_move_is_shown_with_its_reason():
    result = TornadoStudy(FILINGS["loss-cost-2017"], TornadoOptions(only=[f"{MEDICAL}.trend.curve"])).result()
    table = exhibits.tornado(result)[0].tables[0]
    assert table.rows[0].cells[-1] == "linear: refused (1)"
    assert any(note.startswith("Refused (1): Medical trend: a trend can change at a date") for note in table.notes)


def test_every_edit_of_a_tornado_gives_its_figure_on_the_document_as_written():
    document = FILINGS["every method"]
    ends = [end for swing in swings(document).values() for end in (swing.low, swing.high) if end]
    assert len(ends) > 60
    for end in ends[::3]:
        assert indicate(changed(document, {edit.path: edit.value for edit in end.edits})) == end.factor


def test_a_grid_of_points_against_cutoff():
    result = grid(F_CLASS, POINTS, [8, 10, 11], CUTOFFS, [9, 15, 20])
    assert (result.rows.current, result.columns.current) == (1, 1)
    assert result.cells[1][1].factor == 1.4819  # As the bureau printed it.
    edits = {}
    for path in (INDEMNITY, MEDICAL):
        edits |= {f"{path}.trend.points": 8, f"{path}.development.incurred.curve.cutoff": 20}
    assert result.cells[0][2].factor == indicate(changed(F_CLASS, edits))
    assert "before the triangle's last report" in result.cells[0][0].refused
    assert "11 points are selected" in result.cells[2][1].refused
    assert exhibits.grid(result)[0].tables[0].rows[2].cells == ["refused (1)", "refused (2)", "refused (2)"]


@pytest.mark.parametrize(
    ("rows", "values", "said"),
    [
        (f"{MEDICAL}.development.incurred.curve.cutoff", None, "move the same selection"),
        ("name", None, "is not a selection of this filing"),
        (POINTS, [4.5], "is not a whole number"),
        (POINTS, [True], "is not a whole number"),
        ("selections.trend_to", ["soon"], "is not a date"),
        ("selections.rounding", [1], "one of exhibit, full"),
    ],
)
def test_a_grid_that_makes_no_sense_is_refused(rows, values, said):
    with pytest.raises(Refusal, match=said):
        grid(F_CLASS, rows, values, CUTOFFS, None)


def test_the_size_of_a_study_is_bounded(monkeypatch):
    monkeypatch.setattr(study, "MOST_FIGURES", 20_000)
    with pytest.raises(Refusal, match="needs 88 calculations"):
        grid(F_CLASS, POINTS, None, CUTOFFS, None)


def test_goal_seek_finds_the_rate_that_algebra_does():
    result = seek(SIMPLE, ANNUAL, 0.15)
    assert result.reached
    assert result.answers[0].value == pytest.approx(1.15**0.5 - 1, abs=1e-6)
    assert seek(SIMPLE, "selections.permissible_loss_ratio", 0.0).answers[0].value == 0.882


@pytest.mark.parametrize("goal", [-0.0731, 0.0, 0.0123])
def test_goal_seek_under_exhibit_rounding_gives_the_printed_goal(goal):
    answer = seek(FILINGS["loss-cost-2019"], f"{MEDICAL}.trend.annual", goal).answers[0]
    assert indicate(changed("loss-cost-2019", {f"{MEDICAL}.trend.annual": answer.value})) == pytest.approx(1 + goal)
    assert round(answer.value, 6) == answer.value


def test_goal_seek_says_when_rounding_jumps_past_the_goal():
    result = seek(changed(SIMPLE, {"selections.coverages.only.trend.round_annual": 2}), ANNUAL, 0.11)
    assert not result.reached
    assert [(answer.value, answer.factor) for answer in result.answers] == [
        (0.05, pytest.approx(1.05**2)),
        (0.06, pytest.approx(1.06**2)),
    ]
    assert "jump past it" in result.notes[0]


def test_goal_seek_says_when_the_goal_is_out_of_reach():
    result = seek(SIMPLE, ANNUAL, 2.0)
    assert not result.reached
    assert result.notes[0].endswith("values from -50.00% to 50.00% give indications from -75.00% to +125.00%.")
    with pytest.raises(Refusal, match="needs a rate or a factor"):
        seek(F_CLASS, POINTS, 0.1)
