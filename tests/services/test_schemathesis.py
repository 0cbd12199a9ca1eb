"""Generated requests, on a real server whose filing has something at every address."""

import subprocess
import sys

from ratemaking import examples

# A document can fit the schema and still not calculate; and a missing If-Match is rightly 428.
EXCLUDED_CHECKS = "positive_data_acceptance,missing_required_header"
CONFIGURATION = """
[parameters]
filing_id = {filing}
"header.If-Match" = "*"
coverage = "medical"
kind = "incurred"
number = 1
thread_id = 1
scenario_id = 1
suggestion_id = 1
draft_id = 1
job_id = {job}
"path.username" = "reviewer"

[[operations]]
include-path-regex = "/(archive|restore)/$"
parameters = {{ filing_id = {spare} }}
"""


def test_schemathesis_finds_no_server_error_or_mismatch(start_server, tmp_path):
    server = start_server()
    actuary = server.account()
    filing, spare = actuary.create_filing("f-class-2008", reviewer="reviewer"), actuary.create_filing()
    api, other = actuary.api, {"selections": {"permissible_loss_ratio": 0.75}}
    for route, body in (
        (f"filings/{filing}/threads/", {"text": "Higher?", "suggestion": other}),
        (f"filings/{filing}/scenarios/", {"name": "Higher", **other}),
        (f"filings/{filing}/invitations/", {"role": "reader"}),
        ("drafts/", {"document": examples.load("loss-cost-2017")}),
    ):
        assert api.post(route, json=body).status_code == 201
    job = api.get(f"filings/{filing}/jobs/").json()["results"][0]["id"]
    (tmp_path / "schemathesis.toml").write_text(CONFIGURATION.format(filing=filing, spare=spare, job=job))

    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/api/v1/schema/", "--no-color"]
    command += ["--header", f"Authorization: Bearer {actuary.token}", "--exclude-checks", EXCLUDED_CHECKS]
    command += ["--seed", "1", "--max-examples", "5", "--phases", "examples,fuzzing"]
    command += ["--suppress-health-check", "all", "--generation-database", "none", "--checks", "all"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr + server.output
    assert "Traceback" not in server.output
