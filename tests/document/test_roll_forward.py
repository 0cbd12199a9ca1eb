from ratemaking import calculate, examples
from ratemaking.document.roll_forward import awaited, roll_forward
from tests.exhibits.small import edited, figures, with_triangle

TRIANGLE = "data.coverages.0.triangles.incurred"


def test_dates_move_and_selections_carry_over():
    document = examples.load("f-class-2008")
    rolled = roll_forward(document)
    assert document == examples.load("f-class-2008")
    assert rolled["effective_date"] == "2009-02-01"
    assert rolled["selections"] == document["selections"] | {"trend_to": "2010-02-01"}
    assert "2006 has no experience yet, so Page 1 ends with 2005." in calculate(rolled).warnings


def test_the_year_in_the_name_moves():
    assert roll_forward(examples.load("loss-cost-2017"))["name"] == "PCRB loss costs, April 1, 2018"


def test_a_leap_day_rolls_to_the_end_of_february():
    assert roll_forward(with_triangle([600]) | {"effective_date": "2020-02-29"})["effective_date"] == "2021-02-28"


def test_the_new_diagonal_is_awaited_until_it_is_filled():
    document = with_triangle([100, 150, 165], [100, 900], [100], excluded={"2019": [1]})
    rolled = roll_forward(document)
    cells = [f"{TRIANGLE}.{cell}" for cell in ("2018.3", "2019.2", "2020.1", "2021.0")] + ["data.years.3.premium"]
    assert awaited(document, rolled) == cells
    found = figures(rolled, dict(zip(cells, [165, 990, 130, 200, 1000], strict=True)))
    assert awaited(document, rolled) == []
    # The exclusion stays on 2019, so step 1 averages 2018 and 2020.
    assert round(found["c.ultimate.2021"]) == 308


def test_a_triangle_that_stops_at_its_last_report_does_not_widen():
    document = examples.load("f-class-2008")
    cells = [cell for cell in awaited(document, roll_forward(document)) if cell.startswith(TRIANGLE)]
    assert cells == [f"{TRIANGLE}.{year}.{2006 - year}" for year in range(1997, 2007)]


def test_typed_loss_ratios_and_frequency_are_awaited():
    document = examples.load("loss-cost-2017")
    rolled = edited(roll_forward(document), {"data.coverages.0.loss_ratios.2015": 0.47})
    assert awaited(document, rolled) == ["data.coverages.1.loss_ratios.2015", "data.years.12.claim_frequency"]


def test_a_coverage_since_removed_is_not_awaited():
    document = examples.load("f-class-2008")
    rolled = edited(roll_forward(document), {"data.coverages.1": None})
    assert not any(cell.startswith("data.coverages.1") for cell in awaited(document, rolled))


def test_the_cover_carries_over_and_last_years_prose_does_not():
    package = {"company": "Acme", "summary": "We ask for -6.21%.", "exhibits": {"trend": "It is -4.8%."}}
    assert roll_forward(examples.load("loss-cost-2017") | {"package": package})["package"] == {"company": "Acme"}
