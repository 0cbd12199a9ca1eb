"""Each coverage's loss ratios, from its triangles or as typed, and their totals."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ratemaking.errors import Problem, Refusal, for_each, refuse
from ratemaking.figures.expression import Expression, Figure, shared_keys, sums
from ratemaking.figures.lines import Line
from ratemaking.steps.benefits.calculate import Priced, price_changes
from ratemaking.steps.context import Context, CoverageContext
from ratemaking.steps.development.calculate import Triangle
from ratemaking.steps.factors.calculate import Factors, Named, named_factors, times
from ratemaking.steps.large_losses.calculate import Loading, excess_loading
from ratemaking.steps.premium.calculate import Premium
from ratemaking.steps.premium.levels import Levels, level_factors
from ratemaking.steps.ultimates.blend import ByKind, select_ultimates
from ratemaking.steps.ultimates.estimates import ULTIMATE, Basis
from ratemaking.steps.ultimates.selections import UltimateSelections
from ratemaking.steps.workings import Workings
from ratemaking.wording import listed

BENEFIT_LEVEL = Line("coverage", "benefit_level.{year}", "{name} benefit level factor, {year}")
AT_CURRENT_BENEFITS = Line("coverage", "adjusted_ultimate.{year}", "{name} ultimate losses {level}, {year}", "dollars")
UNADJUSTED = Line("coverage", "unadjusted.{year}", "{name} loss ratio, {year}, unadjusted")
LOSS_RATIO = Line("coverage", "loss_ratio.{year}", "{name} loss ratio, {year}")


@dataclass(slots=True)
class Experience:
    """`estimates` are each triangle's ultimates. `losses` are the selected ones × benefit and `named` factors.

    The years `without_business` have no loss ratio. They are left out of averages and fits, and keep their place.
    """

    coverage: CoverageContext
    triangles: list[Triangle]
    benefits: Levels | None = None
    priced: list[Priced] = field(default_factory=list)
    loading: Loading | None = None
    factors: Factors | None = None
    named: list[Named] = field(default_factory=list)
    estimates: ByKind = field(default_factory=dict)
    ultimates: dict[int, Figure] = field(default_factory=dict)
    losses: dict[int, Figure] = field(default_factory=dict)
    ratios: dict[int, Figure] = field(default_factory=dict)
    without_business: set[int] = field(default_factory=set)

    @property
    def name(self) -> str:
        return self.coverage.name

    @property
    def selections(self) -> UltimateSelections:
        return self.coverage.selections.ultimate

    @property
    def reaches_page_one(self) -> bool:
        """Of its selections: typed loss ratios have no ultimates to select."""
        return bool(self.triangles)

    @property
    def benefit_factors(self) -> dict[int, Figure]:
        return self.benefits.factors if self.benefits else {}


def level_of(experiences: Sequence[Experience]) -> str:
    """What a label calls losses once their factors are applied."""
    return "as adjusted" if any(each.named for each in experiences) else "at current benefits"


def loss_ratios(workings: Workings) -> None:
    """Ultimate losses × benefit level factor ÷ adjusted premium (Werner and Modlin, chapters 6 and 8)."""
    context = workings.context
    found = for_each(lambda coverage: _experience_of(workings, coverage), context.all_coverages)
    workings.experiences = [each for each in found if not each.coverage.data.allocated_expense]
    workings.allocated = [each for each in found if each.coverage.data.allocated_expense]
    workings.worked.update({f"{each.coverage.path}.ultimate": each for each in found})
    total_loss_ratios(context, workings.experiences, workings.premium)


def _experience_of(workings: Workings, coverage: CoverageContext) -> Experience:
    context = workings.context
    experience = Experience(coverage, [triangle for triangle in workings.triangles if triangle.coverage is coverage])
    experience.without_business = set(context.without_business)
    if coverage.data.priced_changes:
        experience.priced = price_changes(context, coverage)
    if coverage.data.benefit_changes or experience.priced:
        experience.benefits = _benefit_levels(context, experience, workings.premium)
    if coverage.data.factors or coverage.data.large_losses or coverage.selections.excess:
        _name_factors(context, experience, workings.premium)
    if coverage.data.loss_ratios:
        _as_typed(context, experience, workings.premium)
    else:
        _from_triangles(context, experience, workings.premium)
    refuse(
        Problem(coverage.data_path, f"{ratio.label} cannot be computed: a factor of {year} is zero.")
        for year, ratio in experience.ratios.items()
        if ratio.blank
    )
    return experience


def _benefit_levels(context: Context, experience: Experience, premium: Premium) -> Levels:
    coverage = experience.coverage
    owner = coverage.figures.owner
    history = context.ledger(owner._replace(id=f"{owner.id}.benefit_levels", name=f"{owner.name} benefit"))
    years = sorted(coverage.data.loss_ratios or premium.adjusted)
    path = f"{coverage.data_path}.benefit_changes"
    factor = (coverage.figures, BENEFIT_LEVEL)
    priced = [each.entered for each in experience.priced]
    return level_factors(context, history, coverage.data.benefit_changes, path, years, factor, priced)


def _name_factors(context: Context, experience: Experience, premium: Premium) -> None:
    coverage = experience.coverage
    years = sorted(set(coverage.data.loss_ratios or premium.adjusted) - context.without_business)
    path = f"{coverage.data_path}.factors"
    experience.factors = named_factors(context, coverage.figures.owner, coverage.data.factors, path, years)
    if experience.factors:
        experience.named += experience.factors.applied
    if coverage.data.large_losses or coverage.selections.excess:
        experience.loading = excess_loading(context, coverage, experience.triangles)
        experience.named.append(Named("Excess Loading Factor", dict.fromkeys(years, experience.loading.factor)))


def _as_typed(context: Context, experience: Experience, premium: Premium) -> None:
    """Typed loss ratio × any benefit level and named factors ÷ any named and trend factors of premium."""
    coverage = experience.coverage
    for year, value in sorted((coverage.data.loss_ratios or {}).items()):
        if year in context.without_business:
            continue
        path = f"{coverage.data_path}.loss_ratios.{year}"
        if not (experience.benefits or experience.named or premium.named or premium.trend):
            experience.ratios[year] = coverage.figures.typed(LOSS_RATIO, value, path, year)
            continue
        ratio: Expression = coverage.figures.typed(UNADJUSTED, value, path, year)
        if experience.benefits:
            ratio *= experience.benefits.factors[year]
        ratio = times(ratio, experience.named, year)
        for column in premium.named:
            ratio /= column.by_year[year]
        if premium.trend:
            ratio /= premium.trend_factors[year]
        experience.ratios[year] = coverage.figures.put(LOSS_RATIO, ratio, year)
    if not experience.ratios:
        raise Refusal.at("data.years", f"{coverage.name}: no year with a loss ratio has premium above zero.")


def _from_triangles(context: Context, experience: Experience, premium: Premium) -> None:
    coverage = experience.coverage
    benefits = experience.benefit_factors
    basis = Basis(premium.adjusted, benefits, experience.named)
    experience.ultimates, experience.estimates = select_ultimates(coverage, experience.triangles, basis)
    losses = {year: amount for year, amount in experience.ultimates.items() if year in premium.adjusted}
    if not losses:
        message = f"{coverage.name}: no year of its triangle ({listed(experience.ultimates)}) has {needs(context)} yet."
        raise Refusal.at("data.years", message)
    if benefits or experience.named:
        columns = [Named("", benefits), *experience.named] if benefits else experience.named
        adjusted = {year: times(amount, columns, year) for year, amount in losses.items()}
        losses = coverage.figures.put_each(AT_CURRENT_BENEFITS, adjusted, level=level_of([experience]))
    experience.losses = losses
    ratios = {year: amount / premium.adjusted[year] for year, amount in losses.items()}
    experience.ratios = coverage.figures.put_each(LOSS_RATIO, ratios)
    experience.without_business.update(year for year in range(min(losses), max(losses)) if year not in premium.earned)


def needs(context: Context) -> str:
    """What a year of a triangle needs in order to have a loss ratio."""
    premium = "premium above zero" if context.without_business else "premium"
    if any(row.on_level_factor for row in context.data.years):
        return f"{premium} and an on-level factor"
    return premium


def total_loss_ratios(context: Context, experiences: Sequence[Experience], premium: Premium) -> None:
    """Total losses ÷ adjusted premium where every coverage has triangles; otherwise the sum of the loss ratios."""
    ratios = [each.ratios for each in experiences]
    years = shared_keys(ratios)
    if not all(each.triangles for each in experiences):
        context.total.put_each(LOSS_RATIO, sums(ratios, years))
        return
    ultimates = sums([each.ultimates for each in experiences], years)
    losses = context.total.put_each(ULTIMATE, ultimates)
    if any(each.benefits or each.named for each in experiences):
        at_current_level = sums([each.losses for each in experiences], years)
        losses = context.total.put_each(AT_CURRENT_BENEFITS, at_current_level, level=level_of(experiences))
    context.total.put_each(LOSS_RATIO, {year: losses[year] / premium.adjusted[year] for year in years})
