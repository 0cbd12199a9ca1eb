"""The filing document: typed data and selections, their defaults, and validation."""

from ratemaking.document.filing import FORMAT, FilingDocument
from ratemaking.document.validation import validate

__all__ = ["FORMAT", "FilingDocument", "validate"]
