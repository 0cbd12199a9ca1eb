"""A real `ratemaking serve`, and accounts on it."""

import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import requests

from ratemaking import examples
from tests.support.processes import Process, environment, free_port, wait_until

PASSWORD = "a tail of 1.0634"

_MAKE_ACCOUNT = """
import json, sys
from django.test import Client
from filings.operations import accounts, tokens
user = accounts.create_account_by_command(sys.argv[1], sys.argv[2])
client = Client()
client.force_login(user)
print(json.dumps([tokens.create_token(user, "Tests")[1], client.cookies["sessionid"].value]))
"""
_START_JOB = """
import json, sys
import tests.support.job_kinds
from django.contrib.auth.models import User
from filings.operations import access, jobs
user = User.objects.earliest("pk")
print(jobs.start_job(user, access.open_filing(user, int(sys.argv[1])).latest, sys.argv[2], json.loads(sys.argv[3])).pk)
"""


class Api(requests.Session):
    """Paths are relative to /api/v1/."""

    def __init__(self, url, token):
        super().__init__()
        self.base, self.trust_env = f"{url}/api/v1/", False
        self.headers["Authorization"] = f"Bearer {token}"

    def request(self, method, url, **options):
        address = url if url.startswith("http") else self.base + url
        return super().request(method, address, **{"timeout": 60, **options})


@dataclass
class Account:
    server: "Server"
    username: str
    password: str
    token: str
    session: str

    @property
    def api(self):
        return Api(self.server.url, self.token)

    def post_as_page(self, path, body):
        """As the workbench's scripts do."""
        cookies = {"sessionid": self.session, "csrftoken": "t" * 32}
        return requests.post(self.server.url + path, json=body, cookies=cookies, headers={"X-CSRFToken": "t" * 32})

    def create_filing(self, document="loss-cost-2017", **members):
        """The id of a new filing, from a document or an example's name. Members are `username="role"`."""
        document = examples.load(document) if isinstance(document, str) else document
        response = self.api.post("filings/", json=document)
        assert response.status_code == 201, response.text
        filing_id = response.json()["id"]
        for username, role in members.items():
            self.server.account(username)
            added = self.api.post(f"filings/{filing_id}/members/", json={"username": username, "role": role})
            assert added.status_code == 201, added.text
        return filing_id


class Server(Process):
    """Keyword arguments are its environment, such as DATABASE_URL."""

    def __init__(self, home, python=sys.executable, **settings):
        self.python = python
        self.home, self.port = Path(home), free_port()
        self.home.mkdir(parents=True, exist_ok=True)
        self.url = f"http://127.0.0.1:{self.port}"
        self.env = environment(**{"RATEMAKING_HOME": self.home, **settings})
        self._accounts = {}
        command = [python, "-m", "ratemaking", "serve", "--port", self.port]
        super().__init__(command, self.home / f"serve-{self.port}.log", env=self.env, cwd=self.home)

    def start(self):
        return super().start("Serving on")

    @property
    def first_link(self):
        return re.search(r"http\S+/accounts/first/\S+", self.output)[0]

    def ratemaking(self, *arguments, **options):
        """Run a `ratemaking` command on this installation."""
        return self._python("-m", "ratemaking", *arguments, **options)

    def run_python(self, code, *arguments):
        """Run code with Django set up on this installation, and return what it prints."""
        setup = "import django, ratemaking.site; ratemaking.site.use_settings(); django.setup()\n"
        done = self._python("-c", setup + code, *arguments)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def _python(self, *arguments, **options):
        command = [self.python, *map(str, arguments)]
        return subprocess.run(command, env=self.env, cwd=self.home, capture_output=True, text=True, **options)

    def account(self, username="actuary"):
        """Made when first asked for. The first one made is an actuary of the examples."""
        if username not in self._accounts:
            token, session = json.loads(self.run_python(_MAKE_ACCOUNT, username, PASSWORD))
            self._accounts[username] = Account(self, username, PASSWORD, token, session)
        return self._accounts[username]

    def start_job(self, filing_id, kind, **parameters):
        """The id of a new job of the first account, of a kind in `job_kinds`."""
        return int(self.run_python(_START_JOB, filing_id, kind, json.dumps(parameters)))

    def example_id(self, name):
        return self.account().api.get("filings/", params={"example": name}).json()["results"][0]["id"]

    def worker(self, *arguments, name="worker"):
        """A Celery worker for this installation, not yet started. Its ready text is `ready.`"""
        command = [sys.executable, "-m", "celery", "-A", "ratemaking.site.celery", "worker", "--pool=solo"]
        command += ["--loglevel=INFO", "--without-mingle", "--without-gossip", "-n", f"{name}@tests", *arguments]
        return Process(command, self.home / f"{name}.log", env=self.env, cwd=self.home)


def sign_in(url, username, password=PASSWORD, session=None, **options):
    """Fill in the sign-in form as a browser would, and return the answer without following it."""
    session, address = session or requests.Session(), f"{url}/accounts/sign-in/"
    session.trust_env = False
    form = {"csrfmiddlewaretoken": session.get(address, **options).cookies["csrftoken"]}
    form |= {"username": username, "password": password}
    return session.post(address, form, allow_redirects=False, **options)


def finished(api, job_id):
    """The job, once it has ended."""

    def ended():
        job = api.get(f"jobs/{job_id}/").json()
        return job if job["state"] in ("done", "failed", "cancelled") else None

    return wait_until(ended, f"job {job_id}", 180)


def exported(api, filing_id, format):
    job = finished(api, api.post(f"filings/{filing_id}/exports/", json={"format": format}).json()["id"])
    assert job["state"] == "done", job
    return api.get(f"jobs/{job['id']}/file/").content
