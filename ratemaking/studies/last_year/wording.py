"""What the parts of a change of data are called, and what a reader must know of them."""

from collections.abc import Iterator, Sequence

from ratemaking.document.stale import FREQUENCIES
from ratemaking.document.wording import runs
from ratemaking.studies.last_year.stages import DEVELOPMENT, NEW_YEAR, OTHER, RATE_LEVEL, YEAR_DROPPED, Stages
from ratemaking.studies.last_year.windows import PERIOD, Window
from ratemaking.wording import agreeing, joined

# Read from the earlier filing to the later, and the other way.
_LABELS = {
    RATE_LEVEL: ("Rate level", "Rate level"),
    OTHER: ("Other data", "Other data"),
    DEVELOPMENT: ("Development of old years", "Development undone"),
    NEW_YEAR: ("New year", "Latest year removed"),
    YEAR_DROPPED: ("Year dropped", "Earlier year added"),
}


def label_of(stages: Stages, stage: str, forward: bool) -> str:
    if len(ids_of(stages, stage)) > 1:
        return "Development and rate level"
    return _LABELS[stage][not forward]


def ids_of(stages: Stages, stage: str) -> list[str]:
    return [RATE_LEVEL, DEVELOPMENT] if stage == DEVELOPMENT and stages.level.basis == "unknown" else [stage]


def window_changes(stages: Stages, stage: str, forward: bool) -> list[str]:
    """The years that come into the experience period and the fits, or leave them."""
    by_years: dict[range, list[Window]] = {}
    shared = [move for move in stages.moves if move.adds_a_year and move.before.years and move.after.years]
    for before, after in shared:
        if stage == NEW_YEAR:
            by_years.setdefault(range(before.years.stop, after.years.stop), []).append(after)
        elif stage == YEAR_DROPPED:
            by_years.setdefault(range(before.years.start, after.years.start), []).append(after)
    fits = sum(move.after.path != PERIOD for move in shared)
    verbs = ("joins", "join") if (stage == NEW_YEAR) == forward else ("leaves", "leave")
    return [
        f"{runs(years)} {agreeing(years, *verbs)} {_named(windows, fits)}"
        for years, windows in by_years.items()
        if years
    ]


def _named(windows: Sequence[Window], all_fits: int) -> str:
    names = ["the experience period" for window in windows if window.path == PERIOD]
    fits = [window.name for window in windows if window.path != PERIOD]
    if fits:
        noun = agreeing(fits, "the trend fit", "the trend fits")
        names.append(noun if len(fits) == all_fits else f"{noun} of {joined(fits)}")
    return joined(names)


def notes_on(stages: Stages, forward: bool) -> Iterator[str]:
    level = stages.level
    years = [said for stage in (NEW_YEAR, YEAR_DROPPED) for said in window_changes(stages, stage, forward)]
    if years:
        yield f"{'; '.join(years)}."
    if level.basis == "recorded" and level.has_loss_ratios and DEVELOPMENT in stages.taken:
        rates = "as unchanged" if level.factor() == 1 else f"to have changed by {level.size}, as the filings record"
        yield f"Rates are taken {rates}. Any other move in an old year’s typed loss ratio counts as development."
    if level.basis == "unknown":
        yield (
            "Development and rate level are one step, because the typed loss ratios are each at their own filing’s "
            "rate level, and the later filing does not record the change in rates between them. To part the two, "
            "enter that change among its rate changes."
        )
    if level.basis == "inferred":
        yield (
            f"No change in rates is recorded. The old years’ typed loss ratios moved together, as a change of "
            f"{level.size} would move them, and that is taken as rate level."
        )
    if any(typed.kind != FREQUENCIES for typed in level.lacking):
        yield (
            "The later filing has typed values that are marked as stale. Rate level leaves them as they are, so "
            "a year that was entered at the new rates brings some of the rate change into its own step."
        )
