"""What a simulation draws: how far the factors, the ultimates and the trended series might have come out otherwise."""

from collections.abc import Mapping, Sequence
from math import isfinite, log1p, sqrt
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.special import chdtri

from ratemaking.figures.expression import Figure, Fit
from ratemaking.steps.rates.calculate import TYPED_RATE, Trended, is_shift
from ratemaking.steps.rates.selections import DEFAULT_POINTS
from ratemaking.steps.workings import Workings
from ratemaking.studies.bands import residuals
from ratemaking.studies.replay import Draws, Shock
from ratemaking.studies.standard_errors import analyse

# With fewer, the scatter itself is so uncertain that the range is very wide, and should be read with care.
FEW_POINTS = 5
# A correlation measured with n degrees of freedom has a variance of about 1 ÷ n. True ones are taken to have 1 ÷ this.
CORRELATION_BALLAST = 4
ONLY_FACTORS = (
    "only factors to ultimate are given, so their own scatter is unknown. "
    "Its development has the shared risk alone, and the range is too narrow."
)
INDEPENDENT_POINTS = "the points of its series are taken as independent. If they overlap, the range is too narrow."
RESTATED = "the scatter is that of the restated triangles. The Berquist-Sherman adjustment itself is taken as certain."


class Development:
    """Each average moves by its estimation error, and each year's ultimate by its process error.

    Both are lognormal with a mean of 1, so a factor below 1 is no harder than one above, and stays positive.
    """

    def __init__(self, workings: Workings) -> None:
        self.spreads: list[tuple[list[str], float]] = []
        self.notes: list[str] = []
        for experience in workings.all_experiences:
            coverage = experience.coverage
            if not experience.triangles:
                self.notes.append(f"{coverage.name} has typed loss ratios, so no development is drawn for it.")
            for triangle in (each for each in experience.triangles if each.reaches_page_one):
                analysis = analyse(triangle)
                for number, step in enumerate(analysis.steps, 1):
                    average = triangle.averages[number]
                    # Typing a factor does not make the step any surer.
                    typed = [triangle.selected[number].id] if number in triangle.selections.factors else []
                    self._add([average.id, *typed], step.error, average.value)
                for year, error in analysis.years.items():
                    if year not in coverage.selections.ultimate.typed:
                        self._add([experience.estimates[triangle.kind][year].id], error.process, error.projected)
                if triangle.given == "to_ultimate":
                    self.notes.append(f"{triangle.name}: {ONLY_FACTORS}")
                elif not analysis.has_a_scatter:
                    self.notes.append(f"{triangle.name}: no step has two link ratios, so no development is drawn.")
        for restatement in workings.restatements:
            self.notes.append(f"{restatement.coverage.name}: {RESTATED}")
        if workings.counts and workings.counts.for_frequency:
            self.notes.append("The development of claim counts is not drawn: their ultimates are taken as known.")

    def _add(self, ids: list[str], error: float, size: float) -> None:
        if size and 0 < (relative := abs(error / size)) < 1e100:
            self.spreads.append((ids, sqrt(log1p(relative * relative))))

    def draw(self, random: Generator, count: int) -> dict[str, Shock]:
        shocks = {}
        for ids, spread in self.spreads:
            scale = np.exp(spread * random.standard_normal(count) - spread * spread / 2)
            shocks.update(dict.fromkeys(ids, Shock(scale)))
        return shocks


class _Series(NamedTuple):
    """One trended series: how its years scatter about its fit, and the typed rates that stand in for the fit."""

    linear: bool
    residuals: dict[int, float]
    level: float
    typed: list[str]

    @property
    def freedom(self) -> int:
        return len(self.residuals) - 2

    @property
    def credibility(self) -> float:
        """Of its correlations with other series. The complement is no correlation."""
        return self.freedom / (self.freedom + CORRELATION_BALLAST)


class Trends:
    """Each year of each series is scattered afresh, so the averages and the refitted trends move together.

    The size of the scatter is drawn too, from the chi-squared law of its estimate. Series whose residuals
    moved together in the past do so in the draws, as far as so few points are credible.
    """

    def __init__(self, workings: Workings) -> None:
        self.workings = workings
        self.notes: list[str] = []
        measured = {each.path: self._measure(each) for each in _trended(workings)}
        self.series = {path: series for path, series in measured.items() if series}
        self.fitted_years = sorted({year for series in self.series.values() for year in series.residuals})
        self.years = sorted({*workings.frequency.series, *(y for e in workings.experiences for y in e.ratios)})

    def _measure(self, trended: Trended) -> _Series | None:
        values = trended.series
        fit = trended.regression.a.fit if trended.regression else None
        if fit is None or len(fit.xs) < 3 or not isfinite(fit.solution.b):
            years = [year for year, figure in values.items() if figure.value > 0][-DEFAULT_POINTS:]
            if len(years) < 3:
                left_out = "their scatter is not drawn" if trended.series_fit else "no trend is drawn"
                self.notes.append(f"{trended.subject} has too few years to measure its scatter, so {left_out}.")
                return None
            fit = Fit("exponential", [year - years[0] for year in years], [values[year] for year in years])
            if not trended.series_fit:
                said = "has no fit of three points, so its latest years give the scatter."
                self.notes.append(f"{trended.subject} {said}")
        if len(fit.xs) < FEW_POINTS:
            self.notes.append(
                f"{trended.subject}: {len(fit.xs)} points say little of the scatter, which widens the range."
            )
        year_of = {figure: year for year, figure in values.items()}
        points = [point for point in fit.arguments if isinstance(point, Figure)]
        scatter = dict(zip((year_of[point] for point in points), residuals(fit), strict=True))
        # Beside a separate series, typed rates move with that instead.
        typed = [] if trended.series_fit else _typed_rates(trended)
        return _Series(fit.form == "linear", scatter, points[-1].value - scatter[year_of[points[-1]]], typed)

    def noise(self, random: Generator, count: int) -> dict[str, dict[int, Draws]]:
        """By series and year, on the scale of the series' fit."""
        luck = random.uniform(1e-12, 1, count)
        freedoms = {series.freedom for series in self.series.values()}
        sizes = {freedom: 1 / np.sqrt(chdtri(freedom, luck)) for freedom in freedoms}
        shared = random.standard_normal((len(self.fitted_years), len(self.years), count))
        noise = {}
        for id, series in self.series.items():
            # Residuals weighted by shared normals have the residuals' own variances and covariances.
            past = np.array([series.residuals.get(year, 0.0) for year in self.fitted_years])
            together = np.einsum("i,ijk->jk", past, shared)
            alone = np.linalg.norm(past) * random.standard_normal(together.shape)
            mixed = sqrt(series.credibility) * together + sqrt(1 - series.credibility) * alone
            noise[id] = dict(zip(self.years, mixed * sizes[series.freedom], strict=True))
        return noise

    def draw(self, random: Generator, count: int) -> dict[str, Shock]:
        noise = self.noise(random, count)
        shocks: dict[str, Shock] = {}
        for id, series in self.series.items():
            if series.typed:
                slope = _slope(list(series.residuals), noise[id])
                growth = np.exp(slope / series.level if series.linear else slope)
                shocks.update(dict.fromkeys(series.typed, Shock(growth, growth - 1)))
        frequency = self.workings.frequency
        normalized = frequency.series
        still = dict.fromkeys(self.years, np.zeros(count))
        claims = {year: np.exp(values) for year, values in noise.get(frequency.path, still).items()}
        if frequency.path in noise:
            shocks.update({figure.id: Shock(claims[year]) for year, figure in normalized.items()})
        for trend in self.workings.trends:
            own, severity = self.series.get(trend.path), trend.of == "severity"
            for year, ratio in trend.experience.ratios.items():
                scatter, scale = noise.get(trend.path, still)[year], claims[year] if severity else 1.0
                if not (own and own.linear):
                    shocks[ratio.id] = Shock(scale * np.exp(scatter))
                elif year in trend.series:
                    shocks[ratio.id] = Shock(scale, scatter * scale * (normalized[year].value if severity else 1.0))
        return shocks


class SeparateSeries:
    """A rate that is fitted to a series of its own moves by the standard error of that fit's slope."""

    def __init__(self, workings: Workings) -> None:
        self.notes: list[str] = []
        self.slopes: list[tuple[Trended, int, float]] = []
        for trended in _trended(workings):
            fit = trended.series_fit.b.fit if trended.series_fit else None
            if fit and len(fit.xs) < 3:
                self.notes.append(f"{trended.subject}: a series of two points has no scatter, so no trend is drawn.")
            elif fit:
                freedom = len(fit.xs) - 2
                spread = float(np.var(fit.xs)) * len(fit.xs)
                self.slopes.append((trended, freedom, sqrt(sum(r * r for r in residuals(fit)) / freedom / spread)))
                self.notes.append(f"{trended.subject}: {INDEPENDENT_POINTS}")

    def draw(self, random: Generator, count: int) -> dict[str, Shock]:
        shocks = {}
        for trended, freedom, error in self.slopes:
            assert trended.series_fit is not None
            growth = np.exp(error * random.standard_t(freedom, count))
            shocks[trended.series_fit.b.id] = Shock(growth)
            shocks.update(dict.fromkeys(_typed_rates(trended), Shock(growth, growth - 1)))
        return shocks


def _trended(workings: Workings) -> list[Trended]:
    return [*workings.trends, *([workings.frequency] if workings.uses_frequency else [])]


def _typed_rates(trended: Trended) -> list[str]:
    rates = trended.figures.each(TYPED_RATE, range(1, len(trended.stretches) + 1))
    return [rate.id for rate in rates.values() if not is_shift(rate)]


def _slope(years: Sequence[int], noise: Mapping[int, Draws]) -> Draws:
    offsets = np.array(years) - sum(years) / len(years)
    slope: Draws = (offsets[:, None] * np.array([noise[year] for year in years])).sum(axis=0) / (offsets**2).sum()
    return slope
