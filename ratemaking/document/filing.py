"""The whole document."""

from typing import Annotated

from pydantic import Field

from ratemaking.declarations.controls import Entry
from ratemaking.declarations.declaration import REQUIRED, fact
from ratemaking.document import fields as f
from ratemaking.document.carried_over import CarriedOver
from ratemaking.document.data import Data
from ratemaking.document.package import PackageWords
from ratemaking.document.selections import Selections

FORMAT = 1


class FilingDocument(f.Part):
    """A rate filing: its data and the actuary's selections."""

    format: Annotated[int, Field(strict=True, ge=1, le=FORMAT), f.WHOLE] = fact(
        FORMAT, "format", "The version of this format. A newer one is refused."
    )
    name: f.Name = fact("Untitled filing", "name", "What the filing is called.")
    effective_date: f.Day = fact(REQUIRED, "effective date", "When the new loss costs take effect.", Entry("date"))
    source: f.Text | None = fact(None, "source", "Where the data came from.")
    assumptions: list[f.Text] = fact(
        list, "assumptions", "Shown with the filing.", naming=("assumption {number}",), a_set=True, max_length=100
    )
    assumed: dict[f.Name, f.Number] = fact(
        dict, "assumed", "The input at each path is marked as assumed while it has that value.", max_length=500
    )
    carried_over: CarriedOver | None = fact(
        None, "carried over", "What a rolled filing took from last year's, and has still to look at."
    )
    data: Data = fact(REQUIRED, "data", "The facts.")
    selections: Selections = fact(Selections, "selections", "The actuary's judgement.")
    package: PackageWords = fact(PackageWords, "package", "The cover, and the actuary's own text for the exports.")
