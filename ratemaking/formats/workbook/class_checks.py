"""What is fixed among the classes. No other figure depends on these, so only the classes' sheets warn of them."""

from collections.abc import Iterator

from ratemaking.formats.workbook.fixed import Fixed
from ratemaking.formats.workbook.formulas import Formulas, number
from ratemaking.formats.workbook.plan import ABOUT, Place, Plan
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.calculate import TOLERANCE
from ratemaking.steps.classes.table import ClassTable


def fixed_among_classes(classes: ClassTable | None, plan: Plan) -> Iterator[Fixed]:
    if classes is None or classes.pools[0].at(lines.CORRECTION) not in plan.places:
        return
    formulas = Formulas(plan, Place(ABOUT, 0, 0))
    for pool in classes.pools:
        correction = pool.at(lines.CORRECTION)
        if check := pool.get(lines.CHECK):
            what = f"Found by search. It holds while the corrected total over the target is {check.text}."
            holds = f"ABS({formulas.reference(check)}-{number(check.value)})<{number(TOLERANCE)}"
            yield Fixed(correction.label, what, correction, holds)
        for part in classes.roster.parts:
            if between := pool.get(lines.BETWEEN_VARIANCE, part):
                side = "above" if between.value > 0 else "not above"
                what = f"The formulas for credibility take it as settled that this is {side} zero."
                holds = f"{formulas.reference(between)}{'>' if between.value > 0 else '<='}0"
                yield Fixed(between.label, what, between, holds)
    for year in classes.roster.years:
        payrolls = classes.at(lines.PAYROLL, year).figures()
        cells = formulas.address(plan.home(payrolls[0]), plan.home(payrolls[-1]))
        count = sum(payroll.value > 0 for payroll in payrolls)
        what = f"Which classes have payroll. That is taken to hold while {count:,} do."
        yield Fixed(f"Class payroll, {year}", what, payrolls[0], f'COUNTIF({cells},">0")={count}')
