"""A pulled indication: its shapes, and its text as JSON or CSV."""

import csv
import io
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Annotated, Any, Literal, NamedTuple

import orjson
from pydantic import Field

from filings.api import shapes
from filings.api.media import as_text
from filings.operations.pulls import Pulled

Detail = Annotated[
    Literal["whole", "headline"], Field(description="`headline` leaves out `lines`, `figures` and `warnings`.")
]


class Heading(NamedTuple):
    filing: int
    name: str
    effective_date: date
    revision: int
    status: str


class IndicationHeadline(shapes.Headline):
    filing: int
    name: str
    effective_date: date
    revision: int
    status: shapes.StatusName | Literal["superseded"] = Field(description="Of this revision.")
    engine_version: str


class Indication(shapes.Calculated, IndicationHeadline):
    pass


def _headline(heading: Heading, pulled: Pulled) -> dict[str, Any]:
    fields = heading._asdict() | pulled._asdict()
    del fields["output"]
    return fields


def as_json(heading: Heading, pulled: Pulled) -> bytes:
    headline = orjson.dumps(_headline(heading, pulled))
    if pulled.output is None:
        return headline
    # Two objects become one, without thousands of figures being parsed and written again.
    return b"%b,%b" % (headline.removesuffix(b"}"), pulled.output.removeprefix("{").encode())


def _figure_rows(output: dict[str, Any]) -> Iterator[tuple[object, ...]]:
    """Each figure once, Page 1's in its order and then the rest; and last the warnings."""
    rest = dict(output["figures"])
    for line in output["lines"]:
        for column, figure in line["figures"].items():
            if figure in rest:
                yield line["line"], line["label"], column, figure, rest.pop(figure)
    yield from (("", "", "", figure, value) for figure, value in rest.items())
    yield from (("warning", warning, "", "", "") for warning in output["warnings"])


def _csv(columns: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows(map(as_text, row) for row in rows)
    return text.getvalue()


def as_csv(heading: Heading, pulled: Pulled) -> str:
    if pulled.output is None:
        headline = _headline(heading, pulled)
        # It begins with a sign, so a spreadsheet would not take it as text.
        del headline["change_text"]
        return _csv(headline.keys(), [headline.values()])
    start = (heading.filing, heading.revision, heading.status)
    rows = ((*start, *row) for row in _figure_rows(orjson.loads(pulled.output)))
    return _csv(["filing", "revision", "status", "line", "label", "column", "figure", "value"], rows)
