"""How each study's result is laid out as tables and charts, for a page, a workbook or a PDF."""
