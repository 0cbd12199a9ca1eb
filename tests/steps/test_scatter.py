"""Link ratios are shaded by their distance from their step's average."""

from ratemaking import calculate
from ratemaking.steps.development.scatter import scatter_of
from tests.exhibits.small import with_triangle


def scatter(*rows, **development):
    document = with_triangle(*rows, first=2010, average="simple", **development)
    return scatter_of(calculate(document).exhibits["development"].tables[0])


def test_a_shade_counts_mean_distances_from_the_average():
    """The average is 1.5, and the distances 0.30, 0.02, 0.08, 0.19, 0.01 and 0 have a mean of 0.1."""
    rows = [[1000, amount] for amount in (1800, 1480, 1420, 1310, 1490, 1500, 9000)]
    found = scatter(*rows, [1000], excluded={"2016": [1]})
    assert found.shades == [[3], [0], [-1], [-2], [0], [0], [0]]


def test_a_diagonal_effect_shows_in_small_steps_as_in_large():
    rows = []
    for year in range(2010, 2020):
        row = [1_000_000]
        for step in range(1, 2020 - year):
            row.append(round(row[-1] * (1 + (1.3 if year + step == 2016 else 1) / step**3)))
        rows.append(row)
    found = scatter(*rows)
    darkest = {
        (year, step)
        for year, row in zip(found.years, found.shades, strict=True)
        for step, shade in enumerate(row, 1)
        if shade > 1
    }
    assert darkest == {(2016 - step, step) for step in range(1, 7)}
    assert found.diagonals == list(range(2011, 2020))


def test_too_few_ratios_equal_ones_and_undefined_ones_have_no_shade():
    found = scatter([0, 110, 130], [100, 110, 120], [100, 110], [100, 110], [100])
    assert found.shades == [[0, 0]] * 4
    assert found.marks[0] == ["undefined", ""]
