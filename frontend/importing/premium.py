"""The premium that is pasted beside a loss run."""

import re
from typing import Any

from ratemaking.document.paths import get_path
from ratemaking.errors import Refusal
from ratemaking.formats.reading.experience import read_experience
from ratemaking.formats.reading.numbers import parse_numbers
from ratemaking.formats.reading.options import ExperienceOptions

_STARTS_WITH_A_YEAR = re.compile(r"(?m)^\D{0,3}(?:19|20)\d\d\b.*[,;\t| ].*\d|^\D{0,3}(?:19|20)\d\d[,;\t| ]")


def years_lacking(document: dict[str, Any], years: list[int]) -> list[int]:
    rows = get_path(document, "data.years")
    priced = [get_path(row, "year") for row in rows if get_path(row, "premium")] if isinstance(rows, list) else []
    return [year for year in years if year not in priced]


def pasted_premium(text: str, lacking: list[int], years: list[int], year_start: int) -> list[dict[str, float]]:
    """Rows of `data.years`: from a table with its years, or a column for the years that lack premium, or for all."""
    if not text.strip():
        return []
    rows = _table(text, year_start) if _STARTS_WITH_A_YEAR.search(text) else _column(text, lacking, years)
    if any(row.get("premium", 1) <= 0 for row in rows):
        raise Refusal.at("Premium", "A year's premium must be above zero.")
    return rows


def _table(text: str, year_start: int) -> list[dict[str, float]]:
    content = text.encode(errors="replace")
    try:
        reading = read_experience(content, ExperienceOptions(coverages={}, year_start=year_start))
        if [question.column for question in reading.findings.questions] == ["B"]:
            told = ExperienceOptions(coverages={}, year_start=year_start, columns={"B": "premium"})
            reading = read_experience(content, told)
    except Refusal as refusal:
        raise Refusal.at("Premium", str(refusal)) from None
    if reading.years is None or reading.findings.warnings:
        doubt = next(iter([*(each.question for each in reading.findings.questions), *reading.findings.warnings]))
        raise Refusal.at("Premium", f"{doubt} Leave it out here, and upload it under Experience afterwards.")
    return reading.years


def _column(text: str, lacking: list[int], years: list[int]) -> list[dict[str, float]]:
    lines = [line.strip() for line in text.strip().splitlines()]
    if not re.search(r"\d", lines[0]):
        lines = lines[1:]
    try:
        amounts = parse_numbers(lines)
    except ValueError as error:
        raise Refusal.at("Premium", str(error)) from None
    wanted = lacking if len(amounts) == len(lacking) else years
    if len(amounts) != len(wanted):
        needed = len(lacking or years)
        message = f"The column has {len(amounts)} where {needed} are needed. Paste the years beside the amounts."
        raise Refusal.at("Premium", message)
    pairs = zip(wanted, amounts, strict=True)
    return [{"year": year, "premium": amount} for year, amount in pairs if amount is not None]
