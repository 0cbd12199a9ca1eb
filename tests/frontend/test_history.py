"""History, comparisons and scenarios."""

import pytest

from filings.operations import drafts, scenarios, signoff
from frontend.review.side_by_side import spreads_of
from tests.frontend.reviewing import F_CLASS, Visitor, save, with_cutoff, words


@pytest.fixture
def filing(make_filing):
    return make_filing("f-class-2008")


@pytest.fixture
def acting(actuary, filing):
    return Visitor(actuary, filing)


@pytest.fixture
def scenario(actuary, filing):
    return scenarios.create_scenario(actuary, filing, "Long tail", with_cutoff(20)["selections"])


def test_history_lists_and_restores_revisions(acting, actuary, reader, filing):
    save(actuary, filing, with_cutoff(20), "Longer tail")
    assert "2 +49.19% Longer tail actuary" in acting.read("history/")
    assert 'value="restore"' not in Visitor(reader, filing).get("history/").text

    stale = acting.submit("history/", "restore", revision=1, base=1)
    assert stale.status_code == 409
    assert "the latest is revision 2" in stale.text
    assert "3 +48.19% Restored revision 1" in words(acting.submit("history/", "restore", revision=1, base=2).text)


def test_a_comparison_has_the_change_in_words_its_effect_and_the_figures_that_moved(acting, actuary, filing):
    save(actuary, filing, with_cutoff(20))
    page = acting.read("history/compare/")
    assert "Revision 1 +48.19% → Revision 2 +49.19%" in page
    assert "Medical incurred: changed the curve’s cutoff report from 15 to 20" in page
    assert "Medical tail +1.00% +49.19%" in page
    assert "1.4819 1.4919 +0.0100" in page
    assert "Medical incurred tail 1.0367 1.0634 +0.0267" in page
    assert "Indemnity" not in page
    assert "1.0634 1.0367 -0.0267" in acting.read("history/compare/?old=latest&new=1")
    assert "These two have the same data and selections" in acting.read("history/compare/?old=2&new=2")


@pytest.mark.parametrize("side", ["0", "7", "scenario-99", "amended", "previous-year", "filed", "x", "%00", "9" * 30])
def test_a_side_that_does_not_exist_is_not_found(acting, side):
    assert acting.get(f"history/compare/?old={side}").status_code == 404


def test_an_amendment_and_a_later_year_are_compared_with_their_origins(actuary, reviewer, filing):
    signoff.submit(actuary, filing, 1)
    signoff.approve(reviewer, filing, 1)
    signoff.file(actuary, filing, 1)
    amendment = signoff.amend(actuary, filing)
    save(actuary, amendment, with_cutoff(20))
    later = drafts.finish_draft(actuary, drafts.create_draft(actuary, with_cutoff(20), rolled_from=filing))
    for other, side in ((amendment, "amended"), (later, "previous-year")):
        visitor = Visitor(actuary, other)
        assert f"history/compare/?old={side}" in visitor.get("sign-off/").text
        assert f"{filing.name}, revision 1 +48.19% →" in visitor.read(f"history/compare/?old={side}")
        assert "1.0367 1.0634" in visitor.read(f"history/compare/?old={side}")


def test_scenarios_stand_side_by_side_and_one_is_adopted(acting, scenario):
    page = acting.get("scenarios/").text
    assert "Indicated Change in Rates 1.4819 1.4919" in words(page)
    assert "<mark>1.4919</mark>" in page
    assert "<mark>0.7000</mark>" not in page
    assert "1.4819 1.4919" in acting.read(f"history/compare/?old=1&new=scenario-{scenario.pk}")

    adopted = acting.submit("scenarios/", "adopt", scenario=scenario.pk, base=1)
    assert "It has the same selections" in adopted.text
    assert acting.filing.latest.result.factor == 1.4919


def test_lines_that_only_one_page_has_keep_their_place(actuary, filing):
    law = [{"name": "A new law", "factors": {"indemnity": 1.1, "medical": 1.0}}]
    selections = with_cutoff(15, proposed_change=0.3, adjustments=law)["selections"]
    scenarios.create_scenario(actuary, filing, "Other lines", selections)
    columns = scenarios.side_by_side(filing)
    (spread,) = spreads_of(columns)
    for index, column in enumerate(columns):
        rows = column.calculation.exhibits["page-1"].tables[0].rows
        own = [(row.label, row.cells[-1].text) for row in rows if row.cells[-1]]
        shown = [(line.label, line.groups[index][-1][0]) for line in spread.lines]
        assert [line for line in shown if line[1]] == own


def test_lines_that_differ_only_in_their_dates_are_set_together_above_the_dates(actuary, filing):
    selections = with_cutoff(15, experience_years=4, trend_to="2010-02-01")["selections"]
    scenarios.create_scenario(actuary, filing, "Later", selections)
    (spread,) = spreads_of(scenarios.side_by_side(filing))
    lines = [(line.label, *(cells[-1][0] for cells in line.groups)) for line in spread.lines]
    assert lines[0][:2] == ("Policy Year 2002 Loss Ratio", "")
    assert [line[:2] for line in lines[4:8:2]] == [
        ("Average (Midpoint = the date below)", "0.9082"),
        ("Projected at the date below", "1.0373"),
    ]
    assert lines[5:8:2] == [("Date", "1/1/2005", "7/1/2004"), ("Date", "2/1/2009", "2/1/2010")]


def test_a_refused_name_stays_in_its_open_form(acting, actuary, filing, scenario):
    scenarios.create_scenario(actuary, filing, "Short tail", with_cutoff(12)["selections"])
    refused = acting.submit("scenarios/", "rename", scenario=scenario.pk, name="Short tail")
    assert "There is a scenario named “Short tail” already." in refused.text
    form = refused.text.split(f'id="rename-{scenario.pk}"')[1].split("</form>")[0]
    assert form.startswith(">")
    assert 'value="Short tail"' in form

    acting.submit("scenarios/", "rename", scenario=scenario.pk, name="To 20")
    assert acting.submit("scenarios/", "delete", scenario=scenario.pk, version=1).status_code == 409
    acting.submit("scenarios/", "delete", scenario=scenario.pk, version=2)
    assert [kept.name for kept in filing.scenarios.all()] == ["Short tail"]


def test_a_scenario_that_no_longer_fits_the_data_says_so(actuary, make_filing):
    filing = make_filing("loss-cost-2017")
    document = filing.latest.document
    scenario = scenarios.create_scenario(actuary, filing, "As it was", document["selections"])
    data = document["data"] | {"coverages": document["data"]["coverages"][:1]}
    coverages = {"indemnity": document["selections"]["coverages"]["indemnity"]}
    selections = document["selections"] | {"coverages": coverages, "adjustments": []}
    save(actuary, filing, document | {"data": data, "selections": selections})
    visitor = Visitor(actuary, filing)
    assert "It no longer fits the data" in visitor.read("scenarios/")
    assert "cannot be calculated" in visitor.read(f"history/compare/?new=scenario-{scenario.pk}")


def test_the_workbench_saves_a_scenario_and_never_overwrites_a_changed_one(acting):
    made = acting.send("scenarios/save/", name="Trial", selections=with_cutoff(20)["selections"]).json()
    again = {"name": "Trial", "scenario": made["id"], "version": made["version"]}
    assert acting.send("scenarios/save/", selections=F_CLASS["selections"], **again).json()["document"] == F_CLASS
    assert acting.send("scenarios/save/", selections=with_cutoff(12)["selections"], **again).status_code == 409
