"""The way from one filing's data to a later one's, in the order in which an actuary walks it.

The earlier data are put at the new rate level. Their history is then revised, and developed. The new year joins
the experience period and the fits, and last the oldest year leaves them.
"""

from statistics import median
from typing import Any, NamedTuple

from ratemaking.document.paths import get_path, set_path
from ratemaking.document.stale import FREQUENCIES, at_a_rate_level
from ratemaking.steps.premium.calculate import ON_LEVEL
from ratemaking.steps.workings import Workings
from ratemaking.studies.last_year.by_year import TRIANGLES, ByYear, Name, Table, trimmed
from ratemaking.studies.last_year.rate_level import RateLevel
from ratemaking.studies.last_year.valuation import valuation_of
from ratemaking.studies.last_year.windows import PERIOD, moves
from ratemaking.studies.study import Document

RATE_LEVEL = "rate_level"
OTHER = "other"
DEVELOPMENT = "development"
NEW_YEAR = "new_year"
YEAR_DROPPED = "year_dropped"
ORDER = (RATE_LEVEL, OTHER, DEVELOPMENT, NEW_YEAR, YEAR_DROPPED)

_FACTORS = Name("on_level_factor")
_FREQUENCIES = (Name("claim_frequency"), Name("normalized_frequency"))
# These are estimates of ultimate values, so a later filing's differ by development.
_ESTIMATES = ("loss_ratios", "claim_count", "large_losses")
# Named factors bring every year to the level of the rating period, whichever years there are.
_NAMED_FACTORS = ("changes", "factors", "levels", "share")
# The oldest years have developed least, so they show a change of scale best.
_YEARS_FOR_A_SCALE = 3


class Carried(NamedTuple):
    """A selection that a stage alters. Each side has its value before that stage, and after it."""

    path: str
    stage: str
    earlier: tuple[Any, Any]
    later: tuple[Any, Any]


class Stages:
    """`data` has the data as each stage leaves it. `taken` are the stages at which something changes."""

    def __init__(self, earlier: Document, later: Document, before: Workings, after: Workings) -> None:
        self.level = RateLevel(before.context.filing, after.context.filing)
        self.valued = valuation_of(before.context.filing)
        self.is_successive = self.valued.is_followed_by(valuation_of(after.context.filing))
        self.moves = moves(before, after)
        self.carried = [*self._restated_selections(), *self._lengthened_windows(earlier, later)]

        start = ByYear(earlier["data"])
        end = ByYear(later["data"])
        at_level = self._at_new_level(earlier, end, before, after)
        extended = self._with_dropped_years(end, at_level)
        developed = self._without_new_years(extended, at_level)
        revised = self._undeveloped(developed, at_level) if self.is_successive else developed
        states = [start, at_level, revised, developed, extended, end]

        altered = {stage for place, stage in enumerate(ORDER) if states[place] != states[place + 1]}
        altered |= {carried.stage for carried in self.carried}
        if any(move.adds_a_year and move.drops_a_year for move in self.moves):
            altered.add(YEAR_DROPPED)
        self.taken = [stage for stage in ORDER if stage in altered]
        self._states = dict(zip(ORDER, states[1:], strict=True))
        self._start = start
        self.data = {stage: self._states[stage].data() for stage in self.taken}

    def as_entered(self, stage: str) -> tuple[Document, Document]:
        """The data before a stage and after it, for telling what changed.

        A dropped year is left as it was, where the stage only put it on the later years' scale.
        """
        place = ORDER.index(stage)
        sides = [self._states[ORDER[place - 1]] if place else self._start, self._states[stage]]
        at_level = self._states[RATE_LEVEL].tables
        end = self._states[YEAR_DROPPED].tables
        before, after = (side.copy() for side in sides)
        for side in (before, after) if stage != RATE_LEVEL else ():
            for name, table in side.tables.items():
                for year in table.keys() & at_level.get(name, {}).keys() - end.get(name, {}).keys():
                    table[year] = at_level[name][year]
        return before.data(), after.data()

    def hold_windows_open(self, document: Document) -> None:
        """For the stage at which the new year has come and the oldest has not gone."""
        lengthened = {carried.path for carried in self.carried}
        for move in self.moves:
            if move.adds_a_year and move.after.path not in lengthened:
                move.hold_open(document)

    def _restated_selections(self) -> list[Carried]:
        """Such as an expected loss ratio: restating it for a rate change is no new judgement."""
        now = {typed.key: typed for typed in at_a_rate_level(self.level.later)}
        found = []
        for typed, value in self.level.restatements().items():
            if typed.path.startswith("selections.") and typed.key in now:
                chosen = now[typed.key].value
                found.append(
                    Carried(typed.path, RATE_LEVEL, (typed.value, value), (chosen * typed.value / value, chosen))
                )
        return found

    def _lengthened_windows(self, earlier: Document, later: Document) -> list[Carried]:
        """A window that is made longer just to keep its first year belongs to the new year, and drops none."""
        is_weighted = any(get_path(side, "selections.experience_weights") for side in (earlier, later))
        found = []
        for move in self.moves:
            path = move.after.path
            counts = (get_path(earlier, path), get_path(later, path))
            keeps_its_start = move.adds_a_year and move.before.years.start == move.after.years.start
            is_longer = (counts[0] or move.after.usual) < len(move.after.years)
            if keeps_its_start and is_longer and not (path == PERIOD and is_weighted):
                found.append(Carried(path, NEW_YEAR, counts, counts))
        return found

    def _at_new_level(self, earlier: Document, end: ByYear, before: Workings, after: Workings) -> ByYear:
        document = {"data": ByYear(earlier["data"]).data()}
        rows = {row["year"]: row for row in document["data"]["years"]}
        for typed, value in self.level.restatements().items():
            if typed.kind == FREQUENCIES:
                rows[typed.year]["claim_frequency"] = value
            elif typed.path.startswith("data.coverages."):
                set_path(document, typed.path, value)
        set_path(document, "data.rate_changes", end.rest.get("rate_changes"))
        state = ByYear(document["data"])

        old = _on_level_factors(before)
        new = _on_level_factors(after)
        typed_now = end.tables[_FACTORS]
        factors = {year: factor for year, factor in typed_now.items() if year in old}
        gone = [year for year in old if year not in new]
        history_is_cut = any(each not in after.context.data.rate_changes for each in before.context.data.rate_changes)
        if typed_now or (end.rest.get("rate_changes") and (state.tables[_FACTORS] or history_is_cut)):
            scale = _scale(old, new)
            factors |= {year: round(old[year] * scale, 8) for year in gone}
        state.tables[_FACTORS] = factors
        return state

    def _with_dropped_years(self, end: ByYear, at_level: ByYear) -> ByYear:
        """The later data, and before their first year those that only the earlier data have, on the same scale."""
        state = end.copy()
        for name, table in state.tables.items():
            old = at_level.tables.get(name, {})
            if name in _FREQUENCIES and not old:
                old = next(filter(None, (at_level.tables[other] for other in _FREQUENCIES)), {})
            dropped = {year: value for year, value in old.items() if table and year < min(table)}
            has_a_free_scale = name in _FREQUENCIES or name.key in ("factors", "levels")
            if dropped and (has_a_free_scale or (name.key == "loss_ratios" and self.level.basis == "unknown")):
                scale = _scale(old, table)
                dropped = {year: value * scale for year, value in dropped.items()}
            table.update(dropped)
        first = min(end.tables[Name("premium")], default=0)
        for year, factor in at_level.tables[_FACTORS].items():
            if year < first:
                state.tables[_FACTORS].setdefault(year, factor)
        return state

    def _without_new_years(self, extended: ByYear, at_level: ByYear) -> ByYear:
        state = extended.copy()
        for name, table in state.tables.items():
            if name.key in _NAMED_FACTORS:
                continue
            # Frequencies or paid expense may run ahead of the losses.
            known = [*at_level.tables.get(name, ())]
            if name in _FREQUENCIES:
                known = [year for other in _FREQUENCIES for year in at_level.tables[other]]
            last = max([self.valued.last_year, *known])
            if name in _FREQUENCIES and known and self.is_successive:
                last = max(known)
            state.tables[name] = {year: value for year, value in table.items() if year <= last}
        return state

    def _undeveloped(self, developed: ByYear, at_level: ByYear) -> ByYear:
        """The later data as they would have been known at the earlier valuation."""
        state = developed.copy()
        for name, table in state.tables.items():
            old = at_level.tables.get(name, {})
            if name.key in TRIANGLES:
                # A link ratio needs the report after its own.
                otherwise = self.valued.diagonal - (name.key == "link_ratios")
                diagonal = max((year + len(row) for year, row in old.items()), default=otherwise)
                cut = {year: _cut(row, old.get(year, []), diagonal - year) for year, row in table.items()}
                state.tables[name] = {year: row for year, row in cut.items() if row} if diagonal > 0 else table
            elif name.key in _ESTIMATES:
                table.update({year: value for year, value in old.items() if year in table})
        if all(any(side.tables[name] for name in _FREQUENCIES) for side in (state, at_level)):
            state.tables.update({name: dict(at_level.tables[name]) for name in _FREQUENCIES})
        for coverage in state.rest["coverages"]:
            given = at_level.coverage(coverage["id"]).get("to_ultimate", {})
            for kind in coverage.get("to_ultimate", {}).keys() & given.keys():
                coverage["to_ultimate"][kind] = given[kind]
        old_run = at_level.rest.get("loss_run")
        new_run = state.rest.get("loss_run")
        if old_run and new_run and old_run.get("limit") == new_run.get("limit"):
            state.rest["loss_run"] = old_run
        return state


def _on_level_factors(workings: Workings) -> Table:
    premium = workings.premium
    return {year: factor.value for year, factor in premium.figures.each(ON_LEVEL, list(premium.adjusted)).items()}


def _scale(old: Table, new: Table) -> float:
    shared = sorted(year for year in old if old[year] and new.get(year))[:_YEARS_FOR_A_SCALE]
    return float(median([new[year] / old[year] for year in shared] or [1.0]))


def _cut(row: list[float | None], old: list[float | None], reports: int) -> list[float | None]:
    """A row's first `reports`. A triangle that keeps only its latest diagonals gets the earlier ones back."""
    first_known = next(place for place, amount in enumerate(row) if amount is not None)
    restored = [*(old + [None] * first_known)[:first_known], *row[first_known:]]
    return trimmed(restored[: max(reports, 0)])
