"""The manual's worked filing can be followed, and gives the figures that it quotes."""

from pypdf import PdfReader

from tests.pictures.worked_filing import WorkedFiling


def test_the_worked_filing(page, tmp_path):
    filing = WorkedFiling(page, tmp_path)
    pdf = filing.work_through()
    assert len(filing.seen) > 15
    assert filing.misquoted() == []
    assert "Carpentry" in "".join(each.extract_text() for each in PdfReader(pdf).pages)
