import json

import pytest

from ratemaking.cli import main
from tests.formats.reading.files import TRIANGLE, long

COMPANIES = long("Company,Year,Lag,Paid,Incurred", lambda y, r, a: f"A,{y},{r},{a},1\nB,{y},{r},5,1")


@pytest.fixture
def run(tmp_path, capsys):
    def command(name, text, *flags):
        (tmp_path / "table.csv").write_text(text)
        return main([name, str(tmp_path / "table.csv"), *flags]), *capsys.readouterr()

    return command


def test_the_result_alone_is_on_standard_output(run):
    status, out, err = run("read-triangle", COMPANIES, "--measure", "paid", "--where", "Company=A", "--json")
    assert (status, json.loads(out)["triangle"]) == (0, TRIANGLE)
    assert err.startswith("Note: ")


def test_a_question_names_the_flags_that_answer_it(run):
    status, out, err = run("read-triangle", COMPANIES)
    assert (status, out) == (1, "")
    assert "Answer with --measure Paid or --measure Incurred." in err


def test_increments_as_of_a_year_in_a_table(run):
    text = "100;50\n1100;60"
    assert "--first-year YEAR" in run("read-triangle", text, "--incremental")[2]
    out = run("read-triangle", text, "--incremental", "--first-year", "2020", "--as-of", "2021")[1]
    assert [line.split() for line in out.splitlines()[2:6]] == [
        ["2020", "100", "150"],
        ["2021", "1,100"],
        [],
        ["Latest", "diagonal:", "1,250"],
    ]


def test_unknown_increments_are_shown_as_such(run):
    out = run("read-triangle", "Year,1,2,3\n2019,,150,180\n2020,90", "--show-increments")[1]
    assert out.split("Increments")[1].splitlines()[2].split() == ["2019", "unknown", "unknown", "30"]


def test_an_experience_table_with_a_mapped_column(run):
    out = run("read-experience", "Year,NEP,Medical LR\n2019,5000,48.5%", "--column", "NEP=premium", "--json")[1]
    assert json.loads(out)["years"] == [{"year": 2019, "premium": 5000}]
    assert json.loads(out)["loss_ratios"] == {"medical": {"2019": 0.485}}


def test_a_malformed_flag_is_refused(run):
    assert run("read-triangle", COMPANIES, "--where", "A")[::2] == (1, 'where: "A" is not of the form NAME=VALUE.\n')


def test_an_unmatched_column_comes_with_the_flag_that_takes_it_in(run):
    _, out, err = run("read-experience", "Year,Premium,Gross wages\n2019,5000,70")
    assert '--column "Gross wages=FIELD"' in err
    assert [line.split()[-1] for line in out.splitlines()[-3:]] == ["5,070", "5,000", "70"]


def test_quarters_of_experience_in_years_that_start_in_july(run):
    text = "Quarter,Premium\n2019Q3,1\n2019Q4,2\n2020Q1,3\n2020Q2,4\n2020Q3,5"
    result = json.loads(run("read-experience", text, "--year-start", "7", "--json")[1])
    assert (result["years"], result["year_start_month"]) == ([{"year": 2019, "premium": 10}], 7)
    assert result["control_total"]["left_out"] == {"Part years": 5}
