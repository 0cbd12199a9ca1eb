"""The engine's formulas as spreadsheet formulas."""

from collections.abc import Sequence

from ratemaking.errors import Refusal
from ratemaking.figures.expression import Call, Expression, Figure, Fit
from ratemaking.figures.operations import OPERATIONS
from ratemaking.figures.printer import Printer
from ratemaking.figures.spellings import ATOM, LOOSE, Spelled, Term, Terms, between, text_of
from ratemaking.formats.workbook.plan import Place, Plan
from ratemaking.steps.context import TREND_DATE
from ratemaking.steps.rates.fit import FIT_A

LONGEST_FORMULA = 8192
_REGRESSIONS = {
    ("linear", "fit.a"): "INTERCEPT({ys},{xs})",
    ("linear", "fit.b"): "SLOPE({ys},{xs})",
    ("linear", "fit.r2"): "RSQ({ys},{xs})",
    ("linear", "fit.at"): "FORECAST({x},{ys},{xs})",
    ("exponential", "fit.a"): "INDEX(LOGEST({ys},{xs}),1,2)",
    ("exponential", "fit.b"): "INDEX(LOGEST({ys},{xs}),1,1)",
    ("exponential", "fit.r2"): "INDEX(LOGEST({ys},{xs},TRUE,TRUE),3,1)",
    ("exponential", "fit.at"): "GROWTH({ys},{xs},{x})",
}


def is_fixed_value(figure: Figure) -> bool:
    """Whether no spreadsheet formula gives this figure: it is a nonlinear fit's, or a parallelogram's area."""
    if figure.fit:
        return figure.fit.cutoff is not None
    return isinstance(figure.formula, Call) and OPERATIONS[figure.formula.operation].excel is None


def _reads_a_line(figure: Figure) -> bool:
    if isinstance(figure.formula, Call) and figure.formula.operation == "fit.r2":
        return False
    fits = [figure.fit, *(part.fit for part in figure.inputs if part.line is FIT_A)]
    return any(fit and fit.form == "linear" for fit in fits)


def number(value: float) -> str:
    return f"{value:.0f}" if value % 1 == 0 and abs(value) < 1e15 else repr(float(value)).upper()


class Formulas(Printer):
    """Formulas as written in the cell `here`. They refer to its own table where they can, as its headings do."""

    notation = "excel"
    separator = ","

    def __init__(self, plan: Plan, here: Place) -> None:
        self.plan = plan
        self.here = here

    def text(self, node: Expression) -> str:
        return text_of(self.spell(node)[0])

    def of(self, figure: Figure) -> str:
        assert figure.formula is not None
        text = self.text(figure.formula)
        if figure.decimals is not None:
            # A line's value often lies exactly on a half, and the fit's binary noise must not decide it.
            text = f"ROUND({text},12)" if _reads_a_line(figure) else text
            text = f"ROUND({text},{figure.decimals})"
        if figure.blank:
            text = self._blank_while_undefined(figure, text)
        if len(text) >= LONGEST_FORMULA:
            raise Refusal.at("", f"{figure.label}: its formula is longer than a spreadsheet allows. Export a PDF.")
        return f"={text}"

    def _blank_while_undefined(self, figure: Figure, text: str) -> str:
        """A spreadsheet's functions skip a blank, and some give a number where the engine's give none."""
        inputs = figure.inputs
        if any(part.blank for part in inputs):
            text = f'IF(COUNT({self.listed(inputs)})<{len(inputs)},"",{text})'
        elif isinstance(figure.formula, Call) and figure.formula.operation == "fit.r2":
            text = f'IF(MAX({self.listed(inputs)})=MIN({self.listed(inputs)}),"",{text})'
        elif isinstance(figure.formula, Call) and figure.formula.operation == "geomean":
            text = f'IF(MIN({self.listed(inputs)})<=0,"",{text})'
        elif isinstance(figure.formula, Call) and figure.formula.operation == "^":
            text = f'IF({self.text(figure.formula.arguments[0])}<0,"",{text})'
        return f'IFERROR({text},"{"undefined" if figure.mark == "undefined" else ""}")'

    def address(self, first: Place, last: Place | None = None) -> str:
        prefix = "" if first.sheet == self.here.sheet else first.prefix
        return f"{prefix}{first.cell}" + (f":{last.cell}" if last and last != first else "")

    def _distance(self, place: Place) -> int:
        if (place.sheet, place.table) != (self.here.sheet, self.here.table):
            return 2
        return int(place.row != self.here.row)

    def _nearest(self, figure: Figure) -> Place:
        return min(self.plan.places[figure], key=self._distance)

    def reference(self, figure: Figure) -> str:
        """The trend date's cell has its id for a name."""
        return figure.id if figure.line is TREND_DATE else self.address(self._nearest(figure))

    def figure(self, figure: Figure) -> Spelled:
        return [Term(self.reference(figure))], ATOM

    def number(self, value: float) -> Spelled:
        if value != value:
            return [Term("NA()")], ATOM
        return [Term(number(value))], ATOM if value >= 0 else LOOSE

    def items(self, nodes: Sequence[Expression]) -> list[Terms]:
        """Neighbouring cells become a range."""
        items = []
        rest = list(nodes)
        while rest:
            count = 1
            if isinstance(rest[0], Figure):
                start = self._nearest(rest[0])
                count, last = self.plan.run(rest, start)
                items.append([Term(self.address(start, last))])
            else:
                items.append(self.spell(rest[0])[0])
            del rest[:count]
        return items

    def listed(self, nodes: Sequence[Expression]) -> str:
        return text_of(between(self.separator, self.items(nodes)))

    def part_of_fit(self, call: Call, fit: Fit) -> Spelled:
        first, last = min(self.plan.ranges(fit.arguments), key=lambda ends: ends[0].sheet != self.here.sheet)
        xs = "{" + (";" if first.column == last.column else ",").join(map(number, fit.xs)) + "}"
        x = self.listed(call.arguments[1:])
        # Two points leave LOGEST no degrees of freedom for its statistics; on any scale they lie on a line.
        form = "linear" if call.operation == "fit.r2" and len(fit.xs) == 2 else fit.form
        return [Term(_REGRESSIONS[form, call.operation].format(ys=self.address(first, last), xs=xs, x=x))], ATOM
