"""The one calculation: triangles, loss ratios, trend, adjustments, Page 1, industry groups."""

from typing import Any

from ratemaking.document import FilingDocument, validate
from ratemaking.document.checks import serious_checks
from ratemaking.errors import Refusal
from ratemaking.exhibits import loss_ratios
from ratemaking.exhibits.context import Context
from ratemaking.exhibits.development import compare_development
from ratemaking.exhibits.experience_period import experience_period
from ratemaking.exhibits.frequency import FREQUENCY, normalize, trend_frequency
from ratemaking.exhibits.graphs import graph_lines
from ratemaking.exhibits.idle import idle_selections
from ratemaking.exhibits.indication import indicate_change, spread_to_groups
from ratemaking.exhibits.premium import adjust_premium
from ratemaking.exhibits.summary import summarize
from ratemaking.exhibits.tables import lay_out
from ratemaking.exhibits.trend import apply_trend, fit_trend, settle_trend
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.calculation import Calculation


def calculate(document: dict[str, Any] | FilingDocument) -> Calculation:
    """Every figure and exhibit of a filing. Raises `Refusal` for a document that cannot be honoured."""
    workings = work_out(document)
    _side_exhibits(workings)
    sheet = workings.context.sheet
    sheet.doubts += [*idle_selections(workings), *serious_checks(workings.context.filing)]
    return Calculation(sheet.figures, list(dict.fromkeys(sheet.doubts)), lay_out(workings))


def indicate(document: dict[str, Any] | FilingDocument) -> float:
    """The figure `indication.factor` alone, for callers that try many selections."""
    return work_out(document).context.sheet["indication.factor"].value


def work_out(document: dict[str, Any] | FilingDocument) -> Workings:
    """The steps that the indication depends on."""
    context = Context(document if isinstance(document, FilingDocument) else validate(document))
    premium = adjust_premium(context)
    experiences = [loss_ratios.experience_of(context, coverage, premium) for coverage in context.coverages]
    period = experience_period(context, experiences)
    frequency = normalize(context, premium)
    trends = [settle_trend(context, experience, frequency) for experience in experiences]
    workings = Workings(context, premium, experiences, period, frequency, trends)
    if workings.uses_frequency:
        trend_frequency(context, frequency, period.years)
    for trend in trends:
        fit_trend(context, trend, frequency, period.years)
        apply_trend(context, trend, frequency, period.years)
    indicate_change(context, trends, period)
    return workings


def _side_exhibits(workings: Workings) -> None:
    context, frequency, last = workings.context, workings.frequency, workings.period.years[-1]
    spread_to_groups(context, context.sheet["indication.factor"])
    loss_ratios.total_loss_ratios(context, workings.experiences, workings.premium)
    loss_ratios.all_years(context, workings.experiences, workings.premium)
    for triangle in workings.triangles:
        compare_development(context.sheet, triangle)
    if not workings.uses_frequency and (frequency.normalized or context.selections.frequency):
        try:
            trend_frequency(context, frequency, workings.period.years)
        except Refusal as refusal:
            context.sheet.warn(FREQUENCY.path, f"{refusal.problems[0].message} Page 1 does not use frequency.")
    graph_lines(context, workings.trends, frequency, last)
    summarize(context, workings.experiences, last)
