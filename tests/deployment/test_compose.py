"""docker-compose.yml: what the file says, and its commands at work."""

import json
import re
import socket
import subprocess

import psutil
import psycopg
import pytest
import requests
import yaml

from tests.support import compose, tools
from tests.support.processes import ROOT, wait_until
from tests.support.server import Api, exported, finished, sign_in
from tests.support.team import WORKERS


@pytest.fixture(scope="module")
def team(start_team):
    with start_team(RATEMAKING_PROXIES="127.0.0.1") as running:
        yield running


@pytest.fixture
def docker_compose():
    return tools.compose()


def composed():
    return compose.read(**compose.new_secrets())


def test_compose_accepts_the_file_and_reads_it_as_these_tests_do(docker_compose):
    variables = compose.new_secrets() | {"STUDY_PROCESSES": "3", "WEB_CONCURRENCY": ""}
    command = [*docker_compose, "--file", compose.FILE, "--env-file", ROOT / ".env.example", "config"]
    run = subprocess.run(command, env=tools.compose_environment() | variables, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr

    def as_run(file):
        return {
            name: (compose.command_of(service), service.get("environment"), service.get("healthcheck", {}).get("test"))
            for name, service in file["services"].items()
        }

    assert as_run(yaml.safe_load(run.stdout.replace("$$", "$"))) == as_run(compose.read(**variables))


@pytest.mark.parametrize("missing", ["SECRET_KEY", "POSTGRES_PASSWORD"])
def test_no_secret_has_a_default(missing):
    assert f"\n{missing}=\n" in (ROOT / ".env.example").read_text()
    with pytest.raises(compose.MissingVariable, match=f"Set {missing} in .env"):
        compose.read(**compose.new_secrets() | {missing: ""})


def test_ports_health_checks_volumes_and_order():
    file = composed()
    services = file["services"]
    assert [name for name, service in services.items() if "ports" in service] == ["web"]
    assert "127.0.0.1" in str(services["web"]["ports"])
    assert [name for name, service in services.items() if "healthcheck" not in service] == ["migrate"]
    assert "/var/lib/postgresql/data" in str(services["database"]["volumes"])
    assert "database" in file["volumes"]
    assert services["migrate"]["restart"] == "no"
    assert services["migrate"]["depends_on"]["database"]["condition"] == "service_healthy"
    for name in ("web", *WORKERS):
        assert services[name]["depends_on"]["migrate"]["condition"] == "service_completed_successfully"


def test_each_service_has_a_memory_limit_with_a_gigabyte_for_each_process():
    services = composed()["services"]
    megabytes = {name: compose.megabytes(service["mem_limit"]) for name, service in services.items()}
    assert megabytes["web"] >= 1024 * int(services["web"]["environment"]["WEB_CONCURRENCY"])
    for name in WORKERS:
        command = compose.command_of(services[name])
        assert megabytes[name] >= 1024 * int(command[command.index("--concurrency") + 1])
    assert compose.read(**compose.new_secrets(), WEB_MEMORY="4g")["services"]["web"]["mem_limit"] == "4g"


def test_the_image_serves_as_the_web_service_does_and_not_as_root():
    last_stage = (ROOT / "Dockerfile").read_text().rpartition("FROM ")[2]
    assert int(re.findall(r"^USER (\S+)", last_stage, re.MULTILINE)[-1]) > 0
    assert json.loads(last_stage.rpartition("CMD ")[2]) == composed()["services"]["web"]["command"]


def test_two_web_processes_and_two_workers_serve_a_first_account(team):
    made = team.ratemaking("create-user", "first", "--token")
    api = Api(team.url, made.stdout.split()[-1])
    [example] = api.get("filings/", params={"example": "f-class-2008"}).json()["results"]
    filing = example["id"]
    assert api.get(f"filings/{filing}/indication/").json()["factor"] == 1.4819
    assert exported(api, filing, "pdf").startswith(b"%PDF")
    assert finished(api, api.post(f"filings/{filing}/studies/tornado/", json={}).json()["id"])["state"] == "done"
    assert requests.get(f"{team.url}/static/frontend/base.css").status_code == 200
    assert len(psutil.Process(team.popen.pid).children()) == 2
    assert [service for service in (*team.parts, "web") if not team.is_healthy(service)] == []
    assert not re.search("ERROR|Traceback", team.output + "".join(team.parts[name].output for name in WORKERS))


def test_workers_that_have_gone_are_unhealthy_and_the_web_is_not(team):
    # In containers each has a host name of its own. Here they share one, so both must go.
    for name in WORKERS:
        team.parts[name].kill()
    assert (team.is_healthy("worker"), team.is_healthy("web")) == (False, True)
    for name in WORKERS:
        team.parts[name].start()


def test_a_lock_out_holds_across_processes_for_the_address_that_the_proxy_gives(team):
    account = team.account("forgetful")

    def attempt(password, client="192.0.2.1"):
        return sign_in(team.url, account.username, password, headers={"X-Forwarded-For": client}).status_code

    assert [attempt("wrong") for _ in range(3)] == [200] * 3
    team.stop()
    team.start()
    assert [attempt("wrong"), attempt("wrong"), attempt(account.password)] == [200, 429, 429]
    assert attempt(account.password, "192.0.2.2") == 302


def test_no_log_holds_a_secret_or_data_even_when_the_database_refuses_a_row(team):
    account = team.account("discreet")
    api, filing = account.api, account.create_filing()
    link = api.post(f"filings/{filing}/invitations/", json={"role": "reader"}).json()["link"]
    secret = link.split("/")[-2]
    with psycopg.connect(team.env["DATABASE_URL"], autocommit=True) as database:
        database.execute("ALTER TABLE filings_revision ADD CONSTRAINT refused CHECK (note <> 'Unfiled rates')")
    saving = api.patch(f"filings/{filing}/?note=Unfiled+rates", json={"name": "Unfiled"}, headers={"If-Match": "*"})
    assert saving.status_code == 500
    assert requests.get(link, headers={"Host": "misspelt.example"}).status_code == 400
    # A link pasted with a space in it, which gunicorn refuses by itself.
    with socket.create_connection(("127.0.0.1", team.port)) as client:
        client.sendall(f"GET /accounts/invitation/ {secret}/ HTTP/1.1\r\n\r\n".encode())
        assert b"400" in client.recv(100)

    faults = ("IntegrityError", "violates check constraint", "DisallowedHost", "Invalid request")
    wait_until(lambda: all(fault in team.logs for fault in faults), "each fault to be logged", 10)
    private = (secret, account.token, account.session, account.password, team.env["SECRET_KEY"], team.env["PGPASSWORD"])
    assert [text for text in (*private, "Unfiled", "premium", "/accounts/first/") if text in team.logs] == []
