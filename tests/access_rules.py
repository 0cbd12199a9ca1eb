"""Who may do what at each address, by route name. Written from the manual's table of roles, not from the views.

A GET of anything in a filing is for all its members, and needs no entry. Every other request does.
"""

import io
from collections.abc import Callable
from dataclasses import dataclass, field

from filings.operations import comments, filings, revisions, signoff
from ratemaking import examples

ACTUARY = frozenset({"actuary"})
REVIEWER = frozenset({"reviewer"})
COMMENTERS = ACTUARY | REVIEWER
MEMBERS = COMMENTERS | {"reader"}

DOCUMENT = examples.load("f-class-2008") | {"name": "Confidential rates"}
SELECTIONS = DOCUMENT["selections"] | {"experience_years": 4}
EDITED = DOCUMENT | {"selections": SELECTIONS}
CUTOFF = "selections.coverages.medical.development.incurred.curve.cutoff"
TREND = "selections.coverages.medical.trend.annual"


@dataclass(frozen=True)
class Ask:
    """A request that works for `who`. In a body, "<name>" stands for that argument of the addresses."""

    who: frozenset
    body: dict = field(default_factory=dict)
    method: str = "POST"
    as_form: bool = False
    # Puts the filing in the state that the request needs.
    first: Callable | None = None
    arguments: dict = field(default_factory=dict)
    stores: bool = True


def form(who, first=None, **fields):
    return Ask(who, fields, as_form=True, first=first)


def submitted(world):
    signoff.submit(world.actuary, world.filing, 2)


def approved(world):
    submitted(world)
    signoff.approve(world.reviewer, world.filing, 2)


def filed(world):
    approved(world)
    signoff.file(world.actuary, world.filing, 2)


def archived(world):
    filings.archive_filing(world.actuary, world.filing)


def with_classes(world):
    classes = [{"code": "0005", "current": 2.5}]
    revisions.save_revision(
        world.actuary, world.filing, DOCUMENT | {"data": DOCUMENT["data"] | {"classes": classes}}, 2
    )


class Policies(io.BytesIO):
    """A file that can be sent again and again."""

    name = "policies.csv"

    def read(self, *_):
        return b"Policy,Class,Payroll\n1,0005,100000\n"


def resolved(world):
    comments.resolve(world.actuary, world.filing, world.arguments["thread_id"])


# No sign-in is needed. They show nothing of any filing, but for the name that an invitation is for.
PUBLIC = {
    *("sign-in", "sign-out", "forgot-password", "reset-password", "first-account", "invitation", "to-filings"),
    *("api:schema", "api:docs", "api:unknown", "health", "ready"),
}
# For anyone who is signed in. They show only what is that person's.
PERSONAL = {
    *("filings", "account", "all-accounts", "change-password", "new-filing", "explain"),
    *("import-dialog", "import-read", "import-template", "api:import-triangle", "api:import-experience"),
    *("api:import-diagonal", "api:import-changes", "api:import-loss-run", "api:take-loss-run"),
    *("loss-run-read", "loss-run-watch", "loss-run-show", "loss-run-synthetic"),
    *("class-import", "api:import-classes"),
    *("api:filings", "api:indications", "api:calculate", "api:me", "api:drafts", "api:jobs"),
}

_STEPS = [
    ("submit", ACTUARY, None),
    ("withdraw", ACTUARY, submitted),
    ("request_changes", REVIEWER, submitted),
    ("approve", REVIEWER, submitted),
    ("file", ACTUARY, approved),
]
_ON_SCREEN = {"document": EDITED, "revision": 2}
_STUDY = {"study": "attribution", "revision": 2, "typed": {"old": "1"}}
_WAITING_JOB = {"job_id": "<waiting_job>"}
_TEXT = {"text": "Why?"}
_TRIANGLE = DOCUMENT["data"]["coverages"][1]["triangles"]["incurred"]

RULES = {
    # The workbench.
    "preview": [Ask(MEMBERS, _ON_SCREEN)],
    "unsaved": [Ask(MEMBERS, _ON_SCREEN)],
    "reapply": [Ask(MEMBERS, _ON_SCREEN | {"onto": 2})],
    "save": [Ask(ACTUARY, _ON_SCREEN), Ask(MEMBERS, _ON_SCREEN | {"as_copy": True})],
    "explain": [Ask(MEMBERS, {"figure": "indication.factor", "filing": "<filing_id>", **_ON_SCREEN})],
    "copy-filing": [form(MEMBERS)],
    "roll-forward": [Ask(MEMBERS, method="GET"), form(MEMBERS)],
    "upload-revision": [Ask(ACTUARY, method="GET"), form(ACTUARY, base=2)],
    "archive-filing": [form(ACTUARY)],
    "restore-filing": [form(ACTUARY, archived)],
    "draft-preview": [Ask(ACTUARY, {"document": EDITED})],
    "finish-draft": [Ask(ACTUARY, {"document": EDITED})],
    "delete-draft": [form(ACTUARY)],
    # Review.
    "start-thread": [Ask(COMMENTERS, _TEXT)],
    "reply": [Ask(COMMENTERS, _TEXT)],
    "resolve-thread": [Ask(COMMENTERS)],
    "reopen-thread": [Ask(COMMENTERS, first=resolved)],
    "seen": [Ask(MEMBERS, {"page": "workbench", "activity": 1, "revision": 2})],
    "suggestion-effect": [Ask(COMMENTERS, _ON_SCREEN)],
    "preview-suggestion": [Ask(MEMBERS, _ON_SCREEN)],
    "apply-suggestion": [Ask(ACTUARY)],
    "history": [form(ACTUARY, action="restore", revision=1, base=2)],
    "save-scenario": [
        Ask(COMMENTERS, {"name": "Another", "selections": SELECTIONS}),
        Ask(ACTUARY, {"name": "Another", "selections": SELECTIONS, "scenario": "<scenario_id>"}),
    ],
    "scenarios": [
        form(ACTUARY, action=action, scenario="<scenario_id>", name="Renamed", base=2, version=1)
        for action in ("adopt", "rename", "delete")
    ],
    "sign-off": [
        *(form(who, first, action=step, revision=2) for step, who, first in _STEPS),
        form(ACTUARY, filed, action="amend"),
    ],
    "members": [
        form(ACTUARY, action="add", username="newcomer", role="reader"),
        form(ACTUARY, action="change-role", member="colleague", role="actuary"),
        form(ACTUARY, action="remove", member="colleague"),
        form(ACTUARY, action="invite", role="actuary"),
        form(ACTUARY, action="revoke-invitation", invitation="<invitation_id>"),
    ],
    # Exports and studies. The jobs are the actuary's, so only an actuary may cancel them.
    "exports": [
        form(MEMBERS, format="xlsx"),
        form(MEMBERS, again="<study_id>"),
        form(ACTUARY, save="text", **{"package.company": "Acme", "was.package.company": ""}),
    ],
    "cancel-export": [Ask(ACTUARY, arguments=_WAITING_JOB)],
    "study-pane": [Ask(MEMBERS, _STUDY)],
    "draft-live-range": [Ask(ACTUARY, {"document": EDITED})],
    "live-range": [Ask(MEMBERS, {"document": EDITED})],
    "study-glance": [Ask(MEMBERS, _STUDY)],
    "study-start": [Ask(MEMBERS, _STUDY)],
    "study-watch": [Ask(MEMBERS)],
    "study-cancel": [Ask(ACTUARY)],
    # Classes.
    "class-page": [Ask(MEMBERS, _ON_SCREEN)],
    "draft-class-page": [Ask(ACTUARY, {"document": EDITED})],
    "class-study": [Ask(MEMBERS, {"study": "book", "revision": 2})],
    "class-backtest": [form(MEMBERS, with_classes, revision=3)],
    "class-book": [form(MEMBERS, with_classes, revision=3, file=Policies())],
    "api:class": [Ask(MEMBERS, method="GET", first=with_classes)],
    "api:study-class-backtest": [Ask(MEMBERS, first=with_classes)],
    "api:study-book": [form(MEMBERS, with_classes, file=Policies())],
    # REST.
    "api:filing": [Ask(ACTUARY, EDITED, "PUT"), Ask(ACTUARY, {"name": "Renamed"}, "PATCH")],
    "api:copy": [Ask(MEMBERS)],
    "api:roll-forward": [Ask(MEMBERS)],
    "api:archive": [Ask(ACTUARY)],
    "api:restore": [Ask(ACTUARY, first=archived)],
    "api:what-if": [Ask(MEMBERS, {"selections": SELECTIONS}, stores=False)],
    "api:reapply": [Ask(MEMBERS, {"base": 2, "document": EDITED}, stores=False)],
    "api:compare": [Ask(MEMBERS, {"old": "1"}, "GET")],
    "api:selections": [Ask(ACTUARY, {"selections": SELECTIONS}, method) for method in ("PUT", "PATCH")],
    "api:experience": [Ask(ACTUARY, {"years": DOCUMENT["data"]["years"]}, "PUT")],
    "api:triangle": [
        Ask(ACTUARY, {"amounts": _TRIANGLE}, "PUT"),
        Ask(ACTUARY, method="DELETE", first=lambda world: world.add_paid_triangle(), arguments={"kind": "paid"}),
    ],
    "api:restore-revision": [Ask(ACTUARY)],
    "api:scenarios": [Ask(COMMENTERS, {"name": "Another", "selections": SELECTIONS})],
    "api:scenario": [Ask(ACTUARY, {"name": "Renamed"}, "PATCH"), Ask(ACTUARY, method="DELETE")],
    "api:adopt": [Ask(ACTUARY)],
    "api:threads": [Ask(COMMENTERS, _TEXT)],
    "api:reply": [Ask(COMMENTERS, _TEXT)],
    "api:resolve": [Ask(COMMENTERS)],
    "api:reopen": [Ask(COMMENTERS, first=resolved)],
    "api:apply": [Ask(ACTUARY)],
    "api:sign-off": [Ask(who, {"step": step, "revision": 2}, first=first) for step, who, first in _STEPS],
    "api:amend": [Ask(ACTUARY, first=filed)],
    "api:members": [Ask(ACTUARY, {"username": "newcomer", "role": "reader"})],
    "api:member": [Ask(ACTUARY, {"role": "actuary"}, "PATCH"), Ask(ACTUARY, method="DELETE")],
    "api:invitations": [Ask(ACTUARY, method="GET"), Ask(ACTUARY, {"role": "actuary"})],
    "api:invitation": [Ask(ACTUARY, method="DELETE")],
    "api:draft": [Ask(ACTUARY, {"document": EDITED}, "PUT"), Ask(ACTUARY, method="DELETE")],
    "api:finish-draft": [Ask(ACTUARY)],
    "api:cancel-job": [Ask(ACTUARY, arguments=_WAITING_JOB)],
    "api:exports": [Ask(MEMBERS, {"format": "xlsx"})],
    "api:study-again": [Ask(MEMBERS)],
    "api:study-attribution": [Ask(MEMBERS, {"old": "1"})],
    "api:study-tornado": [Ask(MEMBERS)],
    "api:study-grid": [Ask(MEMBERS, {"rows": {"selection": CUTOFF}, "columns": {"selection": TREND}})],
    "api:study-goal-seek": [Ask(MEMBERS, {"selection": TREND, "change": 0.45})],
    "api:study-backtest": [Ask(MEMBERS)],
    "api:study-range": [Ask(MEMBERS)],
}
