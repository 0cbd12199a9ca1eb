"""Ultimate losses: by development, Bornhuetter-Ferguson or Cape Cod; blended, or typed."""

from collections.abc import Mapping, Sequence

from ratemaking.errors import Refusal
from ratemaking.exhibits.context import CoverageContext, listed
from ratemaking.exhibits.link_ratios import Triangle
from ratemaking.figures.expression import ONE, Constant, Expression, Figure, average, total
from ratemaking.figures.formats import Format
from ratemaking.figures.worksheet import BLANK, Worksheet

METHODS = {"development": "Development", "bornhuetter_ferguson": "Bornhuetter-Ferguson", "cape_cod": "Cape Cod"}


def is_plain(coverage: CoverageContext, triangles: Sequence[Triangle]) -> bool:
    """Whether the ultimate is just the latest amount times its factor, with nothing to compare it to."""
    chosen = coverage.selections.ultimate
    return len(triangles) == 1 and chosen.method == "development" and not chosen.typed


def latest(sheet: Worksheet, triangle: Triangle, year: int) -> tuple[int, Figure, Figure]:
    """A year's latest report, its amount, and its factor to ultimate."""
    report, amount = next(reversed(triangle.amounts[year].items()))
    return report, amount, sheet[f"{triangle.id}.to_ultimate.{report}"]


def ultimates(
    sheet: Worksheet,
    coverage: CoverageContext,
    triangles: Sequence[Triangle],
    premium: Mapping[int, Figure],
    benefits: Mapping[int, Figure],
) -> dict[int, Figure]:
    chosen, plain = coverage.selections.ultimate, is_plain(coverage, triangles)
    weights = _weights(sheet, coverage, triangles)
    estimates = {}
    for triangle in triangles:
        id, name = (coverage.id, coverage.name) if plain else (triangle.id, triangle.name)
        estimates[triangle.kind] = _estimate(sheet, coverage, triangle, id, name, premium, benefits)

    years = sorted({year for triangle in triangles for year in triangle.amounts} | set(chosen.typed))
    used = [t for t in triangles if (weights[t.kind].value if weights else t is triangles[0])]
    found = {}
    for year in years:
        id, label = f"{coverage.id}.ultimate.{year}", f"{coverage.name} ultimate losses, {year}"
        if year in chosen.typed:
            path = f"{coverage.path}.ultimate.typed.{year}"
            if year not in premium and not any(year in triangle.amounts for triangle in triangles):
                raise Refusal.at(path, f"{coverage.name}: an ultimate is typed for {year}, which has no data.")
            found[year] = sheet.given_ratio(id, label, chosen.typed[year], path, "dollars")
            continue
        if year in premium:
            for triangle in used:
                _require(sheet, triangle, year, estimates[triangle.kind].get(year))
        if plain:
            found[year] = estimates[triangles[0].kind][year]
            continue
        parts = {t.kind: estimates[t.kind].get(year, BLANK) for t in used}
        if len(parts) == 1:
            found[year] = sheet.exact(id, label, parts[used[0].kind], "dollars")
        else:
            found[year] = sheet.dollars(id, label, average([*parts.values()], [weights[kind] for kind in parts]))
    return found


def _weights(sheet: Worksheet, coverage: CoverageContext, triangles: Sequence[Triangle]) -> dict[str, Figure]:
    """Without weights the first triangle, incurred, stands alone."""
    typed, path = coverage.selections.ultimate.weights, f"{coverage.path}.ultimate.weights"
    if not typed:
        return {}
    if not sum(typed.values()):
        raise Refusal.at(path, f"{coverage.name}: the weights of paid and incurred are all zero.")
    if abs(sum(typed.values()) - 1) > 1e-9:
        message = f"{coverage.name}: the weights add to {sum(typed.values()):g}, so each counts as its share of that."
        sheet.warn(path, message)
    weights: dict[str, Figure] = {}
    for t in triangles:
        weight = sheet.given(f"{t.id}.weight", f"{t.name} weight", typed.get(t.kind, 0.0), f"{path}.{t.kind}")
        weight.fixed = "" if all(typed.get(t.kind) for t in triangles) else "that only one triangle has weight"
        weights[t.kind] = weight
    return weights


def _require(sheet: Worksheet, triangle: Triangle, year: int, estimate: Figure | None) -> None:
    if estimate is None:
        raise Refusal.at(triangle.data_path, f"{triangle.name} triangle: {year} has no amounts, but has weight.")
    if estimate.blank:
        steps = range(latest(sheet, triangle, year)[0], triangle.reports)
        for step in steps:
            if sheet[f"{triangle.id}.selected.{step}"].blank:
                raise Refusal.at(
                    f"{triangle.path}.factors.{step}",
                    f"{triangle.name}: {year} needs a factor for step {step}, which has no usable link ratio. "
                    "Type a factor, or fit a curve.",
                )
        raise Refusal.at(triangle.path, f"{triangle.name}: the factors give no ultimate for {year}.")


def _estimate(
    sheet: Worksheet,
    coverage: CoverageContext,
    triangle: Triangle,
    id: str,
    name: str,
    premium: Mapping[int, Figure],
    benefits: Mapping[int, Figure],
) -> dict[int, Figure]:
    expected = _expected_losses(sheet, coverage, triangle, premium, benefits)
    estimates = {}
    for year in triangle.amounts:
        _, amount, factor = latest(sheet, triangle, year)
        ultimate: Expression = amount * factor
        if year in expected:
            sheet.dollars(f"{id}.developed.{year}", f"{name} losses by development alone, {year}", ultimate)
            share = sheet.ratio(
                f"{id}.undeveloped.{year}", f"{name} share still to develop, {year}", ONE - ONE / factor
            )
            ultimate = amount + expected[year] * share
        estimates[year] = sheet.dollars(f"{id}.ultimate.{year}", f"{name} ultimate losses, {year}", ultimate)
    return estimates


def _expected_losses(
    sheet: Worksheet,
    coverage: CoverageContext,
    triangle: Triangle,
    premium: Mapping[int, Figure],
    benefits: Mapping[int, Figure],
) -> dict[int, Figure]:
    """For the immature years. The expected loss ratio is at current benefits and the latest year's costs."""
    chosen, path, name = coverage.selections.ultimate, f"{coverage.path}.ultimate", coverage.name
    years = [year for year in triangle.amounts if year in premium]
    if chosen.method == "development" or not years:
        return {}
    if (chosen.immature_years or 0) > len(years):
        message = f"{name}: {chosen.immature_years} immature years are selected, but only {listed(years)} have premium."
        raise Refusal.at(f"{path}.immature_years", message)

    def given(key: str, label: str, value: float) -> Figure:
        format: Format = "change" if key == "expected_trend" else "ratio"
        id = f"{coverage.id}.{key}"
        return sheet.get(id) or sheet.given(id, f"{name} {label}", value, f"{path}.{key}", format)

    levels: dict[int, Expression] = {year: benefits[year] for year in years if year in benefits}
    if chosen.expected_trend is not None:
        growth = ONE + given("expected_trend", "trend of the expected loss ratio", chosen.expected_trend)
        for year in years:
            factor = growth ** Constant(years[-1] - year)
            label = f"{triangle.name} factor to {years[-1]} costs, {year}"
            levels[year] = sheet.ratio(
                f"{triangle.id}.cost_level.{year}", label, factor * levels[year] if benefits else factor
            )

    if chosen.method == "cape_cod":
        losses, used_up = [], []
        for year in years:
            _, amount, to_ultimate = latest(sheet, triangle, year)
            losses.append(amount * levels[year] if levels else amount)
            label = f"{triangle.name} premium used up, {year}"
            used_up.append(sheet.dollars(f"{triangle.id}.used_up.{year}", label, premium[year] / to_ultimate))
        label = f"{triangle.name} Cape Cod expected loss ratio"
        ratio = sheet.ratio(f"{triangle.id}.expected_loss_ratio", label, total(losses) / total(used_up))
    elif chosen.expected_loss_ratio is None:
        raise Refusal.at(f"{path}.expected_loss_ratio", f"{name}: Bornhuetter-Ferguson needs an expected loss ratio.")
    else:
        ratio = given("expected_loss_ratio", "expected loss ratio", chosen.expected_loss_ratio)

    return {
        year: sheet.dollars(
            f"{triangle.id}.expected.{year}",
            f"{triangle.name} expected losses, {year}",
            premium[year] * ratio / levels[year] if levels else premium[year] * ratio,
        )
        for year in years[-(chosen.immature_years or len(years)) :]
    }
