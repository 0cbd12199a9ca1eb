"""What a caller may tell the reader of class tables. Every question that it asks is answered by one of these."""

from collections.abc import Iterable, Sequence
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from ratemaking.document.fields import FIRST_YEAR, LAST_YEAR
from ratemaking.errors import Refusal


class ClassOptions(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    columns: list[str] = Field(
        [], description="HEADING=FIELD says what a column holds, such as `losses:medical`, `current` or `ignore`."
    )
    first_year: int | None = Field(
        None, ge=FIRST_YEAR, le=LAST_YEAR, description="The oldest year, where years are numbered from 1."
    )
    edition: str | None = Field(None, description="The effective date to take, where there are several.")
    repeats: Literal["sum", "first"] | None = Field(None, description="For rows that give the same amount's place.")
    no_current: Literal["leave_out", "average"] | None = Field(
        None, description="For classes with no current loss cost. `average` assumes the table's pure premium."
    )
    new_groups: Literal["add", "none"] | None = Field(None, description="For industry groups that the filing lacks.")
    other_years: Literal["keep", "drop"] | None = Field(
        None, description="For the filing's class years of which the files give no losses."
    )

    @property
    def fields_by_heading(self) -> dict[str, str]:
        return {heading: field for heading, _, field in (entry.rpartition("=") for entry in self.columns)}


def class_options(form: Iterable[tuple[str, Sequence[str]]]) -> ClassOptions:
    """As they were typed. An empty one is as good as absent."""
    given: dict[str, list[str]] = {}
    for name, entries in form:
        given.setdefault(name, []).extend(entry.strip() for entry in entries if entry.strip())
    values = {
        name: texts if name == "columns" or len(texts) > 1 else texts[0] for name, texts in given.items() if texts
    }
    try:
        return ClassOptions.model_validate(values)
    except ValidationError as error:
        first = error.errors()[0]
        name = str(first["loc"][0])[:40]
        raise Refusal.at(name, f"{name.replace('_', ' ').capitalize()}: {first['msg']}.") from None
