"""Pulling stored indications from gunicorn and PostgreSQL, working without Redis, and the web processes' memory."""

import http.client
import json
import random
import signal
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median, quantiles

import psutil
import requests

from benchmarks.large_filing import large_filing
from ratemaking import examples
from tests.support.server import Account, Server, finished
from tests.support.team import Team

FILINGS, CLIENTS, WARM_UP, SECONDS = 10_000, 20, 3, 20
METHOD = f"""The commands of docker-compose.yml, run here: two gunicorn processes, PostgreSQL and Redis. The database
holds {FILINGS:,} filings, copies in equal numbers of the examples with their stored figures. {CLIENTS} clients with one
token pull the JSON indication of random filings, without pause or ETags, for {SECONDS} s after {WARM_UP} s to warm up.
An error is any answer but 200 with that filing's id and factor. Clients and servers share the machine."""

# Saving each through the product would take minutes, and store the same rows.
_FILL = """
import json, sys
from django.contrib.auth.models import User
from django.db import connection, transaction
from filings.jobs import runner
from filings.models import Filing, Membership, Result, Revision
runner.run_waiting()
user, factors = User.objects.get(), {}
models = list(Filing.objects.select_related("head__result").exclude(example="synthetic-classes"))
with transaction.atomic(), connection.cursor() as cursor:
    for number, model in enumerate(models):
        count = len(range(number, int(sys.argv[1]), len(models)))
        copies = Filing.objects.bulk_create(
            Filing(name=f"{model.name} {n}", effective_date=model.effective_date) for n in range(count)
        )
        Membership.objects.bulk_create(Membership(filing=copy, user=user, role="actuary") for copy in copies)
        ids = [copy.pk for copy in copies]
        for table, key, keys in ((Revision, "filing_id", "SELECT unnest(%s)"),
                                 (Result, "revision_id", "SELECT id FROM filings_revision WHERE filing_id = ANY(%s)")):
            rest = ", ".join(f.column for f in table._meta.concrete_fields if f.column not in ("id", key))
            name = table._meta.db_table
            cursor.execute(
                f"INSERT INTO {name} ({key}, {rest}) SELECT new.key, {rest} FROM {name}, ({keys}) new (key) "
                f"WHERE {table._meta.pk.column} = %s", [ids, model.head_id])
        factors |= dict.fromkeys(ids, model.latest.result.factor)
    cursor.execute("UPDATE filings_filing f SET head_id = r.id FROM filings_revision r WHERE r.filing_id = f.id")
assert not Result.objects.filter(computed_at=None).exists()
connection.cursor().execute("VACUUM ANALYZE")
connection.cursor().execute("CHECKPOINT")
print(json.dumps(factors))
"""


def pull(account: Account, factors: dict[str, float], seconds: float, seed: int) -> list[tuple[float, bool]]:
    """One client. For each request, its time and whether its answer was right."""
    connection = http.client.HTTPConnection("127.0.0.1", account.server.port, timeout=10)
    choose, ids, pulls = random.Random(seed).choice, list(factors), []
    end = time.perf_counter() + seconds
    while (began := time.perf_counter()) < end:
        filing = choose(ids)
        try:
            address = f"/api/v1/filings/{filing}/indication/"
            connection.request("GET", address, headers={"Authorization": f"Bearer {account.token}"})
            response = connection.getresponse()
            # Parsing every figure would take the processor from the server.
            body = response.read()
            expected = (b'"filing":%b,' % filing.encode(), b'"indication.factor":%r' % factors[filing])
            right = response.status == 200 and all(part in body for part in expected)
        except (OSError, http.client.HTTPException):
            connection.close()
            right = False
        pulls.append((time.perf_counter() - began, right))
    return pulls


def pull_together(account: Account, factors: dict[str, float], seconds: float) -> list[tuple[float, bool]]:
    with ThreadPoolExecutor(CLIENTS) as pool:
        clients = pool.map(lambda client: pull(account, factors, seconds, int(seconds) * 100 + client), range(CLIENTS))
        return [one for pulls in clients for one in pulls]


def processor_seconds(processes: list[psutil.Process]) -> float:
    return sum(sum(process.cpu_times()[:2]) for process in processes)


def report_pulls(team: Team, factors: dict[str, float]) -> None:
    account, web = team.account(), psutil.Process(team.popen.pid).children()
    pull_together(account, factors, WARM_UP)
    used, began = processor_seconds(web), time.perf_counter()
    pulls = pull_together(account, factors, SECONDS)
    rate, used = len(pulls) / (time.perf_counter() - began), processor_seconds(web) - used
    times, errors = [seconds * 1000 for seconds, _ in pulls], sum(not right for _, right in pulls)
    print(f"{len(pulls):,} pulls: {rate:.0f} a second (target: 200), {errors} errors (target: none)")
    print(f"Median {median(times):.0f} ms, 95th percentile {quantiles(times, n=20)[-1]:.0f} ms (target: under 150)")
    print(f"Processor time in the web processes: {used * 1000 / len(pulls):.1f} ms a pull")


def report_without_redis(team: Team) -> None:
    account, redis = team.account(), team.parts["redis"]
    api, document, filing = account.api, examples.load("f-class-2008"), account.create_filing("f-class-2008")
    print("\nThe slowest of 20 each, on the F class filing (target: 2,000 ms)")
    for fault, number in (("frozen", signal.SIGSTOP), ("stopped", signal.SIGKILL)):
        redis.send_signal(number)
        times: dict[str, list[float]] = {"preview": [], "save": [], "indication": []}
        for _ in range(20):
            answers = (
                account.post_as_page(f"/filings/{filing}/preview/", {"document": document, "revision": 1}),
                api.put(f"filings/{filing}/", json=document, headers={"If-Match": "*"}),
                api.get(f"filings/{filing}/indication/"),
            )
            for found, answer in zip(times.values(), answers, strict=True):
                answer.raise_for_status()
                found.append(answer.elapsed.total_seconds() * 1000)
        print(f"  Redis {fault}: {', '.join(f'{name} {max(found):.0f} ms' for name, found in times.items())}")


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


def main() -> None:
    print(METHOD, end="\n\n", flush=True)
    with tempfile.TemporaryDirectory() as home:
        # The limit is lifted, but each request is still counted.
        team = Team(home, RATEMAKING_READS_PER_MINUTE=1_000_000)
        try:
            team.up(workers=()).account()
            report_pulls(team, json.loads(team.run_python(_FILL, FILINGS)))
            report_without_redis(team)
            use_heavily(team.account())
            print(
                "\nPeak resident memory after 60 pages, 8 at a time, half of them of a 40 x 30 filing (target: 250 MB)"
            )
            peaks = map(peak_megabytes, psutil.Process(team.popen.pid).children())
            print(f"  gunicorn's web processes, also after the pulls: {', '.join(peaks)}", flush=True)
        finally:
            team.down()
        report_alone(Path(home) / "alone")


if __name__ == "__main__":
    main()
