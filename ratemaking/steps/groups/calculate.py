"""The change in each industry group's manual level."""

from ratemaking.document.data import CollectibleRatios, IndustryGroup
from ratemaking.figures.expression import ONE, Figure, average
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.lines import Line, Owner
from ratemaking.steps.context import Context
from ratemaking.steps.page_one.lines import FACTOR
from ratemaking.steps.workings import Workings

ALL_GROUPS = Owner("group.total", "All groups")

PROPOSED_CHANGE = Line("indication", "proposed_change", "Proposed change", "change")
PROPOSED = Line("indication", "proposed", "Proposed change, as a factor")
CURRENT = Line("group", "current", "{name} current collectible premium ratio")
ANTICIPATED = Line("group", "anticipated", "{name} anticipated collectible premium ratio")
WEIGHT = Line("group", "weight", "{name} weight")
INDICATED_FOR_GROUP = Line("group", "", "{name} indicated change in manual level")
PROPOSED_FOR_GROUP = Line("group", "proposed", "{name} proposed change in manual level")


def group_figures(context: Context, group: IndustryGroup) -> Ledger:
    return context.ledger(Owner(f"group.{group.id}", group.title))


def spread_to_groups(workings: Workings) -> None:
    """A group's change is the overall change × its anticipated ÷ its current collectible premium ratio.

    The total has ratios of its own, or is the weighted average of the groups. So the Pennsylvania bureau sets it.
    """
    context = workings.context
    data = context.data
    changes = {INDICATED_FOR_GROUP: context.indication.at(FACTOR)}
    if context.selections.proposed_change is not None:
        size = context.indication.given(
            PROPOSED_CHANGE, context.selections.proposed_change, "selections.proposed_change"
        )
        changes[PROPOSED_FOR_GROUP] = context.indication.put(PROPOSED, ONE + size)

    groups = [group_figures(context, group) for group in data.industry_groups]
    weights = []
    for index, (group, figures) in enumerate(zip(data.industry_groups, groups, strict=True)):
        path = f"data.industry_groups.{index}"
        _spread(figures, group, path, changes)
        if group.weight is not None:
            weights.append(figures.given(WEIGHT, group.weight, f"{path}.weight"))
    if data.industry_total:
        _spread(context.ledger(ALL_GROUPS), data.industry_total, "data.industry_total", changes)
    elif len(weights) == len(groups) and any(weight.value for weight in weights):
        for line in changes:
            context.ledger(ALL_GROUPS).put(line, average([figures.at(line) for figures in groups], weights))
    elif weights:
        context.warn(
            "data.industry_groups", "Industry groups: the total is not available until every group has a weight."
        )


def _spread(figures: Ledger, ratios: CollectibleRatios, path: str, changes: dict[Line, Figure]) -> None:
    current = figures.given(CURRENT, ratios.current, f"{path}.current")
    anticipated = figures.given(ANTICIPATED, ratios.anticipated, f"{path}.anticipated")
    for line, change in changes.items():
        figures.put(line, change * anticipated / current)
