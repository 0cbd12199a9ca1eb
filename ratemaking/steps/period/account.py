"""The date to which experience is trended."""

from ratemaking.declarations.step import Paragraph
from ratemaking.steps.record import Record


def paragraphs(record: Record) -> list[Paragraph]:
    meaning = ", the average accident date of the rating period" if record.trend_date.origin == "assumed" else ""
    return [Paragraph("Trend", "", [f"Experience is trended to {record.to}{meaning}."])]
