"""Indications for REST clients. Stored figures go out as the JSON text that they are stored in."""

import logging
from collections.abc import Collection
from typing import Any, NamedTuple

import orjson
from django import db
from django.db.models import Func, IntegerField, Q, QuerySet, TextField
from django.db.models.functions import Cast

from filings.models import Result, Revision
from filings.models.fields import HEAVY_CHARACTERS
from filings.operations import results
from ratemaking import turns, version
from ratemaking.errors import Refusal

# What one request for many filings may cost.
MOST_BYTES = 16_000_000
MOST_CALCULATED = 10
LARGEST_CALCULATED_BYTES = 50_000

log = logging.getLogger(__name__)


class Pulled(NamedTuple):
    factor: float
    change: float
    change_text: str
    engine_version: str
    # The JSON object of `lines`, `figures` and `warnings`; None for the headline alone.
    output: str | None = None


class Withheld(NamedTuple):
    code: str
    detail: str


NOT_STORED = Withheld("pull_alone", "This engine's figures for it are not stored yet. Pull it alone, or try later.")
TOO_LARGE = Withheld("pull_alone", "Its figures would make this answer too large. Pull it alone.")
FAILED = Withheld("server_error", "Something went wrong in calculating it. The server's log has more.")


class _Bytes(Func):
    """PostgreSQL knows a text's size without reading it. SQLite counts letters, which is near enough."""

    function = "LENGTH"
    output_field = IntegerField()

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        return self.as_sql(compiler, connection, function="OCTET_LENGTH")


def _standing(revision_ids: Collection[int], whole: bool) -> QuerySet[Result]:
    """The results that may be sent as they are stored."""
    found = Result.objects.filter(Q(frozen=True) | Q(engine_version=version.VERSION), pk__in=revision_ids)
    return found.exclude(computed_at=None) if whole else found


def _stored(revision_ids: Collection[int], whole: bool) -> dict[int, Pulled]:
    output = [Cast("output", TextField())] if whole else []
    rows = _standing(revision_ids, whole).values_list(
        "pk", "factor", "change", "change_text", "engine_version", *output
    )
    return {revision_id: Pulled(*values) for revision_id, *values in rows}


def _calculated(revision: Revision, whole: bool) -> Pulled:
    made = results.indication_of(revision)
    headline = Pulled(made.factor, made.change, made.change_text, made.engine_version)
    if not whole:
        return headline
    # Spelt as it will be stored, so that its ETag still holds then.
    output = orjson.dumps({"lines": made.lines, "figures": made.figures, "warnings": made.warnings}).decode()
    return headline._replace(output=output)


def pull(revision: Revision, whole: bool) -> Pulled:
    pulled = _stored([revision.pk], whole).get(revision.pk) or _calculated(revision, whole)
    if len(pulled.output or "") > HEAVY_CHARACTERS:
        turns.take()
    return pulled


def _make_room(revision_ids: list[int]) -> set[int]:
    """For their stored figures, in order. Return those for which none is left."""
    sizes = dict(_standing(revision_ids, whole=True).values_list("pk", _Bytes("output")))
    taken = 0
    too_large = set()
    for revision_id in revision_ids:
        size = sizes.get(revision_id, 0)
        if taken + size > MOST_BYTES:
            too_large.add(revision_id)
        else:
            taken += size
    if taken > HEAVY_CHARACTERS:
        turns.take()
    return too_large


def _calculated_or_why_not(revision: Revision, whole: bool) -> Pulled | Withheld:
    try:
        return _calculated(revision, whole)
    except Refusal as refusal:
        return Withheld("invalid", refusal.problems[0].message)
    except (db.Error, turns.Busy):
        raise
    except Exception:
        log.exception("Revision %s could not be calculated.", revision.pk)
        return FAILED


def pull_many(revision_ids: list[int], whole: bool) -> dict[int, Pulled | Withheld]:
    """Each as `pull` gives it, as far as the limits above allow."""
    too_large = _make_room(revision_ids) if whole else set()
    pulled: dict[int, Pulled | Withheld] = dict.fromkeys(too_large, TOO_LARGE)
    pulled.update(_stored(set(revision_ids) - too_large, whole))
    unstored = Revision.objects.filter(pk__in=set(revision_ids) - set(pulled))
    small = unstored.alias(size=_Bytes("document")).filter(size__lte=LARGEST_CALCULATED_BYTES)
    for revision in small.order_by("-pk")[:MOST_CALCULATED]:
        pulled[revision.pk] = _calculated_or_why_not(revision, whole)
    return dict.fromkeys(revision_ids, NOT_STORED) | pulled
