import pytest

from ratemaking import examples
from ratemaking.document import validate
from ratemaking.document.checks import data_checks
from tests.exhibits.small import edited, with_ratios, with_triangle

INCURRED, PAID = "data.coverages.0.triangles.incurred", "data.coverages.0.triangles.paid"


def filing():
    return with_triangle([100, 150, 165], [110, 166, 182], [120, 178, 197], [130, 195], [140])


def findings(document, earlier=None):
    return {found.path: found.message for found in data_checks(validate(document), earlier and validate(earlier))}


def test_sound_data_has_no_finding():
    assert findings(filing(), filing()) == findings(examples.load("loss-cost-2017")) == {}


@pytest.mark.parametrize(
    ("edits", "path", "words"),
    [
        ({f"{INCURRED}.2019.1": None}, f"{INCURRED}.2019.1", "2019: report 2 is missing"),
        ({f"{INCURRED}.2020": None}, f"{INCURRED}.2020", "2020 is missing"),
        ({f"{INCURRED}.2021": [130]}, f"{INCURRED}.2021.1", "short of the latest diagonal"),
        ({f"{INCURRED}.2021.1": 390}, f"{INCURRED}.2021.1", "step 1 is 3.0000, against a median of 1.5045"),
        ({f"{INCURRED}.2022.0": 140_000}, f"{INCURRED}.2022.0", "times its neighbours"),
        ({PAID: {"2018": [50, 90, 89]}}, f"{PAID}.2018.2", "falls from 90 to 89 at report 3"),
        ({"data.years.2.premium": 1_000_000}, "data.years.2.premium", "2020: it is about 1,000 times its neighbours"),
        ({"data.years.0.premium": 1}, "data.years.0.premium", "2018: it is about 1/1,000 of its neighbours"),
        ({"data.years.2.premium": None}, "data.years", "Premium: 2020 is missing"),
    ],
)
def test_a_finding_points_at_its_cell(edits, path, words):
    found = findings(edited(filing(), edits))
    assert list(found) == [path]
    assert words in found[path]


def test_a_loss_ratio_typed_as_a_percentage():
    assert list(findings(with_ratios(0.5, 48.5, 0.52, 0.51))) == ["data.coverages.0.loss_ratios.2019"]


def test_changed_history_is_found_wherever_its_row_has_moved():
    document = edited(filing(), {f"{INCURRED}.2018.0": 101, "data.years.0.premium": 1001})
    document["data"]["years"].reverse()
    assert findings(document, filing()) == {
        "data.years.4.premium": "2018 premium changed from 1,000 to 1,001.",
        f"{INCURRED}.2018.0": "Cover incurred, 2018, report 1, changed from 100 to 101.",
    }
