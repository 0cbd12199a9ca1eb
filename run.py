#!/usr/bin/env python3
"""Install into .venv, then serve, test or measure. This file needs only the standard library.

python3 run.py [--port N]        serve on 127.0.0.1
python3 run.py test [ARGUMENTS]  run the tests, on all cores; the arguments go to pytest
python3 run.py test --quick      leave out the slow ones, such as those with a server or a browser
python3 run.py benchmark [NAME]  run the benchmarks, or those named
python3 run.py COMMAND ...       any other `ratemaking` command
"""

from __future__ import annotations

import hashlib
import os
import platform
import subprocess
import sys
import sysconfig
from pathlib import Path

OLDEST_PYTHON = (3, 11)
PLATFORMS = (
    "Python 3.11 to 3.15 on 64-bit Linux, macOS and Windows. On Linux, 3.15 needs a recent glibc, such as 2.39. "
    "On Windows on ARM, use the x64 build of Python."
)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# On every core, up to eight: each process starts its own browser and servers.
PYTEST = ("-m", "pytest", "--numprocesses=logical", "--maxprocesses=8")


def succeeds(*command: str | Path) -> bool:
    # Standard output is kept for the command that was asked for.
    return subprocess.run(command, cwd=ROOT, stdout=sys.stderr, check=False).returncode == 0


def this_python() -> str:
    return f"Python {platform.python_version()} on {sysconfig.get_platform()}"


def make_environment() -> None:
    # With no pip, it is what a failed attempt left behind.
    if PYTHON.exists() and any(PYTHON.parent.glob("pip*")):
        return
    print("Making .venv ...", file=sys.stderr)
    fresh = [] if PYTHON.exists() else ["--clear"]
    if not succeeds(sys.executable, "-m", "venv", *fresh, VENV):
        sys.exit("Could not make .venv. On Debian or Ubuntu, install the python3-venv package first.")


def install(requirements: str, *more: str) -> None:
    """Unless it was done already, for these versions and this folder."""
    wanted = b"".join((ROOT / name).read_bytes() for name in (requirements, "pyproject.toml")) + bytes(ROOT)
    stamp, digest = VENV / f"{requirements}.installed", hashlib.sha256(wanted).hexdigest()
    if stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Installing {requirements}. The first time, this takes a few minutes ...", file=sys.stderr)
    # Wheels only: without one, pip would compile for an hour, or fail for want of a compiler.
    pip = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--only-binary=:all:")
    if not succeeds(PYTHON, *pip, "--requirement", requirements, *more):
        sys.exit(
            "The installation failed, for the reason above, and nothing was compiled. If it found no matching version, "
            f"then either the package index is out of reach, or that package has no wheel for {this_python()}. "
            f"There are wheels for {PLATFORMS} To change Python, delete .venv and run this with the other one."
        )
    stamp.write_text(digest)


def hand_over(*arguments: str) -> int:
    command = [str(PYTHON), *arguments]
    os.environ["PATH"] = os.pathsep.join([str(PYTHON.parent), os.environ.get("PATH", "")])
    if os.name != "nt":
        # Replacing this process lets a signal reach the server itself.
        os.execv(PYTHON, command)
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 0


def main(arguments: list[str]) -> int:
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Python 3.11 or newer is needed, and this is {sys.version.split()[0]}.")
    make_environment()
    install("requirements.txt", "--editable", ".")
    if arguments[:1] == ["test"]:
        install("requirements-dev.txt")
        os.chdir(ROOT)
        return hand_over(*PYTEST, *arguments[1:])
    if arguments[:1] == ["benchmark"]:
        install("requirements-dev.txt")
        # The folder stays as it is, since an argument may name a file in it.
        os.environ["PYTHONPATH"] = str(ROOT)
        return hand_over("-m", "benchmarks", *arguments[1:])
    if not arguments or arguments[0].startswith("-"):
        arguments = ["serve", *arguments]
    return hand_over("-m", "ratemaking", *arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
