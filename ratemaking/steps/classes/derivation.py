"""One class's page: from its payroll and losses to its loss cost."""

from collections.abc import Sequence

from ratemaking.figures.expression import Expression, Figure
from ratemaking.figures.layout import Cell, Column, Exhibit, Row, Section, Table
from ratemaking.figures.lines import Key, Line
from ratemaking.figures.symbols import printed_formula
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.table import ClassTable


def derivation(classes: ClassTable, code: str) -> Exhibit:
    """Raises `Refusal` if there is no such class."""
    page = _Page(classes, classes.row_of(code))
    title = " ".join(filter(None, [f"Class {code}", classes.names[page.row]]))
    tables = [page.experience(), page.pure_premiums()] if classes.get(lines.TOTAL_PAYROLL) else []
    return Exhibit("class", title, [Section("", [*tables, page.loss_cost()])])


class _Page:
    """Its lines are numbered on from table to table."""

    def __init__(self, classes: ClassTable, row: int) -> None:
        self.classes = classes
        self.row = row
        self.id = f"class.{classes.codes[row]}"
        self.parts = classes.roster.parts
        self.pool = classes.pools[int(classes.roster.pool_of[row])]
        self.numbers: dict[Expression, str] = {}
        self.count = 0

    def own(self, line: Line, *keys: Key) -> Figure | None:
        column = self.classes.get(line, *keys)
        return column.at(self.row) if column else None

    def numbered(self, offered: Sequence[tuple[str, Sequence[Figure | None]]], result: str = "") -> list[Row]:
        rows = []
        for label, cells in offered:
            figures = [cell for cell in cells if cell]
            if not figures:
                continue
            formulas = dict.fromkeys(filter(None, (printed_formula(figure, self.numbers) for figure in figures)))
            self.count += 1
            self.numbers.update(dict.fromkeys(figures, f"({self.count})"))
            rows.append(Row(label, cells, "result" if label == result else "", str(self.count), ", or ".join(formulas)))
        return rows

    def experience(self) -> Table:
        columns = [Column("Payroll")]
        adjusted: list[Cell] = [None]
        for part, title in self.parts.items():
            columns += [Column(f"{title} Losses"), Column("Factor")]
            adjusted += [self.own(lines.ADJUSTED, part), None]
        rows = []
        for year in self.classes.roster.years:
            cells: list[Cell] = [self.own(lines.PAYROLL, year)]
            for part in self.parts:
                cells += [self.own(lines.LOSSES, part, year), self.classes.overall.get(lines.FACTOR, part, year)]
            rows.append(Row(str(year), cells))
        rows.append(Row("Total", [self.own(lines.TOTAL_PAYROLL), *[None] * (len(columns) - 1)], "total"))
        rows.append(Row("Adjusted losses", adjusted))
        loadings = {title: self.classes.overall.get(lines.EXCESS, part) for part, title in self.parts.items()}
        notes = ["Adjusted losses are the sum of each year’s reported losses × its factor."]
        notes += [f"{title} has an excess loading of {each.text}." for title, each in loadings.items() if each]
        return Table(f"{self.id}.experience", "Experience", "Year", columns, rows, notes)

    def pure_premiums(self) -> Table:
        def own(line: Line) -> list[Figure | None]:
            return [self.own(line, part) for part in self.parts]

        def of_pool(line: Line) -> list[Figure | None]:
            return [self.pool.get(line, part) for part in self.parts]

        def same(figure: Figure | None, beside: Sequence[object] = ()) -> list[Figure | None]:
            return [figure if wanted else None for wanted in beside or self.parts]

        overall = self.classes.overall
        standards = [overall.get(lines.FULL_STANDARD, part) for part in self.parts]
        national = own(lines.NATIONAL_ON_LEVEL)
        offered = [
            ("Payroll", same(self.own(lines.TOTAL_PAYROLL))),
            ("Adjusted losses", own(lines.ADJUSTED)),
            ("Group’s balancing factor", of_pool(lines.BALANCE)),
            ("Underlying pure premium", own(lines.UNDERLYING)),
            ("Group’s change in level", same(self.pool.get(lines.LEVEL))),
            ("Present on level", own(lines.PRESENT)),
            ("Indicated", own(lines.INDICATED)),
            ("Expected losses", own(lines.EXPECTED)),
            ("Full standard", standards),
            ("Exponent", same(overall.get(lines.EXPONENT), standards)),
            ("Bühlmann-Straub K", of_pool(lines.HALF_CREDIBLE)),
            ("Credibility", own(lines.CREDIBILITY)),
            ("National, on level", national),
            ("Most national credibility", same(overall.get(lines.MOST_NATIONAL), national)),
            ("National credibility", own(lines.NATIONAL_CREDIBILITY)),
            ("Formula", own(lines.FORMULA)),
        ]
        columns = [*map(Column, self.parts.values())]
        return Table(f"{self.id}.pure-premiums", "Pure Premiums", "", columns, self.numbered(offered, "Formula"))

    def loss_cost(self) -> Table:
        overall = self.classes.overall
        # Parts share their line numbers, so their sum would read as one line added to itself.
        self.numbers = {}
        offered = [
            ("Formula pure premium, all parts", self.own(lines.TOTAL_FORMULA)),
            ("Group’s test correction", self.pool.get(lines.CORRECTION)),
            ("Current loss cost", self.own(lines.CURRENT)),
            ("Group’s change in level", self.pool.get(lines.LEVEL)),
            ("Swing limit", overall.get(lines.SWING)),
            ("Lower limit", self.own(lines.LOWER)),
            ("Upper limit", self.own(lines.UPPER)),
            ("Corrected, within the limits", self.own(lines.LIMITED)),
            ("Flat loading", self.own(lines.LOADING)),
            ("Loss cost", self.own(lines.LOSS_COST)),
            ("Change", self.own(lines.CHANGE)),
            ("Loss cost multiplier", overall.get(lines.MULTIPLIER)),
            ("Rate", self.own(lines.RATE)),
            ("Minimum premium", self.own(lines.MINIMUM_PREMIUM)),
        ]
        rows = self.numbered([(label, [figure]) for label, figure in offered], "Loss cost")
        return Table(f"{self.id}.loss-cost", "Loss Cost", "", [Column("")], rows)
