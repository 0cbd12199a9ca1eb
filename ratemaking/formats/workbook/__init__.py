"""The live workbook: a sheet for each exhibit, with the engine's formulas as spreadsheet formulas."""

from ratemaking.formats.workbook.book import write_workbook

__all__ = ["write_workbook"]
