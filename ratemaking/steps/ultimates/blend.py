"""A coverage's selected ultimate losses: one triangle's estimate, a blend of two, or a typed amount."""

from collections.abc import Iterator, Mapping, Sequence

from ratemaking.errors import Problem, Refusal, refuse
from ratemaking.figures.expression import BLANK, Figure, average
from ratemaking.figures.lines import Line
from ratemaking.steps.context import CoverageContext
from ratemaking.steps.development.calculate import Triangle
from ratemaking.steps.ultimates.estimates import ULTIMATE, Basis, estimates
from ratemaking.wording import agreeing, listed

WEIGHT = Line("triangle", "weight", "{name} weight")

ByKind = dict[str, dict[int, Figure]]


def is_plain(coverage: CoverageContext, triangles: Sequence[Triangle]) -> bool:
    """Whether the ultimate is just the latest amount times its factor, with nothing to compare it to."""
    chosen = coverage.selections.ultimate
    return len(triangles) == 1 and chosen.method == "development" and not chosen.typed


def select_ultimates(
    coverage: CoverageContext, triangles: Sequence[Triangle], basis: Basis
) -> tuple[dict[int, Figure], ByKind]:
    """The typed amount; else Σ (weight × estimate) ÷ Σ weights. Gives each triangle's own estimates too."""
    weights = _weights(coverage, triangles)
    for triangle in triangles:
        triangle.reaches_page_one = bool(weights[triangle.kind].value) if weights else triangle is triangles[0]
    used = [triangle for triangle in triangles if triangle.reaches_page_one]
    plain = is_plain(coverage, triangles)
    by_kind: ByKind = {t.kind: estimates(t, coverage.figures if plain else t.figures, basis) for t in triangles}

    typed = coverage.selections.ultimate.typed
    known = {year for triangle in triangles for year in triangle.amounts}
    needed = sorted(year for year in known if year in basis.premium and year not in typed)
    problems = [problem for triangle in used for problem in _lacking(triangle, by_kind[triangle.kind], needed)]
    for year in sorted(set(typed) - known - set(basis.premium)):
        message = f"{coverage.name}: an ultimate is typed for {year}, which has no data."
        problems.append(Problem(f"{coverage.path}.ultimate.typed.{year}", message))
    refuse(problems)
    if plain:
        return by_kind[triangles[0].kind], by_kind

    figures = coverage.figures
    selected = {}
    for year in sorted(known | set(typed)):
        parts = [by_kind[triangle.kind].get(year, BLANK) for triangle in used]
        if year in typed:
            selected[year] = figures.typed(ULTIMATE, typed[year], f"{coverage.path}.ultimate.typed.{year}", year)
        elif len(parts) == 1:
            selected[year] = figures.quote(ULTIMATE, parts[0], year)
        else:
            selected[year] = figures.put(ULTIMATE, average(parts, [weights[triangle.kind] for triangle in used]), year)
    return selected, by_kind


def _weights(coverage: CoverageContext, triangles: Sequence[Triangle]) -> dict[str, Figure]:
    """Without weights the first triangle, incurred, stands alone."""
    typed = coverage.selections.ultimate.weights
    path = f"{coverage.path}.ultimate.weights"
    if not typed:
        return {}
    whole = sum(typed.values())
    if not whole:
        raise Refusal.at(path, f"{coverage.name}: the weights of paid and incurred are all zero.")
    if abs(whole - 1) > 1e-9:
        said = f"the weights add to {whole:g}, so each counts as its share of that."
        coverage.figures.sheet.warn(path, f"{coverage.name}: {said}")
    weights: dict[str, Figure] = {}
    for triangle in triangles:
        weights[triangle.kind] = triangle.figures.given(
            WEIGHT, typed.get(triangle.kind, 0.0), f"{path}.{triangle.kind}"
        )
    if not all(weight.value for weight in weights.values()):
        for weight in weights.values():
            weight.fixed = "that only one triangle has weight"
    return weights


def _lacking(triangle: Triangle, found: Mapping[int, Figure], needed: Sequence[int]) -> Iterator[Problem]:
    """Why a triangle with weight has no ultimate for years that have premium."""
    absent = [year for year in needed if year not in found]
    if absent:
        said = f"{listed(absent)} {agreeing(absent, 'has', 'have')} no amounts, but the triangle has weight."
        yield Problem(triangle.data_path, f"{triangle.name} triangle: {said}")
    unexplained = blank = {year for year in needed if year in found and found[year].blank}
    for step in triangle.links if blank else ():
        waiting = [year for year in blank if triangle.latest(year)[0] <= step]
        if waiting and triangle.selected[step].blank:
            unexplained = unexplained - set(waiting)
            first, *others = sorted(waiting)
            also = f", and so {agreeing(others, 'does', 'do')} {listed(others)}" if others else ""
            yield Problem(
                f"{triangle.path}.factors.{step}",
                f"{triangle.name}: {first} needs a factor for step {step}{also}. "
                "The step has no usable link ratio, so type one.",
            )
    if unexplained:
        said = f"the factors give no ultimate for {listed(unexplained)}, because one is zero. Type that factor."
        yield Problem(triangle.path, f"{triangle.name}: {said}")
