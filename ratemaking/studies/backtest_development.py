"""How each average of link ratios would have forecast the latest diagonals."""

from dataclasses import replace
from typing import Any

from ratemaking.document.data import Coverage
from ratemaking.document.fields import LAST_YEAR
from ratemaking.document.selections import CoverageSelections
from ratemaking.errors import Refusal
from ratemaking.exhibits.context import CoverageContext
from ratemaking.exhibits.development import develop
from ratemaking.exhibits.link_ratios import COMPARED, Triangle
from ratemaking.figures.worksheet import Worksheet
from ratemaking.studies.hindsight import Rows, earlier_development, earlier_rows, latest_diagonal
from ratemaking.studies.scores import Forecast, Ranking, Score, Subject, ranked, too_short
from ratemaking.studies.study import Progress, watched


def rank_averages(coverage: CoverageContext, triangle: Triangle, asked: int, progress: Progress) -> Ranking:
    """Each hidden diagonal is forecast from the one before it, so no amount is forecast twice."""
    subject = Subject(triangle.id, f"{triangle.name} development", "development")
    rows = {str(year): row for year, row in (coverage.data.triangles or {})[triangle.kind].items()}
    # A forecast needs a link ratio, and so two diagonals in sight.
    first = min(year + report - 1 for year, cells in triangle.amounts.items() for report in cells)
    depth = min(asked, latest_diagonal(rows) - first - 1)
    if depth < 1:
        return too_short(subject, "A test needs two diagonals to average and one to hide.")
    own = triangle.selections.model_dump(mode="json", exclude_defaults=True)
    has_curve = (curve := triangle.selections.curve) is not None and curve.from_step < triangle.reports
    exclusions = {key: own[key] for key in ("excluded", "excluded_diagonals") if key in own}
    choices = [(f"{triangle.average.title}, smoothed by the curve", True, own)] if has_curve else []
    for how in dict.fromkeys((triangle.average, *COMPARED)):
        method = {"average": how.kind, "years": how.years, "drop_high": how.drop_high, "drop_low": how.drop_low}
        choices.append((how.title, how == triangle.average and not has_curve, exclusions | method))
    scores = []
    for title, selected, chosen in watched(choices, progress):
        score = Score(choice=title, selected=selected)
        try:
            score.forecasts = [f for h in range(1, depth + 1) for f in _forecasts(coverage, triangle, rows, chosen, h)]
        except Refusal as refusal:
            score.untested = refusal.problems[0].message
        scores.append(score)
    return ranked(subject, scores, depth, asked)


def _forecasts(
    coverage: CoverageContext, triangle: Triangle, rows: Rows, chosen: dict[str, Any], hidden: int
) -> list[Forecast]:
    known, kind, sheet = earlier_rows(rows, hidden, LAST_YEAR), triangle.kind, Worksheet(rounded=False, assumed={})
    data = Coverage.model_validate({"id": coverage.id, "triangles": {kind: known}})
    selections = CoverageSelections.model_validate({"development": {kind: earlier_development(chosen, known)}})
    develop(sheet, replace(coverage, data=data, selections=selections))
    forecasts, diagonal = [], latest_diagonal(rows) - hidden
    for year, cells in triangle.amounts.items():
        step = diagonal - year + 1
        factor = sheet.get(f"{triangle.id}.selected.{step}")
        if factor and not factor.blank and step in cells and step + 1 in cells:
            forecast = sheet[f"{triangle.id}.amount.{year}.{step}"].value * factor.value
            forecasts.append(Forecast(hidden=hidden, year=year, forecast=forecast, actual=cells[step + 1].value))
    return forecasts
