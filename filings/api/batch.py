"""The indications of many filings at once."""

from typing import Any, Literal

import orjson
from django.db.models import Q, QuerySet
from django.urls import path
from pydantic import ConfigDict, Field, RootModel
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api import shapes
from filings.api.base import ApiView
from filings.api.filings import FilingQuery, matching
from filings.api.pulled import Detail, Heading, Indication, IndicationHeadline, as_json
from filings.api.schema import documented
from filings.errors import NotFound
from filings.models import Filing, Status
from filings.operations import access, pulls, revisions
from filings.operations.pulls import Pulled, Withheld
from ratemaking.errors import Refusal

# More ids might not fit in an address, nor more whole indications in `pulls.MOST_BYTES`.
MOST_FILINGS = 200
_HAVING = {"latest": Q(), "approved": ~Q(approved_at=None), "filed": Q(status=Status.FILED)}


class BatchQuery(FilingQuery):
    # A misspelt filter must not quietly give every filing.
    model_config = ConfigDict(extra="forbid")
    ids: str | None = Field(
        None,
        pattern=r"^[1-9][0-9]{0,14}(,[1-9][0-9]{0,14})*$",
        description=f"Up to {MOST_FILINGS} filings, with commas, in place of filters and pages.",
    )
    revision: Literal["latest", "approved", "filed"] = Field(
        "latest", description="Without `ids`, filings that have no such revision are left out."
    )
    detail: Detail = "headline"


class NoIndication(shapes.Output):
    filing: int
    code: Literal["not_found", "invalid", "pull_alone", "server_error"]
    detail: str


class IndicationOrWhyNot(RootModel[Indication | IndicationHeadline | NoIndication]):
    pass


def _lean(filings: QuerySet[Filing]) -> QuerySet[Filing]:
    needed = ("name", "effective_date", "status", "approved_at", "head__number")
    return filings.select_related(None).select_related("head").defer(None).only(*needed)


def _no_indication(filing_id: int, why: Withheld) -> NoIndication:
    return NoIndication.model_validate({"filing": filing_id, **why._asdict()})


def _entry(filing: Filing, pulled: Pulled | Withheld) -> Any:
    if isinstance(pulled, Withheld):
        return _no_indication(filing.pk, pulled)
    heading = Heading(filing.pk, filing.name, filing.effective_date, filing.latest.number, filing.status)
    return orjson.Fragment(as_json(heading, pulled))


def _entries(filings: list[Filing], asked: BatchQuery) -> dict[int, Any]:
    pulled = pulls.pull_many([filing.latest.pk for filing in filings], whole=asked.detail == "whole")
    return {filing.pk: _entry(filing, pulled[filing.latest.pk]) for filing in filings}


def _ids_in(asked: BatchQuery) -> list[int]:
    if others := sorted(asked.model_fields_set - {"ids", "revision", "detail"}):
        raise Refusal.at(others[0], f"{others[0]}: It cannot be used with ids, whose answer has each of them.")
    ids = list(dict.fromkeys(map(int, str(asked.ids).split(","))))
    if len(ids) > MOST_FILINGS:
        raise Refusal.at("ids", f"ids: There are {len(ids)}, and a request may have {MOST_FILINGS}.")
    return ids


class IndicationListView(ApiView):
    @documented("Indications", "Pull many indications", query=BatchQuery, returns=shapes.Page[IndicationOrWhyNot])
    def get(self, request: Request) -> Response:
        """Those of `ids`, in that order, or of all the filings that you may read. A filing whose indication
        cannot be given has a `code` and a `detail` in its place."""
        asked = self.query(BatchQuery)
        if asked.ids is not None:
            entries = self.by_ids(_ids_in(asked), asked)
            return Response(shapes.Page[Any](count=len(entries), next=None, previous=None, results=entries))
        if asked.detail == "whole" and asked.page_size > MOST_FILINGS:
            raise Refusal.at("page_size", f"page_size: A page may have {MOST_FILINGS} whole indications.")
        found = matching(self.user, asked).filter(_HAVING[asked.revision])
        return self.page(_lean(found), lambda filings: _entries(filings, asked).values())

    def by_ids(self, ids: list[int], asked: BatchQuery) -> list[Any]:
        reasons = dict.fromkeys(ids, access.NO_SUCH_FILING)
        found = []
        for filing in _lean(access.visible_filings(self.user).filter(pk__in=ids)).order_by("pk"):
            try:
                revisions.get_revision(filing, asked.revision)
            except NotFound as error:
                reasons[filing.pk] = str(error)
            else:
                found.append(filing)
        entries = _entries(found, asked)
        return [entries.get(one) or _no_indication(one, Withheld("not_found", reasons[one])) for one in ids]


urlpatterns = [path("indications/", IndicationListView.as_view(), name="indications")]
