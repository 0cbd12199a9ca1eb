"""How each method, and each blend of paid and incurred, would have estimated the latest years."""

from collections.abc import Mapping
from math import fsum, isfinite
from statistics import fmean
from typing import Any, NamedTuple

from ratemaking.errors import Refusal
from ratemaking.figures.formats import display
from ratemaking.pipeline import work_out
from ratemaking.steps.ultimates.calculate import Experience
from ratemaking.steps.ultimates.estimates import developed
from ratemaking.steps.ultimates.methods import METHODS
from ratemaking.studies.hindsight import as_it_stood
from ratemaking.studies.scores import Forecast, Ranking, Score, Subject, ranked, too_short
from ratemaking.studies.study import Document, Edit, Progress, attempt, edited, watched

# At each cut, this many of the latest years in sight are estimated.
LATEST_YEARS = 3
FEWEST_REPORTS = 3
TYPED_IN_HINDSIGHT = "The expected loss ratio was chosen with the hidden years in sight, which flatters its methods."
AVERAGE_RATIO = "No expected loss ratio is typed, so the methods that need one take the average of the years in sight."

Weights = Mapping[str, float]


class Estimates(NamedTuple):
    """One triangle's ultimates by one method, with some years hidden.

    That triangle was shorter. `footing` is its tail, over today's factor to ultimate from the same report.
    """

    ultimates: dict[int, float]
    footing: float


def rank_ultimates(document: Document, experience: Experience, asked: int, progress: Progress) -> Ranking:
    subject = Subject(f"{experience.coverage.id}.ultimate", f"{experience.name} ultimates", "ultimate")
    reports = min(triangle.reports for triangle in experience.triangles)
    depth = min(asked, reports - FEWEST_REPORTS, len(experience.ratios) - 1)
    if depth < 1:
        return too_short(subject, f"A test needs {FEWEST_REPORTS} reports in sight and one to hide.")
    contest = _Contest(document, experience, depth)
    contenders = [(method, weights) for method in METHODS for weights in contest.blends]
    scores = [contest.score(method, weights) for method, weights in watched(contenders, progress)]
    ranking = ranked(subject, scores, depth, asked)
    if ranking.scores:
        ranking.notes.append(AVERAGE_RATIO if experience.selections.expected_loss_ratio is None else TYPED_IN_HINDSIGHT)
    return ranking


class _Contest:
    def __init__(self, document: Document, experience: Experience, depth: int) -> None:
        self.document = document
        self.experience = experience
        self.depth = depth
        self.path = f"{experience.coverage.path}.ultimate"
        self.triangles = {str(triangle.kind): triangle for triangle in experience.triangles}
        self.own_weights = _own_weights(experience)
        candidates = [{kind: 1.0} for kind in self.triangles]
        candidates += [dict.fromkeys(self.triangles, 1 / len(self.triangles)), self.own_weights]
        self.blends = [blend for place, blend in enumerate(candidates) if blend not in candidates[:place]]
        self.outcomes = _outcomes(experience)
        self._estimates: dict[tuple[str, str, int], Estimates] = {}
        self._first_looks: dict[tuple[str, int], tuple[Document, Experience]] = {}

    def score(self, method: str, weights: Weights) -> Score:
        title = METHODS[method].title + (f", {_words(weights)}" if len(self.triangles) > 1 else "")
        selected = method == self.experience.selections.method and weights == self.own_weights
        score = Score(choice=title, selected=selected)
        try:
            score.forecasts = [
                each for hidden in range(1, self.depth + 1) for each in self._forecasts(method, weights, hidden)
            ]
        except Refusal as refusal:
            score.untested = refusal.problems[0].message
        chosen = self._selections(method, self.experience, hidden=0)
        if len(self.triangles) > 1:
            chosen["weights"] = dict(weights)
        edits = [Edit(path=f"{self.path}.{key}", value=value) for key, value in chosen.items()]
        score.trial = attempt(self.document, [] if selected else edits)
        return score

    def _forecasts(self, method: str, weights: Weights, hidden: int) -> list[Forecast]:
        parts = [(weight, self._estimated(method, kind, hidden)) for kind, weight in weights.items()]
        footing = fsum(weight * part.footing for weight, part in parts)
        in_sight = [year for year in self.experience.ratios if year <= max(self.experience.ratios) - hidden]
        forecasts = []
        for year in in_sight[-LATEST_YEARS:]:
            if year in self.outcomes and all(year in part.ultimates for _, part in parts):
                forecast = fsum(weight * part.ultimates[year] for weight, part in parts)
                actual = self.outcomes[year] * footing
                forecasts.append(Forecast(hidden=hidden, year=year, forecast=forecast, actual=actual))
        return forecasts

    def _first_look(self, kind: str, hidden: int) -> tuple[Document, Experience]:
        """One triangle as it stood, by development alone."""
        if (kind, hidden) not in self._first_looks:
            alone = edited(self.document, [Edit(path=f"{self.path}.weights", value={kind: 1.0})])
            then = as_it_stood(alone, self.experience.coverage.id, max(self.experience.ratios), hidden)
            self._first_looks[kind, hidden] = then, work_out(then).experiences[0]
        return self._first_looks[kind, hidden]

    def _estimated(self, method: str, kind: str, hidden: int) -> Estimates:
        if (method, kind, hidden) not in self._estimates:
            then, experience = self._first_look(kind, hidden)
            if METHODS[method].ratio:
                # A blend's two triangles share one expected loss ratio, as they do in the preview.
                _, first = self._first_look(next(iter(self.own_weights)), hidden)
                chosen = self._selections(method, first, hidden)
                edits = [Edit(path=f"{self.path}.{key}", value=value) for key, value in chosen.items()]
                experience = work_out(edited(then, edits)).experiences[0]
            earlier = next(triangle for triangle in experience.triangles if triangle.kind == kind)
            today = self.triangles[kind].to_ultimate[earlier.reports]
            footing = (earlier.to_ultimate[earlier.reports] / today).value
            ultimates = {year: each.value for year, each in experience.ultimates.items() if not each.blank}
            self._estimates[method, kind, hidden] = Estimates(ultimates, footing if isfinite(footing) else 1.0)
        return self._estimates[method, kind, hidden]

    def _selections(self, method: str, in_sight: Experience, hidden: int) -> dict[str, Any]:
        """The method, with those of the filing's own selections that it can use. None clears one."""
        own = self.experience.selections
        chosen = dict.fromkeys(("expected_loss_ratio", "immature_years", "expected_trend")) | {"method": method}
        if METHODS[method].ratio:
            chosen["immature_years"] = own.immature_years and min(own.immature_years, len(in_sight.ratios))
            chosen["expected_trend"] = own.expected_trend
        if METHODS[method].ratio == "typed":
            growth = 1 + (own.expected_trend or 0)
            latest = max(in_sight.ratios)
            average = fmean(ratio.value * growth ** (latest - year) for year, ratio in in_sight.ratios.items())
            typed = own.expected_loss_ratio
            chosen["expected_loss_ratio"] = round(average, 4) if typed is None else typed / growth**hidden
        return chosen


def _own_weights(experience: Experience) -> dict[str, float]:
    typed = experience.selections.weights or {experience.triangles[0].kind: 1.0}
    return {kind: weight / sum(typed.values()) for kind, weight in sorted(typed.items()) if weight}


def _words(weights: Weights) -> str:
    if len(weights) == 1:
        return next(iter(weights))
    if len(set(weights.values())) == 1:
        return "even blend"
    return f"{display(weights['paid'], 'percent')} paid"


def _outcomes(experience: Experience) -> dict[int, float]:
    """Today's estimates by development, averaged over the triangles, whatever the filing selects."""
    outcomes = {}
    for year in experience.ratios:
        estimates = [developed(triangle, year) for triangle in experience.triangles if year in triangle.amounts]
        usable = [estimate.value for estimate in estimates if not estimate.blank]
        if usable:
            outcomes[year] = fmean(usable)
    return outcomes
