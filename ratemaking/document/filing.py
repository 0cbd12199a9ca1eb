"""The whole document."""

from typing import Annotated

from pydantic import Field

from ratemaking.document import fields as f
from ratemaking.document.carried_over import CarriedOver
from ratemaking.document.data import Data
from ratemaking.document.selections import Selections

FORMAT = 1


class FilingDocument(f.Part):
    """A rate filing: its data and the actuary's selections."""

    format: Annotated[int, Field(strict=True, ge=1, le=FORMAT), f.WHOLE] = FORMAT
    name: f.Name = "Untitled filing"
    effective_date: f.Day
    source: f.Text | None = None
    assumptions: list[f.Text] = Field(default_factory=list, max_length=100)
    # A value is kept with its path, so that the mark lapses when the value is edited.
    assumed: dict[f.Name, f.Number] = Field(default_factory=dict, max_length=500)
    carried_over: CarriedOver | None = None
    data: Data
    selections: Selections = Field(default_factory=Selections)
