from datetime import date

import pytest

from ratemaking.document.data import LevelChange
from ratemaking.errors import Refusal
from ratemaking.formats.reading.level_changes import read_level_changes
from ratemaking.formats.reading.options import LevelChangeOptions
from tests.formats.reading.files import asked, balances, workbook

CHANGES = [{"date": "2021-04-01", "change": 0.05}, {"date": "2022-07-01", "change": -0.02}]


def read(content, **options):
    return read_level_changes(content.encode() if isinstance(content, str) else content, LevelChangeOptions(**options))


@pytest.mark.parametrize(
    "content",
    [
        "Effective date,Rate change\n7/1/2022,(2.0%)\n4/1/2021,+5.0%\nCumulative,2.9%",
        "date,change\n2021-04-01,0.05\n2022-07-01,-0.02",
        "Effective;Change (%)\n01.04.2021;5,0\n01.07.2022;-2,0",
        "Effective,Factor\n1-Apr-21,1.05\n1-Jul-22,0.98",
        "Date,Rate level index\n1/1/2020,1\n4/1/2021,1.05\n7/1/2022,1.029",
        "Filed,Effective,Change,Cumulative\n1/15/2021,4/1/2021,5%,1.05\n1/15/2022,7/1/2022,-2%,1.029",
        "Date,Change\n1/1/2020,Initial\nApril 2021,5%\nJuly 2022,-2%",
        "4/1/2021\t5%\n7/1/2022\t-2%",
        workbook({"Rates": [["Effective", "% change"], [date(2021, 4, 1), 0.05], [date(2022, 7, 1), -0.02]]}),
    ],
    ids=range(9),
)
def test_shapes(content):
    reading = read(content)
    assert reading.changes == CHANGES
    assert balances(reading)


def test_whom_a_change_applies_to():
    text = 'Date,Change,Applies to\n2021-01-01,1%,All new and renewal\n2021-01-01,2%,"New, renewal and outstanding"'
    changes = [LevelChange.model_validate(each) for each in read(text).changes]
    assert [each.applies for each in changes] == ["new_policies", "all_in_force"]


@pytest.mark.parametrize(
    ("text", "option", "answer", "first"),
    [
        ("Date,Change\n3/4/2021,5%\n5/6/2022,1%", "day_order", "day_first", ("2021-04-03", 0.05)),
        ("Date,Change\n2021-04-01,1.05\n2022-04-01,0.98", "written_as", "percent", ("2021-04-01", 0.0105)),
        ("Year,Change\n2021,5%\n2022,2%", "month", 4, ("2021-04-01", 0.05)),
        ("Date,Indemnity,Medical\n2021-01-01,1%,2%", "change_column", "Medical", ("2021-01-01", 0.02)),
        ("State,Date,Change\nPA,2021-01-01,1%\nDE,2021-03-01,2%", "where", {"State": "DE"}, ("2021-03-01", 0.02)),
        ("Date,Change\n2021-01-01,1%\n2021-01-01,2%", "repeats", "last", ("2021-01-01", 0.02)),
    ],
)
def test_a_doubt_is_a_question(text, option, answer, first):
    assert asked(read(text)) == [option]
    assert tuple(read(text, **{option: answer}).changes[0].values()) == first


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Date,Change\n2021-02-30,5%\n2022-01-01,1%\n2023-01-01,1%", 'line 2, column A: "2021-02-30" is not a date'),
        ("Date,Change\n4/15/2021,5%\n15/4/2022,1%", "line 3, column A: .* one way"),
        ("Date,Change\n2021-01-01,-100%", "line 2, column B: .* not possible"),
        ("Name,Change\nPA,5%", "Found no history"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(Refusal, match=message):
        read(text)
