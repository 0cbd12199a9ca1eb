"""The selections of a filing that reach its indication, each as it now stands."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from ratemaking.document.fields import LAST_CUTOFF
from ratemaking.document.selections import Rate, TypedRate
from ratemaking.errors import Refusal
from ratemaking.exhibits.indication import EXPENSES
from ratemaking.exhibits.link_ratios import Triangle
from ratemaking.exhibits.loss_ratios import Experience
from ratemaking.exhibits.rates import Regression
from ratemaking.exhibits.tail import cutoff_of
from ratemaking.exhibits.trend import Trend
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.worksheet import Worksheet
from ratemaking.methods.curves import FORMULAS
from ratemaking.studies.lever import Lever, choice, count, day, factor, rate, share
from ratemaking.studies.study import Edit

_TOGETHER = {
    "selections.coverages.*.trend.annual": "Annual trend, all coverages",
    "selections.coverages.*.trend.points": "Trend points, all coverages",
    "selections.coverages.*.development.*.curve.cutoff": "Tail cutoff, all triangles",
    "selections.coverages.*.development.*.years": "Years averaged, all triangles",
    "selections.coverages.*.development.*.average": "Average, all triangles",
}


def levers_of(workings: Workings) -> dict[str, Lever]:
    sheet, found = workings.context.sheet, list[Lever]()
    for trend in workings.trends:
        found += _trend(workings, trend)
        for triangle in weighted_triangles(trend.experience):
            found += [*_development(triangle), *_tail(sheet, triangle)]
        found += _ultimates(trend.experience)
    found += [*_frequency(workings), *_filing_wide(workings)]
    return {lever.id: lever for lever in (*_together(found), *found)}


def lever_named(levers: dict[str, Lever], id: str, path: str) -> Lever:
    """An id with `*` also serves a filing that has only one such selection."""
    matches = [levers[id]] if id in levers else _matching(list(levers.values()), id) if id in _TOGETHER else []
    if not matches:
        shown = "".join(letter for letter in id[:200] if letter.isprintable())
        raise Refusal.at(path, f"“{shown}” is not a selection of this filing that a study can move.")
    return matches[0]


def weighted_triangles(experience: Experience) -> list[Triangle]:
    weights = experience.coverage.selections.ultimate.weights
    return [t for t in experience.triangles if weights.get(t.kind)] if weights else experience.triangles[:1]


def _matching(levers: Sequence[Lever], pattern: str) -> list[Lever]:
    wanted = pattern.split(".")
    return [
        lever
        for lever in levers
        if len(keys := lever.id.split(".")) == len(wanted)
        and all(want in ("*", key) for want, key in zip(wanted, keys, strict=True))
    ]


def _together(levers: Sequence[Lever]) -> Iterator[Lever]:
    for pattern, label in _TOGETHER.items():
        if len(members := _matching(levers, pattern)) > 1:
            first = members[0]
            current = first.current if all(member.current == first.current for member in members) else None
            note = next((member.note for member in members if member.note), "")
            yield Lever(pattern, label, first.kind, current, (), first.values, first.bounds, members=members, note=note)


def _changes(path: str, name: str, chosen: TypedRate) -> Iterator[Lever]:
    for index, change in enumerate(chosen.changes):
        key, size = ("shift", change.shift) if change.annual is None else ("annual", change.annual)
        label = f"{name} {'trend shift' if key == 'shift' else 'annual trend'} from {change.start.isoformat()}"
        yield rate(f"{path}.changes.{index}.{key}", label, size or 0.0)


def _rates(
    sheet: Worksheet, id: str, path: str, name: str, chosen: Rate, fit: Regression | None, years: Sequence[int]
) -> Iterator[Lever]:
    if chosen.annual is None and fit and not (fitted := sheet[f"{id}.fit.annual"]).blank:
        yield rate(f"{path}.annual", f"{name} annual trend", fitted.value, "A typed rate replaces the fit.")
    else:
        yield rate(f"{path}.annual", f"{name} annual trend", chosen.annual or 0.0)
    yield from _changes(path, name, chosen)
    if chosen.annual is None and fit:
        span = max(years) - min(years) + 1
        yield count(f"{path}.points", f"{name} trend points", len(fit.years), min(3, len(fit.years)), span, 2)
        if chosen.exclude_years:
            yield _clearing(f"{path}.exclude_years", f"{name} years left out of the trend")


def _clearing(path: str, label: str, *others: str) -> Lever:
    cleared = [Edit(path=each, value=None) for each in (path, *others)]
    lever = choice(path, label, "as selected", ["as selected", "none"])
    return replace(lever, instead={"as selected": [], "none": cleared})


def _trend(workings: Workings, trend: Trend) -> Iterator[Lever]:
    chosen, (id, _, path), name = trend.selections, trend.subject, trend.experience.coverage.name
    annual, *others = _rates(workings.context.sheet, id, path, name, chosen, trend.regression, list(trend.series))
    if trend.apply != "annual_factor":
        note = "A typed rate is applied by annual factors, in place of a projection or fitted ratio: another method."
        annual = replace(annual, note=note, detached=True)
    yield from (annual, *others)
    if chosen.annual is not None or not trend.regression:
        return
    curve = choice(f"{path}.curve", f"{name} trend curve", chosen.curve, ["exponential", "linear"])
    if chosen.apply == "annual_factor":
        # A line has no annual factor.
        by_ratio = [Edit(path=curve.id, value="linear"), Edit(path=f"{path}.apply", value="fitted_ratio")]
        curve = replace(curve, instead={"linear": by_ratio})
    yield curve
    if workings.frequency.normalized and trend.apply != "projection":
        yield choice(f"{path}.of", f"{name} trend subject", trend.of, ["severity", "loss_ratio"])
    ways = ["annual_factor"] * (chosen.curve != "linear") + ["fitted_ratio"] + ["projection"] * (trend.of != "severity")
    if len(ways) > 1:
        yield choice(f"{path}.apply", f"{name} trend application", trend.apply, ways)


def _development(triangle: Triangle) -> Iterator[Lever]:
    chosen, path, name = triangle.selections, triangle.path, triangle.name
    if not (most := max((len(links.ratios) for links in triangle.links.values()), default=0)):
        return
    yield choice(f"{path}.average", f"{name} average", chosen.average, ["simple", "volume", "geometric"])
    yield count(f"{path}.years", f"{name} years averaged", min(chosen.years or most, most), 1, most, 2)
    for key, word, dropped in (("drop_high", "highs", chosen.drop_high), ("drop_low", "lows", chosen.drop_low)):
        yield count(f"{path}.{key}", f"{name} {word} dropped", dropped, 0, dropped + 2, 1)
    if chosen.excluded or chosen.excluded_diagonals:
        yield _clearing(f"{path}.excluded", f"{name} excluded link ratios", f"{path}.excluded_diagonals")
    for step, typed in chosen.factors.items():
        yield factor(f"{path}.factors.{step}", f"{name} typed factor, step {step}", typed)


def _tail(sheet: Worksheet, triangle: Triangle) -> Iterator[Lever]:
    chosen, path, name = triangle.selections, triangle.path, triangle.name
    note = "A typed tail replaces the calculated one." if chosen.tail is None and (chosen.curve or chosen.bondy) else ""
    yield factor(f"{path}.tail", f"{name} tail", sheet[f"{triangle.id}.tail"].value, note)
    if chosen.bondy is not None and chosen.tail is None:
        yield share(f"{path}.bondy", f"{name} Bondy decay", chosen.bondy, 0.95)
    if curve := chosen.curve:
        path, cutoff = f"{path}.curve", cutoff_of(triangle, curve)
        yield choice(f"{path}.form", f"{name} curve form", curve.form, list(FORMULAS))
        yield count(f"{path}.cutoff", f"{name} tail cutoff", cutoff, triangle.reports, LAST_CUTOFF, 3)
        yield choice(f"{path}.anchor", f"{name} curve anchor", curve.anchor, [False, True])
        yield count(f"{path}.from_step", f"{name} first fitted step", curve.from_step, 1, triangle.reports, 2)


def _ultimates(experience: Experience) -> Iterator[Lever]:
    if not experience.triangles:
        return
    coverage = experience.coverage
    chosen, path, name = coverage.selections.ultimate, f"{coverage.path}.ultimate", coverage.name
    methods = ["development", "cape_cod", *(["bornhuetter_ferguson"] * (chosen.expected_loss_ratio is not None))]
    yield choice(f"{path}.method", f"{name} ultimate method", chosen.method, methods)
    if len(experience.triangles) > 1:
        weights = chosen.weights or {"incurred": 1.0}
        paid = share(f"{path}.weights.paid", f"{name} weight on paid", weights.get("paid", 0) / sum(weights.values()))
        yield replace(paid, also=lambda v: [Edit(path=f"{path}.weights.incurred", value=round(1 - float(v), 10))])
    if chosen.method != "development":
        years = len(experience.ratios)
        yield count(f"{path}.immature_years", f"{name} immature years", chosen.immature_years or years, 1, years, 1)
        if chosen.expected_trend is not None:
            yield rate(f"{path}.expected_trend", f"{name} trend of the expected loss ratio", chosen.expected_trend)
    if chosen.method == "bornhuetter_ferguson" and chosen.expected_loss_ratio:
        yield factor(f"{path}.expected_loss_ratio", f"{name} expected loss ratio", chosen.expected_loss_ratio)
    if chosen.typed:
        yield _clearing(f"{path}.typed", f"{name} typed ultimates")


def _frequency(workings: Workings) -> Iterator[Lever]:
    if workings.uses_frequency:
        frequency, path = workings.frequency, "selections.frequency"
        chosen, years = frequency.selections, list(frequency.normalized)
        yield from _rates(workings.context.sheet, "frequency", path, "Frequency", chosen, frequency.regression, years)
        if years:
            yield choice(f"{path}.history", "Frequency history", chosen.history, ["trended", "actual"])


def _filing_wide(workings: Workings) -> Iterator[Lever]:
    context, period = workings.context, workings.period
    sheet, chosen = context.sheet, context.selections
    if premium := chosen.premium_trend:
        yield rate("selections.premium_trend.annual", "Premium annual trend", premium.annual or 0.0)
        yield from _changes("selections.premium_trend", "Premium", premium)
    yield day("selections.trend_to", "Trend date", date.fromordinal(int(context.trend_date.value)))
    now, most = len(period.years), min(len(experience.ratios) for experience in workings.experiences)
    years = count("selections.experience_years", "Experience years", now, 1, most, 1)
    if period.weights:
        unweighted = _clearing("selections.experience_weights", "Experience weights")
        note = "Another number of years is weighted equally."
        years = replace(years, instead={now: []}, also=lambda _: unweighted.edits("none"), note=note)
        yield unweighted
    yield years
    for index, adjustment in enumerate(chosen.adjustments):
        for coverage in context.coverages:
            if coverage.id in adjustment.factors:
                path = f"selections.adjustments.{index}.factors.{coverage.id}"
                yield factor(path, f"{adjustment.name}, {coverage.name}", adjustment.factors[coverage.id])
    for index, overall in enumerate(chosen.overall_adjustments):
        yield factor(f"selections.overall_adjustments.{index}.factor", overall.name, overall.factor)
    for key, size in chosen.expenses or ():
        if size is not None:
            yield rate(f"selections.expenses.{key}", EXPENSES[key], size, bounds=(-0.5 if key == "profit" else 0, 0.6))
    if chosen.permissible_loss_ratio is not None:
        yield factor("selections.permissible_loss_ratio", "Permissible loss ratio", chosen.permissible_loss_ratio)
    if chosen.credibility:
        yield share("selections.credibility.weight", "Credibility", sheet["indication.credibility"].value)
        yield rate("selections.credibility.complement", "Complement of credibility", chosen.credibility.complement or 0)
    yield choice("selections.rounding", "Rounding", chosen.rounding, ["exhibit", "full"])
