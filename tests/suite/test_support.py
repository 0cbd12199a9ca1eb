"""What lets the tests run side by side, and on a machine with only Python."""

import os
import socket

import pytest

from tests.support import compose, processes, tools


@pytest.fixture
def programs(tmp_path, monkeypatch):
    """`programs(curl=...)` puts scripts of those names in a new folder, after the earlier ones on the tools' path."""
    if os.name != "posix":
        pytest.skip("The stand-ins are shell scripts")
    folders = []
    monkeypatch.delenv("CI", raising=False)

    def add(**scripts):
        folder = tmp_path / str(len(folders))
        folder.mkdir()
        for name, script in scripts.items():
            (folder / name).write_text(script)
            (folder / name).chmod(0o755)
        folders.append(str(folder))
        monkeypatch.setenv("TEST_TOOLS_PATH", os.pathsep.join(folders))
        return folder

    return add


def afresh(tool):
    """Without what an earlier test found."""
    return tools.needed(tool.__wrapped__)()


def test_a_tool_that_works_is_found_behind_ones_that_do_not(programs):
    programs(curl="#!/no/such/interpreter\n")
    programs(curl="#!/bin/sh\nexit 1\n")
    programs(curl="#!/bin/sh\nexit 0\n")
    working = programs(curl="#!/bin/sh\necho curl 8.0 libcurl/8.0\n")
    assert afresh(tools.curl) == str(working / "curl")


def test_a_docker_client_without_compose_is_named_and_in_ci_is_a_failure(programs, monkeypatch):
    folder = programs(docker='#!/bin/sh\n[ "$1" = --version ]\n')
    with pytest.raises(pytest.skip.Exception) as skipped:
        afresh(tools.compose)
    assert str(skipped.value) == f"Docker Compose does not work ({folder / 'docker'})"
    monkeypatch.setenv("CI", "true")
    with pytest.raises((pytest.fail.Exception, pytest.skip.Exception)) as failed:
        afresh(tools.compose)
    assert failed.type is pytest.fail.Exception


def test_no_test_looks_for_a_program_by_itself():
    looking = [file for file in (processes.ROOT / "tests").rglob("*.py") if b"which" + b"(" in file.read_bytes()]
    assert [file.name for file in looking] == ["tools.py"]


def test_a_port_is_not_given_twice_nor_one_that_is_in_use(monkeypatch):
    first = processes.free_port()
    with socket.create_server(("127.0.0.1", 0)) as listener:
        monkeypatch.setattr(processes, "_PORTS", [first, listener.getsockname()[1]] * 50)
        with pytest.raises(OSError, match="No free port"):
            processes.free_port()


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("${SET}:${UNSET}", "3:"),
        ("${SET:-2} ${EMPTY:-2} ${UNSET:-127.0.0.1:8000}", "3 2 127.0.0.1:8000"),
        ("${SET:?Set it}", "3"),
        ("$$(uname -n) $${SET}", "$(uname -n) ${SET}"),
    ],
)
def test_composes_variables(written, read):
    assert compose.interpolated({"command": [written]}, {"SET": 3, "EMPTY": ""}) == {"command": [read]}


@pytest.mark.parametrize("written", ["$SET", "${SET-2}", "${UNSET:-${SET}}"])
def test_a_form_of_variable_that_the_tests_do_not_know_is_not_guessed(written):
    with pytest.raises(ValueError, match="cannot read"):
        compose.interpolated(written, {"SET": 3})
