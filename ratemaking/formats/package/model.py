import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from ratemaking.document import FilingDocument
from ratemaking.figures.calculation import Calculation
from ratemaking.figures.kept_property import kept_property
from ratemaking.figures.layout import Exhibit
from ratemaking.formats.package import contents
from ratemaking.formats.package.class_pages import CLASS_PAGES, class_pages, without_working_table
from ratemaking.formats.package.coverages import of_coverages
from ratemaking.methods.time import long_date
from ratemaking.steps.classes.step import CLASS_WORKINGS
from ratemaking.steps.classes.table import ClassTable, class_table
from ratemaking.version import VERSION
from ratemaking.wording import joined

# Told the part done, from 0 to 1.
Progress = Callable[[float], None]
# On the cover, where a filing has them.
_FURTHER_RESULTS = {
    "Proposed change": "indication.proposed_change",
    "Company’s multiplier": "indication.company.multiplier",
    "Company’s change": "indication.company.change",
}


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
    confidence bands on the trend charts. `chosen` are the ids of the exhibits to show, if not the usual ones.
    `coverages` are the ids of those to show outside Page 1, if not all. Without `formulas`, a workbook has values only.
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
    chosen: Sequence[str] | None = None
    coverages: Sequence[str] | None = None
    formulas: bool = True

    @property
    def is_live(self) -> bool:
        """Whether a workbook has formulas. Page 1's would need every coverage."""
        return self.formulas and self.coverages is None

    @kept_property
    def filing(self) -> FilingDocument:
        return FilingDocument.model_validate(self.document)

    @kept_property
    def classes(self) -> ClassTable | None:
        return class_table(self.calculation, self.filing)

    @kept_property
    def shown(self) -> list[str]:
        """The ids of the exhibits that it shows, Page 1 first."""
        return contents.chosen_exhibits(self.calculation, self.chosen)

    @kept_property
    def exhibits(self) -> list[Exhibit]:
        """As a workbook has them: there, a class's page is its row of the workings."""
        wanted = {CLASS_WORKINGS if id == CLASS_PAGES else id for id in self.shown}
        shown = [self.calculation.exhibits[slug] for slug in self.calculation.exhibits if slug in wanted]
        if self.coverages is not None:
            shown = [each if each.slug == contents.PAGE_ONE else of_coverages(each, self.coverages) for each in shown]
        return contents.with_bands(shown, self.calculation) if self.bands else shown

    @kept_property
    def exhibits_on_paper(self) -> list[Exhibit]:
        shown = [without_working_table(exhibit) for exhibit in self.exhibits if exhibit.slug in self.shown]
        return [*shown, class_pages(self.classes)] if self.classes and CLASS_PAGES in self.shown else shown

    @property
    def left_out_text(self) -> str:
        """A reader is told what the calculation has that the package does not show."""
        offers = contents.on_offer(self.calculation)
        titles = [each.title for each in offers if each.usual and each.id not in self.shown]
        sentences = [f"Exhibits left out of this package: {joined(titles)}."] if titles else []
        if self.coverages is not None:
            names = [each.title for each in self.filing.data.coverages if each.id in self.coverages]
            sentences.append(f"After Page 1, it leaves out the tables of coverages other than {joined(names)}.")
        return " ".join(sentences)

    @property
    def summary(self) -> list[str]:
        return _paragraphs(self.filing.package.summary)

    def words_on(self, id: str) -> list[str]:
        """The actuary's own paragraphs for an exhibit that it shows."""
        return _paragraphs(self.filing.package.exhibits.get(id)) if id in self.shown else []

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
        words = self.filing.package
        named = [("Company", words.company), ("State", words.state), ("Line of business", words.line)]
        facts = [(label, text) for label, text in named if text]
        facts.append(("Indicated change", figures["indication.change"].text))
        facts += [(label, figures[id].text) for label, id in _FURTHER_RESULTS.items() if id in figures]
        facts += [
            ("Effective date", long_date(self.filing.effective_date)),
            ("Revision", "None: exported from a file" if self.revision is None else str(self.revision)),
            ("Status", self.status),
            ("Exported", long_date(self.made)),
            ("Calculated by", f"Ratemaking {self.engine_version}"),
        ]
        closing = [("Source", self.filing.source), ("Signing actuary", words.actuary)]
        return facts + [(label, text) for label, text in closing if text]


def _paragraphs(text: str | None) -> list[str]:
    """An empty line parts them."""
    parts = re.split(r"\n\s*\n", "\n".join((text or "").splitlines()))
    return [part.strip() for part in parts if part.strip()]
