"""A run's totals, put into a filing."""

import pytest

from ratemaking import Refusal, calculate
from ratemaking.document import validate
from ratemaking.document.roll_forward import roll_forward
from ratemaking.formats.loss_runs import synthetic
from ratemaking.formats.loss_runs.remembering import Kept
from ratemaking.formats.loss_runs.taking import NEW, NOWHERE, take_loss_run
from tests.formats.loss_runs.book import read
from tests.formats.loss_runs.test_reading import PAID, SNAPSHOTS

NEXT_SNAPSHOT = """claim,accident date,valuation date,paid
A,2021-03-10,2023-12-31,200
B,2021-09-05,2023-12-31,95
C,2022-05-20,2023-12-31,210
D,2023-02-14,2023-12-31,130
"""
BENEFITS = "claim,loss date,as of,indemnity paid,medical paid,expense paid\nA,2021-01-15,2021-12-31,1,2,4\n"


def new_filing(*names):
    coverages = [{"id": name.lower(), "name": name, "triangles": {"incurred": {}}} for name in names]
    return {"name": "New", "effective_date": "2026-01-01", "data": {"basis": "accident_year", "coverages": coverages}}


def take(document, text, into=None, **options):
    taken = take_loss_run(document, read(text, Kept.of(document), **options).totals, into)
    validate(taken.document)
    return taken


def triangles(taken):
    return {coverage["id"]: coverage["triangles"] for coverage in taken.document["data"]["coverages"]}


def test_benefits_go_to_the_coverages_of_their_names_and_expense_only_when_chosen():
    filing = new_filing("Medical", "Indemnity")
    losses = {"medical": {"paid": {"2021": [2]}}, "indemnity": {"paid": {"2021": [1]}}}
    assert triangles(take(filing, BENEFITS)) == losses
    assert triangles(take(filing, BENEFITS, {"expense": NEW})) == losses | {"expense": {"paid": {"2021": [4]}}}
    assert filing == new_filing("Medical", "Indemnity")


def test_one_coverage_takes_the_total_and_an_undivided_run_makes_one():
    assert triangles(take(new_filing("All"), BENEFITS)) == {"all": {"paid": {"2021": [3]}}}
    assert triangles(take(new_filing("Indemnity", "Medical"), SNAPSHOTS)) == {"losses": {"paid": PAID}}


@pytest.mark.parametrize(
    ("into", "said"),
    [
        ({"total": NEW}, "count them twice"),
        ({"medical": "indemnity"}, "cannot go into one"),
        ({"medical": NOWHERE, "indemnity": NOWHERE}, "Choose where"),
        ({"medical": "other"}, "no coverage"),
    ],
)
def test_nothing_is_counted_twice_or_lost(into, said):
    with pytest.raises(Refusal, match=said):
        take(new_filing("Indemnity", "Medical"), BENEFITS, into)


def test_next_years_snapshot_alone_is_a_new_diagonal():
    rolled = roll_forward(take(new_filing("All"), SNAPSHOTS).document)
    taken = take(rolled, NEXT_SNAPSHOT)
    assert triangles(taken) == {"all": {"paid": {"2021": [150, 270, 295], "2022": [120, 210], "2023": [130]}}}
    assert taken.document["data"]["claim_counts"]["reported"] == {"2021": [2, 2, 2], "2022": [1, 1], "2023": [1]}
    assert not taken.findings.warnings


def test_changed_history_is_shown():
    taken = take(take(new_filing("All"), SNAPSHOTS).document, SNAPSHOTS.replace(",50", ",55"))
    assert [(c.year, c.report, c.before, c.after) for c in taken.changed["All paid"]] == [(2021, 1, 150, 155)]


@pytest.mark.parametrize("options", [{"limit": 100}, {"year_start": 7}])
def test_a_run_on_another_footing_is_never_spliced_to_the_filings_history(options):
    taken = take(take(new_filing("All"), SNAPSHOTS).document, NEXT_SNAPSHOT, **options)
    assert triangles(taken)["all"]["paid"]["2021"][0] is None
    assert any("replace" in warning for warning in taken.findings.warnings)


def test_a_filing_keeps_to_its_basis_where_the_run_allows_and_is_told_where_not():
    filing = new_filing("Indemnity", "Medical")
    filing["data"]["basis"] = "policy_year"
    assert take(filing, synthetic.loss_run(2017)).document["data"]["basis"] == "policy_year"
    taken = take(filing, BENEFITS)
    assert taken.document["data"]["basis"] == "accident_year"
    assert "had policy years" in taken.findings.warnings[0]


def test_page_one_says_that_its_losses_are_limited_until_the_excess_is_provided_for():
    def warnings(document):
        return " ".join(map(str, calculate(document).warnings))

    document = take(new_filing("Indemnity", "Medical"), synthetic.loss_run(2024), limit=250_000).document
    document["data"]["years"] = [{"year": year, "premium": synthetic.premium(year)} for year in range(2016, 2025)]
    assert "limited to 250,000 a claim" in warnings(document)
    document["data"]["loss_run"]["excess_loaded"] = True
    assert "limited" not in warnings(document)
    assert "limited" not in warnings(take(document, synthetic.loss_run(2024), limit=250_000).document)
    assert "limited to 100,000" in warnings(take(document, synthetic.loss_run(2024), limit=100_000).document)
