import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

READ = "/import/read/"


@pytest.mark.parametrize("address", [READ, "/import/dialog/triangle/", "/import/blank/triangle.csv"])
def test_signing_in_is_required(client, db, address):
    assert "sign-in" in client.get(address).url


def test_a_csrf_token_is_required(actuary):
    client = Client(enforce_csrf_checks=True)
    client.force_login(actuary)
    assert client.post(READ).status_code == 403


def test_loss_ratios_are_taken_only_for_the_coverages_named(client, actuary):
    def value(**fields):
        file = SimpleUploadedFile("table", b"Year,Premium,Medical loss ratio\n2019,5000,48.5%")
        return client.post(READ, {"target": "experience", "file": file, **fields}).json()["value"]

    client.force_login(actuary)
    assert value() == {"years": [{"year": 2019, "premium": 5000}], "loss_ratios": {}}
    assert value(coverages="med=Medical")["loss_ratios"] == {"med": {"2019": 0.485}}


def test_unknown_templates_and_missing_files(client, actuary):
    client.force_login(actuary)
    assert client.get("/import/blank/triangle.pdf").status_code == 404
    assert client.post(READ, {"target": "triangle"}).status_code == 400


@pytest.mark.parametrize(
    ("target", "table", "basis", "warning"),
    [
        ("triangle", "Accident Year,12,24\n2019,5,7\n2020,6", "policy_year", "has accident years, and this filing pol"),
        ("triangle", ",12,24\nPY 2019,5,7\nPY 2020,6", "accident_year", "has policy years, and this filing accident"),
        ("experience", "AY,Premium\n2019,5\n2020,6", "policy_year", "has accident years, and this filing policy"),
        ("triangle", "Accident Year,12,24\n2019,5,7\n2020,6", "accident_year", None),
        ("triangle", "Year,12,24\n2019,5,7\n2020,6", "policy_year", None),
    ],
)
def test_years_of_the_other_basis_are_warned_of(client, actuary, target, table, basis, warning):
    client.force_login(actuary)
    answer = client.post(READ, {"target": target, "basis": basis, "file": SimpleUploadedFile("t", table.encode())})
    assert answer.json()["value"]
    assert warning in answer.json()["html"] if warning else "this filing" not in answer.json()["html"]
