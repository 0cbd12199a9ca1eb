"""A PostgreSQL server and a Redis server of the tests' own, which they may stop and freeze."""

import itertools
import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import psycopg

from tests.support.processes import Process, free_port, require


class Redis(Process):
    """It keeps nothing on disk, so it restarts empty."""

    def __init__(self, folder, *options):
        program, self.port = require(shutil.which("redis-server"), "redis-server"), free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        command = [program, "--bind", "127.0.0.1", "--port", self.port, "--save", "", "--dir", folder, *options]
        super().__init__(command, Path(folder) / "redis.log")

    def start(self):
        return super().start("Ready to accept connections")


def _postgres_programs():
    on_path = [Path(found).resolve()] if (found := shutil.which("initdb")) else []
    # Debian keeps the server's programs off the path.
    candidates = [*on_path, *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True)]
    return require(candidates, "A PostgreSQL server (initdb)")[0].parent


class Postgres(Process):
    def __init__(self, *arguments):
        programs, self.port = _postgres_programs(), free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="ratemaking-postgres-"))
        self._numbers = itertools.count(1)
        options = {"cwd": self.folder, "env": {**os.environ, "LC_ALL": "C"}}
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            # PostgreSQL refuses to run as root.
            options["user"] = "nobody"
            shutil.chown(self.folder, "nobody")
        data = self.folder / "data"
        initdb = [programs / "initdb", "-D", data, "-U", "ratemaking", "-A", "trust", "-E", "UTF8", "--no-sync"]
        subprocess.run(initdb, check=True, capture_output=True, **options)
        command = [programs / "postgres", "-D", data, "-h", "127.0.0.1", "-p", self.port, "-k", "", *arguments]
        super().__init__(command, self.folder / "postgres.log", **options)

    def start(self):
        return super().start("database system is ready to accept connections")

    def stop(self):
        # SIGTERM would wait for every client to leave.
        super().stop(signal.SIGINT)

    def url(self, database="postgres"):
        return f"postgres://ratemaking@127.0.0.1:{self.port}/{database}"

    def new_database(self):
        name = f"filings_{next(self._numbers)}"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def remove(self):
        self.stop()
        shutil.rmtree(self.folder, ignore_errors=True)
