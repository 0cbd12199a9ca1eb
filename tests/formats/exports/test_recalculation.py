"""LibreOffice, working from the workbook's formulas alone, gets the engine's figures."""

import copy
import math
from datetime import date, datetime, timedelta

import pytest

from ratemaking import calculate
from ratemaking.document.paths import set_path
from ratemaking.formats.workbook import write_workbook
from ratemaking.formats.workbook.exhibit_sheet import STALE
from ratemaking.formats.workbook.plan import Plan
from tests.formats.exports.filings import every_filing, large, package_of
from tests.formats.exports.spreadsheet import cell_named, opened, recalculated, texts_in

FILINGS = every_filing() | {"large": large()}


def day_of(figure):
    return date.fromordinal(int(figure.value))


def changed_inputs(figures):
    """The trend date, every typed rate, date of change and adjustment, every premium, and a latest loss."""
    changes = {"trend_to": day_of(figures["trend_to"]) + timedelta(days=137)}
    for id, figure in figures.items():
        if not figure.path:
            continue
        if ".from." in id:
            changes[id] = day_of(figure) + timedelta(days=45)
        elif ".rate." in id or ".adjustment." in id or "_levels.change." in id or ".loss_ratio." in id:
            changes[id] = round(figure.value + 0.011, 4) if figure.value else 0.0
        elif id.startswith("premium.earned."):
            changes[id] = round(figure.value * 1.02)
    # The latest year's one amount is in no link ratio, so no fitted curve depends on it.
    if amounts := [id for id in figures if ".amount." in id]:
        changes[amounts[-1]] = round(figures[amounts[-1]].value * 1.25)
    return changes


def edited(name, changes, refit=False):
    """The workbook with cells retyped, and the engine's calculation of the document with the same changes."""
    document, package = copy.deepcopy(FILINGS[name]), package_of(FILINGS[name])
    book, plan = opened(write_workbook(package)), Plan(package)

    def retype(id, value):
        sheet, row, column, _ = plan.home(package.calculation.all[id])
        cell = book[sheet].cell(row + 1, column + 1)
        assert cell.data_type != "f", id
        cell.value = value

    for id, value in changes.items():
        retype(id, value)
        set_path(document, package.calculation.all[id].path, value.isoformat() if isinstance(value, date) else value)
    calculation = calculate(document)
    for id, figure in calculation.all.items() if refit else ():
        if "nonlinear" in figure.fixed:
            retype(id, figure.value)
    return book, calculation, plan


def amount_times(name, id, factor):
    return {id: round(calculate(FILINGS[name]).all[id].value * factor)}


@pytest.fixture(scope="module")
def results(office, tmp_path_factory):
    cases = {}
    for name, document in FILINGS.items():
        cases[name, "as exported"] = edited(name, {})
        cases[name, "changed"] = edited(name, changed_inputs(calculate(document).all))
    for name, id in (
        ("f-class-2008", "medical.incurred.amount.2003.3"),
        ("every-method", "indemnity.incurred.amount.2018.6"),
    ):
        cases[name, "refitted"] = edited(name, amount_times(name, id, 1.1), refit=True)
    for case, changes in {
        "paid loss": amount_times("every-method", "indemnity.paid.amount.2022.3", 1.1),
        "fitted loss": amount_times("every-method", "medical.incurred.amount.2022.3", 1.1),
        "new highest": amount_times("every-method", "medical.paid.amount.2022.3", 1.5),
        "rate change date": {"premium.rate_levels.date.2": date(2019, 9, 9)},
    }.items():
        cases["every-method", case] = edited("every-method", changes)
    # The count at the next report falls to just above this one's, so the restated count lies beyond both.
    closed = calculate(FILINGS["more-methods"]).figures["frequency.closed.count.2013.4"]
    cases["more-methods", "fewer closed"] = edited("more-methods", {"frequency.closed.count.2013.5": closed + 1})
    books = recalculated({key: case[0] for key, case in cases.items()}, tmp_path_factory.mktemp("recalculated"))
    return {key: (books[key], *case[1:]) for key, case in cases.items()}


def agrees(value, figure):
    if figure.blank:
        return value in (None, "", "undefined")
    if figure.format == "date":
        return isinstance(value, datetime) and value.date() == day_of(figure)
    return isinstance(value, int | float) and math.isclose(value, figure.value, rel_tol=1e-9, abs_tol=1e-11)


def differences(book, calculation, plan):
    """Of every cell that shows a figure, not only its home."""
    assert {figure.id for figure in plan.places} >= {id for id, f in calculation.all.items() if f.line.printed}
    cells = (
        (calculation.all[figure.id], book[place.sheet].cell(place.row + 1, place.column + 1).value)
        for figure, places in plan.places.items()
        for place in places
    )
    return [(figure, value) for figure, value in cells if not agrees(value, figure)]


@pytest.mark.parametrize("case", ["as exported", "changed"])
@pytest.mark.parametrize("name", FILINGS)
def test_every_figure_equals_the_engines(results, name, case):
    book = results[name, case][0]
    assert differences(*results[name, case]) == []
    texts = [text for sheet in book for text in texts_in(sheet)]
    assert STALE not in texts
    assert [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "e"] == []


@pytest.mark.parametrize("name", FILINGS)
def test_the_changes_move_the_indication(results, name):
    before, after = (
        cell_named(results[name, case][0], "indication.factor").value for case in ("as exported", "changed")
    )
    assert abs(after - before) > 0.0005


def test_a_loss_amount_moves_its_link_ratios_averages_and_page_one(results):
    book, calculation, plan = results["every-method", "paid loss"]
    assert differences(book, calculation, plan) == []
    assert calculation.figures["indication.factor"] != calculate(FILINGS["every-method"]).figures["indication.factor"]
    assert STALE not in texts_in(book["Page 1"])


@pytest.mark.parametrize("name", ["f-class-2008", "every-method"])
def test_only_a_curves_coefficients_fail_to_follow_a_loss_amount(results, name):
    assert differences(*results[name, "refitted"]) == []


@pytest.mark.parametrize("case", ["fitted loss", "new highest", "rate change date"])
def test_page_one_says_when_a_fixed_value_is_out_of_date(results, case):
    book = results["every-method", case][0]
    assert STALE in texts_in(book["Page 1"])
    assert texts_in(book["About"]).count("Out of date") == 1


def test_page_one_says_when_a_restated_count_has_left_the_reports_that_it_was_read_between(results):
    book, *rest = results["more-methods", "fewer closed"]
    rows = [[text for text in row if text] for row in book["About"].values if "Out of date" in row]
    assert "Indemnity restated paid losses" in [row[0] for row in rows]
    assert STALE in texts_in(book["Page 1"])
    assert len(differences(book, *rest)) > 0


@pytest.mark.parametrize("name", ["loss-cost-2017", "f-class-2008", "every-method"])
def test_no_label_keeps_a_date_that_was_changed(results, name):
    book, calculation, plan = results[name, "changed"]
    dates = [figure for figure in plan.places if figure.id == "trend_to" or ".from." in figure.id]
    texts = [text for sheet in book if sheet.title not in ("About", "Selections") for text in texts_in(sheet)]
    texts = [text for text in texts if "Midpoint =" not in text]
    assert [text for text in texts if any(figure.text in text for figure in dates)] == []
    assert any(calculation.all["trend_to"].text in text for text in texts_in(book["Page 1"]))
