"""What the server says of a graph's gestures, checked by making their edits and calculating."""

import copy
import json

import numpy as np
import pytest

from frontend.workbench.controls import Controls
from frontend.workbench.edits import Edit, apply_edit
from frontend.workbench.exhibit_charts import ExhibitCharts
from ratemaking import Calculation, Refusal, calculate, examples
from ratemaking.document.paths import get_path, set_path
from tests.every_method import every_method, with_more_methods

TABS = ("page-1", "trend", "frequency", "loss-ratios", "tail")
MEDICAL = "selections.coverages.medical.trend"


def example(name, **changes):
    document = copy.deepcopy(examples.load(name))
    for path, value in changes.items():
        set_path(document, path, value)
    return document


def medical(name, **trend):
    return example(name, **{MEDICAL: trend})


def figures(document, calculation=None, tabs=None):
    calculation = calculation or calculate(document)
    found = {}
    for tab in (tab for tab in tabs or calculation.exhibits if tab in calculation.exhibits):
        charts = ExhibitCharts(tab, Controls(document, calculation, ()), calculation, None)
        for chart in calculation.exhibits[tab].charts:
            charts.element(chart)
        found |= {(tab, id): figure for id, figure in charts.figures.items()}
    return found


def edited(document, *edits):
    document = copy.deepcopy(document)
    for edit in edits:
        apply_edit(document, Edit(**edit))
    return document


def moved(document, where, handle, value):
    """The same handle, once it has typed a value."""
    after = edited(document, {"action": "type", "path": handle["path"], "kind": handle["kind"], "text": str(value)})
    [same] = [each for each in figures(after, tabs=where[:1])[where]["handles"] if each["path"] == handle["path"]]
    return same


def place_of(handle, value):
    places, values = np.array(sorted(handle["scale"], key=lambda pair: pair[1])).T
    return np.interp(value, values, places)


DATED = [{"from": "2014-07-01", "annual": 0.05}, {"from": "2016-01-01", "shift": -0.02}]
FILINGS = {
    **{name: lambda name=name: example(name) for name in examples.names() if name != "synthetic-classes"},
    "every method": every_method,
    "more methods": with_more_methods,
    "linear severity": lambda: medical("loss-cost-2017", curve="linear"),
    "linear loss ratio": lambda: medical("loss-cost-2017", of="loss_ratio", curve="linear"),
    "exponential projection": lambda: medical("loss-cost-2017", apply="projection"),
    "dated rate, then a shift": lambda: medical("loss-cost-2017", changes=DATED),
    "a change too late to count": lambda: medical("loss-cost-2017", changes=[{"from": "2030-01-01", "annual": 0.2}]),
    "rounded to two decimals": lambda: medical("loss-cost-2017", round_annual=2),
    "weighted years": lambda: example("loss-cost-2017", **{"selections.experience_weights": [1, 2, 7]}),
    "actual frequency": lambda: example("loss-cost-2017", **{"selections.frequency.history": "actual"}),
}


@pytest.mark.parametrize("name", FILINGS)
def test_each_handle_goes_where_its_scale_says(name):
    document = FILINGS[name]()
    for where, figure in figures(document).items():
        projections = [trace for trace in figure["data"] if trace["name"].endswith(", projected")]
        ends = [handle for handle in figure["handles"] if handle["role"] == "end"]
        assert len(ends) == sum(trace["name"] != "Total, projected" for trace in projections), where
        for handle in figure["handles"]:
            if handle["role"] == "end":
                assert place_of(handle, handle["value"]) == pytest.approx(handle["y"], rel=0.002), where
                for value in (round(handle["value"]) - 7, round(handle["value"]) + 2):
                    after = moved(document, where, handle, value)
                    assert (after["value"], after["y"]) == (value, pytest.approx(place_of(handle, value), rel=0.002))
            else:
                assert place_of(handle, handle["value"]) == pytest.approx(handle["x"]), where
                for place, value in (handle["scale"][0], handle["scale"][-1]):
                    assert moved(document, where, handle, value)["x"] == pytest.approx(place), where


def test_the_end_moves_the_rate_that_is_in_force_at_the_trend_date():
    [handle] = [
        handle
        for handle in figures(medical("loss-cost-2017", changes=DATED))["trend", "chart:medical.trend"]["handles"]
        if handle["role"] == "end"
    ]
    assert (handle["path"], handle["text"]) == (f"{MEDICAL}.changes.0.annual", "+5.00% a year from 7/1/2014")


def test_an_end_that_could_not_follow_the_pointer_has_no_handle():
    figure = figures(medical("loss-cost-2017", round_annual=1))["trend", "chart:medical.trend"]
    assert [handle["role"] for handle in figure["handles"]] == ["start"]


def medical_years(document, calculation=None):
    figure = figures(document, calculation, ["trend"])["trend", "chart:medical.trend"]
    return {year["x"]: year for year in figure["years"]}, figure


def test_a_click_leaves_a_year_out_puts_it_back_or_starts_the_fit_there():
    document = medical("f-class-2008", points=3)
    years, _ = medical_years(document)
    assert [year for year in years if years[year]["used"]] == [2003, 2004, 2005]
    assert get_path(edited(document, *years[1999]["edits"]), MEDICAL) == {"points": 7}

    without = edited(document, *years[2004]["edits"])
    assert get_path(without, MEDICAL) == {"points": 3, "exclude_years": [2004]}
    years, figure = medical_years(without)
    [drawn] = [trace for trace in figure["data"] if trace["name"] == "Medical"]
    assert [x for x, mark in zip(drawn["x"], drawn["marker"]["symbol"], strict=True) if "open" in mark] == [2004]
    assert (years[2003]["edits"], years[2003]["does"]) == ([], "A fit needs two years")
    assert edited(without, *years[2004]["edits"]) == document


def test_the_start_stops_short_of_a_year_that_cannot_be_fitted():
    document = medical("loss-cost-2017", points=3)
    ratios = get_path(document, "data.coverages.1.loss_ratios")
    last = int(max(ratios))
    ratios[str(last - 4)] = 0
    years, figure = medical_years(document)
    assert min(years) == last - 3
    assert figure["handles"][0]["scale"] == [[last - 3, 4], [last - 1, 2]]
    with pytest.raises(Refusal):
        calculate(edited(document, {"path": f"{MEDICAL}.points", "value": 5}))


def test_a_year_whose_leaving_out_was_refused_can_be_put_back():
    document = medical("f-class-2008", points=3)
    refused = medical("f-class-2008", points=3, exclude_years=[2004, 2005])
    years, _ = medical_years(refused, calculate(document))
    assert get_path(edited(refused, *years[2005]["edits"]), f"{MEDICAL}.exclude_years") == [2004]


def test_the_cutoff_stops_after_a_typed_factor():
    document = example("f-class-2008", **{"selections.coverages.medical.development.incurred.factors": {"12": 1.01}})
    [handle] = figures(document)["tail", "chart:medical.incurred.curve"]["handles"]
    assert handle["scale"][0] == [13, 13]
    assert moved(document, ("tail", "chart:medical.incurred.curve"), handle, 13)["x"] == 13
    with pytest.raises(Refusal):
        calculate(edited(document, {"path": handle["path"], "value": 12}))


@pytest.mark.parametrize("name", ["f-class-2008", "loss-cost-2017"])
def test_frozen_figures_have_the_same_gestures(name):
    document = example(name)
    frozen = Calculation.from_snapshot(json.loads(json.dumps(calculate(document).snapshot())))
    live = figures(document, tabs=TABS)
    assert live["page-1", "chart:loss_ratios"]["handles"]
    assert figures(document, frozen, TABS) == live


def test_page_one_draws_only_the_total_of_many_coverages():
    document = example("loss-cost-2017")
    coverages = document["data"]["coverages"]
    for number in range(5):
        names = {trace["name"] for trace in figures(document, tabs=["page-1"])["page-1", "chart:loss_ratios"]["data"]}
        assert "Medical" in names
        coverages.append({**coverages[0], "id": f"other{number}", "name": f"Other {number}"})
    figure = figures(document, tabs=["page-1"])["page-1", "chart:loss_ratios"]
    assert {trace["name"].partition(",")[0] for trace in figure["data"]} == {"Total"}


def test_a_tail_in_months_is_ticked_and_dragged_by_its_ages():
    document = example("f-class-2008", **{"data.first_report_months": 18})
    figure = figures(document, tabs=["tail"])["tail", "chart:medical.incurred.curve"]
    [handle] = figure["handles"]
    assert (handle["x"], handle["scale"][0]) == (18 + 12 * 14, [18 + 12 * 9, 10])
    assert (figure["layout"]["xaxis"]["tick0"], figure["layout"]["xaxis"]["dtick"]) == (18, 36)
