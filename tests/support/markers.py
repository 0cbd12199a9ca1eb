"""Tests sort themselves into `database`, `tool` and `slow`, by the fixtures that they use and by their folders."""

from tests.support.processes import ROOT

DATABASE_FIXTURES = {"db", "transactional_db"}
# Each asks `tests.support.tools` for something beside Python.
TOOL_FIXTURES = {
    *("browser", "office", "postgres", "redis_server", "start_team"),
    *("docker_compose", "nginx", "package_index", "shell"),
}
SERVER_FIXTURES = {"server", "start_server", "stopping"}
SLOW_PLACES = (
    # These start processes, with a fixture or without.
    *("browser", "deployment", "faults", "services", "stored"),
    # These make every filing's PDF and workbook, and ask for every address in every role.
    *("formats/exports", "test_access.py"),
)


def mark(test):
    fixtures = set(test.fixturenames)
    if fixtures & DATABASE_FIXTURES or test.get_closest_marker("django_db"):
        test.add_marker("database")
    if fixtures & TOOL_FIXTURES:
        test.add_marker("tool")
    in_slow_place = any(test.path.is_relative_to(ROOT / "tests" / place) for place in SLOW_PLACES)
    if in_slow_place or fixtures & SERVER_FIXTURES or test.get_closest_marker("tool"):
        test.add_marker("slow")


def slow_files_first(tests):
    """Files go to the cores one at a time. With the quick ones last, the cores finish together."""
    slow_files = {test.path for test in tests if test.get_closest_marker("slow")}
    return sorted(tests, key=lambda test: test.path not in slow_files)
