"""How each average of link ratios would have forecast the latest diagonals."""

from typing import Any, NamedTuple

from ratemaking.declarations.selection import Hindsight
from ratemaking.document import FilingDocument
from ratemaking.document.fields import LAST_YEAR
from ratemaking.document.selections import DevelopmentSelections
from ratemaking.errors import Refusal
from ratemaking.steps.context import Context
from ratemaking.steps.development.averages import COMPARED
from ratemaking.steps.development.calculate import Triangle, averaged_triangle
from ratemaking.steps.tail.calculate import develop
from ratemaking.studies.hindsight import Rows, earlier_rows, in_hindsight, latest_diagonal, links_of
from ratemaking.studies.scores import Forecast, Ranking, Score, Subject, ranked, too_short, untested
from ratemaking.studies.study import Progress, watched


class Contender(NamedTuple):
    title: str
    selected: bool
    chosen: dict[str, Any]


def rank_averages(filing: FilingDocument, triangle: Triangle, asked: int, progress: Progress) -> Ranking:
    """Each hidden diagonal is forecast from the one before it, so no amount is forecast twice."""
    subject = Subject(triangle.id, f"{triangle.name} development", "development")
    if triangle.given:
        return untested(subject, "Its development is given without the amounts, so there are none to forecast.")
    if triangle.coverage.selections.berquist_sherman:
        return untested(subject, "Its earlier diagonals are restated to the latest, so that cannot be hidden.")
    rows = {str(year): row for year, row in (triangle.coverage.data.triangles or {})[triangle.kind].items()}
    # A forecast needs a link ratio, and so two diagonals in sight.
    first = min(year + report - 1 for year, cells in triangle.amounts.items() for report in cells)
    depth = min(asked, latest_diagonal(rows) - first - 1)
    if depth < 1:
        return too_short(subject, "A test needs two diagonals to average and one to hide.")
    scores = []
    for contender in watched(_contenders(triangle), progress):
        score = Score(choice=contender.title, selected=contender.selected)
        try:
            for hidden in range(1, depth + 1):
                score.forecasts += _forecasts(filing, triangle, rows, contender.chosen, hidden)
        except Refusal as refusal:
            score.forecasts = []
            score.untested = refusal.problems[0].message
        scores.append(score)
    return ranked(subject, scores, depth, asked)


def _contenders(triangle: Triangle) -> list[Contender]:
    """Each average at every step, with the triangle's exclusions but no curve. Before them, the filing's own averages
    by step, and its curve if that replaces averages.
    """
    own = triangle.selections.model_dump(mode="json", exclude_defaults=True)
    smoothed = triangle.curve is not None and triangle.curve.first_step < triangle.reports
    contenders = [Contender(f"{triangle.average_title}, smoothed by the curve", True, own)] if smoothed else []
    if triangle.step_averages:
        contenders.append(Contender(triangle.average_title, not smoothed, own | {"curve": None}))
    is_plain = not contenders
    for how in dict.fromkeys((triangle.average, *COMPARED)):
        method = {"average": how.kind, "years": how.years, "drop_high": how.drop_high, "drop_low": how.drop_low}
        alone = own | method | {"curve": None, "step_averages": {}}
        contenders.append(Contender(how.title, is_plain and how == triangle.average, alone))
    return contenders


def _forecasts(
    filing: FilingDocument, triangle: Triangle, rows: Rows, chosen: dict[str, Any], hidden: int
) -> list[Forecast]:
    known = earlier_rows(rows, hidden, LAST_YEAR)
    kind = triangle.kind
    coverage = triangle.coverage
    then = Hindsight(links_by_kind={kind: links_of(known)}, key=kind)
    development = {kind: in_hindsight(DevelopmentSelections, chosen, then)}
    alone = {
        "effective_date": filing.effective_date,
        "data": {"coverages": [{"id": coverage.id, "name": coverage.name, "triangles": {kind: known}}]},
        "selections": {"rounding": "full", "coverages": {coverage.id: {"development": development}}},
    }
    context = Context(FilingDocument.model_validate(alone))
    earlier = averaged_triangle(context, context.coverages[0], kind)
    develop(earlier)
    forecasts = []
    for year, cells in triangle.amounts.items():
        step = latest_diagonal(rows) - hidden - year + 1
        factor = earlier.selected.get(step)
        if factor and not factor.blank and step in cells and step + 1 in cells:
            forecast = cells[step].value * factor.value
            forecasts.append(Forecast(hidden=hidden, year=year, forecast=forecast, actual=cells[step + 1].value))
    return forecasts
