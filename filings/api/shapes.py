"""The kinds of body and query that several routes share. Each class is also its OpenAPI schema."""

from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema

from filings.operations.text import NOTE_LENGTH
from ratemaking.document.fields import WHOLE
from ratemaking.document.merge import overlay

Item = TypeVar("Item")


class Input(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class Query(BaseModel):
    pass


class Output(BaseModel):
    model_config = ConfigDict(extra="forbid", from_attributes=True, json_schema_serialization_defaults_required=True)


def component(name: str) -> WithJsonSchema:
    """Describe plain data by one of the document's own schemas. The engine is what validates it."""
    return WithJsonSchema({"x-component": name})


Document = Annotated[dict[str, Any], component("FilingDocument")]
WholeSelections = Annotated[dict[str, Any], component("Selections")]
Username = Annotated[str, BeforeValidator(str)]
Note = Annotated[str, Field(max_length=NOTE_LENGTH)]
RevisionNumber = Annotated[int, Field(ge=1, le=999_999_999), WHOLE]
Identifier = Annotated[int, Field(ge=1, le=2**53)]
WhichRevision = Annotated[
    str,
    Field(
        pattern=r"^(latest|approved|filed|[1-9][0-9]{0,8})$",
        description="A revision's number, `latest`, `approved` or `filed`.",
    ),
]
RoleName = Literal["actuary", "reviewer", "reader"]
StatusName = Literal["draft", "in_review", "changes_requested", "approved", "filed"]


class ErrorDetail(Output):
    path: str = Field(description="Keys and list indexes joined by dots; empty if no one field is at fault.")
    message: str


class Error(Output):
    code: str
    detail: str
    errors: list[ErrorDetail]


class PageQuery(Query):
    page: int = Field(1, ge=1, le=10**9)
    page_size: int = Field(50, ge=1, le=500)


class Page(Output, Generic[Item]):
    count: int
    next: str | None
    previous: str | None
    results: list[Item]


class RevisionQuery(Query):
    revision: WhichRevision = "latest"


class NoteQuery(Query):
    note: Note = Field("", description="Why the revision was saved.")


class WithNote(Input):
    note: Note = ""


class Headline(Output):
    factor: float = Field(description="The indication as a factor: 0.9379.")
    change: float = Field(description="The indicated change: -0.0621.")
    change_text: str = Field(description="The change as Page 1 prints it.")


class Line(Output):
    line: str
    label: str
    values: dict[str, float | None] = Field(description="By column: a coverage, a group or `total`.")
    figures: dict[str, str] = Field(description="The id of each column's figure.")


class Calculated(Headline):
    engine_version: str
    lines: list[Line] = Field(description="Page 1.")
    figures: dict[str, float] = Field(description="Every figure, by id.")
    warnings: list[str]


class Change(Output):
    path: str
    label: str
    before: Any
    after: Any
    text: str


class Clash(Output):
    key: str = Field(description="Names this clash in `choices`.")
    path: str
    label: str
    base: Any
    mine: Any
    theirs: Any
    text: str


class OtherSelections(Input):
    selections: dict[str, Any] = Field(
        description="The selections that change, as a JSON merge patch: null removes one.",
        examples=[{"frequency": {"annual": -0.04}}],
    )
    replace: bool = Field(False, description="Take `selections` as the whole set instead.")

    def over(self, document: dict[str, Any]) -> dict[str, Any]:
        """The whole selections that result."""
        whole: dict[str, Any] = (
            self.selections if self.replace else overlay(document.get("selections"), self.selections)
        )
        return whole
