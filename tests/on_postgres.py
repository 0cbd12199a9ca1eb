"""`python -m tests.on_postgres [ARGUMENTS]`: the tests that use the test database, on a PostgreSQL started for them."""

import os
import subprocess
import sys

import pytest

from run import PYTEST
from tests.support.processes import ROOT
from tests.support.services import Postgres

if __name__ == "__main__":
    try:
        cluster = Postgres()
    except (pytest.skip.Exception, pytest.fail.Exception) as reason:
        sys.exit(str(reason))
    try:
        command = [sys.executable, *PYTEST, "-m", "database", *sys.argv[1:]]
        sys.exit(subprocess.call(command, cwd=ROOT, env=os.environ | {"DATABASE_URL": cluster.start().url()}))
    finally:
        cluster.remove()
