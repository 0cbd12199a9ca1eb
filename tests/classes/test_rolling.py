import pytest

from ratemaking import calculate
from ratemaking.document.roll_forward import Choices, roll_forward
from ratemaking.formats.classes.taking import take_class_files
from tests.classes.filings import every_choice, small


def currents(document):
    return {row["code"]: row["current"] for row in document["data"]["classes"]}


def loss_costs(document):
    figures = calculate(document).figures
    return {code: figures[f"class.{code}.loss_cost"] for code in currents(document)}


def test_the_filed_loss_costs_become_the_current_ones():
    document = every_choice()
    document["selections"]["reasons"] = {"selections.classes.by_class.0.loss_cost": "For this year."}
    filed = round(calculate(document).figures["indication.change"], 4)
    rolled = roll_forward(document, Choices(change=filed))
    assert currents(rolled) == currents(roll_forward(document)) == loss_costs(document)
    assert rolled["selections"]["classes"]["by_class"] == [{"code": "0005", "loading": 0.07}]
    assert "reasons" not in rolled["selections"]
    row = rolled["data"]["classes"][1]
    assert sum(row["underlying"].values()) == pytest.approx(row["current"], abs=0.001)
    assert any("applied again: the class “0005”" in warning for warning in calculate(rolled).warnings)


def test_they_follow_the_change_that_took_effect():
    document = small()
    assert currents(roll_forward(document, Choices())) == currents(document)
    approved = small()
    approved["selections"]["proposed_change"] = 0.03
    assert currents(roll_forward(document, Choices(change=0.03))) == loss_costs(approved)


def test_last_years_class_losses_are_developed_from_last_years_diagonal_until_they_are_replaced():
    rolled = roll_forward(small())
    row = rolled["data"]["coverages"][0]["triangles"]["incurred"]["2024"]
    row[1] = row[0] * 1.4
    calculation = calculate(rolled)
    figures = calculation.figures
    assert figures["indication.classes.development.indemnity.2024"] == figures["indemnity.ultimate.2024"] / row[0]
    assert any("valued when 2024 was at its first report" in warning for warning in calculation.warnings)

    table = f"Class,Year,Payroll,Indemnity,Medical\n{min(currents(rolled))},2024,1000,5,5\n"
    data = take_class_files(rolled, [("", table.encode())]).document["data"]
    assert "class_diagonal" not in data
    assert {year for row in data["classes"] for year in row["payroll"]} == {"2024"}
