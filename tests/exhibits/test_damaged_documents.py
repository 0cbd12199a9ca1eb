"""Any damage to a valid document gives a plain refusal, or finite figures that lay out."""

import copy
import math
import re
from random import Random

import pytest

from ratemaking import Refusal, calculate, examples
from ratemaking.document import validate
from ratemaking.document.checks import data_checks
from ratemaking.document.roll_forward import awaited, roll_forward
from tests.every_method import every_method
from tests.exhibits import properties
from tests.exhibits.generated import filing

WRONG = [None, True, "", "x", "\ud800", [], {}, [None], [[]], {"x": 1}, {"2020": []}, math.nan, math.inf, 10**400]
NUMBERS = [0, 0, 1, 2, 3, -1, 100, 150, 1900, 2199, 0.5, -0.999999, 0.999999, 1e-5, 5e-324, 1e-300, 1e6, 1e14, -1e14]
DATES = ["1900-01-01", "2199-12-31", "2024-02-29", "2023-02-29", "2060-01-01", "2021-01-01", "0000-01-01"]
CHOICES = [
    ("simple", "volume", "geometric"),
    ("power", "reciprocal", "exponential", "linear"),
    ("annual_factor", "fitted_ratio", "projection"),
    ("severity", "loss_ratio"),
    ("actual", "trended"),
    ("exhibit", "full"),
    ("development", "bornhuetter_ferguson", "cape_cod"),
]


def damage(random, node):
    key = random.choice(list(node) if isinstance(node, dict) else range(len(node)))
    value, roll = node[key], random.random()
    if isinstance(value, dict | list) and value and roll < 0.88:
        damage(random, value)
    elif (roll := random.random()) < 0.25:
        del node[key]
    elif roll < 0.32:
        node[key] = copy.deepcopy(random.choice(WRONG))
    elif isinstance(value, dict):
        node[key] = dict(list(value.items())[random.choice([slice(0), slice(-1, None), slice(-2, None), slice(2)])])
    elif isinstance(value, list):
        node[key] = random.choice([[], value[:1], value[-1:], value[-2:], [0] * len(value), [1] * len(value)])
    elif isinstance(value, str):
        node[key] = random.choice(next((choices for choices in CHOICES if value in choices), DATES))
    else:
        node[key] = random.choice(NUMBERS)


def damaged(seed):
    random = Random(seed)
    document = random.choice(
        [every_method, every_method, lambda: filing(seed), lambda: examples.load("f-class-2008")]
    )()
    if random.random() < 0.3:
        del document["selections"]
    for _ in range(random.choice([1, 1, 2, 3, 5])):
        part = document.get(random.choice(["data", "selections", "data", "selections", None]))
        part = part if part and isinstance(part, dict) else document
        coverages = part.get("coverages")
        damage(
            random, coverages if coverages and isinstance(coverages, dict | list) and random.random() < 0.5 else part
        )
    return document


def survives(document):
    """Whether the document was calculated."""
    try:
        calculation = calculate(document)
    except Refusal as refusal:
        said, calculation = [problem.message for problem in refusal.problems], None
    else:
        said = calculation.warnings
        assert all(map(math.isfinite, calculation.figures.values()))
        assert "indication.factor" in calculation.figures
        properties.check_layout(calculation)
        properties.check_snapshot(calculation)
        said += [problem.message for problem in data_checks(validate(document))]
        awaited(document, roll_forward(document))
    for message in said:
        assert message.encode().endswith((b".", b"?")), message
        assert not re.search(r"\b(nan|inf|None|Input should)\b|\d{25}|(,\d{3}){8}", message), message
    return calculation is not None


@pytest.mark.parametrize("first", range(0, 120, 40))
def test_damage_never_gives_another_exception(first):
    outcomes = {survives(damaged(seed)) for seed in range(first, first + 40)}
    assert outcomes == {True, False}
