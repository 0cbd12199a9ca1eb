"""Selections that are valid but change nothing. Each gets a warning, so that none is ignored in silence."""

from collections.abc import Iterator

from ratemaking.document.selections import Rate, TypedRate
from ratemaking.errors import Problem
from ratemaking.exhibits.context import Context, CoverageContext, listed
from ratemaking.exhibits.frequency import FREQUENCY
from ratemaking.exhibits.link_ratios import Triangle
from ratemaking.exhibits.premium import TREND
from ratemaking.exhibits.rates import Regression, Subject
from ratemaking.exhibits.workings import Workings


def idle_selections(workings: Workings) -> Iterator[Problem]:
    context = workings.context
    for triangle in workings.triangles:
        yield from _development(triangle)
    for trend in workings.trends:
        coverage = trend.experience.coverage
        yield from _ultimate(coverage)
        yield from _rate(context, trend.subject, trend.selections, trend.regression)
        if trend.apply == "projection" and workings.period.weights:
            message = f"{coverage.name}: a projection does not average the years, so their weights do not move it."
            yield Problem("selections.experience_weights", message)
    if chosen := context.selections.frequency:
        yield from _rate(context, FREQUENCY, chosen, workings.frequency.regression)
        if not workings.uses_frequency and (chosen.annual is not None or chosen.changes):
            yield Problem(FREQUENCY.path, "The typed frequency trend has no effect: every trend is of loss ratios.")
    if context.selections.premium_trend:
        yield from _rate(context, TREND, context.selections.premium_trend, None)
    if context.data.rate_changes:
        if not workings.triangles:
            yield Problem(
                "data.rate_changes", "Rate changes do not adjust typed loss ratios, which are taken as on level."
            )
        elif all(row.on_level_factor for row in context.data.years if row.premium):
            yield Problem("data.rate_changes", "Rate changes have no effect: every year has a typed on-level factor.")
    credibility = context.selections.credibility
    if credibility and credibility.weight is not None and (credibility.claims is not None or credibility.full_standard):
        yield Problem("selections.credibility.weight", "Credibility is typed, so the numbers of claims have no effect.")


def _development(triangle: Triangle) -> Iterator[Problem]:
    chosen, name, path = triangle.selections, triangle.name, triangle.path
    if chosen.tail is not None and chosen.bondy is not None:
        yield Problem(f"{path}.bondy", f"{name}: the tail is typed, so the Bondy decay has no effect.")
    if chosen.curve and chosen.curve.from_step >= triangle.reports and (chosen.tail or chosen.bondy):
        yield Problem(f"{path}.curve", f"{name}: the curve has no effect; it gives neither a step nor the tail.")
    marks = (ratio.mark for links in triangle.links.values() for ratio in links.ratios)
    if (chosen.drop_high or chosen.drop_low) and "dropped" not in marks:
        key = "drop_high" if chosen.drop_high else "drop_low"
        yield Problem(f"{path}.{key}", f"{name}: no high or low is dropped, because no ratio would remain.")


def _ultimate(coverage: CoverageContext) -> Iterator[Problem]:
    chosen, name, path = coverage.selections.ultimate, coverage.name, f"{coverage.path}.ultimate"
    if chosen.expected_loss_ratio and chosen.method != "bornhuetter_ferguson":
        message = f"{name}: the typed expected loss ratio has no effect; only Bornhuetter-Ferguson uses it."
        yield Problem(f"{path}.expected_loss_ratio", message)
    if chosen.method == "development":
        for key, words in (("immature_years", "the count of immature years"), ("expected_trend", "the expected trend")):
            if getattr(chosen, key) is not None:
                yield Problem(f"{path}.{key}", f"{name}: {words} has no effect under the development method.")


def _rate(context: Context, subject: Subject, rate: TypedRate, fit: Regression | None) -> Iterator[Problem]:
    for index, change in enumerate(rate.changes):
        if change.start.toordinal() >= context.trend_date.value:
            message = f"{subject.name} trend: a change on or after the trend date, {context.to}, has no effect."
            yield Problem(f"{subject.path}.changes.{index}.from", message)
    if fit and isinstance(rate, Rate) and (outside := {year for year in rate.exclude_years if year not in fit.years}):
        message = (
            f"{subject.name} trend: leaving out {listed(outside)} has no effect; the fit is to {listed(fit.years)}."
        )
        yield Problem(f"{subject.path}.exclude_years", message)
