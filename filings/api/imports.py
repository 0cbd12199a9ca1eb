"""Read a spreadsheet and say what was understood. Nothing is stored."""

import datetime
from collections.abc import Callable
from dataclasses import asdict, fields
from typing import Any, Literal

from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import ConfigDict, Field
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from filings import imports
from filings.api import schema
from filings.api.base import ApiView
from filings.api.shapes import Output
from filings.operations import access, drafts
from ratemaking.document.fields import KINDS
from ratemaking.document.paths import get_path
from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs import options as run_options
from ratemaking.formats.reading import limits, options
from ratemaking.formats.reading.experience import ExperienceReading
from ratemaking.formats.reading.findings import Findings
from ratemaking.formats.reading.level_changes import read_level_changes
from ratemaking.formats.reading.triangle import TriangleReading

Amount = int | float
Form = list[tuple[str, list[str]]]

_ID = {"type": "integer", "minimum": 1, "maximum": 2**53}
_FOR_A_FILING = [
    OpenApiParameter("filing", _ID, description="The filing that it is for, whose years and mapping then apply."),
    OpenApiParameter("draft", _ID, description="Or the draft that it is for."),
]
_FOR_A_TRIANGLE = [
    OpenApiParameter("coverage", str, required=True, description="The id of the coverage."),
    OpenApiParameter("kind", str, required=True, enum=KINDS),
]


class ImportAlternative(Output):
    value: str = Field(description="What to send as the option.")
    label: str


class ImportChoice(Output):
    option: str = Field(description="The parameter that answers or changes it.")
    column: str | None = Field(description="The column that a `where` or `columns` choice is about.")
    label: str
    value: str | None = Field(description="What was chosen.")
    question: str | None
    alternatives: list[ImportAlternative] = Field(description="Empty where the answer is a number or a range.")


class ImportControlTotal(Output):
    in_file: Amount
    taken: Amount
    left_out: dict[str, Amount] = Field(description="By reason. With `taken`, these add up to `in_file`.")
    taken_as: dict[str, Amount] = Field(description="What was taken, by field, where it is of several kinds.")


class ImportFindings(Output):
    questions: list[ImportChoice] = Field(description="While there is one, no values are given.")
    choices: list[ImportChoice]
    warnings: list[str]
    notes: list[str]
    control_total: ImportControlTotal | None


class ImportedTriangle(ImportFindings):
    triangle: dict[str, list[Amount | None]] | None = Field(description="Cumulative amounts by year and report.")
    ages: list[int | None] = Field(description="Each report's age in months, where the file gives it.")
    latest_total: Amount | None = Field(description="The sum of each year's latest known amount.")
    years: list[dict[str, Amount]] = Field(description="Premium or exposure in the file, as rows of `data.years`.")
    year_start_month: int | None = Field(description="For `data.year_start_month`, where it is known.")
    first_report_months: int | None = Field(description="For `data.first_report_months`, where it is known.")


class ImportedCell(Output):
    year: int
    report: int
    before: Amount | None
    after: Amount


class ImportedDiagonal(ImportedTriangle):
    added: list[ImportedCell] = Field(description="The cells beyond the filing's latest diagonal.")
    changed: list[ImportedCell] = Field(description="The history that the file gives differently, or fills in.")


class ImportedExperience(ImportFindings):
    years: list[dict[str, Amount]] | None = Field(description="Rows of `data.years`.")
    loss_ratios: dict[str, dict[str, float]] = Field(description="By coverage id and year.")
    year_start_month: int | None = Field(description="For `data.year_start_month`, where it is known.")
    unmatched: list[ImportChoice] = Field(description="For each column that matched no field, how to take it in.")


class ImportedChange(Output):
    model_config = ConfigDict(json_schema_serialization_defaults_required=False)

    date: datetime.date
    change: float
    applies: Literal["new_policies", "all_in_force"] | None = Field(None, description="Where the file says.")


class ImportedChanges(ImportFindings):
    changes: list[ImportedChange] | None = Field(description="For `data.rate_changes` or `benefit_changes`.")


def _parameter(name: str) -> OpenApiParameter:
    shape: dict[str, Any] = {"type": "integer" if name in options.WHOLE_NUMBERS else "string"}
    if name in (*options.PAIRS, *run_options.PAIRS):
        shape = {"type": "array", "items": {"type": "string", "pattern": "^[^=]+="}}
    elif name in options.ALLOWED or name in run_options.ANSWERS:
        shape["enum"] = list(options.ALLOWED.get(name) or run_options.ANSWERS[name])
    elif name in options.BOUNDS:
        shape["minimum"], shape["maximum"] = options.BOUNDS[name]
    return OpenApiParameter(name, shape, description=(options.HELP | run_options.HELP)[name])


def takes_a_file(
    kind: type[options.FileOptions], *more: OpenApiParameter, several: bool = False
) -> Callable[[schema.Method], schema.Method]:
    file = {"type": "array", "items": schema.FILE} if several else schema.FILE
    form = {"type": "object", "properties": {"file": file}, "required": ["file"]}
    for_a_filing = [] if kind is options.LevelChangeOptions else _FOR_A_FILING
    return extend_schema(
        parameters=[*(_parameter(each.name) for each in fields(kind)), *for_a_filing, *more],
        request={"multipart/form-data": form, "application/octet-stream": schema.FILE},
    )


def said(findings: Findings) -> dict[str, Any]:
    return {name: value for name, value in asdict(findings).items() if name in ImportFindings.model_fields}


class ImportView(ApiView):
    """The file is the form's `file`, or else the whole body. Options are in the query or the form."""

    stores_nothing = True
    parser_classes = (MultiPartParser,)

    @property
    def has_form(self) -> bool:
        return self.request.content_type.startswith("multipart/")

    def entries(self) -> Form:
        return [*self.request.query_params.lists(), *(self.request.POST.lists() if self.has_form else ())]

    def entry(self, name: str) -> str:
        values = [value for key, values in self.entries() if key == name for value in values if value]
        if len(values) > 1:
            raise Refusal.at(name, "It is given more than once.")
        return "".join(values)

    def form(self, *others: str) -> Form:
        """The reader's options."""
        return [(name, values) for name, values in self.entries() if name not in ("filing", "draft", *others)]

    def content(self) -> bytes:
        stream = self.request.stream
        if self.has_form:
            if len(self.request.FILES.getlist("file")) != 1:
                raise Refusal.at("file", "Send one file, in the form field `file`.")
            stream = self.request.FILES["file"]
        return stream.read(limits.FILE_BYTES + 1) if stream else b""

    def document(self) -> dict[str, Any]:
        """Of the filing or the draft that the file is for. Empty if none is named."""
        ids = {name: text for name in ("filing", "draft") if (text := self.entry(name))}
        for name, text in ids.items():
            if len(ids) > 1 or not (text.isascii() and text.isdecimal() and len(text) < 17):
                raise Refusal.at(name, "Give the id of one filing, or of one draft.")
        document: dict[str, Any] = {}
        if "filing" in ids:
            document = access.open_filing(self.user, int(ids["filing"])).latest.document
        elif "draft" in ids:
            document = drafts.get_draft(self.user, int(ids["draft"])).document
        return document


def _check_against(document: dict[str, Any], read: TriangleReading | ExperienceReading) -> None:
    if document:
        imports.calendar_changes(document, read)
        imports.check_basis(read.findings, get_path(document, "data.basis") or "policy_year")


def _values(read: TriangleReading | ExperienceReading, shape: type[Output]) -> Response:
    values = {name: getattr(read, name) for name in shape.model_fields.keys() - ImportFindings.model_fields.keys()}
    return Response(shape.model_validate(values | said(read.findings)))


class TriangleImportView(ImportView):
    @takes_a_file(run_options.LossRunOptions)
    @schema.documented("Imports", "Read a loss triangle from a file", returns=ImportedTriangle)
    def post(self, request: Request) -> Response:
        """CSV, TSV, xlsx, xls or ods, holding a triangle or a loss run. Nothing is stored. Answer a question by
        sending the file again with its option."""
        document = self.document()
        read = imports.triangle_for(document, self.content(), run_options.options_from_form(self.form()))
        _check_against(document, read)
        return _values(read, ImportedTriangle)


class DiagonalImportView(ImportView):
    @takes_a_file(run_options.LossRunOptions, *_FOR_A_TRIANGLE)
    @schema.documented("Imports", "Append a file's diagonal to a triangle", returns=ImportedDiagonal)
    def post(self, request: Request) -> Response:
        """Needs `filing` or `draft`. The answer is its triangle with the file's amounts put in. Nothing is stored."""
        document = self.document()
        chosen = run_options.options_from_form(self.form("coverage", "kind"))
        read = imports.diagonal_for(document, self._path(document), self.content(), chosen)
        _check_against(document, read)
        return _values(read, ImportedDiagonal)

    def _path(self, document: dict[str, Any]) -> str:
        if not document:
            raise Refusal.at("filing", "Give the filing or the draft that has the triangle.")
        coverages = get_path(document, "data.coverages")
        ids = [get_path(coverage, "id") for coverage in coverages] if isinstance(coverages, list) else []
        if self.entry("coverage") not in ids:
            raise Refusal.at("coverage", f"Give the id of a coverage: {', '.join(map(str, ids))}.")
        if self.entry("kind") not in KINDS:
            raise Refusal.at("kind", f"Choose one of: {', '.join(KINDS)}.")
        return f"data.coverages.{ids.index(self.entry('coverage'))}.triangles.{self.entry('kind')}"


class ExperienceImportView(ImportView):
    @takes_a_file(options.ExperienceOptions)
    @schema.documented("Imports", "Read an experience table from a file", returns=ImportedExperience)
    def post(self, request: Request) -> Response:
        """CSV, TSV, xlsx, xls or ods. Nothing is stored. Answer a question by sending the file again with its
        option."""
        document = self.document()
        chosen = options.options_from_form(options.ExperienceOptions, self.form())
        read = imports.experience_for(document, self.content(), chosen)
        _check_against(document, read)
        return _values(read, ImportedExperience)


class ChangesImportView(ImportView):
    @takes_a_file(options.LevelChangeOptions)
    @schema.documented("Imports", "Read a history of rate or benefit changes", returns=ImportedChanges)
    def post(self, request: Request) -> Response:
        """A date and a change on each row. Nothing is stored."""
        chosen = options.options_from_form(options.LevelChangeOptions, self.entries())
        read = read_level_changes(self.content(), chosen)
        answer = ImportedChanges.model_validate({"changes": read.changes} | said(read.findings))
        # A row goes into a document as it is, where `applies` is absent and never null.
        return Response(answer.model_dump(mode="json", exclude_unset=True))


urlpatterns = [
    path("imports/triangle/", TriangleImportView.as_view(), name="import-triangle"),
    path("imports/diagonal/", DiagonalImportView.as_view(), name="import-diagonal"),
    path("imports/experience/", ExperienceImportView.as_view(), name="import-experience"),
    path("imports/changes/", ChangesImportView.as_view(), name="import-changes"),
]
