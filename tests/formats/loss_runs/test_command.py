"""`ratemaking read-triangle`, which tells a loss run from a triangle by itself."""

import json
import subprocess
import sys

import pytest

from ratemaking.cli import main
from tests.formats.loss_runs.test_reading import PAID, PAYMENTS, SNAPSHOTS

BENEFITS = """Claim No,Date of Loss,Eval Date,State,Ind Paid,Med Paid,Ind Reserve,Med Reserve
1,3/20/2021,12/31/2021,PA,30,10,100,60
2,4/20/2021,12/31/2021,NJ,1,2,0,0
"""


@pytest.fixture
def run(tmp_path, capsys):
    def command(text, *flags):
        (tmp_path / "file.csv").write_text(text)
        status = main(["read-triangle", str(tmp_path / "file.csv"), "--json", *flags])
        out, err = capsys.readouterr()
        return json.loads(out) if status == 0 else err

    return command


def without_claims(text):
    return "".join(line.partition(",")[2] for line in text.splitlines(True))


def headed(text, headings):
    return headings + text[text.index("\n") :]


def test_payments_by_date(run):
    text = "claim_id,accident_year,payment_date,amount\n"
    text += "C1,2022,2022-04-15,100\nC1,2022,2023-02-10,180\nC2,2023,2023-10-09,130\n"
    for each in (text, without_claims(text)):
        assert run(each)["triangle"] == {"2022": [100, 280], "2023": [130]}


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        (SNAPSHOTS, ""),
        (PAYMENTS, ""),
        (without_claims(SNAPSHOTS), ""),
        (without_claims(PAYMENTS), ""),
        ("accident year,payment date,amount\n2021,2021-06-30,150\n2021,2022-01-31,120\n2022,2022-12-31,120", ""),
        (SNAPSHOTS, "--cumulative --measure paid --where claim=* --as-of 2022 --year-start 1"),
        (PAYMENTS, "--incremental --blanks zero --measure amount --as-of 2022"),
        (headed(SNAPSHOTS, "k,x,y,z"), "--year-column x --age-column y --measure z --cumulative"),
        (headed(PAYMENTS, "k,x,y,z"), "--year-column B --age-column C --incremental"),
        (headed(SNAPSHOTS, "Sinistre,Date de survenance,Date d'inventaire,Montant"), ""),
        (headed(PAYMENTS, "ClaimRef,OccurrenceDate,TransactionDate,NetAmount"), ""),
        (PAYMENTS.partition("\n")[2], "--year-column B --age-column C --incremental"),
        (
            SNAPSHOTS.replace("valuation date", "dev")
            .replace("20,2022-12-31", "20,12")
            .replace("2021-12-31", "12")
            .replace("2022-12-31", "24"),
            "",
        ),
    ],
)
def test_a_loss_run_is_recognised(run, text, flags):
    assert run(text, *flags.split())["triangle"] == PAID


@pytest.mark.parametrize(
    "text",
    [
        "origin,valuation,paid\n2021-01-01,2021-12-31,150\n2021-01-01,2022-12-31,270\n2022-01-01,2022-12-31,120\n",
        "accident year,valuation year,claim num,paid\n2021,2021,4,150\n2021,2022,5,270\n2022,2022,4,120\n",
        "Year,12,24\n2021,150,270\n2022,120,\n",
    ],
)
def test_a_triangle_is_not_taken_for_a_loss_run(run, text):
    read = run(text, "--measure", "paid") if "paid" in text else run(text)
    assert read["triangle"]["2022"] == [120]
    assert "claim_counts" not in read


@pytest.mark.parametrize(
    ("flags", "amount"),
    [
        (["--measure", "Med Paid"], 12),
        (["--measure", "medical_paid"], 12),
        (["--measure", "paid"], 43),
        (["--measure", "indemnity incurred"], 131),
        (["--measure", "Ind Reserve"], 100),
        (["--measure", "open claims"], 1),
        (["--measure", "incurred", "--where", "State=NJ"], 3),
        (["--measure", "incurred", "--limit", "$100"], 103),
        (["--measure", "indemnity incurred", "--limit", "100"], 66),
        (["--measure", "paid", "--scale", "1000"], 43_000),
    ],
)
def test_one_of_several_measures(run, flags, amount):
    assert run(BENEFITS, *flags)["triangle"] == {"2021": [amount]}


def test_questions_and_refusals_name_their_flags(run):
    assert '--measure "Med Paid"' in run(BENEFITS)
    assert "No measure is named" in run(BENEFITS, "--measure", "premium")
    assert "must be above zero" in run(SNAPSHOTS, "--limit", "0")
    assert "is not an amount" in run(SNAPSHOTS, "--limit", "nan1")
    assert "--valuation-date 2022-06-30" in run(PAYMENTS.replace("2022-12-30", "2022-06-29"))


def test_a_limit_gives_the_excess_and_the_largest_claims(run):
    read = run(PAYMENTS, "--limit", "110")
    assert read["triangle"] == {"2021": [150, 200], "2022": [110]}
    assert read["excess"] == {"total": {"paid": {"2021": 70, "2022": 10}}}
    assert read["largest_claims"][0] == {"claim": "A", "year": 2021, "paid": 180}


def test_a_file_a_valuation(tmp_path, capsys):
    for name, amount in (("old.csv", 100), ("2022-12-31.csv", 180)):
        (tmp_path / name).write_text(f"claim,loss date,paid\nA,2021-03-10,{amount}\n")
    command = ["read-triangle", *map(str, tmp_path.iterdir()), "--json"]
    assert main(command) == 1
    assert "--valuations old.csv=DATE" in capsys.readouterr().err
    assert main([*command, "--valuations", "old.csv=12/31/2021"]) == 0
    assert json.loads(capsys.readouterr().out)["triangle"] == {"2021": [100, 180]}


def test_a_triangle_is_read_without_pandas():
    script = (
        "import sys; from ratemaking.cli import main; main(['read-triangle', '-']); sys.exit('pandas' in sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], input=b"Year,12,24\n2021,150,270\n2022,120,\n", capture_output=True
    )
    assert (done.returncode, b"270" in done.stdout) == (0, True)
