"""A team's server, from the commands and settings in docker-compose.yml, as processes on 127.0.0.1."""

import os
import subprocess
import sys
from pathlib import Path

import psycopg
import requests

from tests.support import compose, tools
from tests.support.processes import Process, environment, wait_until
from tests.support.server import Server
from tests.support.services import Postgres, Redis

WORKERS = ("worker", "studies")


def need_team_tools():
    tools.postgres()
    tools.redis_server()
    tools.redis_client()


class Team(Server):
    """It is the `web` process; `parts` has the others. Keyword arguments are lines of .env."""

    def __init__(self, home, **variables):
        # Before anything is made that would have to be removed.
        need_team_tools()
        self.services = compose.read(**compose.new_secrets(), **variables)["services"]
        self.parts = {"redis": Redis(home, *self.command_of("redis")[1:])}
        self.parts["database"] = Postgres(*self.command_of("database")[1:])
        super().__init__(home)
        self.command, self.options["env"] = self.command_of("web"), self.environment_of("web")
        self.env = self.options["env"]
        for name in WORKERS:
            log = self.home / f"{name}.log"
            self.parts[name] = Process(self.command_of(name), log, env=self.environment_of(name), cwd=self.home)

    def command_of(self, service):
        return compose.command_of(self.services[service])

    def environment_of(self, service):
        """All that differs from a container's is where things listen."""
        settings = dict(self.services[service]["environment"])
        for name, host, part in (("DATABASE_URL", "database:5432", "database"), ("REDIS_URL", "redis:6379", "redis")):
            assert host in settings[name]
            settings[name] = settings[name].replace(host, f"127.0.0.1:{self.parts[part].port}")
        programs = [Path(sys.executable).parent, tools.postgres(), Path(tools.redis_client()).parent]
        path = os.pathsep.join([*map(str, programs), os.environ["PATH"]])
        return environment(**settings, PATH=path, RATEMAKING_HOME=self.home, RATEMAKING_BIND=f"127.0.0.1:{self.port}")

    def with_test_jobs(self):
        for name in WORKERS:
            self.parts[name].command += ["--include", "tests.support.job_kinds"]
        return self

    def up(self, workers=WORKERS):
        self.parts["redis"].start()
        with psycopg.connect(self.parts["database"].start().url(), autocommit=True) as connection:
            # As PostgreSQL's image does for POSTGRES_USER.
            connection.execute(f"CREATE DATABASE {self.services['database']['environment']['POSTGRES_USER']}")
        with (self.home / "migrate.log").open("w") as log:
            options = {"env": self.environment_of("migrate"), "cwd": self.home, "stdout": log, "stderr": log}
            assert subprocess.call(self.command_of("migrate"), **options) == 0, Path(log.name).read_text()
        for name in workers:
            self.parts[name].start()
        return self.start()

    def start(self):
        Process.start(self, "Listening at")
        wait_until(lambda: requests.get(f"{self.url}/health/", timeout=120).ok, "the web processes")
        return self

    def down(self):
        self.kill()
        for name in (*WORKERS, "redis"):
            self.parts[name].kill()
        self.parts["database"].remove()

    def is_healthy(self, service):
        """By the service's own health check."""
        kind, *command = self.services[service]["healthcheck"]["test"]
        command = ["sh", "-c", *command] if kind == "CMD-SHELL" else command
        if service in ("database", "redis"):
            command[1:1] = ["-p", str(self.parts[service].port)]
        env = self.environment_of(service if service in WORKERS else "web")
        return subprocess.run(command, env=env, cwd=self.home, capture_output=True).returncode == 0

    @property
    def logs(self):
        files = [*self.home.glob("*.log"), self.parts["database"].log]
        return "\n".join(file.read_text(errors="replace") for file in files)
