from types import SimpleNamespace

import pytest

from tests.support import markers
from tests.support.processes import ROOT


@pytest.mark.parametrize(
    ("file", "fixtures", "expected"),
    [
        ("exhibits/test_new.py", ["tmp_path"], set()),
        ("filings/test_new.py", ["filing", "db"], {"database"}),
        ("filings/test_new.py", ["server"], {"slow"}),
        ("frontend/test_new.py", ["page", "browser"], {"tool", "slow"}),
        ("formats/exports/deeper/test_new.py", [], {"slow"}),
        ("stored_elsewhere/test_new.py", [], set()),
    ],
)
def test_a_new_test_sorts_itself(file, fixtures, expected):
    given = set()
    test = SimpleNamespace(path=ROOT / "tests" / file, fixturenames=fixtures)
    test.add_marker = given.add
    test.get_closest_marker = given.__contains__
    markers.mark(test)
    assert given == expected
