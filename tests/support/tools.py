"""The programs that tests use beside Python. Each is tried before it is trusted, since one on the path may not run.

A trial uses nothing of the product's, so that a fault of the product cannot pass for a missing tool.
"""

import functools
import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import pytest
from django.db.backends.postgresql.features import DatabaseFeatures

from tests.support.processes import ROOT, Process, free_port

TRIAL_SECONDS = 120
CHROMIUMS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "msedge")
# All that are looked for. `python -m tests.without_tools` puts a broken stand-in under each name.
NAMES = (
    *CHROMIUMS,
    *("soffice", "libreoffice", "initdb", "postgres", "pg_isready", "redis-server", "redis-cli"),
    *("nginx", "openssl", "pdftoppm", "git", "curl", "bash", "docker", "docker-compose"),
)


class Unusable(Exception):
    """A tool is missing or does not work. The message says which."""


def skip_for(reason):
    """In CI nothing may be skipped, so there the test fails."""
    if os.environ.get("CI", "").lower() in ("true", "1"):
        pytest.fail(f"{reason}, and CI=true allows no skipping.", pytrace=False)
    pytest.skip(reason)


def needed(find):
    """Look once. If the tool is unusable, each test that asks for it is skipped."""

    @functools.cache
    def look():
        try:
            return find(), None
        except Unusable as error:
            return None, str(error)

    @functools.wraps(find)
    def tool():
        found, reason = look()
        if reason:
            skip_for(reason)
        return found

    return tool


def installed(*names):
    """Every program of these names, in the order of the path."""
    assert set(names) <= set(NAMES), f"Add {names} to NAMES."
    if "TEST_TOOLS_PATH" in os.environ:
        folders = os.environ["TEST_TOOLS_PATH"].split(os.pathsep)
    else:
        # Debian keeps servers off an ordinary user's path.
        folders = [*os.get_exec_path(), "/usr/sbin", *sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)]
    found = (shutil.which(name, path=folder) for name in names for folder in folders)
    return list(dict.fromkeys(filter(None, found)))


def first_that_works(what, programs, trial):
    """`trial(program, folder)` is true if it works. The folder is an empty one."""
    for program in programs:
        with tempfile.TemporaryDirectory(prefix="ratemaking-trial-", ignore_cleanup_errors=True) as folder:
            try:
                if trial(program, Path(folder)):
                    return program
            except (OSError, subprocess.SubprocessError):
                continue
    raise Unusable(f"{what} does not work ({programs[0]})" if programs else f"{what} was not found")


def output_of(*command, **options):
    """Raises an error if the command fails."""
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    done = subprocess.run(command, check=True, timeout=TRIAL_SECONDS, **streams, **options)
    return done.stdout.decode(errors="replace")


def _printing(what, names, arguments, expected):
    return first_that_works(what, installed(*names), lambda program, _: expected in output_of(program, *arguments))


@needed
def bash():
    return _printing("bash", ["bash"], ["-c", "echo $((6 * 7))"], "42")


@needed
def curl():
    # The manual's option came with version 7.76.
    return _printing("curl", ["curl"], ["--fail-with-body", "--version"], "libcurl")


@needed
def nginx():
    return _printing("nginx with TLS", ["nginx"], ["-e", "stderr", "-V"], "http_ssl_module")


@needed
def redis_client():
    return _printing("Redis's client", ["redis-cli"], ["--version"], "-cli ")


@needed
def redis_server():
    def listens(program, folder):
        server = Process([program, "--bind", "127.0.0.1", "--port", free_port()], folder / "log", cwd=folder)
        try:
            server.start("Ready to accept connections").kill()
        except (AssertionError, pytest.fail.Exception):
            return False
        return True

    return first_that_works("Redis's server", installed("redis-server"), listens)


@needed
def git():
    if not (ROOT / ".git").exists():
        raise Unusable("This folder is not a git checkout")
    # pip runs the first on the path.
    first = installed("git")[:1]
    return first_that_works("git", first, lambda git, _: "\tHEAD" in output_of(git, "ls-remote", ROOT.as_uri(), "HEAD"))


@needed
def compose():
    """The command: Compose is a program of its own, or a plug-in that the docker client may lack."""

    def command(program):
        return [program, "compose"] if Path(program).stem == "docker" else [program]

    def reads_a_file(program, folder):
        (folder / "docker-compose.yml").write_text(
            "services: {a: {image: a}, b: {image: b, depends_on: {a: {condition: service_completed_successfully}}}}"
        )
        return "image: b" in output_of(*command(program), "config", cwd=folder, env=compose_environment())

    return command(first_that_works("Docker Compose", installed("docker-compose", "docker"), reads_a_file))


def compose_environment():
    """Enough to find a plug-in, and none of the variables that the file reads."""
    return {name: os.environ[name] for name in ("PATH", "HOME") if name in os.environ}


def make_certificate(program, folder):
    """rates.crt and rates.key, for 127.0.0.1."""
    subject = ["-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=IP:127.0.0.1"]
    files = ["-keyout", "rates.key", "-out", "rates.crt"]
    output_of(program, "req", "-x509", "-newkey", "rsa:2048", "-nodes", *subject, *files, cwd=folder)


@needed
def openssl():
    def certifies(program, folder):
        make_certificate(program, folder)
        return (folder / "rates.crt").exists()

    return first_that_works("openssl", installed("openssl"), certifies)


@needed
def office():
    """LibreOffice can be installed without Calc, and then starts but converts nothing."""

    def converts(program, folder):
        (folder / "trial.csv").write_text("1,2\n")
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        output_of(program, profile, "--headless", "--convert-to", "xlsx", "trial.csv", cwd=folder)
        return (folder / "trial.xlsx").exists()

    return first_that_works("LibreOffice Calc", installed("soffice", "libreoffice"), converts)


def make_cluster(programs, folder):
    """Make PostgreSQL's files in `folder`/data, and return the options for a process that uses them."""
    options = {"cwd": folder, "env": {**os.environ, "LC_ALL": "C"}}
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        # PostgreSQL refuses to run as root.
        options["user"] = "nobody"
        shutil.chown(folder, "nobody")
    output_of(
        programs / "initdb", "-D", "data", "-U", "ratemaking", "-A", "trust", "-E", "UTF8", "--no-sync", **options
    )
    return options


@needed
def postgres():
    """The folder of its programs. Some packages of the client have initdb, but no server."""
    oldest = DatabaseFeatures.minimum_database_version[0]

    def makes_a_cluster(initdb, folder):
        programs = Path(initdb).resolve().parent
        make_cluster(programs, folder)
        output_of(programs / "pg_isready", "--version")
        return int(re.match(r"\d+", (folder / "data" / "PG_VERSION").read_text())[0]) >= oldest

    initdb = first_that_works(f"PostgreSQL's server, {oldest} or newer,", installed("initdb"), makes_a_cluster)
    return Path(initdb).resolve().parent


@needed
def package_index():
    """pip can fetch one of the product's packages, and what builds the product."""
    pip = [sys.executable, "-m", "pip", "download", "--no-deps", "--no-cache-dir", "--retries=0", "--timeout=15"]
    with tempfile.TemporaryDirectory(prefix="ratemaking-trial-") as folder:
        try:
            output_of(*pip, f"django=={version('django')}", "setuptools", cwd=folder)
        except subprocess.SubprocessError:
            raise Unusable("pip reaches no package index") from None
