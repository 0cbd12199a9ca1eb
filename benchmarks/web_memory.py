"""The peak memory of the web processes, under gunicorn and under `ratemaking serve`."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import requests

from benchmarks.large_filing import large_filing
from ratemaking import examples
from tests.support.server import Account, Server, finished
from tests.support.team import Team


def use_heavily(account: Account) -> int:
    """Open every main tab of the F class filing and of a large one, several at once. Return the large one's id."""
    filings = [account.create_filing(document) for document in (examples.load("f-class-2008"), large_filing())]
    tabs = ("page-1", "trend", "development", "tail", "loss-ratios", "data", "history")
    pages = ["/", *(f"/filings/{filing}/{tab}/" for filing in filings for tab in tabs)]

    def open_page(page: str) -> None:
        requests.get(account.server.url + page, cookies={"sessionid": account.session}, timeout=60).raise_for_status()

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(open_page, pages * 4))
    return filings[-1]


def peak_megabytes(process: psutil.Process) -> str:
    status = Path(f"/proc/{process.pid}/status")
    if not status.exists():
        return f"{process.memory_info().rss / 1e6:.0f} MB at the end"
    return f"{int(status.read_text().partition('VmHWM:')[2].split()[0]) * 1024 / 1e6:.0f} MB"


def report_team(team: Team) -> None:
    use_heavily(team.account())
    print("Peak resident memory after 60 pages, 8 at a time, half of them of a 40 x 30 filing (target: 250 MB)")
    peaks = map(peak_megabytes, psutil.Process(team.popen.pid).children())
    print(f"  gunicorn's web processes: {', '.join(peaks)}", flush=True)


def report_alone(home: Path) -> None:
    server = Server(home).start()
    try:
        account = server.account()
        filing = use_heavily(account)
        for route, body in (("exports", {"format": "pdf"}), ("exports", {"format": "xlsx"}), ("studies/tornado", {})):
            job = finished(account.api, account.api.post(f"filings/{filing}/{route}/", json=body).json()["id"])
            assert job["state"] == "done", job
        web = psutil.Process(server.popen.pid)
        print(f"  `ratemaking serve`, also after both exports and a study of it: {peak_megabytes(web)}")
        print(f"  Its job processes: {', '.join(map(peak_megabytes, web.children()))}")
    finally:
        server.stop()
