"""The Data tab's checks. Those of single cells are remembered, since each scroll and each selection asks again."""

from hashlib import blake2b

import orjson

from frontend.workbench.controls import Controls
from frontend.workbench.structure import Document
from ratemaking import Problem, Refusal
from ratemaking.document import FilingDocument, validate
from ratemaking.document.checks import data_checks, serious_checks
from ratemaking.pipeline import LiveCalculation

# By a digest of the data and the earlier data. It has the latest alone.
_of_cells: dict[bytes, list[Problem]] = {}


def filing_of(controls: Controls) -> FilingDocument | None:
    """None if the document is refused. What is refused is shown at its own cell."""
    if isinstance(controls.calculation, LiveCalculation) and not controls.problems:
        return controls.calculation.workings.context.filing
    return _valid(controls.document)


def checks_of(filing: FilingDocument, data: Document, earlier: Document | None) -> list[Problem]:
    """`data` is the filing's, as its document has it."""
    changed_from = earlier if earlier and earlier["data"] != data else None
    key = blake2b(orjson.dumps([data, changed_from])).digest()
    serious = serious_checks(filing)
    of_cells = _of_cells.get(key)
    if of_cells is None:
        every = data_checks(filing, _valid(changed_from) if changed_from else None)
        of_cells = [check for check in every if check not in serious]
        _of_cells.clear()
        _of_cells[key] = of_cells
    return [*serious, *of_cells]


def _valid(document: Document) -> FilingDocument | None:
    try:
        return validate(document)
    except Refusal:
        return None
