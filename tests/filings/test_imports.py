import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from jsonschema import Draft202012Validator

from filings.api.docs import openapi
from filings.operations import drafts
from tests.formats.reading.files import ROWS, TRIANGLE, WIDE, workbook

ROUTE = "/api/v1/imports/triangle/"


@pytest.fixture
def api(api_as, actuary):
    return api_as(actuary)


def upload(api, content, route=ROUTE, **fields):
    return api.post(route, {"file": SimpleUploadedFile("table", content), **fields}, format="multipart")


def test_a_question_is_answered_by_sending_its_option(api):
    content = workbook({"Paid": ROWS, "Incurred": [*ROWS[:3], [2021, 5]]})
    asked = upload(api, content).json()
    (question,) = asked["questions"]
    assert asked["triangle"] is None
    answered = upload(api, content, **{question["option"]: question["alternatives"][0]["value"]}).json()
    assert (answered["triangle"], answered["latest_total"], answered["ages"]) == (TRIANGLE, 4550, [12, 24, 36])
    validator = Draft202012Validator(openapi() | {"$ref": "#/components/schemas/ImportedTriangle"})
    assert validator.is_valid(asked)
    assert validator.is_valid(answered)


@pytest.mark.parametrize("media_type", ["text/csv", "application/octet-stream", "application/x-www-form-urlencoded"])
def test_the_body_may_be_the_file_itself(api, media_type):
    response = api.post(f"{ROUTE}?as_of=2020", WIDE, content_type=media_type)
    assert response.json()["triangle"] == {"2019": [1000, 1500], "2020": [1100]}


def test_an_experience_table(api):
    route = "/api/v1/imports/experience/?columns=x=premium&coverages=m=Medical"
    read = upload(api, b"Year,x,Medical\n2019,5000,48.5%", route).json()
    assert (read["years"], read["loss_ratios"]) == ([{"year": 2019, "premium": 5000}], {"m": {"2019": 0.485}})


@pytest.mark.parametrize(
    ("content", "fields", "place"),
    [
        (WIDE.replace("1650", "x"), {}, "line 3, column C"),
        (WIDE, {"asof": "2020"}, "asof"),
        (WIDE, {"as_of": "soon"}, "as_of"),
        (WIDE, {"as_of": ["2020", "2021"]}, "as_of"),
        (WIDE, {"amounts": "both"}, "amounts"),
    ],
)
def test_a_refusal_names_its_place(api, content, fields, place):
    response = upload(api, content.encode(), **fields)
    assert (response.status_code, response.json()["errors"][0]["path"]) == (400, place)


def test_a_file_is_needed_and_has_a_limit(api):
    assert api.post(ROUTE, {"sheet": "1"}, format="multipart").json()["errors"][0]["path"] == "file"
    assert "20 MB" in upload(api, b"1" * (20 * 2**20 + 1)).json()["detail"]


def test_a_token_is_needed_and_a_read_only_one_will_do(client, api_as, actuary):
    assert client.post(ROUTE, WIDE, content_type="text/csv").status_code == 401
    assert upload(api_as(actuary, read_only=True), WIDE.encode()).json()["triangle"] == TRIANGLE


def test_every_reading_has_its_control_total_and_calendar(api_as, actuary):
    read = upload(api_as(actuary), b"Year,15,27\n7/1/19-6/30/20,5,7\n7/1/20-6/30/21,6,\nTotal,11,7").json()
    assert (read["year_start_month"], read["first_report_months"]) == (7, 15)
    assert (read["control_total"]["in_file"], read["control_total"]["taken"]) == (36, 18)


def test_a_diagonal_is_appended_to_a_filings_triangle(api_as, actuary):
    coverage = {"id": "all", "triangles": {"paid": {"2019": [5, 7], "2020": [6]}}}
    draft = drafts.create_draft(actuary, {"data": {"coverages": [coverage], "first_report_months": 12}})
    which = {"route": "/api/v1/imports/diagonal/", "draft": draft.pk, "coverage": "all", "kind": "paid"}
    read = upload(api_as(actuary), b"Year,12,24,36\n2019,5,8,9\n2020,6,8,\n2021,7,,", **which).json()
    assert read["triangle"] == {"2019": [5, 8, 9], "2020": [6, 8], "2021": [7]}
    assert read["changed"] == [{"year": 2019, "report": 2, "before": 7, "after": 8}]
    assert upload(api_as(actuary), b"Year,Paid\n2019,9", **which | {"coverage": "other"}).status_code == 400
    clash = upload(api_as(actuary), b"Year,15,27\n2019,5,7\n2020,6,", draft=draft.pk).json()
    assert "first report is at 15 months, and this filing's at 12" in clash["warnings"][0]


def test_a_history_of_changes(api_as, actuary):
    content = b"Effective,Change\n2021-04-01,5%\n2022-04-01,-2.5%"
    assert upload(api_as(actuary), content, "/api/v1/imports/changes/").json()["changes"] == [
        {"date": "2021-04-01", "change": 0.05},
        {"date": "2022-04-01", "change": -0.025},
    ]
