import pytest

from ratemaking.errors import Refusal
from ratemaking.formats.reading.experience import read_experience
from ratemaking.formats.reading.options import ExperienceOptions
from tests.formats.reading.files import asked, balances, long, said, workbook

YEARS = [
    {"year": 2019, "premium": 5000, "on_level_factor": 1.025},
    {"year": 2020, "premium": 5200, "on_level_factor": 1.012},
]
PREMIUM = [{"year": 2019, "premium": 5000}, {"year": 2020, "premium": 5200}, {"year": 2021, "premium": 5400}]
COVERAGES = {"ind": "Indemnity", "med": "Medical"}


def read(content, **options):
    return read_experience(content.encode() if isinstance(content, str) else content, ExperienceOptions(**options))


@pytest.mark.parametrize(
    "content",
    [
        "year,premium,on_level_factor\n2019,5000,1.025\n2020,5200,1.012",
        'OLF,Earned Premium,PY\n1.012,"$5,200",PY 20\n1.025,"$5,000",PY 19\n,"$10,200",Total',
        "Year;Premium;On-Level Factor\n2019;5.000;1,025\n2020;5.200;1,012",
        "Policy,Standard Earned,On-Level\nYear,Premium,Factor\n(1),(2),(3)\n2019,5000,1.025\n2020,5200,1.012",
        ",Earned,\nYear,Premium,OLF\n,USD,\n2019,5000,1.025\n2020,5200,1.012",
        "Year,Premium,On-level factor,On-level premium\n2019,5000,1.025,5125\n2020,5200,1.012,5262",
        ",2019,2020,Total\nPremium,5000,5200,10200\nOn-level factor,1.025,1.012,",
        workbook(
            {
                "Paid": [["Year", 12, 24], [2019, 1, 2], [2020, 3]],
                "Premium": [["Year", "Premium", "OLF"], [2019, 5000, 1.025], [2020, 5200, 1.012]],
            }
        ),
    ],
    ids=range(8),
)
def test_shapes(content):
    reading = read(content)
    assert reading.years == YEARS
    assert balances(reading)


def test_every_field_by_its_usual_heading():
    text = "AY,Expected Losses,Claim Frequency,Normalized Frequency,Number of Claims,Payroll\n2019,9,25.35,1,12,700"
    assert read(text).years == [
        {
            "year": 2019,
            "premium": 9,
            "claim_frequency": 25.35,
            "normalized_frequency": 1,
            "claim_count": 12,
            "exposure": 700,
        }
    ]


@pytest.mark.parametrize(
    "text",
    [
        "5000\n5200\n5400\n",
        "5,000\r\n5,200\r\n5,400\r\n",
        " $ 5,000 \n $ 5,200 \n $ 5,400 ",
        "5 000,00\n5 200,00\n5 400,00",
        "5000\n\n5200\n\n5400",
        "5000\t5200\t5400",
    ],
)
def test_a_lone_column_needs_its_field_and_first_year(text):
    reading = read(text)
    assert asked(reading) == ["columns", "first_year"]
    column = reading.findings.questions[0].column
    assert read(text, columns={column: "premium"}, first_year=2019).years == PREMIUM


def test_a_lone_column_with_a_heading_needs_only_its_first_year():
    text = "Earned premium\n1,005,000\n\n1,005,400\nNA\n2,000"
    assert asked(read(text)) == ["first_year"]
    assert read(text, first_year=2019).years == [
        {"year": 2019, "premium": 1005000},
        {"year": 2021, "premium": 1005400},
        {"year": 2023, "premium": 2000},
    ]


def test_a_total_under_a_lone_column_is_pointed_out():
    assert "sum of the others" in said(read("Premium\n5000\n5200\n5400\n15600", first_year=2019))


def test_years_beside_unnamed_figures():
    text = "2019,5000\n2020,5200\n2021,5400"
    assert asked(read(text)) == ["columns"]
    assert read(text, columns={"B": "premium"}).years == PREMIUM


def test_premium_is_taken_once_from_a_triangle_file():
    text = long("Year,Age,Paid,Claim Count,Premium", lambda y, r, a: f"{y},{r},{a},{r},{5000 + 200 * (y - 2019)}")
    assert read(text).years == PREMIUM


def test_two_columns_of_premium_are_queried():
    text = "Year,Written Premium,Earned Premium\n2019,1,5000\n2020,2,5200\n2021,3,5400"
    assert asked(read(text)) == ["columns", "columns"]
    assert read(text, columns={"Earned Premium": "premium"}).years == PREMIUM


def test_states_are_added_up_but_their_factors_are_not():
    assert read("State,Year,Premium\nPA,2019,4000\nDE,2019,1000").years == PREMIUM[:1]
    assert asked(read("State,Year,Premium,OLF\nPA,2019,4000,1.1\nDE,2019,1000,1.2")) == ["where"]


@pytest.mark.parametrize(
    "text",
    [
        "Year,Indemnity loss ratio,Medical LR\n2019,48.5%,0.6",
        "Year,Indemnity,Medical\n2019,0.485,60%",
        "Year,Indemnity Loss Ratio (%),Medical Loss Ratio (%)\n2019,48.5,60",
        ",Loss ratio,\nYear,Indemnity,Medical\n2019,0.485,0.6",
    ],
)
def test_loss_ratios_go_to_their_coverages(text):
    assert read(text, coverages=COVERAGES).loss_ratios == {"ind": {"2019": 0.485}, "med": {"2019": 0.6}}
    assert list(read(text).loss_ratios) == ["indemnity", "medical"]


def test_a_loss_ratio_that_lost_its_percent_sign_is_queried():
    text = "Year,Medical loss ratio\n2019,48.5\n2020,50%"
    assert asked(read(text)) == ["ratios"]
    assert read(text, ratios="percent").loss_ratios == {"medical": {"2019": 0.485, "2020": 0.5}}


def test_a_loss_ratio_of_no_named_coverage_is_queried():
    text = "Year,Loss ratio\n2019,0.5"
    assert asked(read(text, coverages=COVERAGES)) == ["columns"]
    assert read(text, coverages=COVERAGES, columns={"B": "loss_ratio:med"}).loss_ratios == {"med": {"2019": 0.5}}


def test_dollars_under_a_coverage_name_are_not_loss_ratios():
    reading = read("Year,Premium,Indemnity\n2019,5000,2400", coverages=COVERAGES)
    assert reading.loss_ratios == {}
    assert 'left out: "Indemnity"' in said(reading)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Year,Premium\n", {}, "Found no experience table"),
        ("Year,Premium\n2019,5\n2020,tbd", {}, 'line 3, column B: "tbd" is not a number'),
        ("Year,Premium\n2019,5,000\n2020,5,200", {}, "line 2: There are more fields"),
        ("Premium\n5\ntbd\n7\n8", {"first_year": 2019}, '"tbd" is not a number'),
        ("Year,Premium\n2019,5", {"columns": {"B": "profit"}}, '"profit" is not a field'),
        ("Year,x,y\n2019,5,6", {"columns": {"x": "premium", "y": "premium"}}, "both given as premium"),
    ],
)
def test_refusals(text, options, message):
    with pytest.raises(Refusal, match=message):
        read(text, **options)


def test_a_column_that_matches_no_field_is_offered():
    text = "Year,Premium,Wages\n2019,5000,70\n2020,5200,80"
    reading = read(text)
    (offer,) = reading.unmatched
    assert "Wages=exposure" in [alternative.value for alternative in offer.alternatives]
    assert reading.findings.control_total.left_out == {'Column "Wages"': 150}
    assert read(text, columns={"Wages": "exposure"}).years[1] == {"year": 2020, "premium": 5200, "exposure": 80}


def test_rows_are_picked_before_their_years_are_judged():
    text = "Line,Year,Premium\nA,2019,5000\nB,1,3\nB,2,tbd\nB,3,3\nB,4,3\nA,2020,5200"
    assert read(text, where={"Line": "A"}).years == PREMIUM[:2]


def test_the_control_total_names_each_column_that_was_taken():
    control = read("Year,Premium,OLF\n2019,5000,1.025\n2020,5200,1.012\nTotal,10200").findings.control_total
    assert control.taken_as == {"Premium": 10200, "OLF": 2.037}
    assert control.left_out == {"Totals, and other rows of no single year": 10200}
