"""Every address that the resolver knows, by every method, as every kind of person.

A new route is walked without being named here. If it takes anything but a GET, or is not about a filing, a
draft or a job, the walk fails until tests/access_rules.py says whom it is for.
"""

import copy
import json
import re
from collections import Counter

from django.db import connection, transaction
from django.http import HttpResponse
from django.test import Client
from django.urls import URLResolver, get_resolver, path, reverse

from filings import exports, studies
from filings.models import Filing
from filings.operations import accounts, comments, drafts, filings, invitations, members, revisions, scenarios, tokens
from tests.access_rules import ACTUARY, DOCUMENT, EDITED, MEMBERS, PERSONAL, PUBLIC, RULES, SELECTIONS, Ask

METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")
NON_MEMBERS = ("outsider", "administrator", "former_member")
SECRETS = ("Confidential", "48.19", "1.4819")
# The arguments that name something confidential.
OWNED = ("filing_id", "draft_id", "job_id")
# Counting requests and noting a token's use are not changes.
WRITE = re.compile(r'(INSERT INTO|UPDATE|DELETE FROM) "filings_(?!requestcount|token)')


def routes(patterns=None, namespace="", inherited=()):
    """Each route's name, and the names of its arguments."""
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        arguments = (*inherited, *entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            yield from routes(entry.url_patterns, f"{entry.namespace}:" if entry.namespace else namespace, arguments)
        else:
            yield f"{namespace}{entry.name}", arguments


class World:
    """A filing with one of everything, and the people around it."""

    def __init__(self, make_user, run_jobs):
        self.clients, self.tokens = {"anonymous": Client()}, {}
        self.administrator = accounts.create_account("administrator", None, administrator=True)
        for name in (*MEMBERS, "outsider", "former_member", "colleague", "newcomer"):
            setattr(self, name, make_user(name))
        for name in (*MEMBERS, *NON_MEMBERS):
            self.clients[name] = Client()
            self.clients[name].force_login(getattr(self, name))
            self.tokens[name] = tokens.create_token(getattr(self, name), "Walk")[1]
        self.clients["read_only"] = Client()
        self.tokens["read_only"] = tokens.create_token(self.actuary, "Walk", read_only=True)[1]

        actuary = self.actuary
        filing = self.filing = filings.create_filing(actuary, DOCUMENT | {"source": "The first revision"})
        revision = revisions.save_revision(actuary, filing, DOCUMENT, 1)
        roles = {"reviewer": "reviewer", "reader": "reader", "colleague": "reader", "former_member": "actuary"}
        for name, role in roles.items():
            members.add_member(actuary, filing, name, role)
        thread = comments.start_thread(self.reviewer, filing, "Confidential remark", selections=SELECTIONS)
        # Having made a job must not keep it open to someone who has left.
        export = exports.start_export(self.former_member, revision, "xlsx")
        members.remove_member(actuary, filing, "former_member")
        run_jobs()
        self.own_filing = filings.create_filing(self.outsider, DOCUMENT | {"name": "Mine", "selections": SELECTIONS})
        self.arguments = {
            "filing_id": filing.pk,
            "draft_id": drafts.create_draft(actuary, EDITED).pk,
            "job_id": export.pk,
            "waiting_job": exports.start_export(actuary, revision, "pdf").pk,
            "study_id": studies.start_attribution(actuary, studies.subject_of(filing), "1").pk,
            "thread_id": thread.pk,
            "suggestion_id": thread.comments.get().suggestion.pk,
            "scenario_id": scenarios.create_scenario(actuary, filing, "Confidential scenario", SELECTIONS).pk,
            "invitation_id": invitations.invite(actuary, filing, "reader")[0].pk,
            **{"number": 1, "tab": "page-1", "figure_id": "indication.factor", "username": "colleague"},
            **{"coverage": "medical", "kind": "incurred", "target": "triangle", "extension": "csv"},
            **{"secret": "unknown", "uidb64": "MQ", "token": "unknown", "code": "0005"},
        }

    def add_paid_triangle(self):
        document = copy.deepcopy(DOCUMENT)
        triangles = document["data"]["coverages"][1]["triangles"]
        triangles["paid"] = triangles["incurred"]
        revisions.save_revision(self.actuary, self.filing, document, 2)

    def send(self, person, route, ask, **instead):
        """The response, and whether anything was written. The database is then put back."""
        name, names = route
        known = self.arguments | instead

        def filled(values):
            named = {f"<{key}>": value for key, value in known.items()}
            return {key: named.get(value, value) if isinstance(value, str) else value for key, value in values.items()}

        url = reverse(name, kwargs={key: (known | filled(ask.arguments))[key] for key in names})
        by_token = name.startswith("api:") and person in self.tokens
        headers = {"Authorization": f"Bearer {self.tokens[person]}", "If-Match": "*"} if by_token else {}
        client, body, statements = self.clients["anonymous" if by_token else person], filled(ask.body), []

        def watch(execute, sql, *rest):
            statements.append(sql)
            return execute(sql, *rest)

        undone = transaction.atomic()
        # As Django marks a test's own transaction, so that it is not taken for one of the product's locks.
        undone._from_testcase = True
        with undone:
            if ask.first:
                self.filing.refresh_from_db()
                ask.first(self)
            with connection.execute_wrapper(watch):
                if ask.method == "GET" or ask.as_form:
                    response = getattr(client, ask.method.lower())(url, body, headers=headers)
                else:
                    response = client.generic(ask.method, url, json.dumps(body), "application/json", headers=headers)
            transaction.set_rollback(True)
        client.cookies.pop("messages", None)
        return response, any(map(WRITE.match, statements))


def text_of(response):
    """Without what differs between two answers that say the same."""
    content = response.getvalue().decode(errors="replace")
    return re.sub(r'(name="csrf[^"]*" (content|value)=)"\w+"', "", content)


def outcome(response):
    signing_in = response.status_code == 401 or response.get("Location", "").startswith("/accounts/sign-in/")
    return "sign in" if signing_in else "done" if response.status_code < 400 else response.status_code


def faults_of_request(world, route, ask):
    name, names = route
    expected = {"anonymous": "sign in", **dict.fromkeys(NON_MEMBERS, 404)}
    # A draft is its owner's alone, so even the other members of their filings do not find it.
    expected |= {role: "done" if role in ask.who else 404 if "draft_id" in names else 403 for role in MEMBERS}
    if name.startswith("api:"):
        expected["read_only"] = expected["actuary"] if ask.method == "GET" or not ask.stores else 403
    for person, wanted in expected.items():
        response, wrote = world.send(person, route, ask)
        text = text_of(response)
        if outcome(response) != wanted:
            yield f"{person} got {response.status_code}, not {wanted}: {text[:200]}"
        if wrote and (wanted != "done" or ask.method == "GET"):
            yield f"{person} changed something"
        if wanted in (404, "sign in") and any(secret in text for secret in SECRETS):
            yield f"{person} was shown something confidential"
        if person == "outsider":
            absent, _ = world.send(person, route, ask, **dict.fromkeys((*OWNED, "waiting_job"), 987_654))
            if text_of(absent) != text:
                yield "an outsider can tell it from one that does not exist"

    # Being the actuary of one filing must not reach the threads, scenarios or jobs of another.
    borrowed = set(re.findall(r"\w+_id\b", f"{names} {ask.body}")) - {"filing_id", "figure_id"}
    if "filing_id" in names and borrowed:
        response, wrote = world.send("outsider", route, ask, filing_id=world.own_filing.pk)
        if response.status_code != 404 or wrote:
            yield f"through a filing of their own, an outsider got {response.status_code}"


def faults_of_personal_route(world, route):
    for method in METHODS:
        if outcome(world.send("anonymous", route, Ask(MEMBERS, method=method))[0]) not in ("sign in", 405):
            yield f"{method} needs no sign-in"
    for person in NON_MEMBERS:
        response, _ = world.send(person, route, Ask(MEMBERS, method="GET"))
        if "Confidential" in text_of(response) or f"/jobs/{world.arguments['job_id']}/" in text_of(response):
            yield f"{person} was shown something confidential"
        if route[0] == "all-accounts" and outcome(response) != ("done" if person == "administrator" else 403):
            yield f"{person} got {response.status_code}"


def faults_of_route(world, route, walked):
    name, names = route
    asks = list(RULES.get(name, []))
    if unknown := set(names) - set(world.arguments):
        yield f"World.arguments has no value for {unknown}"
        return
    if name in PERSONAL:
        yield from faults_of_personal_route(world, route)
    elif not set(names) & set(OWNED):
        yield "it is neither PUBLIC nor PERSONAL, and names no filing, draft or job"
    else:
        for method in (method for method in METHODS if all(ask.method != method for ask in asks)):
            ask = Ask(ACTUARY if "draft_id" in names else MEMBERS, method=method)
            if world.send("actuary", route, ask)[0].status_code == 405:
                continue
            if method == "GET":
                asks.append(ask)
            else:
                yield f"RULES does not say who may {method}"
    for ask in asks:
        walked.append((name, ask.method))
        yield from (f"{ask.method} {str(ask.body)[:50]}: {fault}" for fault in faults_of_request(world, route, ask))


def test_every_address_against_every_role(make_user, run_jobs):
    world, found, walked = World(make_user, run_jobs), list(routes()), []
    names = Counter(name for name, _ in found)
    faults = [f"{name}: two routes have this name" for name, count in names.items() if count > 1]
    faults += [f"{name}: the rules name it, but it is no route" for name in {*PUBLIC, *PERSONAL, *RULES} - set(names)]
    for route in found:
        if route[0] not in PUBLIC:
            faults += [f"{route[0]}: {fault}" for fault in faults_of_route(world, route, walked)]
    assert not faults, "\n".join(faults)
    assert {name for name, _ in walked} >= set(names) - PUBLIC - PERSONAL


def test_the_walk_finds_a_careless_route(make_user, run_jobs, settings):
    def careless(request, filing_id):
        return HttpResponse(Filing.objects.filter(pk=filing_id).values_list("name", flat=True))

    world = World(make_user, run_jobs)
    settings.ROOT_URLCONF = (path("filings/<int:filing_id>/careless/", careless, name="careless"),)
    (route,) = routes()
    faults = "\n".join(faults_of_route(world, route, []))
    for fault in ("anonymous got 200", "former_member was shown", "an outsider can tell", "who may DELETE"):
        assert fault in faults
