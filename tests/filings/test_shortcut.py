"""A pull that takes the shortcut is answered as the view would answer it, and no other takes it."""

from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.test import override_settings
from django.utils import timezone

from filings.models import Filing, Result, Token
from filings.models.fields import HEAVY_CHARACTERS
from filings.operations import filings, members, signoff, tokens
from ratemaking import calculate

SHORTCUT = "filings.api.shortcut.stored_pulls"
QUERIES = ["", "detail=headline", "format=json&detail=whole", "revision=latest", "revision=approved", "revision=filed"]


def took_it(response):
    return response.wsgi_request.resolver_match is None


@pytest.fixture
def puller(api_as, reader, url, run_jobs):
    """A reader whose token has been used, of a filing whose figures are stored."""
    run_jobs()
    client = api_as(reader)
    client.get(url)
    assert took_it(client.get(f"{url}indication/"))
    return client


@pytest.fixture
def pull_both_ways(puller, api_as, reader, url, settings):
    plain = api_as(reader)
    # A client keeps the middleware of its first request.
    with override_settings(MIDDLEWARE=[name for name in settings.MIDDLEWARE if name != SHORTCUT]):
        plain.get(url)

    def pull(query="", **headers):
        short, long = (client.get(f"{url}indication/?{query}", **headers) for client in (puller, plain))
        assert not took_it(long)
        assert (short.status_code, dict(short.headers)) == (long.status_code, dict(long.headers))
        assert short.content == long.content
        return short

    return pull


def test_the_answers_are_the_views_in_every_status(pull_both_ways, filing, actuary, reviewer):
    def statuses():
        answers = [pull_both_ways(query) for query in QUERIES]
        assert [took_it(answer) for answer in answers] == [answer.status_code == 200 for answer in answers]
        return [answer.status_code for answer in answers]

    assert statuses() == [200, 200, 200, 200, 404, 404]
    signoff.submit(actuary, filing, 1)
    signoff.approve(reviewer, filing, 1)
    assert statuses() == [200, 200, 200, 200, 200, 404]
    signoff.file(actuary, filing, 1)
    filings.archive_filing(actuary, filing)
    assert statuses() == [200] * 6
    assert pull_both_ways(HTTP_IF_NONE_MATCH=pull_both_ways()["ETag"]).status_code == 304


def test_what_is_unusual_is_left_to_the_view(pull_both_ways, puller, url):
    for query in ("format=csv", "revision=1", "revison=filed", "detail=all", "detail=whole&detail=headline"):
        assert not took_it(pull_both_ways(query))
    assert pull_both_ways(HTTP_ACCEPT="text/csv")["Content-Type"].startswith("text/csv")
    assert puller.get(f"{url}indication/", HTTP_HOST="elsewhere.invalid").status_code == 400


def test_it_takes_one_query_and_one_to_count(puller, url, django_assert_max_num_queries):
    with django_assert_max_num_queries(2):
        puller.get(f"{url}indication/")


def test_a_save_shows_at_once_and_its_etag_outlasts_the_storing(pull_both_ways, filing, save, run_jobs):
    save(filing, {"selections.frequency.annual": -0.04, "name": 'Coûts "2017" {}'})
    assert pull_both_ways("detail=headline").json()["factor"] == 0.9705
    early = pull_both_ways()
    run_jobs()
    stored = pull_both_ways()
    assert (took_it(early), took_it(stored), stored["ETag"]) == (False, True, early["ETag"])
    calculation = calculate(filing.latest.document)
    assert stored.json() == {
        **{"filing": filing.pk, "name": 'Coûts "2017" {}', "effective_date": "2017-04-01", "revision": 2},
        **{"status": "draft", "factor": 0.9705, "change": -0.0295, "engine_version": stored.json()["engine_version"]},
        "change_text": calculation.all["indication.change"].text,
        "lines": calculation.page_one_lines(),
        "figures": calculation.figures,
        "warnings": calculation.warnings,
    }


def test_very_many_figures_wait_for_their_turn(puller, url, filing, monkeypatch):
    taken = []
    monkeypatch.setattr("ratemaking.turns.take", lambda: taken.append("turn"))
    Result.objects.update(output={"lines": [], "figures": {}, "warnings": ["!" * HEAVY_CHARACTERS]})
    assert took_it(puller.get(f"{url}indication/?detail=headline"))
    assert puller.get(f"{url}indication/").json()["factor"] == 0.9379
    assert puller.get("/api/v1/indications/?detail=whole").json()["results"][0]["factor"] == 0.9379
    assert len(taken) == 2


def test_an_older_engines_figures_are_not_sent(pull_both_ways, newer_engine):
    newer_engine()
    assert [pull_both_ways(query).json()["factor"] for query in ("", "detail=headline")] == [1.8758, 1.8758]


def test_frozen_figures_are(pull_both_ways, filed, newer_engine):
    newer_engine()
    assert pull_both_ways().json()["factor"] == 0.9379


def test_a_removed_member_is_refused_at_once_but_for_an_example(puller, url, filing, actuary):
    members.remove_member(actuary, filing, "reader")
    assert puller.get(f"{url}indication/").status_code == 404
    Filing.objects.update(example="shown")
    assert took_it(puller.get(f"{url}indication/"))


@pytest.mark.parametrize("how", ["revoked", "expired", "deactivated"])
def test_a_token_that_has_ended_is_refused_at_once(puller, url, reader, how):
    if how == "revoked":
        tokens.revoke_token(reader, reader.tokens.get().pk)
    elif how == "expired":
        Token.objects.update(expires_at=timezone.now())
    else:
        User.objects.filter(pk=reader.pk).update(is_active=False)
    assert puller.get(f"{url}indication/").status_code == 401


def test_a_tokens_use_is_still_noted(puller, url):
    began = timezone.now()
    Token.objects.update(last_used_at=began - timedelta(minutes=2), expires_at=began + timedelta(minutes=2))
    assert [took_it(puller.get(f"{url}indication/")) for _ in range(2)] == [False, True]
    assert Token.objects.get().last_used_at >= began


def test_it_shares_the_limit_with_other_reads(puller, url, settings):
    settings.API_REQUESTS_PER_MINUTE = {"read": 4, "write": 4}
    answers = [puller.get(f"{url}{route}") for route in ("indication/", "", "indication/")]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert answers[-1].json()["code"] == "throttled"
