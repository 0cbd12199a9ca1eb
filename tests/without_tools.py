"""`python -m tests.without_tools [ARGUMENTS]`: proof that the tests pass where there is only Python.

It runs the tests that need a tool three times: with no tools, with tools that fail, and with tools that do nothing.
There is no package index either. Each such test must be skipped. The arguments go to pytest.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from run import PYTEST
from tests.support import tools
from tests.support.processes import ROOT

STAND_INS = {
    "With no tools": None,
    "With tools that fail": "#!/bin/sh\necho 'error while loading shared libraries' >&2\nexit 127\n",
    "With tools that do nothing": "#!/bin/sh\nexit 0\n",
}


def bare_environment(folder, stand_in):
    if stand_in:
        for name in tools.NAMES:
            (folder / name).write_text(stand_in)
            (folder / name).chmod(0o755)
    kept = {name: value for name, value in os.environ.items() if name not in ("CI", "CHROMIUM")}
    return kept | {
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), str(folder)]),
        "TEST_TOOLS_PATH": str(folder),
        "PIP_NO_INDEX": "1",
        "PIP_FIND_LINKS": str(folder),
    }


def prove(stand_in, arguments):
    with tempfile.TemporaryDirectory(prefix="ratemaking-stand-ins-") as name:
        folder = Path(name)
        # PostgreSQL's programs run as another user.
        folder.chmod(0o755)
        report = folder / "report.xml"
        command = [sys.executable, *PYTEST, "-q", "-rfE", "-m", "tool", f"--junitxml={report}", *arguments]
        if subprocess.call(command, cwd=ROOT, env=bare_environment(folder, stand_in)):
            sys.exit("The tests must pass without their tools.")
        ran = [test.get("name") for test in ElementTree.parse(report).iter("testcase") if test.find("skipped") is None]
    if ran:
        sys.exit(f"These are marked as needing a tool, but ran without one: {', '.join(ran)}")


if __name__ == "__main__":
    for title, stand_in in STAND_INS.items():
        print(f"{title}:", flush=True)
        prove(stand_in, sys.argv[1:])
