"""A large loss run, read by a real worker. Afterwards no claimant's name is on the disk or in a log."""

import zlib

from tests.support.processes import wait_until

ROWS = 60_000
NAME = "Quillfeather"


def large_run():
    """Each claim is paid 10 in 2021 and 5 in 2022."""
    claims = [f"C{number},{NAME} {number},2021-03-15" for number in range(ROWS // 2)]
    rows = [f"{claim},{paid}" for paid in ("2021-04-20,10", "2022-12-30,5") for claim in claims]
    return "\n".join(["claim,claimant,accident date,payment date,paid", *rows]).encode()


def read_by_a_job(api):
    started = api.post("imports/loss-run/", files={"file": ("run.csv", large_run())})
    assert started.status_code == 202
    job = f"jobs/{started.json()['id']}/"
    wait_until(lambda: api.get(job).json()["finished_at"], "the worker")
    assert api.get(job).json()["result"]["totals"]["triangles"] == {"total": {"paid": {"2021": [300_000, 450_000]}}}


def test_on_sqlite_the_upload_leaves_no_trace(start_server, tmp_path):
    server = start_server(tmp_path)
    read_by_a_job(server.account().api)
    stored = zlib.compress(large_run()[: 2 * 2**20], 1)
    traces = [NAME.encode(), *(stored[at : at + 32] for at in range(1000, len(stored) - 32, 3000))]

    def is_clean():
        contents = [file.read_bytes() for file in tmp_path.rglob("*") if file.is_file()]
        assert contents
        return not any(trace in content for content in contents for trace in traces)

    wait_until(is_clean, "the database's files to be clean")
    assert NAME not in server.output


def test_a_teams_worker_reads_it(start_team):
    with start_team() as team:
        read_by_a_job(team.account().api)
        count = "from filings.models import UploadPart; print(UploadPart.objects.count())"
        assert team.run_python(count).strip() == "0"
