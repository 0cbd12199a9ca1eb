import re

import pytest
from django.db import connection

from tests.support.processes import ROOT, free_port
from tests.support.server import Server


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "mysql://ann:c0ffee@127.0.0.1/rates"),
        ("REDIS_URL", "127.0.0.1:c0ffee"),
        ("EMAIL_URL", "ann:c0ffee@127.0.0.1"),
        ("RATEMAKING_URL", "rates.example.com"),
        ("RATEMAKING_URL", "https://example.com/rates"),
        ("RATEMAKING_PROXIES", "nginx"),
        ("RATEMAKING_JOB_LEASE_SECONDS", "0"),
        ("RATEMAKING_READS_PER_MINUTE", "many"),
        ("TIME_ZONE", "Eastern"),
    ],
)
def test_a_malformed_setting_is_refused_by_name(tmp_path, name, value):
    refused = Server(tmp_path, **{name: value}).ratemaking("migrate")
    assert (refused.returncode, refused.stderr.count("\n")) == (1, 1), refused.stderr
    assert refused.stderr.startswith(f"The setting {name} must be")
    assert "c0ffee" not in refused.stderr


def test_a_database_that_is_not_there_is_refused_in_one_line(tmp_path):
    refused = Server(tmp_path, DATABASE_URL=f"postgres://ann:c0ffee@127.0.0.1:{free_port()}/rates").ratemaking(
        "migrate"
    )
    assert (refused.returncode, refused.stderr.count("\n")) == (1, 1), refused.stderr
    assert refused.stderr.startswith("The database cannot be used")
    assert "c0ffee" not in refused.stderr


def test_the_manual_lists_the_settings_that_exist():
    source = "".join(file.read_text("utf-8") for file in (ROOT / "ratemaking" / "site").glob("*.py"))
    read = set(re.findall(r'(?:setting|environ\.get)\(\s*"([A-Z_]+)"', source))
    composed = set(re.findall(r"\$\{([A-Z_]+)", (ROOT / "docker-compose.yml").read_text()))
    manual = (ROOT / "docs" / "administrator.md").read_text("utf-8")
    assert set(re.findall(r"^\| `([A-Z_]+)` \|", manual, re.MULTILINE)) == read | composed


def test_a_commit_is_on_the_disk_before_it_is_acknowledged(db):
    expected = {
        "sqlite": {"PRAGMA journal_mode": "wal", "PRAGMA synchronous": 2, "PRAGMA foreign_keys": 1},
        "postgresql": {"SHOW synchronous_commit": "on", "SHOW transaction_isolation": "read committed"},
    }[connection.vendor]
    with connection.cursor() as cursor:
        assert {query: cursor.execute(query).fetchone()[0] for query in expected} == expected
