"""Every link, anchor and picture of the manual leads somewhere, and something leads to every page and picture."""

import re
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt

from tests.support.processes import ROOT

README = ROOT / "README.md"
DOCS = ROOT / "docs"
PAGES = [README, *sorted(DOCS.rglob("*.md"))]


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text("utf-8"))


def anchors(page):
    """As GitHub makes them from the headings."""
    found = tokens(page)
    headings = [found[place + 1].content for place, token in enumerate(found) if token.type == "heading_open"]
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and the anchor of each relative link and picture."""
    inline = [child for token in tokens(page) for child in token.children or ()]
    addresses = [urlsplit(each.attrs.get("href") or each.attrs["src"]) for each in inline if each.attrs]
    return [
        ((page.parent / unquote(address.path)).resolve() if address.path else page, unquote(address.fragment))
        for address in addresses
        if not address.scheme
    ]


def test_every_link_resolves():
    found = [(page, file, anchor) for page in PAGES for file, anchor in links(page)]
    assert len(found) > 50
    broken = [
        f"{page.relative_to(ROOT)}: {file.name}#{anchor}"
        for page, file, anchor in found
        if not file.is_file() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_the_index_has_every_page_and_a_page_has_every_picture():
    index = DOCS / "README.md"
    assert index in {file for file, _ in links(README)}
    assert set(PAGES) - {file for file, _ in links(index)} == {README, index}
    pictures = {file for file in DOCS.rglob("*.*") if file.suffix != ".md" and not file.name.startswith(".")}
    assert pictures
    assert pictures - {file for page in PAGES for file, _ in links(page)} == set()


def test_the_pages_that_the_code_names_exist():
    folders = ("ratemaking", "filings", "frontend", "benchmarks", "tests")
    sources = [
        file for folder in folders for kind in ("py", "js", "html") for file in (ROOT / folder).rglob(f"*.{kind}")
    ]
    sources += [ROOT / name for name in (".env.example", "docker-compose.yml", "run.py")]
    named = {(file, path) for file in sources for path in re.findall(r"docs/[\w/-]+\.md", file.read_text("utf-8"))}
    assert named
    assert [(str(file.relative_to(ROOT)), path) for file, path in named if not (ROOT / path).is_file()] == []
