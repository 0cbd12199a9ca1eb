"""The methods of docs/actuary/more-methods.md, against Werner and Modlin's Basic Ratemaking and Friedland's text."""

import json
from pathlib import Path
from random import Random

import pytest

from ratemaking import calculate, examples
from ratemaking.document import validate
from ratemaking.document.changes import changes_between
from ratemaking.document.checks import data_checks
from ratemaking.document.roll_forward import awaited, roll_forward
from ratemaking.examples.tie_out import tie_out
from ratemaking.formats.package.method import account_of_method
from ratemaking.studies.hindsight import as_it_stood
from tests.every_method import every_method, with_more_methods
from tests.exhibits.small import TREND, edited, figures, refusal, with_ratios, with_triangle
from tests.exhibits.test_damaged_documents import damage, survives
from tests.formats.exports.filings import package_of

approx = pytest.approx

CASES = json.loads((Path(__file__).parent / "textbook" / "more_methods.json").read_text("utf-8"))
COVERAGE = "data.coverages.0"
CHOSEN = "selections.coverages.c"


def textbook(edits=None):
    return edited(examples.load("textbook-indication"), edits or {})


def warnings(document, edits=None):
    return " ".join(doubt.message for doubt in calculate(edited(document, edits or {})).doubts)


def by_year(rows, first):
    return {str(year): row for year, row in enumerate(rows, first)}


def quarters(values, first_year):
    days = ("03-31", "06-30", "09-30", "12-31")
    return [{"date": f"{first_year + n // 4}-{days[n % 4]}", "value": value} for n, value in enumerate(values)]


def test_every_figure_of_appendix_d_is_as_printed():
    calculation = calculate(textbook())
    compared = tie_out("textbook-indication", calculation)
    assert [row for row in compared if row.difference] == []
    assert [row.computed for row in compared[-3:]] == ["0.108", "1.358", "0.075"]
    assert len(compared) == 288
    assert calculation.doubts == []


def test_the_deviation_without_the_books_rounding():
    found = figures(textbook({"selections.factor_decimals": None}))
    assert found["indication.company.multiplier"] == approx(0.95 / 0.7)


def test_a_company_follows_the_proposed_change_and_refuses_expenses_twice():
    found = figures(textbook({"selections.proposed_change": 0.05}))
    assert found["indication.company.factor"] == approx(1.358 / 1.4 * 1.05)
    assert "already provides" in refusal(textbook({"selections.expenses.variable": 0.2})).message


def test_a_bureaus_pattern_develops_a_companys_own_triangle():
    document = with_triangle([100, 900], [200])
    found = figures(document, {f"{COVERAGE}.to_ultimate": {"incurred": {"1": 2.0, "2": 1.25}}})
    assert (found["c.ultimate.2018"], found["c.ultimate.2019"]) == (1125, 400)
    assert "report 2, for 2018" in refusal(document, {f"{COVERAGE}.to_ultimate.incurred.2": None}).message


def test_given_link_ratios_can_be_excluded_and_say_that_they_have_no_volume():
    ratios = {"2010": [2.0, 1.1], "2011": [1.5, 1.3], "2012": [9.0]}
    document = edited(
        with_triangle([None, 100], [100], excluded={"2012": [1]}), {f"{COVERAGE}.link_ratios": {"incurred": ratios}}
    )
    assert figures(document)["c.ultimate.2019"] == approx(100 * 1.75 * 1.2)
    assert "simple average is used" in warnings(document)


def test_named_factors_multiply_with_the_on_level_factor():
    factors = [
        {"name": "Payroll", "values": {"2019": 0.1}, "projected": 0.05},
        {"name": "Mod", "form": "levels", "values": {"2018": 0.8, "2019": 0.9}, "projected": 1.0},
        {"name": "Audit", "form": "factors", "values": {"2018": 1.02, "2019": 1.0}},
    ]
    edits = {"data.premium_factors": factors, "data.years.0.on_level_factor": 1.2, "data.years.1.on_level_factor": 1}
    document = edited(with_triangle([500, 500], [500]), edits)
    assert figures(document)["premium.adjusted.2018"] == approx(1000 * 1.2 * 1.1 * 1.05 / 0.8 * 1.02)
    problem = refusal(document, {"data.premium_factors.0.values.2019": None})
    assert (problem.path, "Type 0" in problem.message) == ("data.premium_factors.0.values.2019", True)


def test_losses_that_factors_project_are_not_trended_again_in_silence():
    document = textbook({"selections.coverages.indemnity.trend": None})
    assert figures(document)["indication.factor"] == figures(textbook())["indication.factor"]
    assert "no trend is assumed" in warnings(document)
    assert "counts once" in warnings(document, {"selections.coverages.indemnity.trend.annual": 0.02})


def test_bornhuetter_ferguson_expects_losses_at_each_years_own_level():
    edits = {
        f"{COVERAGE}.factors": [{"name": "Wages", "form": "factors", "values": {"2018": 1.5, "2019": 1.25}}],
        f"{CHOSEN}.ultimate": {"method": "bornhuetter_ferguson", "expected_loss_ratio": 0.6},
    }
    found = figures(with_triangle([100, 200], [100]), edits)
    assert found["c.ultimate.2019"] == approx(100 + 1000 * 0.6 / 1.25 * 0.5)


def test_allocated_expense_on_losses_before_their_factors():
    found = figures(textbook({"selections.expenses.allocated_base": "developed"}))
    indemnity = [(1678705592, 1.112), (1982528857, 1.173), (1345482170, 1.29), (931871212, 1.609), (668971913, 2.883)]
    medical = [(2188888983, 1.36), (1908889082, 1.443), (1576129809, 1.58), (1449781011, 1.859), (954283007, 2.811)]
    alae = [(350034124, 1.469), (336178599, 1.676), (201330551, 2.075), (155896057, 3.102), (93338368, 6.992)]
    expected = sum(a * f for a, f in alae) / sum(a * f for a, f in indemnity + medical)
    assert found["indication.expense.allocated"] == approx(expected)


def test_unallocated_expense_paid_to_paid():
    case = CASES["wm_ch6_excess_ulae"]
    history = case["inputs"]["ulae"]
    rows = zip((2008, 2009, 2010), history["paid_loss_alae"], history["paid_ulae"], strict=True)
    edits = {
        "data.paid_expense": [
            {"year": y, "losses": paid - 1e5, "allocated": 1e5, "unallocated": u} for y, paid, u in rows
        ],
        "selections.expenses": {"unallocated_base": "losses_and_allocated"},
    }
    found = figures(textbook(edits))
    ratios = [found[f"indication.unallocated.ratio.{year}"] for year in (2008, 2009, 2010)]
    assert ratios == approx(case["expected"]["ulae_ratio"], abs=5e-4)
    assert found["indication.factor"] == approx(0.919 * 1.116 * case["expected"]["ulae_factor"], abs=5e-4)


def test_appendix_b_is_developed_from_15_months():
    case = CASES["wm_appB_ages_from_15_months"]
    document = with_triangle(
        *case["inputs"]["reported"],
        first=2009,
        premium=5e7,
        average="simple",
        drop_high=1,
        drop_low=1,
        factors={"5": 1, "6": 1},
    )
    found = figures(
        document, {"data.first_report_months": 15, "selections.factor_decimals": 4, "selections.rounding": "exhibit"}
    )
    assert [found[f"c.incurred.to_ultimate.{n}"] for n in range(1, 6)] == approx(case["expected"]["cdf"], abs=1.01e-4)


def test_appendix_b_is_trended_from_rolling_quarters_in_two_steps():
    case = CASES["wm_appB_rolling_quarters"]
    edits = {
        "data.basis": "accident_year",
        f"{COVERAGE}.trend_series": quarters(case["inputs"]["pure_premium"], 2010),
        TREND: {"annual": 0.02, "changes": [{"from": "2015-07-01", "annual": 0.04}]},
        "selections.experience_years": 5,
        "selections.rounding": "exhibit",
    }
    found = figures(with_ratios(*[0.6] * 5, first=2011), edits)
    rates = [found[f"c.trend.series.annual.{count}"] for count in case["inputs"]["latest_n_points"]]
    assert rates == approx(case["expected"]["annual_exponential_trend"], abs=5e-4)
    assert [found[f"c.trend.combined.{year}"] for year in range(2011, 2016)] == case["expected"]["two_step_factor"]


def test_frequency_and_severity_series_give_the_trend():
    case = CASES["wm_ch6_trend"]
    edits = {
        "data.frequency_series": quarters(case["inputs"]["frequency"], 2009),
        f"{COVERAGE}.trend_series": quarters(case["inputs"]["severity"], 2009)[::-1],
        "selections.frequency.series_points": 8,
        f"{TREND}.series_points": 6,
    }
    document = edited(with_ratios(0.5, 0.9, 0.6), edits)
    found = figures(document)
    for owner, name in (("frequency", "frequency"), ("c.trend", "severity")):
        rates = [found[f"{owner}.series.annual.{count}"] for count in case["inputs"]["latest_n_points"]]
        assert rates == approx(case["published"]["annual_exponential_trend"][name], abs=5e-4)
    assert found["c.trended.2020"] == approx(0.6 * (0.988 * 1.025) ** 2, abs=1e-3)
    assert "taken to be of severity" in warnings(document)
    assert "the series has 20" in refusal(document, {f"{TREND}.series_points": 21}).message


def test_premium_is_trended_in_two_steps():
    case = CASES["wm_ch5_rerating_two_step"]
    edits = {
        "data.basis": "accident_year",
        "data.years.0.exposure": 1947,
        "selections.rounding": "exhibit",
        "selections.premium_trend": {"annual": -0.01, "latest_average": 753, "latest_written": "2011-11-16"},
    }
    document = edited(with_triangle([900_000], first=2011, premium=1440788), edits)
    found = figures(document)
    ids = (
        "premium.trend.first_step.2011",
        "premium.trend.second_step",
        "premium.trend.factor.2011",
        "premium.adjusted.2011",
    )
    keys = ("step_1", "step_2", "trend_factor", "projected_premium")
    assert [found[id] for id in ids] == [case["expected"][key] for key in keys]
    assert "2011 lacks them" in refusal(document, {"data.years.0.exposure": None}).message


def test_claim_counts_are_developed_two_ways_and_feed_frequency():
    case = CASES["friedland_freq_sev_wc"]
    given = case["inputs"]
    document = with_triangle(*given["reported"], first=2001, premium=2e7)
    for row, payroll in zip(document["data"]["years"], given["payroll_hundreds"], strict=True):
        row["exposure"] = payroll
    counts = {status: by_year(given[f"{status}_counts"], 2001) for status in ("reported", "closed")}
    assert "frequency.count.2008" not in figures(document, {"data.claim_counts": counts})
    chosen = {"reported": {"years": 5}, "closed": {"years": 5, "factors": {"7": 1.003}, "tail": 1.007}}
    found = figures(document, {"selections.claim_counts": chosen, "selections.factor_decimals": 3})
    assert [found[f"frequency.count.{year}"] for year in range(2001, 2009)] == approx(
        case["expected"]["ultimate_counts"], abs=2
    )
    assert found["frequency.claims.2008"] == approx(2658 / 740000, rel=1e-3)
    assert found["c.average_claim.2001"] == approx(5_650_000 / 1351, rel=1e-3)


def test_the_excess_loading_of_the_years_own_large_claims():
    case = CASES["wm_ch6_excess_ulae"]
    given = case["inputs"]
    columns = zip(
        given["years"], given["reported"], given["excess_claims"], given["ground_up_of_excess_claims"], strict=True
    )
    rows = [dict(zip(("year", "reported", "claims", "ground_up"), row, strict=True)) for row in columns]
    document = edited(with_triangle([700]), {f"{COVERAGE}.large_losses": rows})
    assert refusal(document).path == f"{CHOSEN}.excess.limit"
    found = figures(document, {f"{CHOSEN}.excess.limit": given["limit"]})
    assert [found[f"c.excess.limited.{year}"] for year in given["years"]] == case["expected"]["non_excess"]
    assert found["indication.factor"] == approx(0.7 * case["expected"]["excess_factor"], abs=4e-4)


def test_a_loss_runs_excess_gives_the_loading_and_ends_its_warning():
    run = {"limit": 250, "excess": {"c": {"incurred": {"2018": 100}}}}
    document = edited(with_triangle([300, 600], [400]), {"data.loss_run": run})
    assert "limited losses" in warnings(document)
    assert warnings(document, {f"{CHOSEN}.excess": {}}) == ""
    assert figures(document)["indication.factor"] == approx(0.8 * 1.1)
    assert figures(document, {f"{CHOSEN}.excess.loading": 0.25})["indication.factor"] == approx(1)


def test_loading_a_triangle_that_is_not_limited_is_warned_of():
    rows = [{"year": 2018, "reported": 700, "excess": 100}]
    assert "twice" in warnings(with_triangle([700]), {f"{COVERAGE}.large_losses": rows})


def test_berquist_sherman_for_case_adequacy():
    case = CASES["friedland_bs_case_adequacy"]
    given = case["inputs"]
    edits = {
        f"{COVERAGE}.triangles.paid": by_year(given["paid"], 1969),
        "data.claim_counts.open": by_year(given["open_counts"], 1969),
        f"{CHOSEN}.berquist_sherman": {},
        "selections.factor_decimals": 3,
    }
    document = edited(with_triangle(*given["reported"], first=1969, premium=1e8, average="simple"), edits)
    found = figures(document)
    assert found["c.ultimate.all"] == approx(case["expected"]["unadjusted_total"], abs=5)
    assert [found[f"c.restated.average_case.1969.{n}"] for n in range(1, 9)] == approx(
        case["expected"]["average_case"][0], abs=0.5
    )
    found = figures(document, {f"{CHOSEN}.berquist_sherman.case_trend": 0.15})
    assert [found[f"c.restated.incurred.1969.{n}"] for n in range(1, 8)] == approx(
        case["expected"]["adjusted_reported"][0][:7], abs=1
    )
    assert [found[f"c.ultimate.{year}"] for year in range(1969, 1977)] == approx(
        case["expected"]["adjusted_ultimate"], abs=1
    )
    assert "missing in 1970" in refusal(document, {"data.claim_counts.open.1970.1": None}).message


def test_berquist_sherman_for_the_settlement_rate():
    case = CASES["friedland_bs_settlement_rate"]
    given = case["inputs"]
    edits = {
        f"{COVERAGE}.triangles": {"paid": by_year(given["paid_thousands"], 1969)},
        "data.claim_counts": {status: by_year(given[f"{status}_counts"], 1969) for status in ("reported", "closed")},
        "selections.claim_counts.reported": {"average": "simple"},
        f"{CHOSEN}.development": None,
        f"{CHOSEN}.berquist_sherman": {"settlement_rate": True},
        "selections.factor_decimals": 3,
    }
    found = figures(with_triangle(*given["paid_thousands"], first=1969, premium=2e4), edits)
    for year, row in enumerate(case["expected"]["adjusted_paid"], 1969):
        assert [found[f"c.restated.paid.{year}.{n}"] for n in range(1, len(row))] == approx(row[:-1], abs=1)
    assert found["c.ultimate.all"] == approx(case["expected"]["adjusted_total"], rel=1e-3)


def test_a_benefit_change_is_priced_from_wages():
    case = CASES["wm_ch6_benefit_change"]
    given = case["inputs"]["table_6_6"]
    change = {"date": "2020-01-01", "rate": 0.667, "minimum": 500, "maximum": 1000, "new_maximum": 833}
    edits = {
        "data.wage_distribution": [
            {"workers": n, "wages": w} for n, w in zip(given["workers"], given["wages"], strict=True)
        ],
        f"{COVERAGE}.priced_changes": [change],
    }
    document = edited(with_ratios(0.5), edits)
    found = figures(document)
    assert (found["c.priced.1.all.before"], found["c.priced.1.all.after"]) == approx((68854, 66007), abs=1)
    assert found["c.benefit_level.2018"] == approx(1 + case["published"]["table_6_6"]["change"], abs=5e-4)
    assert "above the maximum" in refusal(document, {f"{COVERAGE}.priced_changes.0.new_maximum": 400}).message


@pytest.mark.parametrize("coverage", ["indemnity", "medical"])
def test_a_back_test_sees_nothing_of_the_hidden_years(coverage):
    document = with_more_methods()
    then = calculate(as_it_stood(document, coverage, 2024, 2)).figures
    for triangles in (
        document["data"]["claim_counts"],
        *(each["triangles"] for each in document["data"]["coverages"][:2]),
    ):
        for rows in triangles.values():
            for year, row in rows.items():
                row[-1] += 7 if int(year) + len(row) > 2023 else 0
    document["data"]["frequency_series"][-1]["value"] *= 2
    document["data"]["coverages"][1]["trend_series"][-1]["value"] *= 2
    assert calculate(as_it_stood(document, coverage, 2024, 2)).figures == then
    assert "frequency.count.2022" in then


def test_next_year_awaits_its_factors_and_asks_about_last_years_projections():
    rolled = roll_forward(textbook())
    cells = awaited(textbook(), rolled)
    assert {"data.premium_factors.0.values.2017", "data.coverages.0.link_ratios.incurred.2016.0"} <= set(cells)
    assert "data.coverages.0.triangles.incurred.2012.5" in cells
    assert "projected values" in warnings(rolled)
    assert "current multiplier" in warnings(rolled)


def test_changes_are_told_in_sentences():
    after = textbook({"data.premium_factors.0.values.2014": 0.04, f"{COVERAGE}.link_ratios.incurred.2015.0": 1.7})
    assert [change.text for change in changes_between(textbook(), after)] == [
        "Premium factors: changed the 2014 value of “Payroll Change” from 0.037 to 0.04",
        "Indemnity incurred link ratios: changed the 2015 link ratio from 12 months from 1.684 to 1.7",
    ]
    assert "Medical: added a loading for large losses, with limit of 1,000,000" in [
        change.text for change in changes_between(every_method(), with_more_methods())
    ]


def test_the_account_tells_each_method():
    told = " ".join(text for _, texts in account_of_method(package_of(with_more_methods())) for text in texts)
    for words in (
        "two steps",
        "8 points of a series",
        "wage distribution",
        "loaded for the excess",
        "Berquist-Sherman",
        "Closed claims are developed",
        "given factors to ultimate",
        "multiplier",
        "weighted by adjusted premium",
    ):
        assert words in told


def test_an_indication_laid_out_as_appendix_a():
    """Six-month policies and two steps of both trends. The figures are made up, and worked here by hand."""
    premium = {2013: 1_200_000, 2014: 1_350_000, 2015: 1_500_000}
    exposure = {2013: 12_000, 2014: 13_000, 2015: 14_000}
    losses = {2013: 800_000 * 1.02, 2014: 760_000 * 1.1, 2015: 700_000 * 1.3}
    triangle = {"2013": [None, None, 800_000], "2014": [None, 760_000], "2015": [700_000]}
    document = {
        "effective_date": "2017-01-01",
        "data": {
            "basis": "accident_year",
            "policy_term_months": 6,
            "years": [{"year": year, "premium": premium[year], "exposure": exposure[year]} for year in premium],
            "rate_changes": [{"date": "2016-01-01", "change": 0.05}],
            "coverages": [
                {
                    "id": "c",
                    "triangles": {"incurred": triangle},
                    "to_ultimate": {"incurred": {"1": 1.3, "2": 1.1, "3": 1.02}},
                }
            ],
        },
        "selections": {
            "rounding": "full",
            "weight_years_by": "premium",
            "premium_trend": {"annual": 0.02, "latest_average": 115},
            "coverages": {"c": {"trend": {"annual": -0.005, "changes": [{"from": "2015-07-01", "annual": 0.005}]}}},
            "expenses": {"unallocated": 0.14, "fixed": 0.11, "variable": 0.17, "profit": 0.05},
        },
    }
    projected_premium = sum(exposure.values()) * 115 * 1.02**2
    projected_losses = sum(amount * 0.995 ** (2015 - year) * 1.005**2.25 for year, amount in losses.items())
    assert figures(document)["indication.factor"] == approx((projected_losses / projected_premium * 1.14 + 0.11) / 0.78)


def test_a_pattern_that_looks_wrong_is_pointed_out():
    assert "Check their order" in warnings(
        with_triangle([1, 900], [200]), {f"{COVERAGE}.to_ultimate.incurred": {"1": 1.1, "2": 2}}
    )
    path = f"{COVERAGE}.link_ratios.incurred.2010.3"
    found = [
        {problem.path for problem in data_checks(validate(each))} for each in (textbook(), textbook({path: 10.35}))
    ]
    assert found[1] - found[0] == {path}


@pytest.mark.parametrize("first", [0, 40])
def test_damage_gives_a_refusal_or_figures_that_lay_out(first):
    outcomes = set()
    for seed in range(first, first + 40):
        random = Random(seed)
        document = random.choice([textbook, with_more_methods])()
        for _ in range(random.choice([1, 2, 3])):
            part = document[random.choice(["data", "data", "selections"])]
            coverages = part.get("coverages")
            damage(random, coverages if isinstance(coverages, dict | list) and coverages and seed % 2 else part)
        outcomes.add(survives(document))
    assert outcomes == {True, False}
