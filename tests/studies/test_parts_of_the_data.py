"""The waterfall's split of the data. The filings are synthetic, and `by_hand` shares no code with the engine."""

import copy
import json
from datetime import date
from math import fsum, prod

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ratemaking import examples, indicate
from ratemaking.cli import main
from ratemaking.document.paths import get_path, set_path
from ratemaking.document.roll_forward import Choices, awaited, roll_forward
from ratemaking.studies.attribution import Attribution, why_it_moved
from tests.every_method import every_method, with_more_methods
from tests.studies.filings import RAA, changed, typed

ONLY = "selections.coverages.only"
TRIANGLE = "data.coverages.0.triangles.incurred"
NOW = dict(enumerate(RAA, 2011))
THEN = {year: row[:-1] for year, row in NOW.items() if year < 2020}
DEVELOPED = {year: NOW[year] for year in THEN}
PREMIUM = {year: 20_000 + 900 * (year - 2011) for year in NOW}
RATE, DEVELOPMENT, NEW, DROPPED = "Rate level", "Development of old years", "New year", "Year dropped"


def filing(rows, **selections):
    """Accident years, trended to the start of 2022."""
    return {
        "effective_date": "2021-01-01",
        "data": {
            "basis": "accident_year",
            "years": [{"year": year, "premium": PREMIUM[year]} for year in rows],
            "coverages": [{"id": "only", "triangles": {"incurred": {str(y): list(r) for y, r in rows.items()}}}],
        },
        "selections": {"rounding": "full", **selections},
    }


def ratios_of(rows):
    """The chain ladder, with volume averages of all years."""
    steps = range(max(map(len, rows.values())) - 1)
    reaching = [[row for row in rows.values() if len(row) > step + 1] for step in steps]
    factors = [sum(row[n + 1] for row in some) / sum(row[n] for row in some) for n, some in enumerate(reaching)]
    return {year: row[-1] * prod(factors[len(row) - 1 :]) / PREMIUM[year] for year, row in rows.items()}


def by_hand(ratios, period, fit, to=2022, weights=None):
    """The average of the period's years, each trended at the exponential fit's rate. Both are (first, last)."""
    fitted = range(fit[0], fit[1] + 1)
    annual = np.exp(np.polyfit(fitted, np.log([ratios[year] for year in fitted]), 1)[0])
    trended = [ratios[year] * annual ** (to - year - 0.5) for year in range(period[0], period[1] + 1)]
    return np.average(trended, weights=weights)


START = by_hand(ratios_of(THEN), (2017, 2019), (2013, 2019))


def bars(old, new):
    result = why_it_moved(old, new)
    assert fsum(bar.effect for bar in result.bars) == pytest.approx(indicate(new) - indicate(old), abs=1e-12)
    for step in (step for step in result.steps if step.parts):
        assert sum(round(part.printed * 10_000) for part in step.parts) == round(step.printed * 10_000)
    return {bar.label: bar.effect for bar in result.bars}


def notes(old, new):
    return " ".join(why_it_moved(old, new).notes)


def walk(levels, labels):
    return pytest.approx(dict(zip(labels, np.diff(levels), strict=True)), abs=1e-7)


def rolled(document, *choices, **named):
    """Without the year of trend, which is a cause of its own."""
    return roll_forward(document, Choices(*choices, **named)) | {"effective_date": document["effective_date"]}


def test_a_new_diagonal_alone_is_development():
    after = by_hand(ratios_of(DEVELOPED), (2017, 2019), (2013, 2019))
    assert bars(filing(THEN), filing(DEVELOPED)) == walk([START, after], [DEVELOPMENT])


def test_a_year_that_lengthens_the_period_and_the_fit_is_a_new_year_alone():
    new = changed(filing(NOW, experience_years=4), {f"{ONLY}.trend.points": 8})
    levels = [by_hand(ratios_of(NOW), (2017, last), (2013, last)) for last in (2019, 2020)]
    assert bars(filing(DEVELOPED), new) == walk(levels, [NEW])


def test_a_year_taken_out_of_the_data_is_dropped_alone():
    fewer = {year: row for year, row in THEN.items() if year > 2011}
    after = by_hand(ratios_of(fewer), (2017, 2019), (2013, 2019))
    assert bars(filing(THEN), filing(fewer)) == walk([START, after], [DROPPED])
    assert bars(filing(fewer), filing(THEN)) == walk([after, START], ["Earlier year added"])


def test_a_dated_rate_change_alone_is_rate_level():
    assert bars(filing(THEN), rolled(filing(THEN), 0.25)) == walk([START, START / 1.25], [RATE])


def test_a_change_within_the_experience_reaches_only_the_premium_earned_before_it():
    """Annual policies from mid-2019 earn an eighth of accident year 2019."""
    ratios = {year: ratio / 1.2 * (1.025 if year == 2019 else 1) for year, ratio in ratios_of(THEN).items()}
    after = by_hand(ratios, (2017, 2019), (2013, 2019))
    assert bars(filing(THEN), rolled(filing(THEN), 0.2, date(2019, 7, 1))) == walk([START, after], [RATE])


def whole_year(to, level=1.25):
    now = {year: ratio / level for year, ratio in ratios_of(NOW).items()}
    start = by_hand(ratios_of(THEN), (2017, 2019), (2013, 2019), to)
    windows = [((2017, 2019), (2013, 2019)), ((2017, 2020), (2013, 2020)), ((2018, 2020), (2014, 2020))]
    return np.array([start, start / level, *(by_hand(now, period, fit, to) for period, fit in windows)])


def next_year(old, change=0.25):
    new = roll_forward(old, Choices(change))
    set_path(new, TRIANGLE, get_path(filing(NOW), TRIANGLE))
    new["data"]["years"][-1]["premium"] = PREMIUM[2020]
    return new


@pytest.mark.parametrize("typed_factors", [False, True])
def test_a_whole_year_shares_each_part_with_the_dates_as_the_data_do(typed_factors):
    old = filing(THEN)
    for row in old["data"]["years"] if typed_factors else ():
        row["on_level_factor"] = 1
    new = next_year(old)
    if typed_factors:
        new["data"]["years"][-1]["on_level_factor"] = 1.25
    first, last = whole_year(2022), whole_year(2023)
    expected = dict(zip([RATE, DEVELOPMENT, NEW, DROPPED], np.diff((first + last) / 2), strict=True))
    expected["Dates"] = (last[0] - first[0] + last[-1] - first[-1]) / 2
    assert bars(old, new) == pytest.approx(expected)
    assert "2020 joins the experience period and the trend fit; 2017 leaves the experience period" in notes(old, new)


def test_restated_history_is_other_data_and_not_development():
    restated = {year: [amount * 0.9 for amount in row] for year, row in DEVELOPED.items()}
    after = by_hand(ratios_of(restated), (2017, 2019), (2013, 2019))
    assert bars(filing(THEN), filing(restated)) == walk([START, START * 0.9, after], ["Other data", DEVELOPMENT])


def test_a_correction_alone_is_not_split():
    [step] = why_it_moved(filing(THEN), changed(filing(THEN), {f"{TRIANGLE}.2019.0": 4000})).steps
    assert (step.label, step.parts) == ("Data", [])


def test_a_coverage_that_is_added_is_other_data_at_last_years_valuation():
    new = filing(DEVELOPED)
    new["data"]["coverages"].append(new["data"]["coverages"][0] | {"id": "twin"})
    after = 2 * by_hand(ratios_of(DEVELOPED), (2017, 2019), (2013, 2019))
    assert bars(filing(THEN), new) == walk([START, 2 * START, after], ["Other data", DEVELOPMENT])


def test_weights_move_on_with_the_new_year_and_the_dropped_year_keeps_its_own():
    old, new = (filing(rows, experience_weights=[2, 3, 5]) for rows in (DEVELOPED, NOW))
    ratios = ratios_of(NOW)
    levels = [
        by_hand(ratios, (2017, 2019), (2013, 2019), weights=[2, 3, 5]),
        by_hand(ratios, (2017, 2020), (2013, 2020), weights=[2, 2, 3, 5]),
        by_hand(ratios, (2018, 2020), (2014, 2020), weights=[2, 3, 5]),
    ]
    assert bars(old, new) == walk(levels, [NEW, DROPPED])


def test_a_selection_that_needs_the_new_diagonal_comes_after_the_data():
    new = changed(filing(NOW), {f"{ONLY}.trend.exclude_years": [2020]})
    ratios = ratios_of(NOW)
    levels = [*whole_year(2022, level=1)[1:], by_hand(ratios, (2018, 2020), (2014, 2019))]
    assert bars(filing(THEN), new) == walk(levels, [DEVELOPMENT, NEW, DROPPED, "only trend"])
    assert "taken in the order shown, because they cannot be applied apart" in notes(filing(THEN), new)


def test_a_selection_that_needs_the_dropped_year_goes_before_it():
    old = changed(filing(DEVELOPED), {f"{ONLY}.development.incurred.excluded.2011": [1]})
    assert list(bars(old, filing({year: NOW[year] for year in NOW if year > 2011}))) == [
        NEW,
        "only development",
        DROPPED,
    ]


def test_parts_with_nothing_between_them_to_calculate_are_one_step_and_say_why():
    """The loss ratio of 2019 has developed to zero, which only a fit that has left it behind can bear."""
    old = typed([0.8, 0.85, 0.9], points=2)
    new = changed(old, {f"data.coverages.0.loss_ratios.{y}": r for y, r in {2019: 0, 2021: 1.0}.items()})
    assert list(bars(old, new)) == [f"{DEVELOPMENT}, {NEW} and {DROPPED}"]
    assert (
        "what lies between cannot be calculated. only loss ratio trend: an exponential fit takes logarithms"
        in notes(old, new)
    )


def with_ratios(document, ratios):
    return changed(document, {"data.coverages.0.loss_ratios": {str(year): each for year, each in ratios.items()}})


LEVEL = typed([0.9, 1.2, 0.6, 0.9], annual=0)
LATER = {2018: 0.99, 2019: 0.54, 2020: 0.81, 2021: 0.9}


@pytest.mark.parametrize("restate", [True, False])
def test_typed_loss_ratios_are_parted_by_the_change_that_rolling_took(restate):
    new = with_ratios(rolled(LEVEL, 0.2, restate=restate), LATER)
    assert bars(LEVEL, new) == walk([0.9, 0.75, 0.78, 0.81, 0.75], [RATE, DEVELOPMENT, NEW, DROPPED])


def test_values_left_stale_have_no_rate_level_until_they_are_restated():
    flagged = rolled(LEVEL, 0.2, restate=False)
    assert not any(bars(LEVEL, flagged).values())
    assert bars(flagged, rolled(LEVEL, 0.2)) == walk([0.9, 0.75], [RATE])
    flagged["data"]["coverages"][0]["loss_ratios"]["2021"] = 0.7
    assert "marked as stale" in notes(LEVEL, flagged)


def test_ratios_that_moved_together_are_taken_as_rate_level_with_a_note():
    new = with_ratios(LEVEL, {2017: 0.75, 2018: 1.0, 2019: 0.5, 2020: 0.84, 2021: 0.9})
    assert bars(LEVEL, new) == walk([0.9, 0.75, 0.78, 0.81, 2.24 / 3], [RATE, DEVELOPMENT, NEW, DROPPED])
    assert "as a change of +20.00% would move them" in notes(LEVEL, new)


def test_with_no_record_of_the_rates_development_and_rate_level_are_not_parted():
    new = with_ratios(LEVEL, LATER)
    assert bars(LEVEL, new) == walk([0.9, 0.78, 0.81, 0.75], ["Development and rate level", NEW, DROPPED])
    assert "does not record the change in rates" in notes(LEVEL, new)
    new["data"]["rate_changes"] = [{"date": "2022-01-01", "change": 0.2}]
    assert bars(LEVEL, new)[RATE] == pytest.approx(-0.15)


def test_a_dropped_year_is_put_on_the_scale_of_the_later_frequencies():
    def with_frequencies(document, years, scale):
        rows = [{"year": year, "claim_frequency": scale * 0.95 ** (year - 2017)} for year in years]
        return changed(document, {"data.years": rows, f"{ONLY}.trend": {"annual": 0, "of": "severity"}})

    old = with_frequencies(LEVEL, range(2017, 2021), 20)
    later = with_ratios(LEVEL, {2018: 1.2, 2019: 0.6, 2020: 0.9, 2021: 0.9})
    rescaled, same = (bars(old, with_frequencies(later, range(2018, 2022), scale)) for scale in (3, 20))
    assert rescaled == pytest.approx({DEVELOPMENT: 0} | same)


def test_selections_restated_by_rolling_are_rate_level_and_a_new_judgement_is_not():
    ultimate = {"method": "bornhuetter_ferguson", "expected_loss_ratio": 0.8}
    old = changed(filing(THEN, expenses={"fixed": 0.1}), {f"{ONLY}.ultimate": ultimate})
    start = indicate(old)
    assert bars(old, rolled(old, 0.25)) == walk([start, start / 1.25], [RATE])
    # Two points more at the new level are two and a half at the old.
    assert bars(old, changed(rolled(old, 0.25), {"selections.expenses.fixed": 0.1}))[RATE] == pytest.approx(
        (start - 0.1) / 1.25 - (start - 0.1)
    )
    raised = changed(rolled(old, 0.25), {"selections.expenses.fixed": 0.12})
    assert bars(old, raised)["Expenses"] == pytest.approx((0.04 + 0.05) / 2)


def filled(document, change):
    """Rolled forward, with each awaited cell a little above the one before it."""
    new = roll_forward(document, Choices(change, frequencies="restate"))
    for cell in awaited(document, new):
        *table, row, key = cell.split(".")
        earlier = [[*table, row, str(int(key) - 1)]] if key.isdigit() else []
        earlier += [[*table, str(int(row) - 1), key]] if row.isdigit() else []
        value = next(filter(None, (get_path(new, ".".join(path)) for path in earlier)), 0)
        set_path(new, cell, value * 1.01)
    return new


FILINGS = {name: examples.load(name) for name in examples.names()}
FILINGS |= {"every method": every_method(), "more methods": with_more_methods()}


@pytest.mark.parametrize("name", FILINGS)
def test_every_method_is_split_into_the_four_parts(name):
    old = FILINGS[name]
    found = bars(old, filled(old, 0.1))
    assert [label for label in found if label not in ("Other data", DEVELOPMENT)] == [RATE, NEW, DROPPED, "Dates"]
    assert found[RATE] < 0


@settings(max_examples=15)
@given(st.integers(2011, 2016), st.integers(1, 4), st.floats(-0.3, 0.5), st.sampled_from(["exhibit", "full"]))
def test_the_parts_add_up_and_going_back_undoes_each(first, years, change, rounding):
    old = filing(THEN, experience_years=years, rounding=rounding)
    new = next_year(old, change)
    for year in range(2011, first):
        set_path(new, f"{TRIANGLE}.{year}", None)
        set_path(new, "data.years.0", None)
    there, back = bars(old, new), bars(new, copy.deepcopy(old))
    assert DROPPED in there
    assert list(there.values()) == [-effect for effect in back.values()]


def test_a_result_that_was_stored_without_parts_is_still_read():
    stored = why_it_moved(filing(THEN), filing(NOW)).model_dump()
    del stored["steps"][0]["parts"]
    assert [bar.label for bar in Attribution.model_validate(stored).bars] == ["Data"]


def test_the_command_prints_the_parts_and_keeps_the_step_of_the_data(tmp_path, capsys):
    files = [tmp_path / "old.json", tmp_path / "new.json"]
    for file, document in zip(files, (filing(THEN), next_year(filing(THEN))), strict=True):
        file.write_text(json.dumps(document))
    assert main(["compare", *map(str, files)]) == 0
    assert DROPPED in capsys.readouterr().out
    assert main(["compare", *map(str, files), "--json"]) == 0
    data = json.loads(capsys.readouterr().out)["steps"][0]
    assert (data["label"], data["causes"]) == ("Data", ["data"])
    assert [part["causes"] for part in data["parts"]] == [
        ["rate_level"],
        ["development"],
        ["new_year"],
        ["year_dropped"],
    ]
