import json
import random

import pytest

from ratemaking import Calculation, Refusal, calculate, examples, indicate
from ratemaking.document import validate
from ratemaking.document.paths import get_path, set_path
from ratemaking.formats.text import table_text
from ratemaking.steps.classes.derivation import derivation
from ratemaking.steps.classes.table import class_table
from tests.classes import reference
from tests.classes.filings import drawn, every_choice, of_classes, small
from tests.exhibits import properties

SEEDS = range(40)


def test_drawn_filings_agree_with_a_plain_calculation():
    compared = 0
    for document in map(drawn, SEEDS):
        figures = calculate(document).figures
        for code, expected in reference.before_rounding(document, figures).items():
            assert figures[f"class.{code}.loss_cost"] == pytest.approx(expected, abs=0.005001)
            compared += 1
    assert compared > 200


@pytest.mark.parametrize("seed", SEEDS)
def test_the_table_balances_or_says_so_and_no_class_passes_its_limit(seed):
    document = drawn(seed)
    calculation = calculate(document)
    figures = calculation.figures
    chosen = document["selections"]["classes"]
    typed = {one["code"]: one["loss_cost"] for one in chosen["by_class"]}
    missed = 0
    for group in ("mfg", "cont", None):
        level = figures[f"group.{group}" if group else "indication.factor"]
        gap = 0
        for row in (row for row in document["data"]["classes"] if row.get("group") == group):
            cost = typed.get(row["code"], figures[f"class.{row['code']}.limited"])
            gap += row["payroll"].get("2024", 0) / 100 * (cost - level * row["current"])
            assert row["code"] in typed or abs(cost / row["current"] - level) <= chosen["swing"] + 1e-12
        missed += abs(gap) > 1e-4
    assert missed == sum("cannot reach the target" in warning for warning in calculation.warnings)
    assert typed or not missed


@pytest.mark.parametrize("seed", SEEDS[:10])
def test_the_order_of_the_classes_changes_nothing(seed):
    shuffled = drawn(seed)
    random.Random(seed).shuffle(shuffled["data"]["classes"])
    is_the_same = calculate(shuffled).figures == calculate(drawn(seed)).figures
    assert is_the_same


@pytest.mark.parametrize("document", [every_choice(), *map(drawn, SEEDS[:4])], ids=range(5))
def test_class_figures_are_like_any_others(document):
    calculation = calculate(document)
    properties.check_formulas(calculation)
    properties.check_layout(calculation)
    properties.check_snapshot(calculation)
    assert not [figure for figure in calculation.exhibits["selections"].tables[0].figures if "class" in figure.id]
    for figure in calculation.all.values():
        if figure.path and figure.origin != "assumed" and figure.format != "date":
            assert get_path(document, figure.path) == figure.value


def test_a_frozen_table_gives_the_same_pages_and_stays_small():
    document = every_choice()
    live = calculate(document)
    frozen = Calculation.from_snapshot(json.loads(json.dumps(live.snapshot())))
    properties.check_formulas(frozen)
    tables = [class_table(each, validate(document)) for each in (live, frozen)]
    assert tables[0].records() == tables[1].records()
    for code in tables[0].codes:
        assert len({"".join(map(table_text, derivation(table, code).tables)) for table in tables}) == 1
    example = calculate(examples.load("synthetic-classes"))
    assert len(json.dumps(example.snapshot())) < 60 * len(example.figures)
    assert len(example.overall_figures) < 2000 < len(example.figures)


@pytest.mark.parametrize(
    ("path", "value"),
    [("coverages.medical.development.incurred.curve.cutoff", 40), ("coverages.indemnity.trend.annual", 0.08)],
)
def test_a_tail_cutoff_or_a_trend_reaches_every_class_even_at_a_fixed_level(path, value):
    document = small()
    document["selections"]["proposed_change"] = -0.05
    before = calculate(document).figures
    set_path(document, f"selections.{path}", value)
    after = calculate(document).figures
    for row in document["data"]["classes"]:
        id = f"class.{row['code']}.adjusted.{path.split('.')[1]}"
        assert after[id] > before[id]


@pytest.mark.parametrize(
    "edits",
    [{}, {"coverages.medical.trend.apply": "fitted_ratio"}, {"frequency.history": "actual"}],
    ids=str,
)
def test_an_early_class_year_is_trended_as_page_one_would_trend_it(edits):
    document = small()
    document["selections"]["rounding"] = "full"
    for path, value in edits.items():
        set_path(document, f"selections.{path}", value)
    factor = calculate(document).figures["indication.classes.factor.medical.2020"]
    document["selections"]["experience_years"] = 5
    page_one = calculate(document).figures
    reported = document["data"]["coverages"][1]["triangles"]["incurred"]["2020"][-1]
    premium = page_one["medical.ultimate.2020"] / page_one["medical.loss_ratio.2020"]
    assert factor == pytest.approx(page_one["medical.trended.2020"] * premium / reported)


def two_classes(**selections):
    rows = [
        {"code": code, "current": 2.0, "payroll": {"2024": 1e8}, "losses": {"all": {"2024": losses}}}
        for code, losses in (("1", 1e6), ("2", 3e6))
    ]
    return of_classes(rows, full_standard={"all": 1}, **selections)


def test_the_others_make_up_for_a_typed_loss_cost_and_a_loading_comes_after():
    by_class = [{"code": "1", "loss_cost": 1.8}, {"code": "2", "loading": 0.05}]
    figures = calculate(two_classes(by_class=by_class)).figures
    assert (figures["class.1.loss_cost"], figures["class.2.loss_cost"]) == (1.8, 2.25)


def test_a_target_out_of_reach_is_warned_of():
    calculation = calculate(two_classes(by_class=[{"code": "1", "loss_cost": 1.0}]))
    assert calculation.figures["class.2.loss_cost"] == 2.5
    assert any("target of 0.00%" in each and "come to -12.50%" in each for each in calculation.warnings)


def test_classes_with_no_experience_take_the_change():
    calculation = calculate(of_classes([{"code": "0005", "current": 2.5}], change=0.1))
    assert calculation.figures["class.0005.loss_cost"] == 2.75
    properties.check_layout(calculation)


@pytest.mark.parametrize(
    ("path", "value", "said"),
    [
        ("data.classes.1.code", "1", "Class 1: the code is used twice"),
        ("data.classes.1.code", "1.payroll", "reads as the id of another"),
        ("data.classes.1.code", 2, "is not text"),
        ("data.classes.1.current", None, "Class 2, current loss cost: it is missing"),
        ("data.classes.1.group", "farms", "no industry group 'farms', of class 2"),
        ("data.classes.1.payroll.24", 5, "Class 2: '24' is not a year"),
        ("data.classes.1.payroll.2024", -5, "too low"),
        ("data.classes.1.losses", {"a.b": {}}, "cannot be a part’s id"),
        ("data.classes.1", {"code": "3", "current": 1, "payroll": {"1999": 1}, "losses": {"medical": {}}}, "of 1999"),
        ("selections.classes.full_standard.medical", 5, "no part “medical”, only all"),
        ("selections.classes.by_class", [{"code": "01", "loading": 1}], "Class 01 has selections, but"),
    ],
)
def test_a_fault_is_refused_by_name(path, value, said):
    document = two_classes()
    set_path(document, path, value)
    with pytest.raises(Refusal, match=said):
        calculate(document)


def test_a_coverage_called_class_is_refused_only_beside_classes():
    document = json.loads(json.dumps(two_classes()).replace('"medical"', '"class"'))
    with pytest.raises(Refusal, match="Choose another id"):
        calculate(document)
    del document["data"]["classes"]
    assert any("the filing has no classes" in warning for warning in calculate(document).warnings)


def test_classes_leave_the_indication_alone():
    assert indicate(examples.load("synthetic-classes")) == indicate(examples.load("synthetic"))


def test_a_parts_factor_takes_its_coverages_named_factors():
    document = small()
    before = calculate(document).figures
    years = {str(row["year"]): 1.1 for row in document["data"]["years"]}
    document["data"]["coverages"][0]["factors"] = [{"name": "Wage effect", "form": "factors", "values": years}]
    after = calculate(document).figures
    id = "indication.classes.factor.indemnity.2023"
    assert after[id] == pytest.approx(before[id] * 1.1, abs=2e-4)
