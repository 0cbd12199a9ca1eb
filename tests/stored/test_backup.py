"""`ratemaking backup` and `restore`."""

import gzip
import json
import os
import shutil
import subprocess

import pytest
from django.apps import apps

from tests.stored.test_releases import RELEASES
from tests.support.processes import ROOT
from tests.support.server import Server, finished

BACKUP = RELEASES[-1] / "backup.jsonl.gz"
LINES = gzip.decompress(BACKUP.read_bytes()).splitlines(keepends=True)


def succeeds(server, *arguments):
    run = server.ratemaking(*arguments)
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout


def refusal(server, *arguments):
    run = server.ratemaking(*arguments)
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (1, "", 1), run.stderr
    return run.stderr


def tables_in(content):
    """Each table's rows, as dictionaries."""
    tables, rows, columns = {}, [], []
    for line in map(json.loads, gzip.decompress(content).splitlines()):
        if isinstance(line, list):
            rows.append(dict(zip(columns, line, strict=True)))
        elif "table" in line:
            rows, columns = tables.setdefault(line["table"], []), line["columns"]
    return tables


def piped(server, *arguments, content=None):
    command = [server.python, "-m", "ratemaking", *arguments]
    run = subprocess.run(command, env=server.env, cwd=server.home, input=content, capture_output=True)
    assert run.returncode == 0, run.stderr
    return run.stdout


@pytest.fixture(params=["sqlite", "postgres"])
def installation(request, tmp_path):
    settings = {"DATABASE_URL": request.getfixturevalue("postgres_url")} if request.param == "postgres" else {}
    return Server(tmp_path / "home", **settings)


def test_from_sqlite_to_postgresql_and_back_no_value_changes(tmp_path, postgres_url):
    alone, back = Server(tmp_path / "alone"), Server(tmp_path / "back")
    team, file = Server(tmp_path / "team", DATABASE_URL=postgres_url), tmp_path / "filings.jsonl.gz"
    succeeds(alone, "restore", BACKUP)
    assert succeeds(alone, "backup", file) == f"Backed up 3 accounts, 14 filings and 16 revisions to {file}.\n"
    assert os.name != "posix" or file.stat().st_mode & 0o077 == 0
    # A team's database has the examples by the time anyone can restore into it.
    succeeds(team, "migrate")
    piped(team, "restore", "-", content=file.read_bytes())
    from_team = piped(team, "backup", "-")
    piped(back, "restore", "-", content=from_team)
    first = tables_in(file.read_bytes())
    assert first == tables_in(from_team) == tables_in(piped(back, "backup", "-"))

    stored = {model._meta.db_table for model in apps.get_app_config("filings").get_models()}
    passing = {"filings_requestcount", "filings_jobpiece", "filings_uploadpart"}
    assert stored - {table for table, rows in first.items() if rows} == passing


def test_a_refused_restore_changes_nothing(installation, tmp_path):
    succeeds(installation, "create-user", "present")
    before = tables_in(piped(installation, "backup", "-"))
    assert "--replace" in refusal(installation, "restore", BACKUP)
    whole, later = BACKUP.read_bytes(), json.loads(LINES[0]) | {"by": "99.0", "migrations": [["filings", "9999_x"]]}
    for content, reason in (
        (b'{"name": "A filing"}', "not made by `ratemaking backup`"),
        (whole[: len(whole) // 2], "damaged or cut short"),
        (whole[:-8] + bytes(4) + whole[-4:], "damaged or cut short"),
        (gzip.compress(b"".join(LINES[:2] + LINES[3:])), "damaged or cut short"),
        (gzip.compress(json.dumps(later).encode()), "Version 99.0 made this backup"),
    ):
        (tmp_path / "file").write_bytes(content)
        assert reason in refusal(installation, "restore", "--replace", tmp_path / "file")
    assert tables_in(piped(installation, "backup", "-")) == before

    succeeds(installation, "restore", "--replace", BACKUP)
    users = tables_in(piped(installation, "backup", "-"))["auth_user"]
    assert [user["username"] for user in users] == ["actuary", "reviewer", "reader"]


def test_a_refused_backup_leaves_no_file_and_overwrites_none(tmp_path):
    new, folder = Server(tmp_path / "home"), tmp_path / "backups"
    assert "folder does not exist" in refusal(new, "backup", folder / "one")
    folder.mkdir()
    assert "nothing to back up" in refusal(new, "backup", folder / "one")
    (folder / "one").write_text("Earlier")
    assert "exists already" in refusal(new, "backup", folder / "one")
    assert [file.read_text() for file in folder.iterdir()] == ["Earlier"]
    assert "No such file" in refusal(new, "restore", folder / "two")


def test_a_backup_is_of_one_moment_and_stops_no_save(installation, stopping):
    succeeds(installation, "restore", BACKUP)
    account = stopping(installation).start().account("busy")
    # Enough that the backup fills its pipe, and waits, before it reaches the comments.
    installation.run_python(
        "import secrets; from filings.models import Draft\n"
        "Draft.objects.create(owner_id=1, document={'name': secrets.token_hex(1_000_000)})"
    )
    filing = account.create_filing()
    command = [installation.python, "-m", "ratemaking", "backup", "-"]
    with subprocess.Popen(command, env=installation.env, stdout=subprocess.PIPE) as backup:
        start = backup.stdout.read(100)
        assert account.api.post(f"filings/{filing}/threads/", json={"text": "Meanwhile"}).status_code == 201
        assert backup.poll() is None
        tables = tables_in(start + backup.stdout.read())
    order = list(tables)
    assert order.index("filings_draft") < order.index("filings_thread")
    assert filing in {row["id"] for row in tables["filings_filing"]}
    assert filing not in {row["filing_id"] for row in tables["filings_thread"]}


def test_a_job_that_was_unfinished_at_the_backup_is_done_after_the_restore(
    start_server, redis_server, tmp_path, stopping
):
    without_workers = start_server(REDIS_URL=redis_server.url)
    account = without_workers.account()
    job = account.api.post(f"filings/{account.create_filing()}/exports/", json={"format": "xlsx"}).json()["id"]
    account.server = restored = Server(tmp_path)
    piped(restored, "restore", "-", content=piped(without_workers, "backup", "-"))
    stopping(restored).start()
    assert finished(account.api, job)["state"] == "done"


LATER_MIGRATION = """
from django.db import migrations, models

class Migration(migrations.Migration):
    dependencies = [("filings", "{}")]
    operations = [
        migrations.RenameField("Comment", "text", "words"),
        migrations.AddField("Filing", "state", models.TextField(default="PA")),
    ]
"""


def test_a_backup_is_migrated_by_a_later_version(installation, tmp_path):
    later = tmp_path / "later" / "filings"
    shutil.copytree(ROOT / "filings", later, ignore=shutil.ignore_patterns("__pycache__"))
    last = max(file.stem for file in later.glob("migrations/0*.py"))
    (later / "migrations" / "9000_later.py").write_text(LATER_MIGRATION.format(last))
    installation.env["PYTHONPATH"] = os.pathsep.join([str(later.parent), str(ROOT)])
    succeeds(installation, "restore", BACKUP)
    tables = tables_in(piped(installation, "backup", "-"))
    assert "Agreed." in [comment["words"] for comment in tables["filings_comment"]]
    assert {filing["state"] for filing in tables["filings_filing"]} == {"PA"}
