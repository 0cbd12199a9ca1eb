import copy
import json

import pytest

from ratemaking import calculate, examples, indicate
from ratemaking.document.paths import get_path
from tests.every_method import every_method, on_logarithms, with_more_methods
from tests.exhibits import properties
from tests.exhibits.generated import filing

# tests/classes has the same checks, on fewer classes.
NAMES = [name for name in examples.names() if name != "synthetic-classes"]
FILINGS = [
    *map(examples.load, NAMES),
    every_method(),
    on_logarithms(),
    with_more_methods(),
    *map(filing, range(100, 125)),
]
each_filing = pytest.mark.parametrize("document", FILINGS, ids=lambda document: document["name"])


@each_filing
def test_formulas_give_their_values(document):
    properties.check_formulas(calculate(document))


@each_filing
def test_every_figure_is_laid_out_under_true_formulas(document):
    calculation = calculate(document)
    properties.check_layout(calculation)
    assert properties.check_printed_formulas(calculation) > 0


@each_filing
def test_a_snapshot_gives_everything_back(document):
    properties.check_snapshot(calculate(document))


@each_filing
def test_the_document_is_untouched_and_inputs_point_into_it(document):
    before = copy.deepcopy(document)
    calculation = calculate(document)
    assert indicate(document) == calculation.figures["indication.factor"]
    assert document == before
    for figure in calculation.all.values():
        if figure.path and figure.origin != "assumed" and figure.format != "date":
            assert get_path(document, figure.path) == figure.value


def test_ids_never_collide_whatever_coverages_and_groups_are_called():
    words = {word for id in calculate(every_method()).all for word in id.split(".") if not word.isdigit()}
    words = sorted(words - {"total", "frequency", "premium", "group", "indication", "trend_to"} | {"1", "2020"})
    old = ["indemnity", "medical", "funeral", "fund"]
    count = len(calculate(every_method()).all)
    for start in range(0, len(words), 4):
        new, text = (words * 2)[start : start + 4], json.dumps(every_method())
        for n, name in enumerate(old):
            text = text.replace(f'"{name}"', f'"@{n}"')
        for n, name in enumerate(new):
            text = text.replace(f'"@{n}"', f'"{name}"')
        document = json.loads(text)
        for group, name in zip(document["data"]["industry_groups"], new, strict=False):
            group["id"] = name
        calculation = calculate(document)
        assert len(calculation.all) == count
        properties.check_layout(calculation)


def test_the_order_of_rows_and_keys_does_not_matter():
    def backwards(node):
        if isinstance(node, dict):
            return {key: backwards(node[key]) for key in reversed(node)}
        return [backwards(item) for item in node] if isinstance(node, list) else node

    document = backwards(every_method())
    document["data"]["years"].reverse()
    document["data"]["rate_changes"].reverse()
    assert calculate(document).figures == calculate(every_method()).figures
