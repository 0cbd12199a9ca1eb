"""Each coverage's loss ratios, from its triangles or as typed, and their totals."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ratemaking.errors import Refusal
from ratemaking.exhibits.context import Context, CoverageContext, listed
from ratemaking.exhibits.development import develop
from ratemaking.exhibits.link_ratios import Triangle
from ratemaking.exhibits.on_level import Levels, level_factors
from ratemaking.exhibits.premium import Premium
from ratemaking.exhibits.ultimates import latest, ultimates
from ratemaking.figures.expression import Expression, Figure, total


@dataclass(slots=True)
class Experience:
    """`losses` are the ultimates at the current benefit level, for the years that have a loss ratio."""

    coverage: CoverageContext
    triangles: list[Triangle] = field(default_factory=list)
    benefits: Levels | None = None
    ultimates: dict[int, Figure] = field(default_factory=dict)
    losses: dict[int, Figure] = field(default_factory=dict)
    ratios: dict[int, Figure] = field(default_factory=dict)


def experience_of(context: Context, coverage: CoverageContext, premium: Premium) -> Experience:
    experience, data = Experience(coverage), coverage.data
    if not data.loss_ratios and not data.triangles:
        raise Refusal.at(coverage.data_path, f"{coverage.name}: it has no loss ratios and no triangle yet.")
    if data.benefit_changes:
        years, path = sorted(data.loss_ratios or premium.adjusted), f"{coverage.data_path}.benefit_changes"
        id, name = f"{coverage.id}.benefit_level", f"{coverage.name} benefit"
        experience.benefits = level_factors(context, data.benefit_changes, years, path, id, name)
    if data.loss_ratios:
        _typed(context, experience, premium)
    else:
        _developed(context, experience, premium)
    for year, ratio in experience.ratios.items():
        if ratio.blank:
            raise Refusal.at(coverage.data_path, f"{ratio.label} cannot be computed: a factor of {year} is zero.")
        if ratio.value < 0:
            context.sheet.warn(coverage.data_path, f"{ratio.label} is negative.")
    return experience


def _typed(context: Context, experience: Experience, premium: Premium) -> None:
    sheet, coverage, benefits = context.sheet, experience.coverage, experience.benefits
    for year, value in sorted((coverage.data.loss_ratios or {}).items()):
        id, label = f"{coverage.id}.loss_ratio.{year}", f"{coverage.name} loss ratio, {year}"
        path = f"{coverage.data_path}.loss_ratios.{year}"
        if not benefits and not premium.trend:
            experience.ratios[year] = sheet.given_ratio(id, label, value, path)
            continue
        ratio: Expression = sheet.given_ratio(f"{coverage.id}.unadjusted.{year}", f"{label}, unadjusted", value, path)
        if benefits:
            ratio *= benefits.factors[year]
        if premium.trend:
            ratio /= premium.trend[year]
        experience.ratios[year] = sheet.ratio(id, label, ratio)


def _developed(context: Context, experience: Experience, premium: Premium) -> None:
    sheet, coverage = context.sheet, experience.coverage
    id, name, benefits = coverage.id, coverage.name, experience.benefits.factors if experience.benefits else {}
    experience.triangles = develop(sheet, coverage)
    experience.ultimates = ultimates(sheet, coverage, experience.triangles, premium.adjusted, benefits)
    for year, losses in experience.ultimates.items():
        if year not in premium.adjusted:
            continue
        if benefits:
            label = f"{name} ultimate losses at current benefits, {year}"
            losses = sheet.dollars(f"{id}.adjusted_ultimate.{year}", label, losses * benefits[year])
        experience.losses[year] = losses
        ratio = losses / premium.adjusted[year]
        experience.ratios[year] = sheet.ratio(f"{id}.loss_ratio.{year}", f"{name} loss ratio, {year}", ratio)
    lacking = "premium" + (" and an on-level factor" if any(row.on_level_factor for row in context.data.years) else "")
    if not experience.ratios:
        message = f"{name}: no year of its triangle ({listed(experience.ultimates)}) has {lacking} yet."
        raise Refusal.at("data.years", message)
    if late := [year for year in experience.ultimates if year > max(experience.ratios)]:
        sheet.warn("data.years", f"{name}: {listed(late)} serves development only, for want of {lacking}.")


def total_loss_ratios(context: Context, experiences: Sequence[Experience], premium: Premium) -> None:
    sheet = context.sheet
    for year in experiences[0].ratios:
        if not all(year in experience.ratios for experience in experiences):
            continue
        if all(experience.triangles for experience in experiences):
            ultimate = total([experience.ultimates[year] for experience in experiences])
            losses = sheet.dollars(f"total.ultimate.{year}", f"Total ultimate losses, {year}", ultimate)
            if any(experience.benefits for experience in experiences):
                label = f"Total ultimate losses at current benefits, {year}"
                losses = sheet.dollars(
                    f"total.adjusted_ultimate.{year}", label, total([e.losses[year] for e in experiences])
                )
            ratio: Expression = losses / premium.adjusted[year]
        else:
            ratio = total([experience.ratios[year] for experience in experiences])
        sheet.ratio(f"total.loss_ratio.{year}", f"Total loss ratio, {year}", ratio)


def all_years(context: Context, experiences: Sequence[Experience], premium: Premium) -> None:
    """The last line of each table of ultimate loss ratios."""
    sheet, developed = context.sheet, [experience for experience in experiences if experience.triangles]
    years = sorted({year for experience in developed for year in experience.ratios})
    if not years:
        return

    def add(prefix: str, label: str, over: Sequence[int]) -> Figure:
        return sheet.dollars(f"{prefix}.all", f"{label}, all years", total(context.by_year(prefix, over)))

    add("premium.earned", "Premium", years)
    adjusted = add("premium.adjusted", "Adjusted premium", years)
    columns = [(e.coverage.id, e.coverage.name, list(e.ratios)) for e in developed]
    if shared := [year for year in years if sheet.get(f"total.ultimate.{year}")]:
        columns.append(("total", "Total", shared))
    for id, name, own in columns:
        losses = add(f"{id}.ultimate", f"{name} ultimate losses", own)
        if sheet.get(f"{id}.adjusted_ultimate.{own[0]}"):
            losses = add(f"{id}.adjusted_ultimate", f"{name} ultimate losses at current benefits", own)
        base = adjusted if own == years else total([premium.adjusted[year] for year in own])
        sheet.ratio(f"{id}.loss_ratio.all", f"{name} loss ratio, all years", losses / base)
    for experience in developed:
        for triangle in experience.triangles:
            amounts = [latest(sheet, triangle, year)[1] for year in experience.ratios if year in triangle.amounts]
            if amounts:
                sheet.dollars(f"{triangle.id}.latest.all", f"{triangle.name} losses to date, all years", total(amounts))
