"""Five filings of the Pennsylvania Compensation Rating Bureau, a textbook's indication, and two synthetic filings."""

import json
from importlib.resources import files
from typing import Any


def names() -> list[str]:
    found = (entry.name for entry in files(__name__).iterdir())
    return sorted(name.removesuffix(".json") for name in found if name.endswith(".json"))


def load(name: str) -> dict[str, Any]:
    document: dict[str, Any] = json.loads(files(__name__).joinpath(f"{name}.json").read_text("utf-8"))
    return document
