"""`serve`, `create-user` and run.py, as a new user meets them."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import requests

from ratemaking import examples
from tests.support.processes import ROOT
from tests.support.server import PASSWORD, Api, Server


def test_a_restart_keeps_the_key_and_the_examples_and_offers_no_second_link(start_server):
    server = start_server()
    assert server.first_link.startswith(f"{server.url}/accounts/first/")
    assert "WARNING" not in server.output
    key, api = server.home / "secret-key", server.account().api
    kept = key.read_text()
    assert os.name != "posix" or key.stat().st_mode & 0o077 == 0
    server.stop()
    server.start()
    assert (key.read_text(), api.get("filings/").json()["count"]) == (kept, len(examples.names()))
    assert "/accounts/first/" not in server.output


def test_debug_is_off_and_other_host_names_are_refused(server):
    assert "DEBUG" not in requests.get(f"{server.url}/no-such-page/").text
    assert requests.get(f"{server.url}/api/v1/schema/", headers={"Host": "other.example"}).status_code == 400


def test_a_port_in_use_gets_a_plain_message(server):
    refused = server.ratemaking("serve", "--port", server.port)
    assert (refused.returncode, refused.stderr.count("\n")) == (1, 1)
    assert f"port {server.port}" in refused.stderr


def test_only_plotlys_script_is_served_compressed_and_cached(server):
    script = requests.get(f"{server.url}/static/plotly/plotly.min.js")
    assert "plotly.js" in script.text[:100]
    assert (script.headers["Content-Encoding"], script.headers["Cache-Control"]) == ("gzip", "max-age=86400, public")
    assert requests.get(f"{server.url}/static/plotly/widgetbundle.js").status_code == 404


def test_create_user_prints_a_working_token_last(server):
    made = server.ratemaking("create-user", "pricing", "--token")
    assert f"{server.url}/accounts/reset/" in made.stdout
    assert Api(server.url, made.stdout.split()[-1]).get("me/").json()["username"] == "pricing"
    again = server.ratemaking("create-user", "pricing")
    assert (again.returncode, again.stdout) == (1, "")
    assert "exists already" in again.stderr


def test_create_user_takes_a_password_from_its_input(server):
    assert "too short" in server.ratemaking("create-user", "typed", "--password-stdin", input="abc\n").stderr
    server.ratemaking("create-user", "typed", "--password-stdin", input=f"{PASSWORD}\n")
    check = "from django.contrib.auth.models import User; import sys\n"
    check += "print(User.objects.get(username='typed').check_password(sys.argv[1]))"
    assert server.run_python(check, PASSWORD).strip() == "True"


def test_commands_that_start_together_on_a_new_installation_take_turns(tmp_path):
    new = Server(tmp_path)
    with ThreadPoolExecutor() as pool:
        runs = list(pool.map(lambda name: new.ratemaking("create-user", name), ["one", "two"]))
    assert [(run.returncode, run.stderr) for run in runs] == [(0, "")] * 2


def test_run_py_needs_only_the_standard_library():
    run = subprocess.run([sys.executable, "-I", "-S", ROOT / "run.py", "--help"], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
    assert "run.py test" in run.stdout


def test_the_api_docs_work_with_no_other_host(server, page):
    page.goto("/api/v1/docs/")
    page.get_by_text("Check a token").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    page.locator(".live-responses-table").get_by_text('"actuary"').wait_for()
