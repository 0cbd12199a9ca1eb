"""Each priced change: its terms, the benefits of each band of wages, and its effect."""

from ratemaking.figures.layout import Column, Row, Section, Table
from ratemaking.figures.ledger import Ledger
from ratemaking.figures.tables import NumberedColumns, numbered_lines
from ratemaking.steps.benefits import calculate as lines
from ratemaking.steps.workings import Workings

_SIDES = ("before", "after")
_TERMS = {"rate": "Share of wages replaced", "minimum": "Minimum benefit", "maximum": "Maximum benefit"}
_HOW = "A benefit is the rate × the band’s average wage, held between the minimum and the maximum."


def priced(workings: Workings) -> list[Ledger]:
    return [each.figures for experience in workings.all_experiences for each in experience.priced]


def sections(workings: Workings) -> list[Section]:
    return [
        Section(figures.owner.name, [_terms(figures), _by_band(workings, figures), *_effect(figures)])
        for figures in priced(workings)
    ]


def _terms(figures: Ledger) -> Table:
    rows = []
    for term, line in lines.TERMS.items():
        before = figures.get(line, "before")
        after = figures.get(line, "after")
        rows.append(Row(_TERMS[term], [before or "none", after or "unchanged"]))
    return Table(f"{figures.owner.id}.terms", "Terms", "", [Column("Before"), Column("After")], rows)


def _by_band(workings: Workings, figures: Ledger) -> Table:
    wages = workings.context.ledger(lines.WAGES)
    bands = lines.bands(workings.context)
    table = NumberedColumns("Wage Band", {band: str(band) for band in bands})
    for heading, line in (
        ("Workers", lines.WORKERS),
        ("Wages", lines.BAND_WAGES),
        ("Average Wage", lines.AVERAGE_WAGE),
    ):
        table.add(heading, wages.each(line, bands))
    for side in _SIDES:
        table.add(f"Benefit {side.title()}", figures.each(lines.BENEFIT, bands, side))
        table.add(
            f"All Benefits {side.title()}", figures.each(lines.COST, bands, side), figures.at(lines.ALL_COST, side)
        )
    return table.table(f"{figures.owner.id}.bands", "Benefits by Wage Band", [_HOW], "Total")


def _effect(figures: Ledger) -> list[Table]:
    wanted = [
        ("Factor to its wage level", figures.get(lines.WAGE_FACTOR)),
        *((f"Benefits {side}", figures.get(lines.ALL_COST, side)) for side in _SIDES),
        ("Effect on these benefits", figures.get(lines.EFFECT)),
        ("Their share of losses", figures.get(lines.SHARE)),
        ("Effect on losses", figures.get(lines.ON_LOSSES)),
    ]
    return numbered_lines(f"{figures.owner.id}.effect", "Effect", wanted)
