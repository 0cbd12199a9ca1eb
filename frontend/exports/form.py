"""The export page's form: what is ticked, and the text of the package."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.http import QueryDict

from filings.package_words import Rewording, exhibit_path, exhibits_with_words, tidied, words_of
from ratemaking.document.package import PackageWords
from ratemaking.formats.package.contents import PAGE_ONE, Offer

_COVER = ("company", "state", "line", "actuary")
# Beside each text is a hidden field with the text that its writer started from.
_WAS = "was."


def ids(asked: QueryDict, name: str) -> list[int]:
    return [int(id) for id in asked.getlist(name) if id.isdecimal() and len(id) < 19]


class CoverageRow(NamedTuple):
    id: str
    title: str
    chosen: bool


@dataclass(frozen=True)
class Choices:
    """`ticks` has the exhibits that the form offered. Any other, as of a later revision, is as usual.

    `coverage_ticks` is the same for coverages.
    """

    review: bool
    bands: bool
    studies: list[int]
    ticks: dict[str, bool]
    coverage_ticks: dict[str, bool]
    values_only: bool

    @classmethod
    def read(cls, asked: QueryDict) -> "Choices":
        ticks = {id: id in asked.getlist("exhibits") for id in asked.getlist("offered")}
        coverages = {id: id in asked.getlist("coverages") for id in asked.getlist("offered_coverages")}
        return cls("review" in asked, "bands" in asked, ids(asked, "studies"), ticks, coverages, "values" in asked)

    def coverages(self, document: dict[str, Any]) -> list[CoverageRow]:
        return [
            CoverageRow(each["id"], each.get("name") or each["id"], self.coverage_ticks.get(each["id"], True))
            for each in document["data"]["coverages"]
        ]

    def exhibits(self, offers: Sequence[Offer]) -> list[str]:
        return [offer.id for offer in offers if offer.id == PAGE_ONE or self.ticks.get(offer.id, offer.usual)]

    @property
    def leaves_coverages_out(self) -> bool:
        return not all(self.coverage_ticks.values())

    @property
    def query(self) -> str:
        """To follow the revision in the page's address."""
        fields = {
            "review": ["on"] * self.review,
            "bands": ["on"] * self.bands,
            "studies": self.studies,
            "offered": list(self.ticks),
            "exhibits": [id for id, ticked in self.ticks.items() if ticked],
            "offered_coverages": [id for id, ticked in self.coverage_ticks.items() if not ticked],
            "values": ["on"] * self.values_only,
        }
        query = urlencode(fields, doseq=True)
        return f"&{query}" if query else ""


def rewordings(posted: QueryDict) -> list[Rewording]:
    paths = [name.removeprefix(_WAS) for name in posted if name.startswith(f"{_WAS}package.")]
    paths = [path for path in paths if path in posted and path != "package.exhibits"]
    texts = (Rewording(path, tidied(posted.get(_WAS + path, "")), tidied(posted.get(path, ""))) for path in paths)
    return [each for each in texts if each.text != each.was]


class TextField(NamedTuple):
    path: str
    label: str
    long: bool
    text: str
    was: str
    saved: str
    clashed: bool


class ExhibitRow(NamedTuple):
    id: str
    title: str
    offered: bool
    always: bool
    chosen: bool
    field: TextField


class Words:
    """A document's text, under the edits that could not be saved."""

    def __init__(self, document: dict[str, Any], edits: Sequence[Rewording], clashed: set[str]) -> None:
        self.document = document
        self.saved = words_of(document)
        self.edits = {edit.path: edit for edit in edits}
        self.clashed = clashed
        self.cover = [self._declared(key, long=False) for key in _COVER]
        self.summary = self._declared("summary", long=True)

    def _declared(self, key: str, long: bool) -> TextField:
        return self._field(f"package.{key}", PackageWords.model_fields[key].title or key, long)

    def _field(self, path: str, label: str, long: bool) -> TextField:
        saved = self.saved.get(path, "")
        edit = self.edits.get(path, Rewording(path, saved, saved))
        clashed = path in self.clashed
        # Once the other text has been shown, saving again is a choice to replace it.
        return TextField(path, label, long, edit.text, saved if clashed else edit.was, saved, clashed)

    def exhibit_rows(self, offers: Sequence[Offer], choices: Choices) -> list[ExhibitRow]:
        """Text for an exhibit that the filing has ceased to have is kept in sight."""
        titles = {offer.id: offer.title for offer in offers}
        chosen = choices.exhibits(offers)
        rows = []
        for id in dict.fromkeys([*titles, *exhibits_with_words(self.document)]):
            title = titles.get(id, id)
            field = self._field(exhibit_path(id), f"Text for {title}", long=True)
            rows.append(ExhibitRow(id, title, id in titles, id == PAGE_ONE, id in chosen, field))
        return rows
