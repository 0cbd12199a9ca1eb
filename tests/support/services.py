"""A PostgreSQL server and a Redis server of the tests' own, which they may stop and freeze."""

import itertools
import shutil
import signal
import tempfile
from pathlib import Path

import psycopg

from tests.support import tools
from tests.support.processes import Process, free_port


class Redis(Process):
    """It keeps nothing on disk, so it restarts empty."""

    def __init__(self, folder, *options):
        program, self.port = tools.redis_server(), free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        command = [program, "--bind", "127.0.0.1", "--port", self.port, "--save", "", "--dir", folder, *options]
        super().__init__(command, Path(folder) / "redis.log")

    def start(self):
        return super().start("Ready to accept connections")


class Postgres(Process):
    def __init__(self, *arguments):
        programs, self.port = tools.postgres(), free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="ratemaking-postgres-"))
        self._numbers = itertools.count(1)
        options = tools.make_cluster(programs, self.folder)
        data = self.folder / "data"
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
