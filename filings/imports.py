"""Reading a file with a filing in mind: its calendar, and the triangle that it has. Pages and REST share this."""

import io
from dataclasses import replace
from typing import Any

from ratemaking.document.paths import get_path
from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs.measures import read_any_triangle
from ratemaking.formats.loss_runs.options import LossRunOptions
from ratemaking.formats.loss_runs.recognising import is_loss_run
from ratemaking.formats.loss_runs.tables import RunFile
from ratemaking.formats.loss_runs.taking import known_amounts
from ratemaking.formats.reading import limits
from ratemaking.formats.reading.dates import MONTH_NAMES
from ratemaking.formats.reading.diagonal import DiagonalReading, append_diagonal, append_triangle
from ratemaking.formats.reading.experience import ExperienceReading, read_experience
from ratemaking.formats.reading.findings import Findings
from ratemaking.formats.reading.options import ExperienceOptions
from ratemaking.formats.reading.triangle import TriangleReading

Document = dict[str, Any]

_YEARS = {"policy_year": "policy years", "accident_year": "accident years"}


def triangle_for(document: Document, content: bytes, options: LossRunOptions) -> TriangleReading:
    """The file may be a loss run. If it does not say when its years start, they start as the filing's do."""
    limits.check_size(content)
    files = [RunFile("", io.BytesIO(content))]
    month = _whole(document, "year_start_month") or 1
    reading, totals = read_any_triangle(files, options)
    if month > 1 and not options.year_start and reading.year_start_month is None:
        reading, totals = read_any_triangle(files, replace(options, year_start=month))
    _check_limit(document, totals.limit if totals else None, reading.findings, is_run=totals is not None)
    return reading


def diagonal_for(document: Document, path: str, content: bytes, options: LossRunOptions) -> DiagonalReading:
    """`path` is that of the filing's triangle."""
    history = known_amounts(get_path(document, path))
    age = _whole(document, "first_report_months")
    month = _whole(document, "year_start_month") or 1
    if not is_loss_run(RunFile("", io.BytesIO(content)), options):
        reading = append_diagonal(history, content, options, first_report_months=age, year_start_month=month)
        _check_limit(document, None, reading.findings, is_run=False)
        return reading
    newer = triangle_for(document, content, options)
    if newer.triangle is None:
        return DiagonalReading(newer.findings)
    with newer.findings.gathering():
        if (newer.year_start_month or 1) != month or age not in (None, newer.first_report_months):
            raise Refusal.at("", "The loss run's years or ages are not the filing's, so it cannot be appended.")
    reading = append_triangle(history, newer.triangle)
    newer.findings.warnings += reading.findings.warnings
    return replace(reading, findings=newer.findings, subject=newer.subject)


def experience_for(document: Document, content: bytes, options: ExperienceOptions) -> ExperienceReading:
    month = _whole(document, "year_start_month") or 1
    reading = read_experience(content, options)
    if month > 1 and not options.year_start and reading.year_start_month is None:
        return read_experience(content, replace(options, year_start=month))
    return reading


def calendar_changes(document: Document, reading: TriangleReading | ExperienceReading) -> dict[str, int | None]:
    """The keys of `data` that taking the reading sets. Each is also said, and a clash is a warning."""
    findings = reading.findings
    changes: dict[str, int | None] = {}
    month = _whole(document, "year_start_month") or 1
    if reading.year_start_month not in (None, month) and reading.year_start_month:
        own = MONTH_NAMES[month - 1]
        new = MONTH_NAMES[reading.year_start_month - 1]
        changes["year_start_month"] = reading.year_start_month if reading.year_start_month > 1 else None
        if month > 1 or _has_figures(document):
            findings.warn(
                f"The file's years start in {new}, and this filing's in {own}. Taking it makes all of the filing's "
                f"years start in {new}, so its other data must be for those years."
            )
        else:
            findings.note(f"The filing's years will start in {new}, as the file's do.")
    age = _whole(document, "first_report_months")
    new_age = reading.first_report_months if isinstance(reading, TriangleReading) else None
    if new_age not in (None, age):
        changes["first_report_months"] = new_age
        if age:
            findings.warn(
                f"The file's first report is at {new_age} months, and this filing's at {age}. Taking it puts the first "
                f"report of every triangle at {new_age} months."
            )
    return changes


def check_basis(findings: Findings, basis: object) -> None:
    """The two kinds of year have different midpoints, so the wrong one would misstate every trend period."""
    if findings.basis in _YEARS and basis in tuple(_YEARS) and basis != findings.basis:
        found = _YEARS[findings.basis]
        own = _YEARS[str(basis)]
        findings.warn(f"The file has {found}, and this filing {own}. If the file is right, change the filing's Basis.")


def _check_limit(document: Document, limit: float | None, findings: Findings, is_run: bool) -> None:
    kept = get_path(document, "data.loss_run.limit")
    if isinstance(kept, int | float) and kept != limit:
        state = "these are not" if is_run else "these must be too"
        findings.warn(f"The filing's triangles are limited to {kept:,.15g} a claim, and {state}.")


def _whole(document: Document, key: str) -> int | None:
    """The document need not be valid."""
    value = get_path(document, f"data.{key}")
    most = 12 if key == "year_start_month" else 240
    return value if type(value) is int and 1 <= value <= most else None


def _has_figures(document: Document) -> bool:
    coverages = get_path(document, "data.coverages")
    years = get_path(document, "data.years")
    tables = [
        get_path(coverage, key)
        for coverage in (coverages if isinstance(coverages, list) else [])
        for key in ("loss_ratios", "triangles.paid", "triangles.incurred")
    ]
    return any(tables) or (isinstance(years, list) and any(isinstance(row, dict) and len(row) > 1 for row in years))
