"""How each curve and number of points, and any typed rate, would have forecast the latest years."""

from collections.abc import Callable, Mapping, Sequence
from math import fsum
from typing import Any, NamedTuple

from pydantic import BaseModel

from ratemaking.declarations.selection import Hindsight
from ratemaking.document.selections import CoverageTrend, FrequencyTrend, Rate
from ratemaking.errors import Refusal
from ratemaking.figures.expression import Figure
from ratemaking.figures.formats import display
from ratemaking.methods.time import date_at
from ratemaking.pipeline import work_out
from ratemaking.steps.rates.calculate import Trended
from ratemaking.steps.trend.calculate import Trend
from ratemaking.steps.workings import Workings
from ratemaking.studies.hindsight import as_it_stood, in_hindsight
from ratemaking.studies.scores import Forecast, Ranking, Score, Subject, ranked, too_short, untested
from ratemaking.studies.study import Document, Progress, watched
from ratemaking.wording import counted

FEWEST_POINTS = 3
MOST_POINTS = 10
TYPED_IN_HINDSIGHT = "The typed rate was chosen with the hidden years in sight, which flatters its score."
TYPED_FREQUENCY = "The typed frequency trend is not scored here: each choice is tried with frequency fitted."


class Choice(NamedTuple):
    curve: str
    points: int


class View(NamedTuple):
    """What was known with some years hidden."""

    ratios: dict[int, float]
    frequencies: dict[int, float]


class Contest(NamedTuple):
    """`view` gives the series as it stood; `trend` and `frequency` are the selections common to every choice."""

    subject: Subject
    today: dict[int, float]
    view: Callable[[int], View]
    curves: Sequence[str]
    selected: Choice | None
    rate: Rate
    trend: dict[str, Any]
    frequency: dict[str, Any]
    without_business: set[int]


def _plain(selections: BaseModel) -> dict[str, Any]:
    return selections.model_dump(mode="json", by_alias=True, exclude_defaults=True)


def _values(figures: Mapping[int, Figure]) -> dict[int, float]:
    return {year: figure.value for year, figure in figures.items()}


def _own_choice(trended: Trended, rate: Rate) -> Choice | None:
    fit = trended.regression
    return Choice(fit.curve, len(fit.years)) if fit and rate.annual is None else None


def coverage_contest(document: Document, workings: Workings, trend: Trend) -> Contest:
    today = _values(trend.experience.ratios)

    def view(hidden: int) -> View:
        then = work_out(as_it_stood(document, trend.experience.coverage.id, max(today), hidden))
        return View(_values(then.experiences[0].ratios), _values(then.frequency.series))

    return Contest(
        subject=Subject(trend.figures.owner.id, f"{trend.subject} trend", "trend"),
        today=today,
        view=view,
        curves=("exponential", "linear"),
        selected=_own_choice(trend, trend.selections),
        rate=trend.selections,
        trend=_plain(trend.selections) | {"of": trend.of, "apply": trend.apply},
        frequency=_plain(workings.frequency.selections),
        without_business=trend.experience.without_business,
    )


def frequency_contest(workings: Workings) -> Contest:
    frequency = workings.frequency
    today = _values(frequency.series)
    as_a_rate = {key: value for key, value in _plain(frequency.selections).items() if key in Rate.model_fields}
    return Contest(
        subject=Subject("frequency", "Frequency trend", "trend"),
        today=today,
        view=lambda hidden: View({year: value for year, value in today.items() if year <= max(today) - hidden}, {}),
        curves=("exponential",),
        selected=_own_choice(frequency, frequency.selections),
        rate=frequency.selections,
        trend=as_a_rate | {"of": "loss_ratio", "apply": "annual_factor"},
        frequency={},
        without_business=frequency.without_business - set(today),
    )


def rank_trends(contest: Contest, workings: Workings, asked: int, progress: Progress) -> Ranking:
    views, obstacle = _views(contest, asked)
    if not views and obstacle:
        return untested(contest.subject, obstacle)
    if not views:
        years = counted(len(contest.today), "year")
        return too_short(contest.subject, f"It has {years}, and a test needs {FEWEST_POINTS} to fit and one to hide.")
    known = min(max(view.ratios) - min(view.ratios) + 1 for view in views.values())
    points = set(range(FEWEST_POINTS, min(known, MOST_POINTS) + 1))
    if contest.selected:
        points.add(contest.selected.points)
    scores = []
    for choice in watched([Choice(curve, count) for curve in contest.curves for count in sorted(points)], progress):
        name = f"{choice.points}-point {choice.curve}" + (", or all years known" if choice.points > known else "")
        scores.append(
            _scored(Score(choice=name, selected=choice == contest.selected), contest, workings, views, choice)
        )
    if contest.rate.annual is not None:
        name = f"Typed rate of {display(contest.rate.annual, 'change', whole=True)}"
        scores.append(_scored(Score(choice=name, selected=True), contest, workings, views, None))
    ranking = ranked(contest.subject, scores, len(views), asked, obstacle)
    if ranking.scores:
        ranking.notes += _notes(contest, len(views), known)
    return ranking


def _views(contest: Contest, asked: int) -> tuple[dict[int, View], str]:
    """By the number of years hidden, and what stopped more from being hidden, if it was not the history's length."""
    views: dict[int, View] = {}
    for hidden in range(1, asked + 1):
        if sum(year <= max(contest.today) - hidden for year in contest.today) < FEWEST_POINTS:
            break
        try:
            view = contest.view(hidden)
        except Refusal as refusal:
            said = f"With {counted(hidden, 'year')} hidden, the filing cannot be calculated."
            return views, f"{said} {refusal.problems[0].message}"
        if len(view.ratios) < FEWEST_POINTS:
            break
        views[hidden] = view
    return views, ""


def _notes(contest: Contest, hidden: int, known: int) -> list[str]:
    notes = []
    if contest.selected and contest.selected.points > known:
        notes.append(
            f"With {hidden} hidden, {known} years are known: too few for the {contest.selected.points} points "
            "selected, so that choice is fitted to as many as there were."
        )
    if contest.rate.annual is not None:
        notes.append(TYPED_IN_HINDSIGHT)
    elif contest.selected is None:
        notes.append("The filing’s own rate is not fitted to these years, so it is not scored.")
    elif contest.rate.changes:
        notes.append("The trend's dated changes are not scored: each fit is carried on at its own rate.")
    if contest.trend["of"] == "severity" and "annual" in contest.frequency:
        notes.append(TYPED_FREQUENCY)
    return notes


def _scored(score: Score, contest: Contest, workings: Workings, views: dict[int, View], choice: Choice | None) -> Score:
    try:
        score.forecasts = [
            each for hidden in views for each in _forecasts(contest, workings, choice, hidden, views[hidden])
        ]
    except Refusal as refusal:
        score.untested = refusal.problems[0].message
    return score


def _selections(contest: Contest, choice: Choice | None, view: View) -> dict[str, Any]:
    """Those of a fit, or with no `choice` those of the typed rate."""
    chosen = contest.trend | (choice._asdict() if choice else {"apply": "annual_factor"})
    trend = in_hindsight(CoverageTrend, chosen, Hindsight(view.ratios))
    if choice is None:
        trend |= {key: value for key, value in _plain(contest.rate).items() if key in ("annual", "changes")}
    elif choice.curve == "linear" and trend["apply"] == "annual_factor":
        trend["apply"] = "fitted_ratio"
    if not view.frequencies:
        trend["of"] = "loss_ratio"
    selections = {"rounding": "full", "coverages": {"series": {"trend": trend}}}
    if trend["of"] == "severity":
        selections["frequency"] = in_hindsight(FrequencyTrend, contest.frequency, Hindsight(view.frequencies))
    return selections


def _forecasts(contest: Contest, workings: Workings, choice: Choice | None, hidden: int, view: View) -> list[Forecast]:
    """The engine trends what was known to each hidden year's midpoint, as Page 1 does to the trend date."""
    context = workings.context
    last = max(view.ratios)
    unbroken = view.ratios.keys() | {year for year in contest.without_business if year > min(view.ratios)}
    run = next(count for count in range(1, len(unbroken) + 2) if last - count not in unbroken)
    base = range(last - min(len(workings.period.span), run) + 1, last + 1)
    # The base years have developed since. That is no fault of the trend, so outcomes are put on the old footing.
    then = fsum(view.ratios.get(year, 0.0) for year in base)
    now = fsum(contest.today.get(year, 0.0) for year in base)
    footing = then / now if then > 0 and now > 0 else 1.0

    rows = {year: {"year": year, "normalized_frequency": value} for year, value in view.frequencies.items()}
    rows |= {year: {"year": year, "premium": 0} for year in contest.without_business if year < last}
    known = {
        **context.data.model_dump(include={"basis", "policy_term_months", "year_start_month"}),
        "years": list(rows.values()),
        "coverages": [{"id": "series", "name": "The", "loss_ratios": view.ratios}],
    }
    selections = _selections(contest, choice, view) | {"experience_years": len(base)}
    forecasts = []
    for year in (year for year in contest.today if year > max(contest.today) - hidden):
        day = date_at(context.calendar.midpoint(year)).isoformat()
        trended = work_out({"effective_date": day, "data": known, "selections": {**selections, "trend_to": day}})
        forecast = trended.trends[0].trended_average.value
        forecasts.append(Forecast(hidden=hidden, year=year, forecast=forecast, actual=contest.today[year] * footing))
    return forecasts
