"""Offers plotly.min.js, alone of the plotly wheel, as a static file with a compressed twin."""

import gzip
from collections.abc import Iterable, Iterator
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles.finders import BaseFinder
from django.core.files.storage import FileSystemStorage

from ratemaking.site.home import write_once

SCRIPT = "plotly/plotly.min.js"
FILES = (SCRIPT, f"{SCRIPT}.gz")


def prepared_folder() -> Path:
    wheel = distribution("plotly")
    folder: Path = settings.RATEMAKING_HOME / "cache" / f"plotly-{wheel.version}"
    if not all((folder / name).exists() for name in FILES):
        script = Path(str(wheel.locate_file("plotly/package_data/plotly.min.js"))).read_bytes()
        (folder / SCRIPT).parent.mkdir(parents=True, exist_ok=True)
        write_once(folder / SCRIPT, script)
        write_once(folder / f"{SCRIPT}.gz", gzip.compress(script, compresslevel=6))
    return folder


class PlotlyFinder(BaseFinder):
    def check(self, **kwargs: Any) -> list[Any]:
        return []

    def find(self, path: str, find_all: bool = False, **kwargs: Any) -> Any:
        if path not in FILES:
            return []
        found = str(prepared_folder() / path)
        return [found] if find_all else found

    def list(self, ignore_patterns: Iterable[str] | None) -> Iterator[tuple[str, FileSystemStorage]]:
        storage = FileSystemStorage(prepared_folder())
        return ((name, storage) for name in FILES)
