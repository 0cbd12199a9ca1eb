"""Selected factors, the tail, and factors to ultimate."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from ratemaking.errors import Refusal, for_each
from ratemaking.figures.expression import BLANK, ONE, Expression, Figure, product
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line
from ratemaking.figures.worksheet import Worksheet
from ratemaking.steps.context import to_decimals
from ratemaking.steps.development.calculate import Triangle
from ratemaking.steps.kept import Keeper
from ratemaking.steps.tail.fit import FittedCurve, fit_curve_to
from ratemaking.steps.workings import Workings
from ratemaking.wording import listed, numbered

SELECTED = Line(
    "triangle", "selected.{step}", "{name} selected factor, step {step}", shaped_by=("curve.gives", "curve.from_step")
)
TAIL = Line("triangle", "tail", "{name} tail", shaped_by=("curve",))
CURVE_TAIL = Line("triangle", "curve.tail", "{name} tail of the curve", origin="fitted")
BONDY_DECAY = Line("triangle", "bondy", "{name} Bondy decay")
TO_ULTIMATE = Line("triangle", "to_ultimate.{report}", "{name} factor to ultimate, report {report}")
BY_THE_AVERAGE = Line(
    "triangle", "average_to_ultimate.{report}", "{name} factor to ultimate by the average, report {report}"
)


def select_factors(workings: Workings) -> None:
    """Take each triangle from its averages to its factors to ultimate."""
    keeper = workings.keeper
    for_each(partial(_kept_or_developed, keeper) if keeper else develop, workings.triangles)


def _kept_or_developed(keeper: Keeper, triangle: Triangle) -> None:
    if triangle.given == "to_ultimate" or triangle.id not in keeper.done:
        develop(triangle)
        return

    def parts() -> tuple[dict[str, Any], dict[int, Figure], dict[int, Figure]]:
        develop(triangle)
        # The curve's ledger would keep this whole calculation alive.
        curve = vars(triangle.curve) | {"figures": None} if triangle.curve else {}
        return curve, triangle.selected, triangle.to_ultimate

    # Figures are equal only to themselves, so the amounts are the same only if their averages were kept too.
    sources = (triangle.amounts, triangle.selections)
    curve, triangle.selected, triangle.to_ultimate = keeper.reuse_or(parts, f"{triangle.id}.tail", sources)
    triangle.curve = FittedCurve(**curve | {"figures": triangle.figures}) if curve else None


def develop(triangle: Triangle) -> None:
    """A report's factor to ultimate is the product of the later selected factors and the tail. Friedland, chapter 7."""
    if triangle.given == "to_ultimate":
        _take_factors_to_ultimate(triangle)
        return
    if triangle.selections.curve:
        triangle.curve = fit_curve_to(triangle, triangle.selections.curve)
    triangle.selected = _selected_factors(triangle)
    tail = tail_factor(triangle)
    triangle.to_ultimate = _compound(triangle, triangle.figures, TO_ULTIMATE, triangle.selected, tail)
    for report in range(triangle.reports + 1, triangle.width + 1):
        triangle.to_ultimate[report] = triangle.figures.quote(TO_ULTIMATE, tail, report)


def _take_factors_to_ultimate(triangle: Triangle) -> None:
    """Each year needs that of its latest report. The selected factors are those that they imply."""
    figures = triangle.figures
    given = triangle.coverage.data.to_ultimate[triangle.kind]
    lacking = {triangle.latest(year)[0]: year for year in triangle.amounts if triangle.latest(year)[0] not in given}
    if lacking:
        said = f"a factor to ultimate is needed at {numbered('report', lacking)}, for {listed(lacking.values())}."
        raise Refusal.at(f"{triangle.given_path}.{min(lacking)}", f"{triangle.name}: {said}")
    factors = triangle.to_ultimate
    for report, value in sorted(given.items()):
        factors[report] = figures.given(TO_ULTIMATE, value, f"{triangle.given_path}.{report}", report)
    triangle.reports = max(factors)
    implied = {step: factors[step] / factors[step + 1] for step in factors if step + 1 in factors}
    triangle.selected = figures.put_each(SELECTED, implied)
    first = factors[min(factors)]
    last = factors[triangle.reports]
    if last.value > max(first.value, 1):
        said = f"its factors to ultimate rise with age, from {first.text} to {last.text}. Check their order."
        triangle.warn(first.path, f"{triangle.name}: {said}")


def _selected_factors(triangle: Triangle) -> dict[int, Figure]:
    """The typed factor; else the fitted one, from the curve's first step on; else the average."""
    chosen = triangle.selections
    curve = triangle.curve
    figures = triangle.figures
    # A typed factor can also replace a fitted one in the tail, where the curve gives the tail.
    last = curve.cutoff if curve and chosen.tail is None and chosen.bondy is None else triangle.reports
    beyond = [step for step in chosen.factors if step >= last]
    if beyond:
        raise Refusal.at(
            f"{triangle.path}.factors.{min(beyond)}",
            f"{triangle.name}: a factor is typed for {numbered('step', beyond)}, but the steps end at report {last}. "
            "Put later development in the tail.",
        )
    selected = {}
    for step in sorted({*triangle.averages, *chosen.factors}):
        if step in chosen.factors:
            selected[step] = figures.typed(SELECTED, chosen.factors[step], f"{triangle.path}.factors.{step}", step)
        elif curve and step >= curve.first_step:
            selected[step] = figures.quote(SELECTED, curve.factors[step], step, fitted=True)
        else:
            factor = selected[step] = figures.quote(SELECTED, triangle.averages[step], step)
            if factor.value <= 0:
                said = f"{factor.label} is {factor.text}, which is not above zero."
                triangle.warn(f"{triangle.path}.factors.{step}", said)
    return selected


def tail_factor(triangle: Triangle) -> Figure:
    """A typed tail comes first, then Bondy's, then the curve's, in which typed factors replace fitted ones; else 1."""
    chosen = triangle.selections
    figures = triangle.figures
    fitted = triangle.curve.factors if triangle.curve else {}
    overruled = (
        chosen.tail is not None or chosen.bondy is not None or max(chosen.factors, default=0) >= triangle.reports
    )
    if fitted and overruled:
        figures.put(CURVE_TAIL, beyond_the_triangle(triangle, fitted.items()))
    if chosen.tail is not None:
        return figures.typed(TAIL, chosen.tail, f"{triangle.path}.tail")
    if chosen.bondy is not None:
        return _bondy_tail(triangle, chosen.bondy)
    if not fitted:
        return figures.given(TAIL, 1.0, f"{triangle.path}.tail", default=True)
    tail = figures.put(TAIL, beyond_the_triangle(triangle, (fitted | triangle.selected).items()))
    tail.origin = "fitted"
    return tail


def beyond_the_triangle(triangle: Triangle, factors: Iterable[tuple[int, Figure]]) -> Expression:
    """The product of the factors from the triangle's last report on."""
    return product([factor for step, factor in factors if step >= triangle.reports])


def _bondy_tail(triangle: Triangle, typed_decay: float) -> Figure:
    """The last selected factor ^ (B ÷ (1 − B)): the generalized Bondy method."""
    decay = triangle.figures.given(BONDY_DECAY, typed_decay, f"{triangle.path}.bondy")
    last_factor = triangle.selected.get(triangle.reports - 1, BLANK)
    tail = triangle.figures.put(TAIL, last_factor ** (decay / (ONE - decay)))
    if not tail.value > 0:
        raise Refusal.at(decay.path, f"{triangle.name}: a Bondy tail needs a usable factor for the last step.")
    return tail


def _compound(
    triangle: Triangle, figures: Ledger, line: Line, factors: Mapping[int, Figure], tail: Figure
) -> dict[int, Figure]:
    """With selected decimals, each is the whole product rounded once, so that roundings do not pile up."""
    last = triangle.reports
    compounded = {last: figures.quote(line, tail, last)}
    for report in range(last - 1, 0, -1):
        if triangle.decimals is None:
            compounded[report] = figures.put(line, factors[report] * compounded[report + 1], report)
        else:
            whole = product([*(factors[step] for step in range(report, last)), tail])
            compounded[report] = to_decimals(figures.put(line, whole, report), triangle.decimals)
    return compounded


def compound_averages(workings: Workings, sheet: Worksheet) -> None:
    """Factors to ultimate from the averages alone, with the selected tail, to set beside the selected ones."""
    for triangle in workings.triangles:
        if triangle.given != "to_ultimate":
            figures = Ledger(sheet, triangle.figures.owner)
            _compound(triangle, figures, BY_THE_AVERAGE, triangle.averages, triangle.figures.at(TAIL))
