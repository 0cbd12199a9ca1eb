"""Data that can be calculated but looks wrong. Each finding points at its cell."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import isfinite
from statistics import median

from ratemaking.document.data import Data
from ratemaking.document.filing import FilingDocument
from ratemaking.document.loss_run import limited_losses
from ratemaking.document.stale import stale_checks
from ratemaking.errors import Problem
from ratemaking.figures.formats import display

# Well short of a thousand, since neighbours differ anyway; far beyond any real swing.
OUT_OF_SCALE = 200
# A loss ratio typed as 48.5 among ratios typed as 0.485.
AS_PERCENTAGE = 40
# Iglewicz and Hoaglin's limit for a modified z-score, and a floor so that calm late steps are not flagged.
OUTLYING, LEAST_DEVIATION = 3.5, 0.1
COLUMNS = ("premium", "on_level_factor", "claim_frequency", "normalized_frequency", "claim_count", "exposure")

Rows = Mapping[int, list[float | None]]


def data_checks(filing: FilingDocument, earlier: FilingDocument | None = None) -> list[Problem]:
    """Every finding; with an `earlier` document, also the history that has changed since."""
    found = serious_checks(filing)
    for path, name, kind, rows in _triangles(filing.data):
        found += _holes(path, name, rows)
        found += _outliers(path, name, rows)
        if kind == "paid":
            found += _falling(path, name, rows)
    for index, coverage in enumerate(filing.data.coverages):
        for kind, rows in coverage.link_ratios.items():
            found += _outlying_given(f"data.coverages.{index}.link_ratios.{kind}", f"{coverage.title} {kind}", rows)
    for status, rows in (filing.data.claim_counts or {}).items():
        found += _holes(f"data.claim_counts.{status}", f"{status.title()} claims", rows)
    if earlier:
        before = {key: value for key, _, _, value in _cells(earlier.data, filing.data)}
        for key, path, name, value in _cells(filing.data, earlier.data):
            if before.get(key, value) != value:
                found.append(Problem(path, f"{name} changed from {before[key]:,.15g} to {value:,.15g}."))
    return found


def serious_checks(filing: FilingDocument) -> list[Problem]:
    """The findings that also stand as warnings on Page 1."""
    data = filing.data
    found = stale_checks(filing)
    if data.loss_run and not _is_loaded(filing):
        found += limited_losses(data.loss_run)
    for column in COLUMNS:
        values = {row.year: value for row in data.years if (value := getattr(row, column)) is not None}
        if values:
            name = column.replace("on_level", "on-level").replace("_", " ").capitalize()
            found += _gaps("data.years", name, values)
            for year, message in _out_of_scale(name, values):
                index = [row.year for row in data.years].index(year)
                found.append(Problem(f"data.years.{index}.{column}", message))
    for index, coverage in enumerate(data.coverages):
        if ratios := coverage.loss_ratios:
            path, name = f"data.coverages.{index}.loss_ratios", f"{coverage.title} loss ratio"
            found += _gaps(path, name, ratios)
            found += [Problem(f"{path}.{year}", text) for year, text in _out_of_scale(name, ratios, AS_PERCENTAGE)]
    for path, name, _, rows in _triangles(data):
        reports = {year: report for year, row in rows.items() if (report := latest_report(row))}
        amounts = {year: rows[year][report - 1] or 0.0 for year, report in reports.items()}
        found += _gaps(path, f"{name} triangle", amounts)
        for year, message in _out_of_scale(f"{name} latest amount", amounts):
            found.append(Problem(f"{path}.{year}.{reports[year] - 1}", message))
        diagonal, last = max(map(sum, reports.items()), default=0), max(reports.values(), default=0)
        for year, report in reports.items():
            if report < last and year + report < diagonal:
                message = f"{name}, {year}: it stops at report {report}, short of the latest diagonal."
                found.append(Problem(f"{path}.{year}.{report}", message))
            if not amounts[year] and any(rows[year]):
                message = f"{name}, {year}: it ends at zero, at report {report}. Leave a cell blank if it is not known."
                found.append(Problem(f"{path}.{year}.{report - 1}", message))
    return found


def _is_loaded(filing: FilingDocument) -> bool:
    """Whether there is an excess loading, and every coverage that the loss run's limit took from has one."""
    data = filing.data
    loaded = {each.id for each in data.coverages if each.large_losses or filing.selections.of(each.id).excess}
    excess = data.loss_run.excess if data.loss_run else {}
    capped = {id for id, kinds in excess.items() if any(any(years.values()) for years in kinds.values())}
    return bool(loaded) and capped & {coverage.id for coverage in data.coverages} <= loaded


def latest_report(row: Sequence[float | None]) -> int:
    """The last report that has an amount, or 0."""
    report = len(row)
    while report and row[report - 1] is None:
        report -= 1
    return report


def _triangles(data: Data) -> Iterator[tuple[str, str, str, Rows]]:
    for index, coverage in enumerate(data.coverages):
        for kind, rows in (coverage.triangles or {}).items():
            yield f"data.coverages.{index}.triangles.{kind}", f"{coverage.title} {kind}", kind, rows


def _cells(data: Data, other: Data) -> Iterator[tuple[tuple[object, ...], str, str, float]]:
    """Each number, with a key that does not depend on the order of rows.

    A triangle's rows that are the same in the `other` data are passed by, since naming their cells is slow.
    """
    others = {coverage.id: coverage.triangles or {} for coverage in other.coverages}
    for index, row in enumerate(data.years):
        for column in COLUMNS:
            if (value := getattr(row, column)) is not None:
                name = f"{row.year} {column.replace('_', ' ')}"
                yield (column, row.year), f"data.years.{index}.{column}", name, value
    for index, coverage in enumerate(data.coverages):
        path = f"data.coverages.{index}"
        for year, ratio in (coverage.loss_ratios or {}).items():
            yield (
                (coverage.id, "ratio", year),
                f"{path}.loss_ratios.{year}",
                f"{coverage.title} loss ratio, {year},",
                ratio,
            )
        for kind, rows in (coverage.triangles or {}).items():
            other_rows = others.get(coverage.id, {}).get(kind, {})
            for year, amounts in rows.items():
                if amounts == other_rows.get(year):
                    continue
                for r, amount in enumerate(amounts):
                    if amount is not None:
                        name = f"{coverage.title} {kind}, {year}, report {r + 1},"
                        yield (coverage.id, kind, year, r), f"{path}.triangles.{kind}.{year}.{r}", name, amount


def _gaps(path: str, name: str, cells: Mapping[int, object]) -> Iterator[Problem]:
    if not cells or max(cells) - min(cells) < len(cells):
        return
    for before, after in pairwise(sorted(cells)):
        if after > before + 1:
            missing = str(before + 1) if after == before + 2 else f"{before + 1}-{after - 1}"
            yield Problem(path if path == "data.years" else f"{path}.{before + 1}", f"{name}: {missing} is missing.")


def _out_of_scale(name: str, values: Mapping[int, float], limit: int = OUT_OF_SCALE) -> Iterator[tuple[int, str]]:
    magnitudes = [*filter(None, map(abs, values.values()))]
    if not magnitudes or max(magnitudes) < limit * min(magnitudes):
        return
    sizes = [(year, abs(value)) for year, value in sorted(values.items()) if value]
    for place, (year, size) in enumerate(sizes):
        nearest = sorted((abs(i - place), other) for i, (_, other) in enumerate(sizes) if i != place)[:3]
        times = size / median(other for _, other in nearest) if len(sizes) > 3 else size / min(o for _, o in nearest)
        if not 1 / limit < times < limit:
            scale = f"{min(times, 1e15):,.0f} times" if times > 1 else f"1/{1 / max(times, 1e-15):,.0f} of"
            yield year, f"{name}, {year}: it is about {scale} its neighbours. Check its units."


def _holes(path: str, name: str, rows: Rows) -> Iterator[Problem]:
    for year, row in rows.items():
        known = [r for r, amount in enumerate(row) if amount is not None]
        for before, after in pairwise(known):
            if after > before + 1:
                yield Problem(f"{path}.{year}.{before + 1}", f"{name}, {year}: report {before + 2} is missing.")


def _falling(path: str, name: str, rows: Rows) -> Iterator[Problem]:
    for year, row in rows.items():
        for r, (before, after) in enumerate(pairwise(row), 1):
            if before is not None and after is not None and after < before:
                message = f"{name}, {year}: it falls from {before:,.15g} to {after:,.15g} at report {r + 1}."
                yield Problem(f"{path}.{year}.{r}", message)


def _outliers(path: str, name: str, rows: Rows) -> Iterator[Problem]:
    steps: dict[int, dict[int, float]] = {}
    for year, row in rows.items():
        for step, (before, after) in enumerate(pairwise(row), 1):
            if before and after is not None and isfinite(after / before):
                steps.setdefault(step, {})[year] = after / before
    for year, step, said in _far_from_the_median(steps):
        yield Problem(f"{path}.{year}.{step}", f"{name}, {year}: {said}")


def _outlying_given(path: str, name: str, rows: Rows) -> Iterator[Problem]:
    steps: dict[int, dict[int, float]] = {}
    for year, row in rows.items():
        for step, ratio in enumerate(row, 1):
            if ratio is not None:
                steps.setdefault(step, {})[year] = ratio
    for year, step, said in _far_from_the_median(steps):
        yield Problem(f"{path}.{year}.{step - 1}", f"{name}, {year}: {said}")


def _far_from_the_median(steps: Mapping[int, Mapping[int, float]]) -> Iterator[tuple[int, int, str]]:
    for step, ratios in steps.items():
        usual = median(ratios.values())
        spread = median(abs(ratio - usual) for ratio in ratios.values()) / 0.6745
        for year, ratio in ratios.items():
            if len(ratios) >= 3 and abs(ratio - usual) > max(OUTLYING * spread, LEAST_DEVIATION * abs(usual)):
                shown = f"{display(ratio, 'ratio')}, against a median of {display(usual, 'ratio')}"
                yield year, step, f"the link ratio of step {step} is {shown}."
