"""The kinds of file that a package can be exported as."""

from collections.abc import Callable
from typing import NamedTuple

from ratemaking.formats.package import Package, Progress
from ratemaking.formats.workbook import write_workbook


class FileKind(NamedTuple):
    title: str
    content_type: str
    write: Callable[[Package, Progress], bytes]


def _write_pdf(package: Package, progress: Progress) -> bytes:
    # A web process only names the kinds, and is spared loading the typesetter.
    from ratemaking.formats.pdf import write_pdf

    return write_pdf(package, progress)


# By file extension.
FILE_KINDS = {
    "pdf": FileKind("PDF", "application/pdf", _write_pdf),
    "xlsx": FileKind("Workbook", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", write_workbook),
}
