"""The risk that all years share: settlement speed, reserving practice and inflation move them together."""

import numpy as np
from numpy.random import Generator

from ratemaking.figures.formats import display
from ratemaking.steps.risk.selections import DEFAULT_SHARED_RISK, SOURCE_OF_THE_DEFAULT
from ratemaking.steps.ultimates.calculate import Experience
from ratemaking.steps.workings import Workings
from ratemaking.studies.replay import Shock
from ratemaking.studies.standard_errors import analyse
from ratemaking.wording import joined

# Of Student's t. Few degrees of freedom give heavy tails.
FREEDOM = 4
# Where paid losses are not known, the unpaid share of a year is taken as this ÷ its latest report.
UNPAID_AT_FIRST_REPORT = 0.75


class SharedRisk:
    """Each ultimate is multiplied by e ^ (size × its unpaid share × t), with one t for all years and coverages."""

    def __init__(self, workings: Workings) -> None:
        typed = workings.context.selections.shared_risk
        self.size = DEFAULT_SHARED_RISK if typed is None else typed
        experiences = [each for each in workings.all_experiences if _takes_the_shock(each)]
        self.unpaid = {
            each.ultimates[year].id: share for each in experiences for year, share in unpaid_shares(each).items()
        }
        self.notes = [self._source(typed is not None)] if self.unpaid else []
        unknown = [each.name for each in experiences if all(triangle.kind != "paid" for triangle in each.triangles)]
        if unknown and self.size:
            self.notes.append(
                f"With no paid triangle for {joined(unknown)}, a year’s unpaid share is assumed: "
                f"{UNPAID_AT_FIRST_REPORT:.0%} ÷ its latest report, or the share still to develop if that is more."
            )

    def _source(self, is_typed: bool) -> str:
        default = f"fitted to {SOURCE_OF_THE_DEFAULT}"
        if not self.size:
            return "The shared risk is set to 0, so years develop independently. On real insurers that is too narrow."
        said = f"All years share one shock, with a scale of {display(self.size, 'percent')} of unpaid losses"
        if is_typed:
            return f"{said}, as selected. The default is {DEFAULT_SHARED_RISK:.0%}, {default}."
        return f"{said}. That is the default, {default}."

    def draw(self, random: Generator, count: int) -> dict[str, Shock]:
        if not self.size:
            return {}
        shock = self.size * random.standard_t(FREEDOM, count)
        return {id: Shock(np.exp(share * shock)) for id, share in self.unpaid.items() if share}


def _takes_the_shock(experience: Experience) -> bool:
    """Alone, it would pass for the whole range of a triangle that is too small to have a scatter."""
    used = [triangle for triangle in experience.triangles if triangle.reaches_page_one]
    return any(triangle.given == "to_ultimate" or analyse(triangle).has_a_scatter for triangle in used)


def unpaid_shares(experience: Experience) -> dict[int, float]:
    """Of each year's selected ultimate, from 0 to 1."""
    paid = next((triangle for triangle in experience.triangles if triangle.kind == "paid"), None)
    first = experience.triangles[0]
    shares = {}
    for year, ultimate in experience.ultimates.items():
        if not ultimate.value > 0:
            continue
        if paid and year in paid.amounts:
            share = 1 - paid.latest(year)[1].value / ultimate.value
        elif year in first.amounts:
            report, amount = first.latest(year)
            share = max(UNPAID_AT_FIRST_REPORT / report, 1 - amount.value / ultimate.value)
        else:  # A typed ultimate, of a year that has no amounts yet.
            share = 1.0
        shares[year] = min(max(share, 0.0), 1.0)
    return shares
