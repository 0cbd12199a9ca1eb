"""`python -m benchmarks [NAME ...]`: each benchmark in a fresh process, one after another."""

import argparse
import hashlib
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

NAMES = (
    "engine",
    "releases",
    "repaint",
    "exports",
    "studies",
    "coverage",
    "insurers",
    "pulls",
    "load",
    "loss_runs",
    "classes",
    "limits",
)
ROOT = Path(__file__).resolve().parents[1]


def installed_peer() -> Path:
    """chainladder, in a folder of its own, with the product's versions of what both need."""
    wanted, pinned = ROOT / "benchmarks" / "requirements.txt", ROOT / "requirements.txt"
    digest = hashlib.sha256(wanted.read_bytes() + pinned.read_bytes() + sys.version.encode()).hexdigest()
    folder = ROOT / ".benchmarks_cache" / digest[:12]
    if not (folder / "complete").exists():
        print("Installing benchmarks/requirements.txt ...", file=sys.stderr)
        shutil.rmtree(folder.parent, ignore_errors=True)
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-warn-conflicts", "--target", str(folder)]
        if subprocess.call([*pip, "--requirement", str(wanted), "--constraint", str(pinned)], stdout=sys.stderr):
            sys.exit("The installation failed, for the reason above.")
        (folder / "complete").touch()
    return folder


def arguments_for(name: str, schedule_p: Path | None) -> list[str]:
    if name in ("engine", "loss_runs"):
        return ["--peer", str(installed_peer())]
    if name in ("coverage", "insurers") and schedule_p:
        return ["--schedule-p", str(schedule_p.resolve())]
    return []


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Run these on a quiet machine.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(NAMES)}; by default all")
    parser.add_argument("--schedule-p", type=Path, metavar="FILE", help="real insurers, for coverage and insurers")
    options = parser.parse_args()
    names = options.names or NAMES
    if unknown := [name for name in names if name not in NAMES]:
        parser.error(f"there is no benchmark named {unknown[0]}; there are {', '.join(NAMES)}")
    if options.schedule_p and not options.schedule_p.is_file():
        parser.error(f"there is no file {options.schedule_p}")
    arguments = {name: arguments_for(name, options.schedule_p) for name in names}
    print(f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, {os.cpu_count()} cores")
    failed = []
    for name in names:
        print(f"\n== {name} ==", flush=True)
        if subprocess.call([sys.executable, "-m", f"benchmarks.{name}", *arguments[name]], cwd=ROOT):
            failed.append(name)
    if failed:
        sys.exit(f"These did not finish: {', '.join(failed)}.")


if __name__ == "__main__":
    main()
