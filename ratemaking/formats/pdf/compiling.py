"""Running Typst on the package's content. As a script, it reads that as JSON and writes the PDF."""

import json
import sys
from datetime import datetime
from functools import cache
from pathlib import Path

import typst

TEMPLATE = Path(__file__).with_name("package.typ")
MISSING_LETTERS = "Some characters are in no font on the computer that made this file, and print as boxes."


@cache
def _fonts() -> typst.Fonts:
    """Typst's own fonts set the text; the computer's are used only for letters that those lack."""
    return typst.Fonts()


def compiled(content: str, made: datetime) -> bytes:
    compiler = typst.Compiler(TEMPLATE, root=TEMPLATE.parent, font_paths=_fonts())

    def as_pdf(package: str, standards: "typst.PDFStandards") -> bytes:
        pdf = compiler.compile(sys_inputs={"package": package}, pdf_standards=standards, timestamp=made, pdf_tags=False)
        assert isinstance(pdf, bytes)
        return pdf

    try:
        return as_pdf(content, ["a-2b"])
    except typst.TypstError as error:
        # The archival standard forbids a missing letter, which is how one is noticed.
        if "could not be displayed" not in error.message:
            raise
    noted = json.loads(content)
    noted["facts"].append(("Note", MISSING_LETTERS))
    return as_pdf(json.dumps(noted), [])


if __name__ == "__main__":
    sys.stdout.buffer.write(compiled(sys.stdin.read(), datetime.fromisoformat(sys.argv[1])))
