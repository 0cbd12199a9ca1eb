"""How each curve and number of points would have forecast the latest years."""

from collections.abc import Callable, Mapping, Sequence
from math import fsum
from typing import Any, NamedTuple

from ratemaking.errors import Refusal
from ratemaking.exhibits.trend import Trend
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.expression import Figure
from ratemaking.methods.time import date_at, midpoint
from ratemaking.pipeline import work_out
from ratemaking.studies.hindsight import as_it_stood
from ratemaking.studies.scores import Forecast, Ranking, Score, Subject, ranked, too_short
from ratemaking.studies.study import Document, Progress, counted, watched

FEWEST_POINTS, MOST_POINTS = 3, 10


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
    trend: dict[str, Any]
    frequency: dict[str, Any]


def coverage_contest(document: Document, workings: Workings, trend: Trend) -> Contest:
    coverage, today, frequency = trend.experience.coverage, _values(trend.experience.ratios), workings.frequency

    def view(hidden: int) -> View:
        then = work_out(as_it_stood(document, coverage.id, max(today), hidden))
        return View(_values(then.experiences[0].ratios), _values(then.frequency.normalized))

    fit, chosen = trend.regression, trend.selections
    return Contest(
        Subject(trend.subject.id, f"{trend.subject.name} trend", "trend"),
        today,
        view,
        ("exponential", "linear"),
        Choice(fit.curve, len(fit.years)) if fit and chosen.annual is None else None,
        {"of": trend.of, "apply": trend.apply, "exclude_years": chosen.exclude_years},
        frequency.selections.model_dump(include={"points", "history", "exclude_years"}),
    )


def frequency_contest(workings: Workings) -> Contest:
    frequency = workings.frequency
    today, fit, chosen = _values(frequency.normalized), frequency.regression, frequency.selections
    return Contest(
        Subject("frequency", "Frequency trend", "trend"),
        today,
        lambda hidden: View({year: value for year, value in today.items() if year <= max(today) - hidden}, {}),
        ("exponential",),
        Choice(fit.curve, len(fit.years)) if fit and chosen.annual is None else None,
        {"of": "loss_ratio", "apply": "annual_factor", "exclude_years": chosen.exclude_years},
        {},
    )


def _values(figures: Mapping[int, Figure]) -> dict[int, float]:
    return {year: figure.value for year, figure in figures.items()}


def rank_trends(contest: Contest, workings: Workings, asked: int, progress: Progress) -> Ranking:
    views: dict[int, View] = {}
    reason = f"It has {counted(len(contest.today), 'year')}, and a test needs {FEWEST_POINTS} to fit and one to hide."
    for hidden in range(1, min(asked, len(contest.today) - FEWEST_POINTS) + 1):
        try:
            views[hidden] = contest.view(hidden)
        except Refusal as refusal:
            reason = f"With {counted(hidden, 'year')} hidden: {refusal.problems[0].message}"
            break
    if not views:
        return too_short(contest.subject, reason)
    known = min(max(view.ratios) - min(view.ratios) + 1 for view in views.values())
    points = {*range(FEWEST_POINTS, min(known, MOST_POINTS) + 1), *(own.points for own in [contest.selected] if own)}
    scores = []
    for choice in watched([Choice(curve, count) for curve in contest.curves for count in sorted(points)], progress):
        name = f"{choice.points}-point {choice.curve}" + ", or all years known" * (choice.points > known)
        score = Score(choice=name, selected=choice == contest.selected)
        try:
            score.forecasts = [f for h in views for f in _forecasts(contest, workings, choice, h, views[h])]
        except Refusal as refusal:
            score.untested = refusal.problems[0].message
        scores.append(score)
    if not scores:
        return too_short(contest.subject, reason)
    ranking = ranked(contest.subject, scores, len(views), asked)
    if contest.selected and contest.selected.points > known and ranking.scores:
        ranking.notes.append(
            f"With {len(views)} hidden, {known} years are known: too few for the {contest.selected.points} points "
            "selected, so that choice is fitted to as many as there were."
        )
    return ranking


def _forecasts(contest: Contest, workings: Workings, choice: Choice, hidden: int, view: View) -> list[Forecast]:
    """The engine trends what was known to each hidden year's midpoint, as Page 1 does to the trend date."""
    data, last = workings.context.data, max(view.ratios)
    run = next(n for n in range(1, len(view.ratios) + 2) if last - n not in view.ratios)
    base = range(last - min(len(workings.period.years), run) + 1, last + 1)
    # The base years have developed since. That is no fault of the trend, so outcomes are put on the old footing.
    then, now = (fsum(series.get(year, 0.0) for year in base) for series in (view.ratios, contest.today))
    footing = then / now if then > 0 and now > 0 else 1.0
    trend = _in_sight(contest.trend | choice._asdict(), view.ratios)
    if choice.curve == "linear" and trend["apply"] == "annual_factor":
        trend["apply"] = "fitted_ratio"
    if not view.frequencies:
        trend["of"] = "loss_ratio"
    selections = {"rounding": "full", "experience_years": len(base), "coverages": {"series": {"trend": trend}}}
    if trend["of"] == "severity":
        selections["frequency"] = _in_sight(contest.frequency, view.frequencies)
    known = {
        "basis": data.basis,
        "policy_term_months": data.policy_term_months,
        "years": [{"year": year, "normalized_frequency": value} for year, value in view.frequencies.items()],
        "coverages": [{"id": "series", "name": "The", "loss_ratios": view.ratios}],
    }
    forecasts = []
    for year in (year for year in contest.today if year > max(contest.today) - hidden):
        day = date_at(midpoint(year, data.basis, data.policy_term_months)).isoformat()
        trended = work_out({"effective_date": day, "data": known, "selections": {**selections, "trend_to": day}})
        forecast = trended.context.sheet["series.trended_average"].value
        forecasts.append(Forecast(hidden=hidden, year=year, forecast=forecast, actual=contest.today[year] * footing))
    return forecasts


def _in_sight(rate: dict[str, Any], series: Mapping[int, float]) -> dict[str, Any]:
    first, last = min(series), max(series)
    points = rate.get("points") and min(rate["points"], last - first + 1)
    return {**rate, "points": points, "exclude_years": [y for y in rate["exclude_years"] if first <= y <= last]}
