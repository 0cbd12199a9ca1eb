"""Filings as they are stored, the operations on them, their jobs and their REST API."""
