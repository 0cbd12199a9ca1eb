from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

from ratemaking.document import FilingDocument
from ratemaking.figures.calculation import Calculation
from ratemaking.figures.layout import Exhibit
from ratemaking.methods.time import long_date
from ratemaking.version import VERSION

# Told the part done, from 0 to 1.
Progress = Callable[[float], None]


def unreported(done: float) -> None:
    """Progress that nobody watches."""


class Comment(NamedTuple):
    author: str
    day: date
    text: str


class Thread(NamedTuple):
    subject: str
    standing: str
    comments: Sequence[Comment]


class SignOff(NamedTuple):
    day: date
    person: str
    step: str
    revision: int
    note: str


class Review(NamedTuple):
    threads: Sequence[Thread]
    signoffs: Sequence[SignOff]


@dataclass(frozen=True)
class Package:
    """`calculation` is of `document`. A document that was never saved has no `revision`.

    The figures of `studies` need no formulas: they are printed as fixed values. `bands` asks for
    confidence bands on the PDF's trend charts.
    """

    document: dict[str, Any]
    calculation: Calculation
    revision: int | None = None
    draft: bool = True
    status: str = "Not approved"
    studies: Sequence[Exhibit] = ()
    review: Review | None = None
    bands: bool = False
    engine_version: str = VERSION
    made: date = field(default_factory=date.today)

    @cached_property
    def filing(self) -> FilingDocument:
        return FilingDocument.model_validate(self.document)

    @property
    def name(self) -> str:
        return " ".join(self.filing.name.split())

    @property
    def revision_text(self) -> str:
        return "No saved revision" if self.revision is None else f"Revision {self.revision}"

    @property
    def facts(self) -> list[tuple[str, str]]:
        """What a cover says."""
        figures = self.calculation.all
        facts = [("Indicated change", figures["indication.change"].text)]
        if proposed := figures.get("indication.proposed_change"):
            facts.append(("Proposed change", proposed.text))
        facts += [
            ("Effective date", long_date(self.filing.effective_date)),
            ("Revision", "None: exported from a file" if self.revision is None else str(self.revision)),
            ("Status", self.status),
            ("Exported", long_date(self.made)),
            ("Calculated by", f"Ratemaking {self.engine_version}"),
        ]
        return facts + ([("Source", self.filing.source)] if self.filing.source else [])
