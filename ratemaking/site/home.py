"""The folder that holds an installation's own files."""

import os
import secrets
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path


def home_folder() -> Path:
    home = Path(os.environ.get("RATEMAKING_HOME") or "~/.ratemaking").expanduser().resolve()
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    return home


def write_once(path: Path, content: bytes) -> None:
    """Create a private file whole. Of several processes that start together, the first wins."""
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as file:
        file.write(content)
    spare = Path(file.name)
    try:
        os.link(spare, path)
    except FileExistsError:
        pass
    except OSError:
        # Some file systems have no hard links.
        if not path.exists():
            spare.replace(path)
    finally:
        spare.unlink(missing_ok=True)


def kept_secret_key(home: Path) -> str:
    path = home / "secret-key"
    if not path.exists():
        write_once(path, secrets.token_urlsafe(50).encode())
    return path.read_text().strip()


def keep_address(home: Path, address: str) -> None:
    (home / "address").write_text(address)


def kept_address(home: Path) -> str:
    """Where `serve` last served, so that other commands print links that work."""
    path = home / "address"
    return (path.read_text() if path.exists() else "") or "http://127.0.0.1:8000"


@contextmanager
def one_at_a_time(home: Path) -> Iterator[None]:
    """Exclude other processes, by SQLite's lock: it works everywhere, and ends with its holder."""
    with closing(sqlite3.connect(home / "lock", timeout=600)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        yield
