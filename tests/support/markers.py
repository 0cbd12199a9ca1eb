"""Tests sort themselves into `database`, `tool` and `slow`, by the fixtures that they use and by their folders."""

from tests.support.processes import ROOT

DATABASE_FIXTURES = {"db", "transactional_db"}
# Each asks `tests.support.tools` for something beside Python.
TOOL_FIXTURES = {
    *("browser", "office", "postgres", "redis_server", "start_team"),
    *("docker_compose", "nginx", "package_index", "shell"),
}
SERVER_FIXTURES = {"server", "start_server", "stopping"}
# Their tests start processes, with a fixture or without.
SLOW_FOLDERS = [ROOT / "tests" / name for name in ("browser", "deployment", "faults", "services", "stored")]


def mark(test):
    fixtures = set(test.fixturenames)
    if fixtures & DATABASE_FIXTURES or test.get_closest_marker("django_db"):
        test.add_marker("database")
    if fixtures & TOOL_FIXTURES:
        test.add_marker("tool")
    in_slow_folder = any(folder in test.path.parents for folder in SLOW_FOLDERS)
    if in_slow_folder or fixtures & SERVER_FIXTURES or test.get_closest_marker("tool"):
        test.add_marker("slow")


def slow_files_first(tests):
    """Files go to the cores one at a time. With the quick ones last, the cores finish together."""
    slow_files = {test.path for test in tests if test.get_closest_marker("slow")}
    return sorted(tests, key=lambda test: test.path not in slow_files)
