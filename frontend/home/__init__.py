"""The list of filings."""
