"""What is imported is declared, and what is declared is used."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions, requires

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.processes import ROOT

PRODUCT, TOOLS = ("ratemaking", "filings", "frontend"), ("tests", "benchmarks")
# Named in settings or commands, or loaded by Django and Celery.
NOT_IMPORTED = {
    "requirements.txt": {
        *("drf-spectacular-sidecar", "gunicorn", "plotly", "psycopg", "psycopg-binary", "redis", "tzdata"),
        "whitenoise",
    },
    "requirements-dev.txt": {
        *("celery-types", "django-stubs", "djangorestframework-stubs", "pandas-stubs", "scipy-stubs"),
        *("import-linter", "mypy", "pytest-django", "pytest-xdist", "ruff", "schemathesis"),
    },
}


def pins(file):
    """Those that the project uses, and those that they need."""
    parts = (ROOT / file).read_text().split("# What those need.")
    return [[Requirement(line) for line in part.splitlines() if line and line[0] != "#"] for part in parts]


def declared(file):
    """By name. Of a package's pins for different versions of Python, the one for this."""

    def applies(one):
        return not one.marker or one.marker.evaluate()

    return [{canonicalize_name(one.name): one for one in sorted(part, key=applies)} for part in pins(file)]


def imported(folders):
    modules = set()
    for file in (file for folder in folders for file in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                modules |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                modules.add(node.module)
    outside = {module.partition(".")[0] for module in modules} - {*sys.stdlib_module_names, *PRODUCT, *TOOLS, "run"}
    owners = packages_distributions()
    return {canonicalize_name(owners.get(module, [module])[0]) for module in outside}


def test_the_product_declares_just_what_it_uses():
    assert set(declared("requirements.txt")[0]) == imported(PRODUCT) | NOT_IMPORTED["requirements.txt"]


def test_the_package_has_a_range_around_each_locked_version():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    ranges = {canonicalize_name(one.name): one.specifier for one in map(Requirement, listed)}
    assert set(ranges) == set(declared("requirements.txt")[0])
    for pin in pins("requirements.txt")[0]:
        (version,) = pin.specifier
        assert version.version in ranges[canonicalize_name(pin.name)], pin
    assert [name for name, allowed in ranges.items() if "==" in str(allowed)] == []


def test_the_tests_declare_just_what_they_use_besides():
    product = {name for part in declared("requirements.txt") for name in part}
    used = imported(TOOLS) - product - {"chainladder"}
    assert set(declared("requirements-dev.txt")[0]) == used | NOT_IMPORTED["requirements-dev.txt"]


@pytest.mark.parametrize("files", [["requirements.txt"], ["requirements.txt", "requirements-dev.txt"]])
def test_all_that_they_need_is_pinned_and_nothing_else(files):
    def applies(requirement, extras=()):
        return not requirement.marker or any(requirement.marker.evaluate({"extra": one}) for one in ("", *extras))

    pinned = {name: one for file in files for part in declared(file) for name, one in part.items() if applies(one)}
    assert {specifier.operator for one in pinned.values() for specifier in one.specifier or [None]} == {"=="}
    waiting, needed = [one for file in files for one in declared(file)[0].values() if applies(one)], set()
    while waiting:
        one = waiting.pop()
        needed.add(canonicalize_name(one.name))
        waiting += [other for other in map(Requirement, requires(one.name) or []) if applies(other, one.extras)]
    assert needed <= set(pinned)
    # A pin may be for another version of Python.
    assert all(pinned[name].marker or sys.version_info[:2] != (3, 11) for name in set(pinned) - needed)
