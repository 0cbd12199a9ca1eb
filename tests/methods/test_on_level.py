from datetime import date

import pytest

from ratemaking.methods.on_level import Change, areas
from ratemaking.methods.time import position


@pytest.mark.parametrize(
    ("by_policy", "in_force", "published"),
    [(False, False, 1.0484), (True, False, 1.0244), (False, True, 1.0244), (True, True, 1.0015)],
)
def test_werner_and_modlin_benefit_change(by_policy, in_force, published):
    """Basic Ratemaking, 5th edition, pages 101-105: +5% in the middle of the third quarter of 2010."""
    parts = areas([Change(2010.625, in_force)], 2010.5, 2010.75, by_policy, 1.0)
    assert 1.05 / sum(part.share * 1.05 ** len(part.carries) for part in parts) == pytest.approx(published, abs=5e-5)


@pytest.mark.parametrize("by_policy", [True, False])
@pytest.mark.parametrize("months", [1, 6, 12, 36, 60])
def test_the_areas_fill_the_year(by_policy, months):
    changes = [Change(position(date(2019 + n // 3, 1 + 5 * (n % 3), 1 + n)), n % 2 == 0) for n in range(9)]
    assert sum(part.share for part in areas(changes, 2020, 2021, by_policy, months / 12)) == pytest.approx(1)
