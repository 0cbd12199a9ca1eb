import pytest
from django.core.management import call_command
from jsonschema import Draft202012Validator

from filings.api.docs import openapi
from filings.api.urls import urlpatterns
from ratemaking import examples


def test_the_schema_is_valid_openapi_with_no_warnings(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")


def test_the_schema_is_public_and_has_every_route(client, db):
    served = client.get("/api/v1/schema/").json()
    undescribed = {"schema", "docs", "unknown"}
    assert len(served["paths"]) == len([route for route in urlpatterns if route.name not in undescribed])


@pytest.mark.parametrize("name", examples.names())
def test_the_examples_fit_the_documents_schema(name):
    validator = Draft202012Validator(openapi() | {"$ref": "#/components/schemas/FilingDocument"})
    validator.validate(examples.load(name))
    assert not validator.is_valid(examples.load(name) | {"efective_date": "2020-01-01"})
