"""The code of release 1.0.0, for benchmarks that take turns with it."""

import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COMMIT = "b12b45c"


@contextmanager
def first_release() -> Iterator[Path]:
    """A folder that holds its packages. Without git's history, the benchmark ends here."""
    try:
        archive = subprocess.check_output(["git", "archive", COMMIT, "ratemaking", "filings", "frontend"], cwd=ROOT)
    except (OSError, subprocess.CalledProcessError):
        print("Skipped: it needs git, and a clone with the history.")
        sys.exit()
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        yield Path(folder)
