"""An indication far from no change, and what is likeliest to be behind it."""

from ratemaking.steps.page_one import lines
from ratemaking.steps.workings import Workings

USUAL_FACTORS = (0.4, 2.5)
# No book runs outside these loss ratios for years. Thousands against dollars, or percent against ratios, do.
POSSIBLE_LOSS_RATIOS = (0.02, 20)


def doubt_indication(workings: Workings) -> None:
    """Units are blamed only when the amounts themselves suggest it."""
    context = workings.context
    factor = context.indication.at(lines.FACTOR)
    if USUAL_FACTORS[0] <= factor.value <= USUAL_FACTORS[1]:
        return
    average = context.total.at(lines.AVERAGE)
    permissible = context.indication.at(lines.PERMISSIBLE)
    said = f"The indicated factor is {factor.text}"
    if not average.value:
        context.warn("data", f"{said}: the experience years have no losses. Average more years, or apply credibility.")
    elif not POSSIBLE_LOSS_RATIOS[0] <= average.value <= POSSIBLE_LOSS_RATIOS[1]:
        check = "premium and losses are in the same units" if workings.triangles else "loss ratios are not percentages"
        context.warn("data", f"{said}, from an average loss ratio of {average.text}. Check that {check}.")
    elif permissible.value > 1 and permissible.path:
        context.warn(permissible.path, f"{said}, with a permissible loss ratio of {permissible.text}. 70% is 0.7.")
    elif factor.value < 1 and not context.selections.is_of_rates:
        context.warn(
            "selections.expenses",
            f"{said}, as if all the premium were there for losses. Are expenses missing? "
            "If the premium is at full rates, enter them or a permissible loss ratio.",
        )
    else:
        trended = context.total.at(lines.INDICATED)
        context.warn(
            "selections",
            f"{said}, which is unusual. The experience years average {average.text}, "
            f"and trend and adjustments take that to {trended.text}.",
        )
