"""Take the screenshots of the manual's worked filing: `python -m tests.pictures.worked_filing`."""

import io
import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageOps
from playwright.sync_api import expect

from tests.browser.choosing import choose_average, exclude_ratio
from tests.browser.graphs import chart, drag_cutoff, drag_start
from tests.browser.workbench import (
    begin_with_a_loss_run,
    download,
    field,
    figure,
    open_tab,
    press,
    save,
    settled,
    switch_to,
)
from tests.pictures.stage import PICTURES, report, signed_in
from tests.support import tools
from tests.support.processes import ROOT

MANUAL = ROOT / "docs" / "actuary" / "worked-filing.md"
MOST_BYTES = 120_000
# Milliseconds for the yellow of changed figures to fade, and for charts that wait for a pause.
FADING = 2500


class WorkedFiling:
    """The manual's steps. `shoot` is called with a picture's name, and `seen` gathers the figures that it quotes."""

    def __init__(self, page, folder, shoot=lambda name: None):
        self.page = page
        self.folder = folder
        self.shoot = shoot
        self.seen = []

    def work_through(self):
        """The path of the exported PDF."""
        for step in (self.import_run, self.develop, self.fit_tail, self.trend, self.read_page_one, self.share_out):
            step()
        return self.export()

    def misquoted(self):
        manual = MANUAL.read_text("utf-8")
        return [text for text in self.seen if text not in manual]

    def note(self, *ids):
        settled(self.page)
        self.seen += [figure(self.page, id).inner_text() for id in ids]

    def note_change(self):
        settled(self.page)
        self.seen.append(self.page.locator("#indication-change").inner_text())

    def import_run(self):
        page = self.page
        dialog = begin_with_a_loss_run(page, "Synthetic loss costs 2026")
        run, premium = (download(page, name, self.folder) for name in ("loss run", "premium"))
        dialog.get_by_label("Choose a file").set_input_files(run)
        expect(dialog.get_by_role("status")).to_contain_text("Page 1 also needs the premium")
        dialog.get_by_label("Premium, for").fill(premium.read_text())
        expect(dialog.get_by_role("status")).to_contain_text("No row of the run is kept")
        dialog.get_by_label("Premium, for").evaluate("(box) => box.scrollTo(0, 0)")
        self.shoot("loss-run")
        press(page, "Use this loss run")
        settled(page)
        press(page, "Create the filing")
        expect(page.locator("#tabs [aria-current]")).to_have_text("Page 1")
        self.note_change()

    def develop(self):
        open_tab(self.page, "Development")
        self.note("indemnity.incurred.link.2022.1", "indemnity.incurred.selected.1")
        exclude_ratio(self.page, "indemnity.incurred", 2022, 1)
        choose_average(self.page, "indemnity.incurred", "5-year volume")
        self.note("indemnity.incurred.selected.1")
        self.note_change()
        figure(self.page, "indemnity.incurred.link.2016.1").scroll_into_view_if_needed()
        self.shoot("development")

    def fit_tail(self):
        open_tab(self.page, "Tail")
        field(self.page, "Indemnity incurred tail curve").select_option("power")
        settled(self.page)
        drag_cutoff(self.page, "Indemnity incurred", 144)
        self.seen.append(f"report {field(self.page, 'Indemnity incurred cutoff').input_value()}")
        self.note("indemnity.incurred.tail")
        self.note_change()
        self.shoot("tail")

    def trend(self):
        open_tab(self.page, "Trend")
        drag_start(self.page, "Indemnity loss ratio", -2)
        expect(field(self.page, "Indemnity points fitted")).to_have_value("9")
        self.note("indemnity.trend.fit.annual", "indemnity.trend.fit.r2")
        switch_to(self.page, "Medical")
        self.note("medical.trend.fit.annual")
        field(self.page, "Indemnity trend").fill("2")
        press(self.page, "Reason and comments: Indemnity trend")
        self.page.keyboard.insert_text("The fit is weak; medical runs higher.")
        self.page.keyboard.press("Escape")
        self.note_change()
        self.shoot("trend")

    def read_page_one(self):
        open_tab(self.page, "Page 1")
        save(self.page, "Development, tail and trend")
        expect(self.page.locator("#save")).to_be_disabled()
        self.note("total.average", "indication.factor")
        chart(self.page, "loss_ratios")
        figure(self.page, "indemnity.trended.2024").click()
        expect(self.page.locator("#inspector")).to_contain_text("×")
        self.shoot("page-1")
        press(self.page, "Close")

    def share_out(self):
        page = self.page
        open_tab(page, "Data")
        press(page, "Import classes")
        dialog = page.locator("dialog.class-import")
        dialog.get_by_label("Class tables").set_input_files(download(page, "class table", self.folder))
        expect(dialog).to_contain_text("The filing will have 8 classes.")
        self.shoot("class-import")
        press(page, "Import")
        self.note("class.5403.loss_cost", "class.5403.change", "class.8017.loss_cost", "class.8017.change")
        save(page, "Classes")
        expect(page.locator("#save")).to_be_disabled()
        self.shoot("classes")

    def export(self):
        self.page.get_by_role("link", name="Exports", exact=True).click()
        press(self.page, "Export PDF")
        with self.page.expect_download() as started:
            self.page.locator("#exports").get_by_role("link").click()
        return started.value.path()


def keep(name, picture):
    path = PICTURES / f"filing-{name}.png"
    # Of Pillow's methods, this one keeps the small patches of colour.
    palette = picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2, dither=Image.Dither.NONE)
    palette.save(path, optimize=True)
    report(path, MOST_BYTES)


def screenshot(page):
    page.mouse.move(0, 0)
    page.evaluate("document.activeElement.blur()")
    expect(page.locator("#toast")).to_be_hidden()
    page.wait_for_timeout(FADING)
    return Image.open(io.BytesIO(page.screenshot()))


def pages_side_by_side(pdf, numbers):
    pages = []
    for number in map(str, numbers):
        png = subprocess.check_output(["pdftoppm", "-png", "-r", "80", "-f", number, "-l", number, pdf])
        pages.append(ImageOps.expand(Image.open(io.BytesIO(png)), 6, "#dfe4ea"))
    width, height = pages[0].size
    spread = Image.new("RGB", (width * len(pages), height))
    for place, each in enumerate(pages):
        spread.paste(each, (width * place, 0))
    return spread


def main():
    if not tools.installed("pdftoppm"):
        raise SystemExit("The picture of the PDF needs Poppler's pdftoppm on the path.")
    with signed_in() as (page, _), tempfile.TemporaryDirectory() as folder:
        filing = WorkedFiling(page, Path(folder), lambda name: keep(name, screenshot(page)))
        keep("pdf", pages_side_by_side(filing.work_through(), (1, 2)))
    if misquoted := filing.misquoted():
        raise SystemExit(f"{MANUAL.relative_to(ROOT)} does not have these figures: {', '.join(misquoted)}")


if __name__ == "__main__":
    main()
