"""A coverage's trend, and its loss ratios at the trend date."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ratemaking.document.selections import CoverageTrend
from ratemaking.errors import Refusal
from ratemaking.exhibits import rates
from ratemaking.exhibits.context import Context, listed
from ratemaking.exhibits.frequency import Frequency
from ratemaking.exhibits.loss_ratios import Experience
from ratemaking.figures.expression import Constant, Expression, Figure, product


@dataclass(slots=True)
class Trend:
    """`of` and `apply` are as used, with defaults settled. `series` is what the fit is made to."""

    experience: Experience
    subject: rates.Subject
    of: str
    apply: str
    series: dict[int, Figure] = field(default_factory=dict)
    regression: rates.Regression | None = None
    stretches: list[rates.Stretch] = field(default_factory=list)

    @property
    def selections(self) -> CoverageTrend:
        return self.experience.coverage.selections.trend


def settle_trend(context: Context, experience: Experience, frequency: Frequency) -> Trend:
    coverage = experience.coverage
    chosen, name, path = coverage.selections.trend, coverage.name, f"{coverage.path}.trend"
    has_frequency = bool(frequency.normalized) or frequency.selections.annual is not None
    of = chosen.of or ("severity" if has_frequency and chosen.apply != "projection" else "loss_ratio")
    apply = chosen.apply or ("fitted_ratio" if chosen.curve == "linear" else "annual_factor")
    if apply == "projection" and of == "severity":
        raise Refusal.at(
            f"{path}.apply", f"{name} trend: a projection is of loss ratios, and this trend is of severity."
        )
    if chosen.annual is not None:
        if chosen.apply not in (None, "annual_factor"):
            replaced = apply.replace("_", " ")
            message = f"{name} trend: the typed rate replaces the {replaced}, and is applied by annual factors."
            context.sheet.warn(f"{path}.annual", message)
        apply = "annual_factor"
    elif apply == "annual_factor" and chosen.curve == "linear":
        message = f"{name} trend: a linear fit has no annual factor. Apply it by fitted ratio, or type a rate."
        raise Refusal.at(f"{path}.apply", message)
    elif apply != "annual_factor" and chosen.changes:
        message = f"{name} trend: a trend can change at a date only when it is applied by annual factors."
        raise Refusal.at(f"{path}.changes", message)
    elif apply != "annual_factor" and chosen.round_annual is not None:
        context.sheet.warn(
            f"{path}.round_annual", f"{name} trend: no annual factor is used, so its rounding has no effect."
        )
    return Trend(experience, rates.Subject(f"{coverage.id}.trend", f"{name} {of.replace('_', ' ')}", path), of, apply)


def fit_trend(context: Context, trend: Trend, frequency: Frequency, years: Sequence[int]) -> None:
    sheet, chosen, subject, ratios = context.sheet, trend.selections, trend.subject, trend.experience.ratios
    coverage = trend.experience.coverage
    window = rates.fit_window(subject, chosen, list(ratios))
    trend.series = ratios
    if trend.of == "severity":
        trend.series = {
            year: sheet.ratio(
                f"{coverage.id}.severity.{year}", f"{subject.name}, {year}", ratio / frequency.normalized[year]
            )
            for year, ratio in ratios.items()
            if year in frequency.normalized
        }
        if not trend.series and chosen.annual is not None and not chosen.points:
            return
        # With no count of points selected, the fit starts where frequency does.
        first = window[0] if chosen.points else min(trend.series, default=window[0])
        if lacking := [year for year in window if year >= first and year in ratios and year not in trend.series]:
            message = f"{subject.name} trend: there is a gap in the claim frequencies, at {listed(lacking)}."
            needed = [year for year in lacking if year not in chosen.exclude_years or year in (window[0], window[-1])]
            if needed and chosen.annual is None:
                raise Refusal.at(f"{subject.path}.points", f"{message} Enter them, or trend loss ratios instead.")
            if needed:
                sheet.warn(f"{subject.path}.points", f"{message} The fit is left blank; the typed rate is used.")
                return
    trend.regression = fit = rates.regress(sheet, subject, chosen, chosen.curve, trend.series)
    if fit is None:
        if chosen.annual is None:
            trend.apply = "annual_factor"
        return
    for year in sorted({*fit.years, *years}):
        sheet.ratio(
            f"{subject.id}.fitted.{year}", f"{subject.name} fitted, {year}", fit.at(fit.x(year)), origin="fitted"
        )
    ahead = context.target - context.midpoint(fit.years[-1])
    x = sheet.exact(
        f"{subject.id}.x", f"{subject.name} fit, x at {context.to}", Constant(len(fit.years)) + ahead, "years"
    )
    sheet.ratio(f"{subject.id}.fitted.target", f"{subject.name} fitted at {context.to}", fit.at(x), origin="fitted")
    if chosen.annual is None and ahead.value > len(fit.years):
        reach = f"{len(fit.years)} points are carried {ahead.value:.2f} years on"
        message = f"{subject.name} trend: a long extrapolation; {reach}."
        sheet.warn(f"{subject.path}.points", message)


def apply_trend(context: Context, trend: Trend, frequency: Frequency, years: Sequence[int]) -> None:
    """Write each experience year's trended loss ratio. A projection has none: it trends only the average."""
    sheet, subject, coverage = context.sheet, trend.subject, trend.experience.coverage
    if trend.apply == "annual_factor":
        trend.stretches = rates.stretches(sheet, subject, trend.selections, trend.regression)
    else:
        for key in ("target", *(years if trend.apply == "fitted_ratio" else ())):
            if not (fitted := sheet[f"{subject.id}.fitted.{key}"]).value > 0:
                message = (
                    f"{fitted.label} is {fitted.text or 'out of range'}, and must be above zero. Choose another trend."
                )
                raise Refusal.at(f"{subject.path}.curve", message)
    if trend.apply == "projection":
        return
    for year in years:
        formulas: list[tuple[str, Expression]]
        if trend.stretches:
            lengths = rates.periods(sheet, subject, trend.stretches, year, context.midpoint(year), context.target)
            formulas = [(s.caption, s.annual**length) for s, length in zip(trend.stretches, lengths, strict=True)]
        else:
            formulas = [("", sheet[f"{subject.id}.fitted.target"] / sheet[f"{subject.id}.fitted.{year}"])]
        factors = [
            sheet.ratio(f"{subject.id}.factor.{n}.{year}", f"{subject.name} trend factor{caption}, {year}", formula)
            for n, (caption, formula) in enumerate(formulas, 1)
        ]
        if trend.of == "severity":
            factors.append(frequency.factors[year])
        label = f"{coverage.name} combined trend factor, {year}"
        combined = sheet.ratio(f"{subject.id}.combined.{year}", label, product(factors))
        label = f"{coverage.name} loss ratio trended to {context.to}, {year}"
        sheet.ratio(f"{coverage.id}.trended.{year}", label, trend.experience.ratios[year] * combined)
