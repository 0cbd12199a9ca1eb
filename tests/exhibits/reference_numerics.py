"""Slow, plain numerics for the reference calculation. Nothing here comes from the product."""

import calendar
from datetime import date
from decimal import Decimal
from itertools import pairwise

import numpy as np
from scipy.optimize import least_squares

CURVES = {
    "power": lambda a, b, x: a * (1 + x) ** b,
    "reciprocal": lambda a, b, x: 1 / (a + b * x),
    "exponential": lambda a, b, x: a * np.exp(b * x),
}


def exact(number):
    return number if isinstance(number, Decimal) else Decimal(repr(float(number)))


def moment(text):
    day = date.fromisoformat(text)
    return day.year + (day.month - 1 + Decimal(day.day - 1) / calendar.monthrange(day.year, day.month)[1]) / 12


def regress(values, curve):
    """a, b, R² and the fitted function, on x = 1..n."""
    y = np.array([float(value) for value in values])
    y = np.log(y) if curve == "exponential" else y
    x = np.arange(1, len(y) + 1)
    if curve == "linear":
        # Exact, because a straight line through rounded ratios often lands on a rounding edge.
        mean, middle = sum(values) / len(values), Decimal(len(values) + 1) / 2
        b = sum((i - middle) * v for i, v in enumerate(values, 1)) / sum((int(i) - middle) ** 2 for i in x)
        a = mean - b * middle
    else:
        slope, intercept = np.polyfit(x, y, 1)
        a, b = exact(np.exp(intercept)), exact(np.exp(slope))
    r2 = exact(np.corrcoef(x, y)[0, 1] ** 2) if np.ptp(y) else None
    return a, b, r2, lambda at: a + b * at if curve == "linear" else a * b**at


def squared_error(form, a, b, points):
    x, y = np.array(points, dtype=float).T
    return float(((CURVES[form](a, b, x) - y) ** 2).sum())


def fit_curve(form, points, cutoff):
    """The best of many local searches, as (a, b)."""
    x, y = np.array(points, dtype=float).T
    if form == "reciprocal":
        ends = [(s * u, s * u * k) for s in (1, -1) for u in (1, 300) for k in (1e-3, 0.1, 1.5, 30, 1000)]
        starts = [(u - (v - u) / (cutoff - 1), (v - u) / (cutoff - 1)) for u, v in ends]
    else:
        shapes = {b: CURVES[form](1, b, x) for b in (-12.0, -5.0, -2.0, -0.7, -0.1, 0.3, 1.5, 5.0)}
        starts = [(shape @ y / (shape @ shape), b) for b, shape in shapes.items()]
    fits = []
    with np.errstate(all="ignore"):
        for start in starts:
            tight = {"xtol": 1e-15, "ftol": 1e-15, "gtol": 1e-15, "max_nfev": 150}
            a, b = least_squares(lambda p: CURVES[form](*p, x) - y, start, method="lm", **tight).x
            if form != "reciprocal" or (a + b) * (a + b * cutoff) > 0:
                fits.append((a, b))
    return min(fits or starts, key=lambda fit: squared_error(form, *fit, points))


def on_level_factor(changes, year, basis, term):
    """The current rate level over the year's average, by integrating over written and earned dates."""
    changes = [(float(moment(c["date"])) - year, 1 + c["change"], c.get("applies", "new_policies")) for c in changes]
    corners = [0.0, 1.0] + [when for when, _, _ in changes]

    def pieces(low, high, cuts):
        edges = sorted({low, high, *(cut for cut in cuts if low < cut < high)})
        return [((left + right) / 2, right - left) for left, right in pairwise(edges)]

    total = area = 0.0
    first = 0.0 if basis == "policy_year" else -term
    # Between these cuts the integrand is linear, so the midpoint rule is exact.
    for written, width in pieces(first, 1.0, corners + [corner - term for corner in corners]):
        for earned, height in pieces(written, written + term, corners):
            if basis == "policy_year" or 0 < earned < 1:
                level = np.prod(
                    [k for when, k, how in changes if (written if how == "new_policies" else earned) >= when]
                )
                total += level * width * height
                area += width * height
    return exact(np.prod([k for _, k, _ in changes]) / (total / area))
