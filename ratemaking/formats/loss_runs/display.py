"""What a loss run gave, as rows of text under a row of headings, in whole units."""

from collections.abc import Mapping, Sequence

from ratemaking.document.loss_run import LargeClaim
from ratemaking.formats.reading.display import triangle_grid

Grid = list[list[str]]


def whole(amount: float | None) -> str:
    return "" if amount is None else f"{round(amount):,}"


def excess_grid(
    excess: Mapping[str, Mapping[str, Mapping[str, float]]], names: Mapping[str, str] | None = None
) -> Grid:
    """`names` are those of the keys of `excess`."""
    columns = {
        f"{(names or {}).get(key) or key.capitalize()} {kind}": by_year
        for key, kinds in excess.items()
        for kind, by_year in kinds.items()
    }
    years = sorted({year for by_year in columns.values() for year in by_year})
    rows = [[year, *(whole(by_year.get(year)) for by_year in columns.values())] for year in years]
    return [["Year", *columns], *rows, ["Total", *(whole(sum(by_year.values())) for by_year in columns.values())]]


def largest_claims_grid(claims: Sequence[LargeClaim]) -> Grid:
    kinds = [kind for kind in ("paid", "incurred") if any(getattr(claim, kind) is not None for claim in claims)]
    rows = [[claim.claim, str(claim.year), *(whole(getattr(claim, kind)) for kind in kinds)] for claim in claims]
    return [["Claim", "Year", *map(str.capitalize, kinds)], *rows]


def class_grid(losses: Mapping[str, Mapping[str, Mapping[str, float]]]) -> Grid:
    benefits = list(dict.fromkeys(benefit for by_benefit in losses.values() for benefit in by_benefit))
    rows = [
        [code, *(whole(sum(by_benefit.get(benefit, {}).values())) for benefit in benefits)]
        for code, by_benefit in losses.items()
    ]
    return [["Class", *map(str.capitalize, benefits)], *rows]


def rounded_triangle_grid(triangle: Mapping[str, Sequence[float | None]], ages: Sequence[int | None]) -> Grid:
    rounded = {year: [None if cell is None else round(cell) for cell in row] for year, row in triangle.items()}
    return triangle_grid(rounded, ages)


def latest(triangle: Mapping[str, Sequence[float | None]]) -> str:
    return whole(sum(row[-1] or 0 for row in triangle.values() if row))
