"""Fitting many series at once, against fitting each alone."""

import numpy as np
import pytest

from ratemaking.methods.curves import fit_curve, fit_curves, fit_lines
from ratemaking.steps.tail.curves import FORMS

STEPS = [*range(1, 10), 19]


@pytest.mark.parametrize("noise", [0.002, 0.05, 0.5])
@pytest.mark.parametrize("form", [key for key, form in FORMS.items() if form.original])
def test_noisy_series_get_the_curves_that_each_would_alone(form, noise):
    series = 0.6 / np.array(STEPS) ** 1.8 + np.random.default_rng(5).normal(0, noise, (300, len(STEPS)))
    series[:, -1] = 0
    series[0] = 0
    series[1, 3] = np.nan
    alone = [fit_curve(form, STEPS, row, 20) for row in series.tolist()]
    np.testing.assert_allclose(fit_curves(form, STEPS, series, 20), alone, rtol=1e-6, atol=1e-9)


def test_a_line_leaves_out_its_blank_points_and_needs_two():
    series = np.array([[1, 3, 2, 6], [1, np.nan, 2, 6], [np.nan, np.nan, 2, np.nan]])
    whole, holed, lone = fit_lines([1, 2, 3, 4], series)
    assert whole[1::-1] == pytest.approx(np.polyfit([1, 2, 3, 4], [1, 3, 2, 6], 1))
    assert holed[1::-1] == pytest.approx(np.polyfit([1, 3, 4], [1, 2, 6], 1))
    assert holed[2] == pytest.approx(np.corrcoef([1, 3, 4], [1, 2, 6])[0, 1] ** 2)
    assert np.isnan(lone).all()
