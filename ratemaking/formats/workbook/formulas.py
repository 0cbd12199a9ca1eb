"""The engine's formulas as spreadsheet formulas."""

from collections.abc import Sequence

from ratemaking.errors import Refusal
from ratemaking.figures.expression import Call, Expression, Figure, Fit
from ratemaking.formats.workbook.plan import Place, Plan

LONGEST_FORMULA = 8192
SUM, PRODUCT, POWER, ATOM = range(4)
_INFIX = {"+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "^": POWER}
_OF_LISTS = ("sum", "product", "average", "geomean", "min", "max")
_OF_NUMBERS = ("exp", "sqrt", "round")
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
    if not isinstance(formula := figure.formula, Call):
        return False
    first = formula.arguments[0]
    return formula.operation == "area" or (isinstance(first, Fit) and first.cutoff is not None)


def _reads_a_line(figure: Figure) -> bool:
    formulas = [part.formula for part in (figure, *figure.inputs) if part is figure or part.id.endswith(".fit.a")]
    calls = (formula for formula in formulas if isinstance(formula, Call) and formula.operation != "fit.r2")
    return any(isinstance(fit := call.arguments[0], Fit) and fit.form == "linear" for call in calls)


def number(value: float) -> str:
    return f"{value:.0f}" if value % 1 == 0 and abs(value) < 1e15 else repr(float(value)).upper()


class Formulas:
    """Formulas as written in the cell `here`. They refer to its own table where they can, as its headings do."""

    def __init__(self, plan: Plan, here: Place) -> None:
        self.plan, self.here = plan, here

    def of(self, figure: Figure) -> str:
        assert figure.formula is not None
        text = self._spell(figure.formula)[0]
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
            text = f'IF({self._spell(figure.formula.arguments[0])[0]}<0,"",{text})'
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
        return figure.id if figure.id == "trend_to" else self.address(self._nearest(figure))

    def _items(self, nodes: Sequence[Expression]) -> list[str]:
        """Neighbouring cells become a range."""
        items, at = [], 0
        while at < len(nodes):
            node, count = nodes[at], 1
            if isinstance(node, Figure):
                start = self._nearest(node)
                count, last = self.plan.run(nodes[at:], start)
                items.append(self.address(start, last))
            else:
                items.append(self._spell(node)[0])
            at += count
        return items

    def listed(self, nodes: Sequence[Expression]) -> str:
        return ",".join(self._items(nodes))

    def _operand(self, node: Expression, at_least: int) -> str:
        text, binding = self._spell(node)
        return text if binding >= at_least else f"({text})"

    def _spell(self, node: Expression) -> tuple[str, int]:
        if isinstance(node, Figure):
            return self.reference(node), ATOM
        if isinstance(node, Call):
            return self._call(node.operation, node.arguments)
        return ("NA()", ATOM) if node.blank else (number(node.value), ATOM if node.value >= 0 else SUM - 1)

    def _call(self, operation: str, nodes: Sequence[Expression]) -> tuple[str, int]:
        if (binding := _INFIX.get(operation)) is not None:
            left = self._operand(nodes[0], ATOM if binding == POWER else binding)
            return f"{left}{operation}{self._operand(nodes[1], binding + 1)}", binding
        if isinstance(nodes[0], Fit):
            return self._regression(operation, nodes[0], nodes[1:]), ATOM
        if operation == "product" and len(nodes) <= 3:
            return "*".join(self._operand(node, POWER) for node in nodes), PRODUCT
        if operation in _OF_LISTS:
            return f"{operation.upper()}({self.listed(nodes)})", ATOM
        if operation in _OF_NUMBERS:
            return f"{operation.upper()}({','.join(self._spell(node)[0] for node in nodes)})", ATOM
        if operation in ("large", "small"):
            items = self._items(nodes[1:])
            cells = items[0] if len(items) == 1 else f"({','.join(items)})"
            return f"{operation.upper()}({cells},{number(nodes[0].value)})", ATOM
        if operation == "position":
            day = self._spell(nodes[0])[0]
            return f"YEAR({day})+(MONTH({day})-1+(DAY({day})-1)/DAY(EOMONTH({day},0)))/12", SUM
        raise NotImplementedError(f"The operation “{operation}” has no spreadsheet formula.")

    def _regression(self, operation: str, fit: Fit, rest: Sequence[Expression]) -> str:
        first, last = min(self.plan.ranges(fit.arguments), key=lambda ends: ends[0].sheet != self.here.sheet)
        xs = "{" + (";" if first.column == last.column else ",").join(map(number, fit.xs)) + "}"
        x = self._spell(rest[0])[0] if rest else ""
        # Two points leave LOGEST no degrees of freedom for its statistics; on any scale they lie on a line.
        form = "linear" if operation == "fit.r2" and len(fit.xs) == 2 else fit.form
        return _REGRESSIONS[form, operation].format(ys=self.address(first, last), xs=xs, x=x)
