"""Starting, waiting for and stopping the processes that a test owns."""

import os
import random
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
_SETTINGS = ("DATABASE_URL", "REDIS_URL", "SECRET_KEY", "ALLOWED_HOSTS", "DJANGO_", "RATEMAKING_")
_PORTS = range(20_000, 32_000)
# Each is an open file, of which macOS allows 256.
_MOST_CLAIMS = 100
_claims = []


def free_port():
    """A port that stays free while its server starts, or is stopped for a while.

    It lies below those that the system gives to outgoing connections. Holding the UDP port of the same number keeps
    the tests in other processes from choosing it.
    """
    for port in random.SystemRandom().sample(_PORTS, 100):
        claim = socket.socket(type=socket.SOCK_DGRAM)
        try:
            claim.bind(("127.0.0.1", port))
            socket.create_server(("127.0.0.1", port)).close()
        except OSError:
            claim.close()
            continue
        _claims.append(claim)
        if len(_claims) > _MOST_CLAIMS:
            _claims.pop(0).close()
        return port
    raise OSError("No free port was found.")


def wait_until(condition, what="the condition", seconds=60):
    """Return the first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            pytest.fail(f"Waited {seconds} s for {what}.")
        time.sleep(0.05)
    return value


def environment(**settings):
    """This process's environment with none of the product's settings but those given."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(_SETTINGS)}
    own = {name: str(value) for name, value in settings.items()}
    return {**inherited, "PYTHONPATH": str(ROOT), "PYTHONUNBUFFERED": "1", **own}


class Process:
    """A command whose output goes to a file. It can be stopped and started again."""

    def __init__(self, command, log, **options):
        self.command, self.log, self.options = [str(part) for part in command], Path(log), options
        self.popen = None
        self._earlier = 0

    def start(self, ready_text=""):
        self._earlier = self.log.stat().st_size if self.log.exists() else 0
        with self.log.open("ab") as log:
            streams = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
            self.popen = subprocess.Popen(self.command, start_new_session=True, **streams, **self.options)
        try:
            wait_until(lambda: ready_text in self.output or not self.running, f"“{ready_text}”", 120)
            assert self.running, f"{self.command} ended at once:\n{self.output}"
        except BaseException:
            self.kill()
            raise
        return self

    @property
    def running(self):
        return self.popen is not None and self.popen.poll() is None

    @property
    def output(self):
        """What it has printed since it last started."""
        return self.log.read_bytes()[self._earlier :].decode(errors="replace")

    def send_signal(self, number):
        """To it and its children."""
        os.killpg(self.popen.pid, number)

    def kill(self):
        if self.running:
            if os.name == "posix":
                self.send_signal(signal.SIGKILL)
            self.popen.kill()
            self.popen.wait()

    def stop(self, number=signal.SIGTERM):
        if self.running:
            self.popen.send_signal(number)
            try:
                self.popen.wait(10)
            except subprocess.TimeoutExpired:
                self.kill()
