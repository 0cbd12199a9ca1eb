import json

import pytest

from ratemaking import examples
from ratemaking.cli import main
from tests.formats.exports.spreadsheet import cell_named, opened


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "filing.json"
    path.write_text(json.dumps(examples.load("loss-cost-2014")))
    return str(path)


def test_explain_prints_text_json_a_trace_or_the_list(file, capsys):
    def printed(*arguments):
        assert main(["explain", file, *arguments]) == 0
        return capsys.readouterr().out

    assert "0.4978 × 0.9025 = 0.4493" in printed("indemnity.trended.2009")
    assert json.loads(printed("indemnity.trended.2009", "--json"))["inputs"][0]["value"] == 0.4978
    assert "[typed selection, selections.frequency.annual]" in printed("--trace")
    assert "trend_to\t4/1/2015\tTrend date\n" in printed("--list")


def test_export_writes_the_kind_that_the_name_asks_for(file, tmp_path):
    assert main(["export", file, "--output", str(tmp_path / "a.XLSX")]) == 0
    assert main(["export", file, "--output", str(tmp_path / "a.pdf"), "--bands"]) == 0
    assert cell_named(opened((tmp_path / "a.XLSX").read_bytes(), data_only=True), "indication.factor").value == 0.9484
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_export_takes_the_chosen_exhibits_and_runs_a_study(file, tmp_path, capsys):
    def shown(*options):
        assert main(["export", file, "--output", str(tmp_path / "a.xlsx"), *options]) == 0
        return [sheet.title for sheet in opened((tmp_path / "a.xlsx").read_bytes()) if sheet.sheet_state == "visible"]

    assert main(["export", file, "--list-exhibits"]) == 0
    assert "summary\tTrend summary\n" in capsys.readouterr().out
    assert shown("--exhibits", "trend", "--study", "tornado") == [
        "Page 1",
        "Trend",
        "What matters",
        "Selections",
        "About",
    ]
    assert set(shown()) - set(shown("--without", "trend,data")) == {"Trend", "Data"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["explain", "filing.json", "nothing"], "has no figure “nothing”"),
        (["explain", "absent.json", "trend_to"], "absent.json: No such file"),
        (["export", "filing.json", "--output", "kept.docx"], "must end in .xlsx"),
        (["export", "filing.json", "--output", "absent/a.xlsx"], "No such file"),
        (["export", "filing.json"], "Name the file to write"),
        (["export", "filing.json", "-o", "kept.pdf", "--exhibits", "tail"], "no exhibit “tail”. It has: page-1, trend"),
        (["export", "filing.json", "-o", "kept.pdf", "--without", "page-1"], "Page 1 is in every package"),
        (["export", "bad.json", "--output", "kept.pdf"], "effective_date"),
    ],
)
def test_a_refusal_is_plain_and_overwrites_nothing(file, tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bad.json").write_text("{}")
    (tmp_path / "kept.pdf").write_text("kept")
    assert main(arguments) == 1
    assert message in capsys.readouterr().err
    assert (tmp_path / "kept.pdf").read_text() == "kept"


def test_an_export_too_large_names_the_flags_that_make_it_smaller(file, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("ratemaking.formats.package.size.BYTES_IN_A_LIVE_WORKBOOK", 10**8)
    output = tmp_path / "a.xlsx"
    assert main(["export", file, "--output", str(output)]) == 1
    assert ("--values-only" in capsys.readouterr().err, output.exists()) == (True, False)
    for smaller in (["--values-only"], ["--coverages", "medical"]):
        assert main(["export", file, "--output", str(output), *smaller]) == 0
