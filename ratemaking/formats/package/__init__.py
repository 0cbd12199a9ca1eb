"""What an export holds. The workbook and the PDF are two renderings of one package."""

from ratemaking.formats.package.model import Comment, Package, Progress, Review, SignOff, Thread, unreported

__all__ = ["Comment", "Package", "Progress", "Review", "SignOff", "Thread", "unreported"]
