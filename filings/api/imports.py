"""Read a spreadsheet and say what was understood. Nothing is stored."""

from collections.abc import Callable
from dataclasses import asdict, fields
from typing import Any

from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import Field
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api import schema
from filings.api.base import ApiView
from filings.api.shapes import Output
from ratemaking.errors import Refusal
from ratemaking.formats.reading import limits, options
from ratemaking.formats.reading.experience import read_experience
from ratemaking.formats.reading.findings import Findings
from ratemaking.formats.reading.triangle import read_triangle

Amount = int | float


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


class ImportFindings(Output):
    questions: list[ImportChoice] = Field(description="While there is one, no values are given.")
    choices: list[ImportChoice]
    warnings: list[str]
    notes: list[str]


class ImportedTriangle(ImportFindings):
    triangle: dict[str, list[Amount | None]] | None = Field(description="Cumulative amounts by year and report.")
    ages: list[int | None] = Field(description="Each report's age in months, where the file gives it.")
    latest_total: Amount | None = Field(description="The sum of each year's latest known amount.")
    years: list[dict[str, Amount]] = Field(description="Premium or exposure in the file, as rows of `data.years`.")


class ImportedExperience(ImportFindings):
    years: list[dict[str, Amount]] | None = Field(description="Rows of `data.years`.")
    loss_ratios: dict[str, dict[str, float]] = Field(description="By coverage id and year.")


def _parameter(name: str) -> OpenApiParameter:
    shape: dict[str, Any] = {"type": "integer" if name in options.WHOLE_NUMBERS else "string"}
    if name in options.PAIRS:
        shape = {"type": "array", "items": {"type": "string", "pattern": "^[^=]+="}}
    elif name in options.ALLOWED:
        shape["enum"] = list(options.ALLOWED[name])
    elif name in options.BOUNDS:
        shape["minimum"], shape["maximum"] = options.BOUNDS[name]
    return OpenApiParameter(name, shape, description=options.HELP[name])


def _takes_a_file(kind: type[options.Options]) -> Callable[[schema.Method], schema.Method]:
    form = {"type": "object", "properties": {"file": schema.FILE}, "required": ["file"]}
    return extend_schema(
        parameters=[_parameter(each.name) for each in fields(kind)],
        request={"multipart/form-data": form, "application/octet-stream": schema.FILE},
    )


def _said(findings: Findings) -> dict[str, Any]:
    return {name: value for name, value in asdict(findings).items() if name in ImportFindings.model_fields}


class ImportView(ApiView):
    stores_nothing = True
    parser_classes = (MultiPartParser,)

    def upload(self, kind: type[options.Kind]) -> tuple[bytes, options.Kind]:
        """The file is the form's `file`, or else the whole body. Options are in the query or the form."""
        form = list(self.request.query_params.lists())
        stream = self.request.stream
        if self.request.content_type.startswith("multipart/"):
            form += self.request.POST.lists()
            if len(self.request.FILES.getlist("file")) != 1:
                raise Refusal.at("file", "Send one file, in the form field `file`.")
            stream = self.request.FILES["file"]
        return stream.read(limits.FILE_BYTES + 1) if stream else b"", options.options_from_form(kind, form)


class TriangleImportView(ImportView):
    @_takes_a_file(options.TriangleOptions)
    @schema.documented("Imports", "Read a loss triangle from a file", returns=ImportedTriangle)
    def post(self, request: Request) -> Response:
        """CSV, TSV, xlsx, xls or ods. Nothing is stored. Answer a question by sending the file again with its
        option."""
        read = read_triangle(*self.upload(options.TriangleOptions))
        values = {"triangle": read.triangle, "ages": read.ages, "latest_total": read.latest_total, "years": read.years}
        return Response(ImportedTriangle.model_validate(values | _said(read.findings)))


class ExperienceImportView(ImportView):
    @_takes_a_file(options.ExperienceOptions)
    @schema.documented("Imports", "Read an experience table from a file", returns=ImportedExperience)
    def post(self, request: Request) -> Response:
        """CSV, TSV, xlsx, xls or ods. Nothing is stored. Answer a question by sending the file again with its
        option."""
        read = read_experience(*self.upload(options.ExperienceOptions))
        values = {"years": read.years, "loss_ratios": read.loss_ratios}
        return Response(ImportedExperience.model_validate(values | _said(read.findings)))


urlpatterns = [
    path("imports/triangle/", TriangleImportView.as_view(), name="import-triangle"),
    path("imports/experience/", ExperienceImportView.as_view(), name="import-experience"),
]
