"""The range beside the indication. The browser asks for it apart from a preview, once that is painted."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from pydantic import BaseModel

from frontend.charts import fan_traces
from frontend.requests import body_of, json_response, json_view, user_of
from frontend.studies.giving_way import GivingWay
from frontend.workbench.subject import open_owner
from ratemaking.studies.exhibits.cells import change_text
from ratemaking.studies.live_range import live_range


class OnScreen(BaseModel):
    document: dict[str, Any]


@json_view
def range_on_screen(request: HttpRequest, filing_id: int | None = None, draft_id: int | None = None) -> HttpResponse:
    open_owner(user_of(request), filing_id, draft_id)
    found = live_range(body_of(request, OnScreen).document, GivingWay())
    if found.ends is None:
        return json_response({"text": "The data cannot support one", "notes": found.notes, "fans": {}})
    low, high = map(change_text, found.ends)
    notes = [f"From {found.draws:,} draws of development and trend. See How sure, on the Studies tab.", *found.notes]
    fans = {f"chart:{id}": fan_traces(bands) for id, bands in found.fans.items()}
    return json_response({"text": f"{low} to {high}", "notes": notes, "fans": fans})
