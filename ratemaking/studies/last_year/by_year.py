"""A filing's data as tables by year, so that years can be taken out and put back."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import orjson

from ratemaking.document.checks import COLUMNS, latest_report

TRIANGLES = ("triangles", "link_ratios", "claim_counts")
Table = dict[int, Any]


class Name(NamedTuple):
    """Of a table. `key` is the document's, and `which` is a triangle's kind or a factor's name."""

    key: str
    coverage: str = ""
    which: str = ""


class ByYear:
    """`tables` have nothing that is empty. `rest` is the data without their contents."""

    def __init__(self, data: dict[str, Any]) -> None:
        self.rest: dict[str, Any] = orjson.loads(orjson.dumps(data))
        rows = self.rest.pop("years", [])
        self.tables: dict[Name, Table] = {
            Name(column): {row["year"]: row[column] for row in rows if row.get(column) is not None}
            for column in COLUMNS
        }
        for name, holder, key in self._places():
            held = holder.get(key) or {}
            if name.key in TRIANGLES:
                table = {int(year): trimmed(row) for year, row in held.items() if latest_report(row)}
            elif isinstance(held, list):
                table = {row["year"]: row for row in held}
            else:
                table = {int(year): value for year, value in held.items()}
            self.tables[name] = table
            holder[key] = None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ByYear) and (self.rest, self.tables) == (other.rest, other.tables)

    def copy(self) -> "ByYear":
        return ByYear(self.data())

    def coverage(self, id: str) -> dict[str, Any]:
        return next((each for each in self.rest["coverages"] if each["id"] == id), {})

    def data(self) -> dict[str, Any]:
        data: dict[str, Any] = orjson.loads(orjson.dumps(self.rest))
        for name, holder, key in self._places(data):
            rows = sorted(self.tables[name].items())
            if name.key in ("paid_expense", "large_losses"):
                holder[key] = [row for _, row in rows]
            else:
                holder[key] = {str(year): value for year, value in rows}
        columns = {column: self.tables[Name(column)] for column in COLUMNS}
        data["years"] = [
            {"year": year} | {column: table[year] for column, table in columns.items() if year in table}
            for year in sorted(set().union(*columns.values()))
        ]
        return data

    def _places(self, data: dict[str, Any] | None = None) -> Iterator[tuple[Name, dict[str, Any], str]]:
        """Each table but the columns of `years`, with the object that holds it and its key there."""
        data = data or self.rest
        if "paid_expense" in data:
            yield Name("paid_expense"), data, "paid_expense"
        for status in data.get("claim_counts", ()):
            yield Name("claim_counts", which=status), data["claim_counts"], status
        for factor in data.get("premium_factors", ()):
            yield Name(factor.get("form", "changes"), which=factor["name"]), factor, "values"
        for coverage in data["coverages"]:
            id = coverage["id"]
            for key in ("loss_ratios", "large_losses"):
                if key in coverage:
                    yield Name(key, id), coverage, key
            for key in ("triangles", "link_ratios"):
                for kind in coverage.get(key, ()):
                    yield Name(key, id, kind), coverage[key], kind
            for factor in coverage.get("factors", ()):
                yield Name(factor.get("form", "changes"), id, factor["name"]), factor, "values"


def trimmed(row: list[float | None]) -> list[float | None]:
    return row[: latest_report(row)]
