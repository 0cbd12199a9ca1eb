import numpy as np
import pytest

from ratemaking.methods.curves import fit_curve
from tests.exhibits import reference_numerics as reference

FORMS = ["power", "reciprocal", "exponential"]


def rough_points(seed):
    """Averages less 1, from a clean decay to pure noise, in which the squared error has several valleys."""
    random = np.random.default_rng(seed)
    xs = np.arange(1, random.integers(3, 25))
    ys = random.choice([0, 0.05, 0.6, 3]) / xs ** random.uniform(0.5, 3)
    ys = (ys + random.normal(0, random.choice([0.002, 0.03, 0.2]), len(xs))).round(4)
    cutoff = int(xs[-1] + random.integers(1, 30))
    return [*zip(xs.tolist(), ys.tolist(), strict=True)] + [(cutoff - 1, 0.0)] * random.integers(2), cutoff


def least_error_by_scan(form, points, cutoff):
    x, y = np.array(points).T
    if form == "reciprocal":
        shapes = 1 / (1 + np.outer(np.geomspace(1e-6, 1e7, 20000) - 1, (x - 1) / (cutoff - 1)))
    elif form == "power":
        shapes = (1 + x) ** np.linspace(-40, 20, 20000)[:, None]
    else:
        shapes = np.exp(np.outer(np.linspace(-16, 4, 20000), x))
    scales = shapes @ y / (shapes**2).sum(axis=1)
    return ((shapes * scales[:, None] - y) ** 2).sum(axis=1).min()


def shortfall(form, seed):
    """How far the fit's squared error is above the least that two other searches find, as a share of the total."""
    points, cutoff = rough_points(seed)
    a, b, _ = fit_curve(form, *zip(*points, strict=True), cutoff)
    assert form != "reciprocal" or (a + b) * (a + b * cutoff) > 0
    searched = reference.squared_error(form, *reference.fit_curve(form, points, cutoff), points)
    least = min(searched, least_error_by_scan(form, points, cutoff))
    return (reference.squared_error(form, a, b, points) - least) / sum(y * y for _, y in points)


@pytest.mark.parametrize("form", FORMS)
def test_no_other_curve_fits_better(form):
    assert max(shortfall(form, seed) for seed in range(10)) < 1e-6


@pytest.mark.parametrize(
    ("form", "a", "b"),
    [("power", 4.8, -2.9), ("reciprocal", -5.2, 12.1), ("exponential", 0.9, -0.6), ("exponential", -0.01, 0.2)],
)
def test_exact_points_give_their_curve_back(form, a, b):
    xs = range(1, 10)
    assert fit_curve(form, xs, [reference.CURVES[form](a, b, x) for x in xs], 15) == pytest.approx((a, b, 1))


def test_a_curve_with_a_pole_is_passed_over():
    a, b, r2 = fit_curve("reciprocal", range(1, 6), [1 / (8.5 - x) for x in range(1, 6)], 15)
    assert a + b > 0
    assert a + 15 * b > 0
    assert r2 < 1
