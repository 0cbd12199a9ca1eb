"""`python -m tests.stored.make` writes the stored data of this version, in a folder named for it.

Remake a folder only until its version is released. After that, it stands for what people have on their disks.
The accounts, with their password and token, and their words and edits are made up.
"""

import json
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from ratemaking import examples
from ratemaking.version import VERSION
from tests.classes.filings import every_choice
from tests.stored.reading import answers
from tests.support.processes import wait_until
from tests.support.server import Server, exported, finished

NO_MAIL = """
from filings.operations import accounts, notices
notices.set_wants_mail(accounts.find_account("reader"), False)
"""


def send(account, path, body=None, method="POST"):
    response = account.api.request(method, path, json=body, headers={"If-Match": "*"})
    assert response.ok, response.text
    return response.json() if response.content else None


def frequency(annual):
    return {"selections": {"frequency": {"annual": annual}}}


def sign_off(filing, revision, *steps):
    for account, step in steps:
        send(account, f"{filing}sign-off/", {"step": step, "revision": revision, "note": f"A note on “{step}”"})


def fill(server):
    actuary, reviewer = server.account("actuary"), server.account("reviewer")

    def new(example, name):
        document = examples.load(example) | {"name": name}
        return actuary.create_filing(document, reviewer="reviewer", reader="reader")

    filed = f"filings/{new('loss-cost-2017', 'Filed')}/"
    thread = {"text": 'Zażółć 😀 \\ "Is -4% nearer?"\nIt\'s flattening.', "suggestion": frequency(-0.04)}
    thread = send(reviewer, f"{filed}threads/", thread | {"anchor": "figure", "target": "indication.factor"})
    send(actuary, f"{filed}suggestions/{thread['comments'][0]['suggestion']['id']}/apply/", {})
    send(actuary, f"{filed}threads/{thread['id']}/comments/", {"text": "Agreed."})
    send(reviewer, f"{filed}threads/{thread['id']}/resolve/")
    sign_off(filed, 2, (actuary, "submit"), (reviewer, "approve"), (actuary, "file"))
    amendment = send(actuary, f"{filed}amend/", {"name": "Amendment"})["id"]
    send(actuary, f"filings/{amendment}/", frequency(-0.045), "PATCH")
    send(actuary, f"{filed}roll-forward/")

    approved = new("loss-cost-2003", "Approved")
    sign_off(f"filings/{approved}/", 1, (actuary, "submit"), (reviewer, "approve"))
    exported(actuary.api, approved, "xlsx")
    finished(actuary.api, send(actuary, f"filings/{approved}/studies/tornado/", {})["id"])

    with_classes = f"filings/{actuary.create_filing(every_choice() | {'name': 'Classes'}, reviewer='reviewer')}/"
    sign_off(with_classes, 1, (actuary, "submit"), (reviewer, "approve"))
    server.run_python(NO_MAIL)

    working = f"filings/{new('f-class-2008', 'In hand')}/"
    send(actuary, f"{working}scenarios/", {"name": "Four years", "selections": {"experience_years": 4}})
    dropped = send(actuary, f"{working}scenarios/", {"name": "Dropped", "selections": {"experience_years": 2}})
    send(actuary, f"{working}scenarios/{dropped['id']}/", method="DELETE")
    send(reviewer, f"{working}threads/", {"text": "Try five?", "suggestion": {"selections": {"experience_years": 5}}})
    send(actuary, f"{working}invitations/", {"role": "reader", "invitee": "An auditor"})
    send(actuary, f"filings/{new('loss-cost-2014', 'Archived')}/archive/")
    wait_until(lambda: all(job["finished_at"] for job in actuary.api.get("jobs/").json()["results"]), "the jobs")


def main():
    folder = Path(__file__).parent / VERSION
    folder.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        server = Server(home).start()
        try:
            fill(server)
            account = server.account()
            expected = {"token": account.token, "password": account.password, "answers": answers(account.api)}
        finally:
            server.stop()
        (folder / "expected.json").write_text(json.dumps(expected, separators=(",", ":")) + "\n")
        (folder / "backup.jsonl.gz").unlink(missing_ok=True)
        server.ratemaking("backup", folder / "backup.jsonl.gz", check=True)
        with closing(sqlite3.connect(server.home / "ratemaking.sqlite3")) as database:
            (folder / "database.sql").write_text("\n".join(database.iterdump()) + "\n", "utf-8", newline="\n")


if __name__ == "__main__":
    main()
