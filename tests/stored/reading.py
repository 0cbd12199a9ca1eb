"""Everything that an account can read over REST."""

import hashlib

PARTS = ("", "experience/", "triangles/", "revisions/", "threads/", "scenarios/", "sign-off/", "members/", "activity/")


def answers(api):
    """By path. Of the examples, which each installation has, only the list is read."""
    found = {}

    def read(path):
        response = api.get(path)
        assert response.status_code == 200, f"{path}: {response.text}"
        is_json = response.headers["Content-Type"] == "application/json"
        found[path] = response.json() if is_json else hashlib.sha256(response.content).hexdigest()
        return found[path]

    read("me/")
    for filing in read("filings/")["results"] + read("filings/?archived=true")["results"]:
        if not filing["example"]:
            path = f"filings/{filing['id']}/"
            for part in PARTS:
                read(path + part)
            for number in range(1, filing["revision"] + 1):
                read(f"{path}indication/?revision={number}")
            for study in read(f"{path}studies/")["results"]:
                read(f"{path}studies/{study['id']}/")
    for draft in read("drafts/")["results"]:
        read(f"drafts/{draft['id']}/")
    for export in read("jobs/?kind=export")["results"]:
        read(f"jobs/{export['id']}/file/")
    return found
