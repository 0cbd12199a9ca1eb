"""Workbooks recalculated by LibreOffice."""

import io
import subprocess

import openpyxl

from tests.support import tools


def opened(content, **options):
    return openpyxl.load_workbook(io.BytesIO(content), **options)


def cell_named(book, name):
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address.replace("$", "")]


def texts_in(sheet):
    return [cell.value for row in sheet.iter_rows() for cell in row if isinstance(cell.value, str)]


def recalculated(books, folder):
    """Saving with openpyxl strips the cached values, so every number that comes back is LibreOffice's own."""
    program = tools.office()
    files = {key: folder / f"{n}.xlsx" for n, key in enumerate(books)}
    for key, book in books.items():
        book.save(files[key])
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out", *files.values()]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return {key: openpyxl.load_workbook(folder / "out" / file.name, data_only=True) for key, file in files.items()}
