"""The examples of docs/rest/api.md print what their comments say."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from ratemaking import examples
from tests.support import tools
from tests.support.processes import ROOT, environment

MANUAL = (ROOT / "docs" / "rest" / "api.md").read_text(encoding="utf-8")


def examples_in(language):
    return "\n".join(re.findall(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL))


@pytest.fixture(scope="session")
def shell():
    """bash, where there is curl too."""
    tools.curl()
    return tools.bash()


def test_the_curl_and_pandas_examples(shell, server, tmp_path):
    path = os.pathsep.join([str(Path(sys.executable).parent), str(Path(tools.curl()).parent), os.environ["PATH"]])
    env = environment(RATEMAKING_URL=server.url, TOKEN=server.account("client").token, PATH=path, no_proxy="*")
    for language, command in (("sh", [shell, "-euo", "pipefail", "-c"]), ("python", [sys.executable, "-c"])):
        script = examples_in(language)
        promised = re.findall(r"  # (\S+)$", script, re.MULTILINE)
        run = subprocess.run([*command, script], cwd=tmp_path, env=env, capture_output=True, text=True)
        assert promised
        assert (run.returncode, run.stdout.split()) == (0, promised), run.stderr


def test_the_example_of_an_error(server):
    document = examples.load("loss-cost-2017")
    document["data"]["years"][3]["premium"] = "lots"
    assert server.account().api.post("calculate/", json=document).json() == json.loads(examples_in("json"))
