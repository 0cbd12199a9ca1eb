"""Behind a TLS proxy."""

import re
import secrets
import socket
import subprocess
from ipaddress import ip_network

import pytest
import requests
from django.http import HttpResponse

from ratemaking.site.proxy import trust_proxy
from tests.support import tools
from tests.support.processes import ROOT, Process, free_port, wait_until
from tests.support.server import Server, sign_in


@pytest.mark.parametrize(
    ("peer", "forwarded", "seen"),
    [
        ("10.1.2.3", "192.0.2.7", "192.0.2.7 https"),
        ("10.1.2.3", "198.51.100.1, 192.0.2.7", "192.0.2.7 https"),
        ("::ffff:10.1.2.3", "192.0.2.7:50123", "192.0.2.7 https"),
        ("10.1.2.3", "[2001:db8::7]:50123", "2001:db8::7 https"),
        ("10.1.2.3", "unknown", "10.1.2.3 https"),
        ("10.2.0.1", "192.0.2.7", "10.2.0.1 http"),
        ("127.0.0.1", "192.0.2.7", "127.0.0.1 http"),
    ],
)
def test_only_a_named_proxy_is_believed(rf, settings, peer, forwarded, seen):
    settings.RATEMAKING_PROXIES = [ip_network("10.1.0.0/16")]
    request = rf.get("/", REMOTE_ADDR=peer, HTTP_X_FORWARDED_FOR=forwarded, HTTP_X_FORWARDED_PROTO="https")
    answer = trust_proxy(lambda request: HttpResponse(f"{request.META['REMOTE_ADDR']} {request.scheme}"))(request)
    assert answer.text == seen


def test_a_proxy_that_is_not_named_is_told_so_and_not_sent_in_circles(client, settings):
    settings.SECURE_SSL_REDIRECT = True
    answer = client.get("/", REMOTE_ADDR="172.18.0.1", HTTP_X_FORWARDED_PROTO="https")
    assert answer.status_code == 400
    assert "172.18.0.1, which RATEMAKING_PROXIES does not name" in answer.text


@pytest.mark.parametrize(("address", "clean"), [("https://rates.example.com", True), ("http://127.0.0.1:8000", False)])
def test_the_deployment_check_is_clean_with_https(tmp_path, address, clean):
    server = Server(tmp_path, RATEMAKING_URL=address, SECRET_KEY=secrets.token_hex(32))
    command = [server.python, ROOT / "manage.py", "check", "--deploy", "--fail-level", "DEBUG"]
    run = subprocess.run(command, env=server.env, capture_output=True, text=True)
    assert ("no issues (0 silenced)" in run.stdout, run.returncode == 0) == (clean, clean), run.stderr


@pytest.fixture
def nginx(tmp_path):
    """Its program, with a certificate in `tmp_path`."""
    program = tools.nginx()
    tools.make_certificate(tools.openssl(), tmp_path)
    return program


def nginx_from_the_manual(program, folder, port, web_port):
    block = re.search(r"```nginx\n(.*?)```", (ROOT / "docs" / "administrator.md").read_text("utf-8"), re.DOTALL)[1]
    block = (
        block.replace(":8000", f":{web_port}").replace(" 443", f" 127.0.0.1:{port}").replace("/etc/ssl", str(folder))
    )
    spill = "".join(f"{kind}_temp_path {folder};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    frame = f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{ access_log off; {spill} {block} }}"
    (folder / "nginx.conf").write_text(frame)
    return Process([program, "-e", "stderr", "-c", folder / "nginx.conf"], folder / "nginx.log")


def listens(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def test_signing_in_through_the_manuals_nginx(nginx, start_server, stopping, tmp_path):
    port = free_port()
    address = f"https://127.0.0.1:{port}"
    server = start_server(RATEMAKING_URL=address, RATEMAKING_PROXIES="127.0.0.1")
    assert server.first_link.startswith(f"{address}/accounts/first/")
    stopping(nginx_from_the_manual(nginx, tmp_path, port, server.port)).start()
    wait_until(lambda: listens(port), "nginx")
    browser = requests.Session()
    browser.verify = str(tmp_path / "rates.crt")

    assert sign_in(address, server.account().username, session=browser, headers={"Origin": address}).status_code == 302
    assert {cookie.name: cookie.secure for cookie in browser.cookies} == {"csrftoken": True, "sessionid": True}
    page = browser.get(f"{address}/")
    assert "PCRB F class" in page.text
    assert page.headers["Strict-Transport-Security"].startswith("max-age=31536000")
    assert page.headers["Content-Security-Policy"].startswith("default-src 'self';")
    assert browser.get(f"{address}/api/v1/filings/?page_size=1").json()["next"].startswith(f"{address}/api/")

    assert requests.get(f"{server.url}/accounts/", allow_redirects=False).headers["Location"] == f"{address}/accounts/"
    assert requests.get(f"{server.url}/ready/", allow_redirects=False).status_code == 200
