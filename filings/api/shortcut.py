"""The busiest request, a token's pull of a stored indication, answered with one query.

The view, with the middleware and the framework around it, takes three times as long. So this comes first, and
answers only where the view would send the stored figures with 200 or 304. Every refusal, and anything else out of the
ordinary, is left to the view. `tests/filings/test_shortcut.py` holds the two to the same answers.
"""

import re
from collections.abc import Callable

from django.db import connection
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils import timezone

from filings.api import etags, throttle
from filings.api.authentication import bearer_secret
from filings.api.pulled import Heading, as_json
from filings.models.fields import HEAVY_CHARACTERS
from filings.models.prepared import read_if_connected
from filings.operations import tokens
from filings.operations.digests import digest_of
from filings.operations.pulls import Pulled
from ratemaking import version

_ADDRESS = re.compile(r"/api/v1/filings/([0-9]{1,15})/indication/")
_ACCEPTS = {"", "*/*", "application/json"}
_OPTIONS = {
    "format": {"json"},
    "detail": {"whole", "headline"},
    "revision": {"latest", "approved", "filed"},
}
_HEADERS = {"Content-Type": "application/json", "Allow": "GET, HEAD, OPTIONS", "Vary": "Accept"}

_SIZE = "OCTET_LENGTH" if connection.vendor == "postgresql" else "LENGTH"
# It has a row only if the token is good, its use is on record, its owner may read the filing, and the figures stand
# and are light enough to need no turn.
_PULL = f"""
SELECT token.user_id, filing.version, filing.name, filing.effective_date, head.number, filing.status,
    result.factor, result.change, result.change_text, result.engine_version,
    CASE WHEN %(whole)s THEN result.output END
FROM filings_token token
JOIN auth_user owner ON owner.id = token.user_id
JOIN filings_filing filing ON filing.id = %(filing)s
JOIN filings_revision head ON head.id = filing.head_id
JOIN filings_result result ON result.revision_id = filing.head_id
LEFT JOIN filings_membership member ON member.filing_id = filing.id AND member.user_id = token.user_id
WHERE token.digest = %(digest)s
    AND owner.is_active
    AND (token.expires_at IS NULL OR token.expires_at > %(now)s)
    AND token.last_used_at > %(lately)s
    AND (member.id IS NOT NULL OR filing.example <> '')
    AND (%(revision)s <> 'approved' OR filing.approved_at IS NOT NULL)
    AND (%(revision)s <> 'filed' OR filing.status = 'filed')
    AND (result.frozen OR result.engine_version = %(engine)s)
    AND (NOT %(whole)s OR result.computed_at IS NOT NULL AND {_SIZE}(result.output) <= {HEAVY_CHARACTERS})
"""


def _plain_options(query: str) -> dict[str, str] | None:
    options = {}
    for pair in filter(None, query.split("&")):
        name, _, value = pair.partition("=")
        if name in options or value not in _OPTIONS.get(name, ()):
            return None
        options[name] = value
    return options


def _answer(request: HttpRequest, filing_id: int) -> HttpResponseBase | None:
    secret = bearer_secret(request)
    options = _plain_options(request.META.get("QUERY_STRING", ""))
    if secret is None or options is None or request.META.get("HTTP_ACCEPT", "") not in _ACCEPTS:
        return None
    now = timezone.now()
    stamp = connection.ops.adapt_datetimefield_value
    asked = {
        "digest": digest_of(secret),
        "now": stamp(now),
        "lately": stamp(now - tokens.USE_NOTED_EVERY),
        "filing": filing_id,
        "revision": options.get("revision", "latest"),
        "whole": options.get("detail") != "headline",
        "engine": version.VERSION,
    }
    row = read_if_connected(_PULL, asked)
    if row is None:
        return None
    user_id, filing_version, name, effective_date, revision, status, *stored = row
    if throttle.seconds_to_wait("read", f"user {user_id}"):
        return None
    content = as_json(Heading(filing_id, name, effective_date, revision, status), Pulled(*stored))
    response = etags.tagged(request, HttpResponse(content, headers=_HEADERS), etags.state(filing_id, filing_version))
    response["Cache-Control"] = etags.CACHE_CONTROL
    return response


def stored_pulls(get_response: Callable[[HttpRequest], HttpResponseBase]) -> Callable[[HttpRequest], HttpResponseBase]:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        address = _ADDRESS.fullmatch(request.path_info) if request.method == "GET" else None
        answer = _answer(request, int(address[1])) if address else None
        return answer or get_response(request)

    return middleware
