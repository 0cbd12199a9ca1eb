"""The effect on a book, as totals and as an exhibit. Nothing in it tells one policyholder."""

from collections.abc import Sequence

from pydantic import Field

from ratemaking.figures.formats import Format
from ratemaking.figures.layout import Cell, Chart, Column, Row, Section, Series, Table
from ratemaking.studies.exhibits.cells import headings, number
from ratemaking.studies.study import Finding, Findings, Options


class BookOptions(Options):
    cap: float | None = Field(
        None, ge=0, le=10, description="A cap on a renewal's rise, to cost beside the usual ones."
    )


class Segment(Finding):
    label: str
    policies: int
    current: float = Field(description="Written premium at current rates.")
    proposed: float
    change: float


class ChangeBand(Finding):
    label: str
    policies: int


class RenewalCap(Finding):
    cap: float
    policies: int = Field(description="Those whose rise it cuts.")
    cost: float = Field(description="The premium that is given up.")
    change: float = Field(description="The overall change with the cap.")


class UnknownClass(Finding):
    code: str
    policies: int
    payroll: float


class BookEffect(Findings):
    overall: Segment
    premium_change: float
    rising: int
    falling: int
    largest_rise: float | None
    largest_fall: float | None
    bands: list[ChangeBand]
    by_size: list[Segment]
    by_group: list[Segment]
    caps: list[RenewalCap]
    unknown_classes: list[UnknownClass] = Field(description="The largest, by payroll.")
    unrated: int = Field(description="Policies with an unknown class. They are in no total.")


def sections(effect: BookEffect) -> list[Section]:
    points = [(place, float(band.policies)) for place, band in enumerate(effect.bands)]
    names = [band.label for band in effect.bands]
    series = [Series("Policyholders", "bar", "Policyholders", points)]
    chart = Chart("book.changes", "Policyholders by Change", "", "Policyholders", series, categories=names)
    chart.sideways = True
    chart.y_format = "count"
    tables = [_segments("size", "By Size of Policy", "Current Premium", effect.by_size)]
    if effect.by_group:
        tables.append(_segments("group", "By Group of the Largest Class", "Group", effect.by_group))
    tables.append(_caps(effect.caps))
    unknown = [_unknown(effect.unknown_classes)] if effect.unknown_classes else []
    return [Section("", [_summary(effect), *unknown], [chart]), Section("", tables)]


def _summary(effect: BookEffect) -> Table:
    overall = effect.overall
    lines: list[tuple[str, float | None, Format]] = [
        ("Overall change", overall.change, "change"),
        ("Written premium at current rates", overall.current, "dollars"),
        ("Written premium at proposed rates", overall.proposed, "dollars"),
        ("Change in written premium", effect.premium_change, "dollars"),
        ("Policyholders", overall.policies, "count"),
        ("Paying more", effect.rising, "count"),
        ("Paying less", effect.falling, "count"),
        ("Largest rise", effect.largest_rise, "change"),
        ("Largest fall", effect.largest_fall, "change"),
    ]
    if effect.unrated:
        lines.append(("Not rated, for an unknown class", effect.unrated, "count"))
    rows = [
        Row(label, [number(f"book.{place}", label, value, format) or "none"], "" if place else "result")
        for place, (label, value, format) in enumerate(lines)
    ]
    return Table("book.summary", "Effect on the Book", "", [Column("")], rows, list(effect.notes))


def _row(id: str, label: str, values: Sequence[tuple[float, Format]]) -> Row:
    cells: list[Cell] = [number(f"{id}.{n}", label, value, format) for n, (value, format) in enumerate(values)]
    return Row(label, cells)


def _segments(key: str, title: str, stub: str, segments: Sequence[Segment]) -> Table:
    rows = []
    for place, each in enumerate(segments):
        amounts: list[tuple[float, Format]] = [(each.current, "dollars"), (each.proposed, "dollars")]
        rows.append(
            _row(f"book.{key}.{place}", each.label, [(each.policies, "count"), *amounts, (each.change, "change")])
        )
    return Table(f"book.{key}", title, stub, headings("Policies", "Current", "Proposed", "Change"), rows)


def _caps(caps: Sequence[RenewalCap]) -> Table:
    rows = [
        _row(f"book.cap.{n}", f"+{c.cap * 100:g}%", [(c.policies, "count"), (c.cost, "dollars"), (c.change, "change")])
        for n, c in enumerate(caps)
    ]
    columns = headings("Policies Capped", "Premium Given Up", "Overall Change")
    return Table("book.caps", "Cost of a Cap on Renewals", "Cap", columns, rows)


def _unknown(classes: Sequence[UnknownClass]) -> Table:
    rows = [
        _row(f"book.unknown.{n}", each.code, [(each.policies, "count"), (each.payroll, "dollars")])
        for n, each in enumerate(classes)
    ]
    return Table("book.unknown", "Classes That the Filing Lacks", "Class", headings("Policies", "Payroll"), rows)
