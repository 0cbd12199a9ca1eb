import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from jsonschema import Draft202012Validator

from filings.api.docs import openapi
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
