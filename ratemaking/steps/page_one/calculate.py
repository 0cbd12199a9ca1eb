"""From the trended loss ratios to the indicated change."""

from collections.abc import Iterator

from ratemaking.errors import Problem, Refusal
from ratemaking.figures.expression import ONE, Expression, Figure, call, product, sums, total
from ratemaking.steps.context import Context
from ratemaking.steps.frequency.calculate import CLAIM_COUNT
from ratemaking.steps.page_one import lines
from ratemaking.steps.page_one.selections import FULL_CREDIBILITY, Credibility, Expenses
from ratemaking.steps.trend.calculate import TRENDED, TRENDED_AVERAGE, Trend
from ratemaking.steps.ultimates.estimates import UNDEVELOPED
from ratemaking.steps.workings import Workings
from ratemaking.wording import joined, listed

TOO_LARGE = 1e12
_NO_EXPENSES = Expenses()


def indicate_change(workings: Workings) -> None:
    """The loss ratio method (Werner and Modlin, chapter 8), with any credibility (chapter 12)."""
    context = workings.context
    indication = context.indication
    for trend in workings.trends:
        coverage_column(context, trend)
    losses = total_column(workings)
    formula = with_expenses(context, with_overall_adjustments(context, losses))
    if context.selections.credibility:
        own = indication.put(lines.BEFORE_CREDIBILITY, formula)
        formula = with_credibility(workings, context.selections.credibility, own)
    factor = indication.put(lines.FACTOR, formula)
    if not abs(factor.value) < TOO_LARGE:
        ratios = (figure for figure in context.sheet.figures.values() if figure.format == "ratio")
        cause = next((ratio for ratio in ratios if abs(ratio.value) > 1e6), factor)
        raise Refusal.at("selections", f"{cause.label} is too large to compute. Check the rates and factors behind it.")
    if losses.value < 0:
        context.refuse_unless_stored(_why_negative(workings, losses))
    indication.put(lines.CHANGE, factor - ONE)


def coverage_column(context: Context, trend: Trend) -> None:
    """The average of the experience years; and the trended average × the product of the coverage's adjustments."""
    coverage = trend.experience.coverage
    figures = coverage.figures
    figures.put(lines.AVERAGE, trend.period.average(trend.experience.ratios))
    factors = []
    for index, adjustment in enumerate(context.selections.adjustments):
        path = f"selections.adjustments.{index}.factors.{coverage.id}"
        typed = adjustment.factors.get(coverage.id)
        factors.append(
            figures.given(
                lines.ADJUSTMENT, typed or 1.0, path, index + 1, default=not typed, adjustment=adjustment.name
            )
        )
    combined = figures.put(lines.COMBINED_ADJUSTMENT, product(factors), what="combined adjustment")
    figures.put(lines.INDICATED, trend.trended_average * combined if factors else trend.trended_average)


def total_column(workings: Workings) -> Figure:
    """Each line is the sum of the coverages'. The effect of the adjustments is the indicated ÷ the trended total."""
    context = workings.context
    columns = [coverage.figures for coverage in context.coverages]
    context.total.put(lines.AVERAGE, total([each.at(lines.AVERAGE) for each in columns]))
    if all(trend.trended for trend in workings.trends):
        by_year = sums([trend.trended for trend in workings.trends], workings.period.years)
        context.total.put_each(TRENDED, by_year, to=context.to)
    trended = context.total.put(TRENDED_AVERAGE, total([each.at(TRENDED_AVERAGE) for each in columns]), to=context.to)
    indicated = context.total.put(lines.INDICATED, total([each.at(lines.INDICATED) for each in columns]))
    effect = indicated / trended if context.selections.adjustments else ONE
    context.total.put(lines.COMBINED_ADJUSTMENT, effect, what="effect of the adjustments")
    return indicated


def with_overall_adjustments(context: Context, losses: Expression) -> Expression:
    """The total × each overall adjustment."""
    for index, adjustment in enumerate(context.selections.overall_adjustments):
        path = f"selections.overall_adjustments.{index}.factor"
        losses *= context.indication.given(
            lines.OVERALL_ADJUSTMENT, adjustment.factor, path, index + 1, adjustment=adjustment.name
        )
    return losses


def with_expenses(context: Context, losses: Expression) -> Expression:
    """[Losses × (1 + loss adjustment expense) + fixed expense] ÷ the permissible loss ratio."""
    chosen = context.selections.expenses or _NO_EXPENSES
    given = {
        key: context.indication.given(lines.EXPENSES[key], value, f"selections.expenses.{key}")
        for key, value in vars(chosen).items()
        if value is not None and key in lines.EXPENSES
    }
    loaded = with_adjustment_expense(context, chosen, losses)
    if "fixed" in given:
        loaded += given["fixed"]
    if loaded is not losses:
        loaded = context.indication.put(lines.WITH_EXPENSES, loaded)
    return loaded / permissible_loss_ratio(context, [given[key] for key in ("variable", "profit") if key in given])


def with_adjustment_expense(context: Context, chosen: Expenses, losses: Expression) -> Expression:
    """Losses × (1 + the ratios). Unallocated expense multiplies that instead, if allocated is in its base."""
    typed = context.indication.get(lines.EXPENSES["loss_adjustment"])
    unallocated = context.indication.get(lines.EXPENSES["unallocated"])
    allocated = context.indication.get(lines.ALLOCATED)
    if typed and allocated and unallocated:
        said = "it is added to both allocated and unallocated expense. Check that it is not counted twice."
        context.warn(typed.path, f"Loss adjustment expense: {said}")
    layers = [[typed, allocated, unallocated]]
    if chosen.unallocated_base == "losses_and_allocated":
        layers = [[typed, allocated], [unallocated]]
    for layer in layers:
        loading: Expression = ONE
        for ratio in filter(None, layer):
            loading += ratio
        if loading is not ONE:
            losses *= loading
    return losses


def permissible_loss_ratio(context: Context, provisions: list[Figure]) -> Figure:
    """Typed; or 1 − variable expense − profit; or 1."""
    typed = context.selections.permissible_loss_ratio
    path = "selections.permissible_loss_ratio"
    if not provisions:
        return context.indication.given(lines.PERMISSIBLE, typed or 1.0, path, default=typed is None)
    if typed is not None:
        said = "it is typed, and also follows from variable expense and profit. Clear one."
        raise Refusal.at(path, f"Permissible loss ratio: {said}")
    remainder: Expression = ONE
    for provision in provisions:
        remainder -= provision
    permissible = context.indication.put(lines.PERMISSIBLE, remainder)
    if permissible.value <= 1e-9:
        raise Refusal.at("selections.expenses.variable", "Variable expense and profit leave no premium for losses.")
    return permissible


def with_credibility(workings: Workings, chosen: Credibility, own: Figure) -> Expression:
    """Z × the indication + (1 − Z) × (1 + complement), where Z is typed, or √(claims ÷ full standard) up to 1."""
    figures = workings.context.indication
    path = "selections.credibility"
    if chosen.weight is not None:
        weight = figures.typed(lines.CREDIBILITY, chosen.weight, f"{path}.weight")
    else:
        claims = claims_in_the_period(workings, chosen)
        typed = chosen.full_standard
        full = figures.given(lines.FULL_STANDARD, typed or FULL_CREDIBILITY, f"{path}.full_standard", default=not typed)
        weight = figures.put(lines.CREDIBILITY, call("min", ONE, call("sqrt", claims / full)))
    size = chosen.complement
    complement = figures.given(lines.COMPLEMENT, size or 0.0, f"{path}.complement", default=size is None)
    return weight * own + (ONE - weight) * (ONE + complement)


def claims_in_the_period(workings: Workings, chosen: Credibility) -> Figure:
    """Typed, or the sum of the experience years' claim counts."""
    figures = workings.context.indication
    path = "selections.credibility.claims"
    if chosen.claims is not None:
        return figures.given(lines.CLAIMS, chosen.claims, path)
    counts = workings.frequency.figures.each(CLAIM_COUNT, workings.period.years)
    lacking = [year for year in workings.period.years if year not in counts]
    if lacking:
        raise Refusal.at(path, f"Credibility: type the number of claims, or enter claim counts for {listed(lacking)}.")
    return figures.put(lines.CLAIMS, total(list(counts.values())))


def _why_negative(workings: Workings, losses: Figure) -> Iterator[Problem]:
    """No loss cost can be below zero. A trend keeps a year's sign, so the cause is among the experience years."""
    for experience in workings.experiences:
        years = [year for year in workings.period.years if experience.ratios[year].value < 0]
        if not years:
            continue
        coverage = experience.coverage
        said = f"The indicated loss ratio is {losses.text}, and cannot be negative. {coverage.name}"
        if not experience.triangles:
            yield Problem(
                f"{coverage.data_path}.loss_ratios.{years[0]}", f"{said} has a negative loss ratio in {listed(years)}."
            )
            continue
        amounts = joined(f"{experience.ultimates[year].text} in {year}" for year in years)
        shares = [share for each in experience.triangles for share in each.figures.each(UNDEVELOPED, years).values()]
        if any(share.value < 0 for share in shares):
            cause = "a factor to ultimate below 1 takes expected losses away. Choose the development method"
            path = f"{coverage.path}.ultimate.method"
        else:
            cause = "its latest amounts or its factors are negative. Correct them, or type those ultimates"
            path = coverage.data_path
        yield Problem(path, f"{said} has negative ultimate losses, {amounts}, because {cause}.")
