"""From an edit to repainted figures and chart, in Chromium against `ratemaking serve`."""

import tempfile
from statistics import median, quantiles

from playwright.sync_api import Page, sync_playwright

from benchmarks.large_filing import large_filing
from ratemaking.studies.simulation import MOST_DRAWS
from tests.browser.workbench import field, open_workbench
from tests.support import browser as chromium
from tests.support.processes import wait_until
from tests.support.server import Account, Server

EDITS, WARM_UP = 100, 5
METHOD = f"""Each line is {EDITS} key presses on a slider or in a field, after {WARM_UP} to warm up, at 1366 x 768 in
headless Chromium without a GPU. A time runs from the key event to the end of the first frame after the figures
and the charts in sight were redrawn. Browser, server and worker share the machine."""

_WATCH = """() => {
    window.repainted = new Promise((resolve) => {
        let pressed;
        document.addEventListener("keydown", (event) => (pressed = event.timeStamp), { once: true, capture: true });
        const afterFrame = () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed)));
        document.addEventListener("workbench:painted", afterFrame, { once: true });
    });
}"""
_FIGURES = """() => [...document.querySelectorAll("#indication-factor, tr.result")].map((e) => e.textContent).join()"""


def report(page: Page, title: str, filing_id: int, tab: str, control: str, target: int) -> None:
    open_workbench(page, filing_id, tab)
    page.wait_for_timeout(1500)
    field(page, control).focus()
    times, shown = [], set()
    for edit in range(WARM_UP + EDITS):
        key = "ArrowRight" if edit // 10 % 2 == 0 else "ArrowLeft"
        if not control.endswith("slider"):
            field(page, control).select_text()
            key = str(edit % 9 + 1)
        page.evaluate(_WATCH)
        page.keyboard.press(key)
        times.append(page.evaluate("window.repainted"))
        shown.add(page.evaluate(_FIGURES))
    if len(shown) < 5:
        raise SystemExit(f"{title}: the edits did not move the figures.")
    page.evaluate("import('/static/frontend/workbench/state.js').then((state) => state.workbench.discard())")
    times = times[WARM_UP:]
    print(
        f"{title:<52} median {median(times):4.0f} ms, 95th percentile {quantiles(times, n=20)[-1]:4.0f} ms ({target})"
    )


def report_during_a_study(page: Page, account: Account, filing_id: int) -> None:
    api = account.api
    # Of the large filing, so that it outlasts the edits.
    study = api.post(
        f"filings/{account.create_filing(large_filing())}/studies/range/", json={"draws": MOST_DRAWS}
    ).json()["id"]
    wait_until(lambda: api.get(f"jobs/{study}/").json()["progress"] > 0, "the study to start")
    report(page, "F class, page-1, while a simulation runs", filing_id, "page-1", "Indemnity cutoff slider", 100)
    if api.get(f"jobs/{study}/").json()["state"] != "running":
        raise SystemExit("The study ended before the edits did, so that last line does not count.")
    api.post(f"jobs/{study}/cancel/")


def main() -> None:
    print(METHOD, "The target is in brackets.", sep=" ", end="\n\n")
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        server = Server(home).start()
        try:
            account = server.account()
            page = chromium.open_page(chromium.launch(playwright), server, account, [])
            f_class, large = account.create_filing("f-class-2008"), account.create_filing(large_filing())
            # Indemnity comes first on each tab, so its charts are the ones in sight.
            for tab in ("page-1", "tail", "loss-ratios"):
                report(page, f"F class, {tab}", f_class, tab, "Indemnity cutoff slider", 100)
            report(page, "F class, page-1, typing a trend", f_class, "page-1", "Indemnity trend", 100)
            for tab in ("page-1", "development", "loss-ratios", "data"):
                slider = "Indemnity paid cutoff slider" if tab == "development" else "Indemnity trend slider"
                report(page, f"40 years x 30 reports, 4 triangles, {tab}", large, tab, slider, 250)
            report_during_a_study(page, account, f_class)
        finally:
            server.stop()


if __name__ == "__main__":
    main()
