"""Each year's excess, and the loading."""

from ratemaking.figures.expression import Expression
from ratemaking.figures.layout import Section
from ratemaking.figures.tables import numbered_lines
from ratemaking.steps.large_losses import calculate as lines
from ratemaking.steps.large_losses.calculate import ALL, Loading
from ratemaking.steps.large_losses.selections import LOADING
from ratemaking.steps.ultimates.exhibit import ALL_YEARS
from ratemaking.steps.workings import Workings

_UNDEVELOPED = "These amounts are not developed. Large claims emerge late, so immature years understate the ratio."


def loadings(workings: Workings) -> list[Loading]:
    return [experience.loading for experience in workings.all_experiences if experience.loading]


def sections(workings: Workings) -> list[Section]:
    return [_section(workings, loading) for loading in loadings(workings)]


def _section(workings: Workings, loading: Loading) -> Section:
    figures = loading.coverage.figures
    id = f"{figures.owner.id}.excess"
    limit = figures.get(lines.LIMIT)
    selected = [("Limit for each claim", limit), ("Excess loading", figures.at(LOADING)), ("Factor", loading.factor)]
    tables = numbered_lines(id, "Selected Loading", selected)
    letters: dict[Expression, str] = {limit: "limit"} if limit else {}
    table = workings.context.year_table(loading.limited, letters)
    table.add("Reported Losses", figures.each(lines.REPORTED, table.labels))
    table.add("Large Claims", figures.each(lines.CLAIMS, table.labels))
    table.add("Their Losses", figures.each(lines.GROUND_UP, table.labels))
    for heading, line in (("Excess Losses", lines.EXCESS), ("Limited Losses", lines.LIMITED), ("Ratio", lines.RATIO)):
        table.add(heading, figures.each(line, table.labels), figures.get(line, ALL))
    if loading.limited:
        tables.append(table.table(f"{id}.history", "Excess to Limited Losses", [_UNDEVELOPED], ALL_YEARS))
    return Section(loading.coverage.name, tables)
