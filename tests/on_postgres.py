"""`python -m tests.on_postgres [ARGUMENTS]`: the tests that use the test database, on a PostgreSQL started for them."""

import os
import subprocess
import sys

from tests.support.processes import ROOT
from tests.support.services import Postgres

if __name__ == "__main__":
    cluster = Postgres()
    try:
        command = [sys.executable, "-m", "pytest", "-m", "database", *sys.argv[1:]]
        sys.exit(subprocess.call(command, cwd=ROOT, env=os.environ | {"DATABASE_URL": cluster.start().url()}))
    finally:
        cluster.remove()
