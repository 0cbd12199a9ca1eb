"""What last year's filing left in this one that would mislead if nobody looked at it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from ratemaking.declarations.selection import Roll
from ratemaking.document.data import Data
from ratemaking.document.factors import NamedFactor
from ratemaking.document.filing import FilingDocument
from ratemaking.document.given import Given, given_selections
from ratemaking.document.wording import quoted, runs
from ratemaking.errors import Problem
from ratemaking.wording import joined

ON_LEVEL = "on-level factors"
LOSS_RATIOS = "loss ratios"
AVERAGE_PREMIUM = "latest average premium"
FIXED_EXPENSE = "fixed expense ratio"
# The document does not say whether these are for each unit of premium, or of another exposure.
FREQUENCIES = "claim frequencies"

OLD_LEVEL = "carried_over.old_level"
OLD_FREQUENCIES = "carried_over.old_frequencies"


class Typed(NamedTuple):
    """`key` names the place in `carried_over`. Values of one `kind` are reported together."""

    kind: str
    key: str
    path: str
    value: float
    year: int | None = None

    @property
    def marked_at(self) -> str:
        """Where it is marked while it is at an old rate level."""
        return OLD_FREQUENCIES if self.kind == FREQUENCIES else OLD_LEVEL


@dataclass(frozen=True, slots=True)
class Remedy:
    """`values` are to be put at their paths; None removes."""

    label: str
    values: dict[str, Any]


@dataclass(frozen=True, slots=True)
class Finding:
    message: str
    paths: list[str]
    remedies: list[Remedy]


def at_a_rate_level(filing: FilingDocument) -> Iterator[Typed]:
    """The typed values that depend on the current rates, or may, and that a rate change does not reach."""
    for index, row in enumerate(filing.data.years):
        if row.on_level_factor is not None:
            key = f"data.years.{row.year}.on_level_factor"
            yield Typed(ON_LEVEL, key, f"data.years.{index}.on_level_factor", row.on_level_factor, row.year)
    for index, coverage in enumerate(filing.data.coverages):
        for year, ratio in (coverage.loss_ratios or {}).items():
            key = f"data.coverages.{coverage.id}.loss_ratios.{year}"
            yield Typed(LOSS_RATIOS, key, f"data.coverages.{index}.loss_ratios.{year}", ratio, year)
        if expected := filing.selections.of(coverage.id).ultimate.expected_loss_ratio:
            path = f"selections.coverages.{coverage.id}.ultimate.expected_loss_ratio"
            yield Typed("expected loss ratios", path, path, expected)
    chosen = filing.selections
    if chosen.expenses and chosen.expenses.fixed:
        path = "selections.expenses.fixed"
        yield Typed(FIXED_EXPENSE, path, path, chosen.expenses.fixed)
    if chosen.premium_trend and chosen.premium_trend.latest_average:
        path = "selections.premium_trend.latest_average"
        yield Typed(AVERAGE_PREMIUM, path, path, chosen.premium_trend.latest_average)
    for index, row in enumerate(filing.data.years):
        if row.claim_frequency:
            key = f"data.years.{row.year}.claim_frequency"
            yield Typed(FREQUENCIES, key, f"data.years.{index}.claim_frequency", row.claim_frequency, row.year)


def kinds_at_a_rate_level(filing: FilingDocument) -> list[str]:
    return list(dict.fromkeys(typed.kind for typed in at_a_rate_level(filing)))


def restated(filing: FilingDocument, typed: Typed, change: float) -> float:
    """Premium at current rates moves with the change, so a ratio to that premium moves against it."""
    value = typed.value * (1 + change) if typed.kind in (ON_LEVEL, AVERAGE_PREMIUM) else typed.value / (1 + change)
    if typed.kind == FREQUENCIES:
        # They are on any scale, so a number of decimals could leave few digits.
        return float(f"{value:.6g}")
    return round(value, 4 if filing.selections.rounding == "exhibit" else 10)


def for_one_filing(filing: FilingDocument) -> Iterator[Typed]:
    """The values that were judged for one filing, and need not hold for the next."""
    for given in given_selections(filing.selections):
        if given.declared.roll is Roll.TO_CONFIRM and given.value != given.declared.neutral:
            yield Typed(_in_words(given), given.place, given.path, given.value)
    for place, path, factors in tables_of_factors(filing.data):
        for index, factor in enumerate(factors):
            if factor.projected is not None:
                key = f"{place}.{factor.name}.projected"
                yield Typed("the factors’ projected values", key, f"{path}.{index}.projected", factor.projected)
    for index, group in enumerate(filing.data.industry_groups):
        if group.current != group.anticipated:
            key = f"data.industry_groups.{group.id}.current"
            path = f"data.industry_groups.{index}.current"
            yield Typed("the groups’ current collectible premium ratios", key, path, group.current)


def tables_of_factors(data: Data) -> Iterator[tuple[str, str, list[NamedFactor]]]:
    """Each with its place, which names a coverage by id, and its path."""
    yield "data.premium_factors", "data.premium_factors", data.premium_factors
    for index, coverage in enumerate(data.coverages):
        yield f"data.coverages.{coverage.id}.factors", f"data.coverages.{index}.factors", coverage.factors


def _in_words(given: Given) -> str:
    if given.item is None:
        return given.declared.in_a_sentence
    rows, name = given.item
    return "the " + rows.naming[0].format(name=quoted(name))


def latest_experience_year(data: Data) -> int | None:
    """The last year that has a loss ratio, which is the year that takes the last weight."""
    needs_factor = not data.rate_changes and any(row.on_level_factor for row in data.years)
    without_business = {row.year for row in data.years if row.had_no_business}
    priced = {row.year for row in data.years if row.premium and (row.on_level_factor or not needs_factor)}
    years: set[int] = set()
    for coverage in data.coverages:
        years.update(coverage.loss_ratios or ())
        for rows in (coverage.triangles or {}).values():
            years.update(year for year in priced if any(amount is not None for amount in rows.get(year, ())))
    return max(years - without_business, default=None)


def weights_by_year(filing: FilingDocument) -> dict[int, float]:
    """Where Page 1 puts the experience weights. Empty if they are equal, since then it cannot matter."""
    weights = filing.selections.experience_weights or []
    last = latest_experience_year(filing.data)
    if last is None or len(set(weights)) < 2:
        return {}
    return dict(enumerate(weights, last - len(weights) + 1))


def chosen_weights(filing: FilingDocument) -> dict[int, float]:
    """The years that the experience weights were chosen for."""
    marked = dict(sorted(filing.carried_over.weights.items())) if filing.carried_over else {}
    if marked and list(marked.values()) == filing.selections.experience_weights:
        return marked
    return weights_by_year(filing)


def weights_mark(weights: dict[int, float], years_later: int = 0) -> dict[str, float] | None:
    return {str(year + years_later): weight for year, weight in weights.items()} or None


def findings(filing: FilingDocument) -> list[Finding]:
    if filing.carried_over is None:
        return []
    return [*_old_level(filing), *_moved_weights(filing), *_unconfirmed(filing), *_old_frequencies(filing)]


def stale_checks(filing: FilingDocument) -> list[Problem]:
    return [Problem(found.paths[0], f"{found.message} Settle this on the Data tab.") for found in findings(filing)]


def lacking_changes(filing: FilingDocument) -> dict[Typed, float]:
    """Each value that is still at an old rate level, and the change that it lacks."""
    carried = filing.carried_over
    marks = carried.old_level | carried.old_frequencies if carried else {}
    return {
        typed: marks[typed.key].change
        for typed in at_a_rate_level(filing)
        if typed.key in marks and marks[typed.key].value == typed.value
    }


def _old_level(filing: FilingDocument) -> Iterator[Finding]:
    lacking = {typed: change for typed, change in lacking_changes(filing).items() if typed.kind != FREQUENCIES}
    if not lacking:
        return
    values, size = _lacking_in_words(lacking)
    if values in (FIXED_EXPENSE, AVERAGE_PREMIUM):
        said = f"The typed {values} is stale: it lacks the rate change of {size}, so Page 1 indicates it again."
        labels = (f"Restate it for {size}", "It is at the new level")
    else:
        said = f"The typed {values} are stale: they lack the rate change of {size}, so Page 1 indicates it again."
        labels = (f"Restate them for {size}", "They already include it")
    yield _to_restate(filing, lacking, said, *labels)


def _old_frequencies(filing: FilingDocument) -> Iterator[Finding]:
    lacking = {typed: change for typed, change in lacking_changes(filing).items() if typed.kind == FREQUENCIES}
    if not lacking:
        return
    values, size = _lacking_in_words(lacking)
    said = (
        f"If the typed {values} are per unit of premium, they lack the rate change of {size}, "
        "and a new year at the new rates would bend the frequency trend."
    )
    yield _to_restate(filing, lacking, said, f"Restate them for {size}", "Keep them as they are")


def _lacking_in_words(lacking: dict[Typed, float]) -> tuple[str, str]:
    """The values, and the size of the change."""
    parts = []
    for kind in dict.fromkeys(typed.kind for typed in lacking):
        years = {typed.year for typed in lacking if typed.kind == kind and typed.year}
        parts.append(f"{kind} of {runs(years)}" if years else kind)
    return joined(parts), f"{max(lacking.values(), key=abs):+.2%}"


def _to_restate(filing: FilingDocument, lacking: dict[Typed, float], said: str, restate: str, keep: str) -> Finding:
    settled: dict[str, Any] = dict.fromkeys(typed.marked_at for typed in lacking)
    values = {typed.path: restated(filing, typed, change) for typed, change in lacking.items()}
    return Finding(said, list(values), [Remedy(restate, values | settled), Remedy(keep, settled)])


def _moved_weights(filing: FilingDocument) -> Iterator[Finding]:
    chosen = chosen_weights(filing)
    placed = weights_by_year(filing)
    if not placed or chosen == placed:
        return
    if max(chosen) == max(placed) + 1 and any(row.year == max(chosen) for row in filing.data.years):
        return  # They wait for the new year's data, and Page 1 already says that it is missing.
    path = "selections.experience_weights"
    shown = joined(f"{weight:g}" for weight in placed.values())
    equal = {path: None, "selections.experience_years": len(placed), "carried_over.weights": None}
    yield Finding(
        f"The experience weights {shown} were chosen for {runs(chosen)}, but Page 1 puts them on {runs(placed)}.",
        [path],
        [
            Remedy(f"Use them for {runs(placed)}", {"carried_over.weights": weights_mark(placed)}),
            Remedy("Weight the years equally", equal),
        ],
    )


def _unconfirmed(filing: FilingDocument) -> Iterator[Finding]:
    marks = filing.carried_over.unconfirmed if filing.carried_over else {}
    waiting = [typed for typed in for_one_filing(filing) if marks.get(typed.key) == typed.value]
    for kind in dict.fromkeys(typed.kind for typed in waiting):
        paths = [typed.path for typed in waiting if typed.kind == kind]
        others = {typed.key: typed.value for typed in waiting if typed.kind != kind}
        settled: dict[str, Any] = {"carried_over.unconfirmed": others or None}
        remedies = [Remedy("Keep for this year", settled)]
        if paths[0].startswith("selections."):
            # An adjustment goes whole, with every coverage's factor.
            selection = ".".join(paths[0].split(".")[:3])
            remedies.append(Remedy("Remove", {selection: None} | settled))
        yield Finding(f"Carried over from last year and applied again: {kind}.", paths, remedies)
