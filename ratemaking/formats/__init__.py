"""Spreadsheets in; workbooks and PDFs out."""
