"""From an edit to repainted figures and chart, in Chromium against `ratemaking serve`, in turns with release 1.0.0."""

import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from statistics import median, quantiles
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.first_release import ROOT, first_release
from benchmarks.large_filing import large_filing
from ratemaking.studies.simulation import MOST_DRAWS
from tests.browser.workbench import cell, field, go_to, open_workbench
from tests.support import browser as chromium
from tests.support.processes import wait_until
from tests.support.server import Server

TURNS = 5
EDITS_IN_A_TURN = 20
WARM_UP = 5
OPENINGS = 7
METHOD = f"""Each line is {TURNS} turns of {EDITS_IN_A_TURN} key presses in each release, after {WARM_UP} to warm up, at
1366 x 768 in headless Chromium without a GPU. A time runs from the key event, through any pause for more typing, to
the end of the first frame after the figures and the charts in sight were redrawn. Browser and servers share the
machine. Times are the median and the 95th percentile; the ratio is of the latter, with its target in brackets."""

_WATCH = """() => {
    window.repainted = new Promise((resolve) => {
        let pressed;
        document.addEventListener("keydown", (event) => (pressed = event.timeStamp), { once: true, capture: true });
        const afterFrame = () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed)));
        document.addEventListener("workbench:painted", function painted({ detail }) {
            if (detail?.scrolled) return;
            document.removeEventListener("workbench:painted", painted);
            afterFrame();
        });
    });
}"""
_FIGURES = """() => [...document.querySelectorAll("#indication-factor, tr.result")].map((e) => e.textContent).join()"""
# The third digit is under 1% of an amount: enough to move the figures, and too little to draw a warning.
_SELECT_A_DIGIT = """(input) => {
    const place = [...input.value.matchAll(/[0-9]/g)][2].index;
    input.setSelectionRange(place, place + 1);
}"""
_WHEN_MOVED = """(before) => document.getElementById("indication-factor").textContent !== before && performance.now()"""
_WHEN_DRAWN = """() => document.querySelector("#exhibit .plot .point") && performance.now()"""


class Case(NamedTuple):
    """`control` is a label in the panel, or the path of a cell of data."""

    title: str
    tab: str
    control: str


CUTOFF = "Indemnity cutoff slider"
TREND = "Indemnity trend slider"
# Indemnity comes first on each tab, so its charts are the ones in sight.
OF_THE_F_CLASS = (
    Case("Page 1", "page-1", CUTOFF),
    Case("Page 1, typing a trend", "page-1", "Indemnity trend"),
    Case("Development", "development", CUTOFF),
    Case("Tail", "tail", CUTOFF),
    Case("Loss ratios", "loss-ratios", CUTOFF),
    Case("Data, typing in a triangle", "data", "data.coverages.0.triangles.incurred.2003.2"),
)
OF_THE_LARGE_FILING = (
    Case("Page 1", "page-1", TREND),
    Case("Development", "development", "Indemnity paid cutoff slider"),
    Case("Loss ratios", "loss-ratios", TREND),
    Case("Data", "data", TREND),
    Case("Data, typing in a triangle", "data", "data.coverages.0.triangles.incurred.2022.2"),
)


class Editor:
    """Makes one case's edits on one page, and keeps their times."""

    def __init__(self, page: Page, filing_id: int, case: Case) -> None:
        self.page = page
        self.case = case
        self.edits = 0
        self.times: list[float] = []
        self.shown: set[str] = set()
        self.in_a_grid = case.control.startswith("data.")
        open_workbench(page, filing_id, case.tab)
        self.control = cell(page, case.control) if self.in_a_grid else field(page, case.control)
        if not self.control.count():
            go_to(page, case.control)
        self.control.focus()
        page.wait_for_timeout(1500)
        for _ in range(WARM_UP):
            self._edit()

    def _edit(self) -> float:
        key = str(self.edits % 9 + 1)
        if self.in_a_grid:
            self.control.evaluate(_SELECT_A_DIGIT)
        elif self.case.control.endswith("slider"):
            key = "ArrowRight" if self.edits // 10 % 2 == 0 else "ArrowLeft"
        else:
            self.control.select_text()
        self.edits += 1
        self.page.evaluate(_WATCH)
        self.page.keyboard.press(key)
        milliseconds: float = self.page.evaluate("window.repainted")
        self.shown.add(self.page.evaluate(_FIGURES))
        return milliseconds

    def take_turn(self) -> None:
        self.times += [self._edit() for _ in range(EDITS_IN_A_TURN)]
        # What a page leaves for a pause must not fall into the other release's turn.
        self.page.wait_for_timeout(600)

    def finish(self) -> None:
        if len(self.shown) < 5:
            raise SystemExit(f"{self.case.title}: the edits did not move the figures.")
        self.page.evaluate("import('/static/frontend/workbench/state.js').then((state) => state.workbench.discard())")

    @property
    def slow(self) -> float:
        return quantiles(self.times, n=20)[-1]

    def __str__(self) -> str:
        return f"{median(self.times):4.0f} and {self.slow:4.0f} ms"


def in_turns(editors: Sequence[Editor]) -> None:
    for _ in range(TURNS):
        for editor in editors:
            editor.take_turn()
    for editor in editors:
        editor.finish()


def report_alone(page: Page, filing_id: int, case: Case, target: int) -> None:
    """For what 1.0.0 does not have."""
    editor = Editor(page, filing_id, case)
    in_turns([editor])
    print(f"{case.title:<52} median and 95th percentile {editor} ({target})")


def report_edits(pages: Sequence[Page], filing_ids: Sequence[int], cases: Sequence[Case], target: float) -> None:
    for case in cases:
        then, now = (Editor(page, filing_id, case) for page, filing_id in zip(pages, filing_ids, strict=True))
        in_turns([then, now])
        print(f"  {case.title:<28} 1.0.0: {then}   now: {now}   x{now.slow / then.slow:.2f} ({target:.2f})", flush=True)


def opening(browser: Browser, server: Server, filing_id: int) -> tuple[float, float]:
    """With an empty cache: the milliseconds until a key on a slider has moved Page 1, and until the graph is drawn."""
    page = chromium.open_page(browser, server, server.account(), [])
    page.goto(f"/filings/{filing_id}/page-1/", wait_until="commit")
    before = page.locator("#indication-factor").text_content()
    page.locator(f'[aria-label="{TREND}"]').press("ArrowRight")
    moved = page.wait_for_function(_WHEN_MOVED, arg=before).json_value()
    drawn = page.wait_for_function(_WHEN_DRAWN).json_value()
    page.context.close()
    return moved, drawn


def report_openings(browser: Browser, servers: Sequence[Server], filing_ids: Sequence[int]) -> None:
    pairs = list(zip(servers, filing_ids, strict=True))
    turns = [[opening(browser, server, filing_id) for server, filing_id in pairs] for _ in range(OPENINGS)]
    print(f"Opening the F class with an empty cache, the median of {OPENINGS} turns")
    for name, times in zip(("1.0.0", "now"), zip(*turns, strict=True), strict=True):
        moved, drawn = map(median, zip(*times, strict=True))
        print(f"  {name}: the first edit has worked after {moved:.0f} ms, and the graph is drawn after {drawn:.0f} ms")


def report_during_a_study(page: Page, server: Server, filing_id: int, large_id: int) -> None:
    api = server.account().api
    # Of the large filing, so that it outlasts the edits.
    study = api.post(f"filings/{large_id}/studies/range/", json={"draws": MOST_DRAWS}).json()["id"]
    wait_until(lambda: api.get(f"jobs/{study}/").json()["progress"] > 0, "the study to start")
    report_alone(page, filing_id, Case("F class, Page 1, while a simulation runs", "page-1", CUTOFF), 100)
    if api.get(f"jobs/{study}/").json()["state"] != "running":
        raise SystemExit("The study ended before the edits did, so that last line does not count.")
    api.post(f"jobs/{study}/cancel/")


def main() -> None:
    with first_release() as released, sync_playwright() as playwright, ExitStack() as running:
        print(METHOD, end="\n\n")
        servers = []
        for code in (released, ROOT):
            servers.append(Server(running.enter_context(tempfile.TemporaryDirectory()), PYTHONPATH=code).start())
            running.callback(servers[-1].stop)
        browser = chromium.launch(playwright)
        pages = [chromium.open_page(browser, server, server.account(), []) for server in servers]
        f_class = [server.example_id("f-class-2008") for server in servers]
        large = [server.account().create_filing(large_filing()) for server in servers]
        print("F class")
        report_edits(pages, f_class, OF_THE_F_CLASS, 2 / 3)
        print("40 years by 30 reports, in four triangles")
        report_edits(pages, large, OF_THE_LARGE_FILING, 1 / 2)
        report_openings(browser, servers, f_class)
        report_during_a_study(pages[-1], servers[-1], f_class[-1], large[-1])


if __name__ == "__main__":
    main()
