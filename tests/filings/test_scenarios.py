import pytest

from filings.errors import Forbidden, NotFound, Stale
from filings.operations import compare, drafts, members, scenarios
from ratemaking import Refusal


@pytest.fixture
def scenario(filing, actuary, edited):
    selections = edited(filing, {"selections.frequency.annual": -0.04})["selections"]
    return scenarios.create_scenario(actuary, filing, "Flatter frequency", selections)


def test_scenarios_stand_beside_the_latest_revision_and_one_can_be_adopted(filing, actuary, scenario):
    columns = [(c.label, c.calculation.figures["indication.factor"]) for c in scenarios.side_by_side(filing)]
    assert columns == [("Revision 1", 0.9379), ("Flatter frequency", 0.9705)]
    assert scenarios.adopt_scenario(actuary, filing, scenario.pk, base=1).result.factor == 0.9705
    with pytest.raises(Stale):
        scenarios.adopt_scenario(actuary, filing, scenario.pk, base=1)


def test_a_scenario_uses_the_latest_data_and_says_when_it_no_longer_fits(filing, scenario, save):
    save(filing, {"data.coverages.0.loss_ratios.2014": 0.6})
    assert scenarios.column_of(filing, scenario).calculation.figures["indemnity.loss_ratio.2014"] == 0.6
    save(filing, {"data.coverages.1": None, "selections.coverages.medical": None, "selections.adjustments": None})
    column = scenarios.column_of(filing, scenario)
    assert column.calculation is None
    assert "no such coverage" in column.problem


def test_names_are_unique_and_a_stale_change_is_refused(filing, actuary, scenario):
    with pytest.raises(Refusal, match="already"):
        scenarios.create_scenario(actuary, filing, scenario.name, {})
    scenarios.update_scenario(actuary, filing, scenario.pk, name="Low", version=1)
    with pytest.raises(Stale):
        scenarios.update_scenario(actuary, filing, scenario.pk, name="High", version=1)


def test_a_reviewer_keeps_only_their_own_scenarios_and_adopts_none(filing, reviewer, scenario):
    own = scenarios.create_scenario(reviewer, filing, "Defaults", {})
    with pytest.raises(Forbidden):
        scenarios.delete_scenario(reviewer, filing, scenario.pk)
    with pytest.raises(Forbidden):
        scenarios.adopt_scenario(reviewer, filing, own.pk, base=1)
    scenarios.delete_scenario(reviewer, filing, own.pk)
    assert list(scenarios.scenarios_of(filing)) == [scenario]


def test_a_comparison_says_what_changed_and_which_figures_moved(filing, reader, scenario):
    found = compare.compare(reader, filing, "1", f"scenario-{scenario.pk}")
    assert [change.text for change in found.changes] == [
        "Frequency trend: selected -4% as the annual rate, in place of the fitted one"
    ]
    moved = {movement.id: movement for movement in found.moved}
    assert moved["indication.factor"].difference == 0.0326
    assert "total.average" not in moved
    assert compare.compare(reader, filing, "1", "latest").moved == []


def test_last_years_filing_is_compared_only_for_its_members(filing, actuary, outsider):
    successor = drafts.finish_draft(actuary, drafts.create_draft(actuary, filing.latest.document, filing))
    members.add_member(actuary, successor, "outsider", "reader")
    assert compare.side_of(actuary, successor, "previous-year").revision == filing.latest
    with pytest.raises(NotFound):
        compare.side_of(outsider, successor, "previous-year")
