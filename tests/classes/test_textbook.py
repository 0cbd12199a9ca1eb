"""Published figures. None is a bureau's own class, so these are no tie-out to one."""

import pytest

from ratemaking import calculate
from tests.classes.filings import of_classes

# Hachemeister's data, from Dutang, Goulet, Milhaud and Pigeon, Credibility theory features of actuar.
RATIOS = [
    [1738, 1642, 1794, 2051, 2079, 2234, 2032, 2035, 2115, 2262, 2267, 2517],
    [1364, 1408, 1597, 1444, 1342, 1675, 1470, 1448, 1464, 1831, 1612, 1471],
    [1759, 1685, 1479, 1763, 1674, 2103, 1502, 1622, 1828, 2155, 2233, 2059],
    [1223, 1146, 1010, 1257, 1426, 1532, 1953, 1123, 1343, 1243, 1762, 1306],
    [1456, 1499, 1609, 1741, 1482, 1572, 1606, 1735, 1607, 1573, 1613, 1690],
]
WEIGHTS = [
    [7861, 9251, 8706, 8575, 7917, 8263, 9456, 8003, 7365, 7832, 7849, 9077],
    [1622, 1742, 1523, 1515, 1622, 1602, 1964, 1515, 1527, 1748, 1654, 1861],
    [1147, 1357, 1329, 1204, 998, 1077, 1277, 1218, 896, 1003, 1108, 1121],
    [407, 396, 348, 341, 315, 328, 352, 331, 287, 384, 321, 342],
    [2902, 3172, 3046, 3068, 2693, 2910, 3275, 2697, 2663, 3017, 3242, 3425],
]


def test_buhlmann_straub_on_hachemeisters_data():
    rows = []
    for state, (ratios, weights) in enumerate(zip(RATIOS, WEIGHTS, strict=True)):
        payroll = {str(2013 + n): weight * 100 for n, weight in enumerate(weights)}
        losses = {str(2013 + n): ratios[n] * weight for n, weight in enumerate(weights)}
        rows.append({"code": str(state), "current": 1, "payroll": payroll, "losses": {"all": losses}})
    figures = calculate(of_classes(rows)).figures
    assert round(figures["group.total.classes.within.all"]) == 139_120_026
    assert round(figures["group.total.classes.between.all"]) == 89_639
    weights = [figures[f"class.{state}.credibility.all"] for state in range(5)]
    means = [2061, 1511, 1806, 1353, 1600]
    assert round(sum(z * mean for z, mean in zip(weights, means, strict=True)) / sum(weights)) == 1684


@pytest.mark.parametrize(
    ("code", "credibility", "indicated", "present", "weighted"),
    [
        ("J", 1.0, 0.7831, 0.7811, 0.7831),
        ("K", 1.0, 0.9636, 0.8983, 0.9636),
        ("L", 0.34, 1.5922, 1.5232, 1.5467),
        ("M", 1.0, 1.0199, 1.0545, 1.0199),
        ("N", 0.62, 2.6417, 2.7339, 2.6767),
        ("P", 1.0, 0.6616, 0.6640, 0.6616),
    ],
)
def test_werner_and_modlin_appendix_e(code, credibility, indicated, present, weighted):
    """The book's standard is 11,050 exposures. Ours is in expected losses, so it is that × the class's relativity."""
    relativities = {"J": 1.0, "K": 1.15, "L": 1.95, "M": 1.35, "N": 3.5, "P": 0.85}
    exposures = [16520, 11328, 1266, 12836, 4200, 11538]
    losses = [878200, 740940, 136830, 888582, 753156, 518146]
    rows = [
        {"code": name, "current": current, "payroll": {"2024": units * 100}, "losses": {"all": {"2024": amount}}}
        for (name, current), units, amount in zip(relativities.items(), exposures, losses, strict=True)
    ]
    figures = calculate(of_classes(rows, exponent=0.5, full_standard={"all": 11050 * relativities[code]})).figures
    assert round(figures[f"class.{code}.credibility.all"], 2) == credibility
    found = [figures[f"class.{code}.{line}.all"] / 1.2802 for line in ("indicated", "present", "formula")]
    # The book rounds the credibility to two decimals before it uses it.
    assert found == pytest.approx(
        [indicated, present, weighted], abs=1e-4 + 0.005 * abs(indicated - present) * (credibility < 1)
    )


def test_indianas_swing_limits_add_to_the_group_change():
    figures = calculate(of_classes([{"code": "1", "current": 1}], change=0.1, swing=0.25)).figures
    assert (figures["class.1.lower"] - 1, figures["class.1.upper"] - 1) == pytest.approx((-0.15, 0.35))


@pytest.mark.parametrize(("rate", "minimum"), [(2.91, 1077), (5.0, 1500)])
def test_indianas_minimum_premium(rate, minimum):
    document = of_classes(
        [{"code": "1", "current": rate}], minimum_factor=315, expense_constant=160, highest_minimum=1500
    )
    assert calculate(document).figures["class.1.minimum_premium"] == minimum


@pytest.mark.parametrize(("multiplier", "rate"), [(1.25, 7.03), (1.5, 8.43)])
def test_missouris_multipliers(multiplier, rate):
    """Missouri prints the first as 7.025. Rates here are in cents."""
    figures = calculate(of_classes([{"code": "1", "current": 5.62}], multiplier=multiplier)).figures
    assert figures["class.1.rate"] == rate
