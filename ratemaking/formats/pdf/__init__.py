"""The exhibit package as a PDF."""

from ratemaking.formats.pdf.typeset import write_pdf

__all__ = ["write_pdf"]
