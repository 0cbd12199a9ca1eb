import random

import numpy as np
import pytest

from benchmarks.synthetic_classes import with_classes
from ratemaking import Refusal, calculate
from ratemaking.document import validate
from ratemaking.formats.classes.policies import read_policies
from ratemaking.steps.classes.selections import DiscountLayer
from ratemaking.steps.classes.table import class_table
from ratemaking.studies.classes import backtest
from ratemaking.studies.classes.book import effect_on_book
from ratemaking.studies.classes.book_result import BookOptions
from ratemaking.studies.classes.premium import premium_discount
from tests.classes.filings import of_classes, small


def effect(document, text, **options):
    filing = validate(document)
    rows, _ = read_policies(text.encode())
    return effect_on_book(
        class_table(calculate(filing), filing), filing.selections.classes, rows, BookOptions(**options)
    )


@pytest.mark.parametrize("schedule", ["0.825", "-0.175", "-17.5%", "-17.5"])
def test_the_policy_of_werner_and_modlin_chapter_2(schedule):
    """Its credit of 5% stands as the modification."""
    manual = {"8810": (35000, 0.49), "8825": (75000, 2.77), "8824": (100000, 3.99), "8826": (25000, 3.79)}
    classes = [{"code": code, "current": rate} for code, (_, rate) in manual.items()]
    rows = [f"P1,{code},{payroll},0.95,{schedule}" for code, (payroll, _) in manual.items()]
    text = "\n".join(["Policy No,Class,Payroll,Experience Mod,Schedule Rating", *rows])
    assert effect(of_classes(classes, expense_constant=150), text).overall.current == 5782


def test_the_discount_of_werner_and_modlin_chapter_11():
    layers = {500_000: 0.163, 5_000: 0.054, 100_000: 0.109}
    chosen = [DiscountLayer(over=over, discount=discount) for over, discount in layers.items()]
    assert premium_discount(np.array([400_000.0, 4_000.0]), chosen).tolist() == pytest.approx([37_830, 0])


def test_a_book_agrees_with_rating_each_policy_by_hand():
    document = small(30)
    document["selections"]["classes"]["current_multiplier"] = 1.2
    figures = calculate(document).figures
    current = {row["code"]: int(row["current"] * 120 + 0.5001) / 100 for row in document["data"]["classes"]}
    proposed = {code: figures[f"class.{code}.rate"] for code in current}
    draw = random.Random(3)
    book = [
        (
            round(draw.uniform(0.7, 1.4), 2),
            {code: int(draw.lognormvariate(12, 2)) for code in draw.sample([*current], 2)},
        )
        for _ in range(200)
    ]

    def premium(modification, payrolls, rates):
        standard = modification * sum(payroll / 100 * rates[code] for code, payroll in payrolls.items())
        discount = 0.05 * max(standard - 10_000, 0) + 0.03 * max(standard - 200_000, 0)
        return max(standard - discount + 160, min(1500, 200 * max(map(rates.get, payrolls)) + 160))

    pairs = [(premium(*policy, current), premium(*policy, proposed)) for policy in book]
    rows = [f"{n},{code},{amount},{mod}" for n, (mod, payrolls) in enumerate(book) for code, amount in payrolls.items()]
    draw.shuffle(rows)
    found = effect(document, "\n".join(["Policy,Class,Payroll,Mod", *rows]), cap=0.02)
    assert found.overall.current == pytest.approx(sum(before for before, _ in pairs), abs=15)
    assert found.overall.proposed == pytest.approx(sum(after for _, after in pairs), abs=15)
    assert found.largest_fall == pytest.approx(min(after / before - 1 for before, after in pairs), abs=0.003)
    assert found.caps[0].cost == pytest.approx(sum(max(after - 1.02 * before, 0) for before, after in pairs), abs=15)
    for parts in (found.by_size, found.by_group, found.bands):
        assert sum(part.policies for part in parts) == 200


def test_a_policy_with_an_unknown_class_is_listed_and_left_out_whole():
    document = of_classes([{"code": "0005", "current": 2}], change=0.1)
    found = effect(document, "Policy,Class,Payroll\nA,5,100000\nB,0005,900000\nB,7777,500\nTotal,,1000500\n")
    assert (found.overall.current, found.overall.proposed, found.unrated, found.largest_fall) == (2000, 2200, 1, None)
    assert [(each.code, each.payroll) for each in found.unknown_classes] == [("7777", 500)]
    with pytest.raises(Refusal, match="No policy can be rated"):
        effect(document, "Policy,Class,Payroll\nB,7777,500\n")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Secret,1,,,", "Row 2, column C: the payroll is blank"),
        ("Secret,1,-5,,", "below zero"),
        ("Secret,1,Secret,,", "not a number"),
        (",1,5,,", "policy number is blank"),
        ("Secret,1,5,0,", "a modification is a factor"),
        ("Secret,1,5,0.9,\nSecret,2,5,1.1,", "Row 3, column D: an earlier row of this policy"),
        ("Secret,1,5,,0.9\nB,2,5,,-0.1", "all factors"),
    ],
)
def test_a_bad_list_is_refused_without_naming_a_policy(rows, message):
    with pytest.raises(Refusal, match=message) as refusal:
        read_policies(f"Policy,Class,Payroll,Mod,Schedule\n{rows}\n".encode())
    assert "Secret" not in str(refusal.value)


def test_the_back_test_scores_by_hand():
    """The current loss costs forecast 200 each; the first year alone forecasts 100 and 300."""
    losses = {"1": {"2023": 50, "2024": 160}, "2": {"2023": 150, "2024": 240}}
    payroll = {"2023": 1e4, "2024": 1e4}
    classes = [{"code": code, "current": 1, "payroll": payroll, "losses": {"all": losses[code]}} for code in losses]
    found = backtest.backtest_classes(of_classes(classes, full_standard={"all": 400}, exponent=0.5))
    errors = {score.label: score.error for score in found.scores}
    expected = {backtest.CURRENT: 2 * 40**2 / 200, backtest.RAW: 2 * 60**2 / 200, backtest.SELECTED: 2 * 10**2 / 200}
    assert {label: errors[label] for label in expected} == pytest.approx(expected)


def test_a_blend_beats_both_ends_on_classes_that_differ():
    errors = {score.label: score.error for score in backtest.backtest_classes(with_classes(300)).scores}
    assert errors[backtest.BUHLMANN_STRAUB] < min(errors[backtest.CURRENT], errors[backtest.RAW])
