import json
import re

import pytest

from ratemaking import calculate, examples
from ratemaking.cli import main


@pytest.fixture
def saved(tmp_path):
    def save(name, **changes):
        file = tmp_path / f"{name}.json"
        file.write_text(json.dumps(examples.load(name) | changes))
        return str(file)

    return save


def test_page_one_as_text(saved, capsys):
    assert main(["calculate", saved("loss-cost-2017")]) == 0
    text = capsys.readouterr().out
    assert re.search(r"\(10\) +Indicated Change in Loss Costs.* 0\.4253 +0\.5126 +0\.9379\n", text)
    assert "Assumed: Industry group weights" in text


def test_warnings_follow_page_one(saved, capsys):
    main(["calculate", saved("f-class-2008")])
    assert re.search(r"1\.4819.*Warning: .*poor fit", capsys.readouterr().out, re.DOTALL)


def test_a_line_of_json_for_each_file(saved, capsys):
    assert main(["calculate", saved("loss-cost-2003"), saved("f-class-2008"), "--json"]) == 0
    first, second = map(json.loads, capsys.readouterr().out.splitlines())
    assert first["figures"]["indication.factor"] == 0.9759
    calculation = calculate(examples.load("f-class-2008"))
    assert second == {"figures": calculation.figures, "warnings": calculation.warnings}


def test_a_refused_file_is_named_and_the_others_are_calculated(saved, capsys):
    assert main(["calculate", saved("loss-cost-2003", colour="red"), saved("loss-cost-2019"), "--json"]) == 1
    output = capsys.readouterr()
    assert re.fullmatch(r".*loss-cost-2003\.json: .*“colour” is not a known key\.\n", output.err)
    assert json.loads(output.out)["figures"]["indication.factor"] == 0.8705


@pytest.mark.parametrize("content", [None, b"", b"{", b"[1]", b"\xff\x00\x01"])
def test_a_file_that_is_not_a_document(tmp_path, capsys, content):
    file = tmp_path / "filing.json"
    if content is not None:
        file.write_bytes(content)
    assert main(["calculate", str(file)]) == 1
    output = capsys.readouterr()
    assert output.out == ""
    assert output.err.startswith(f"{file}: ")
