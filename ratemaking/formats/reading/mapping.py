"""Which column of an experience table holds which figure."""

from collections.abc import Mapping, Sequence

from ratemaking.errors import Refusal
from ratemaking.formats.reading import vocabulary
from ratemaking.formats.reading.fields import CARRIED, FIELDS, IGNORE, LOSS_RATIO, field_of, offer_field, told_fields
from ratemaking.formats.reading.findings import Choice, Findings, listed
from ratemaking.formats.reading.options import ExperienceOptions
from ratemaking.formats.reading.tables import Column, Table, spelling

_RATIO_WORDS = vocabulary.word_set("loss losses ratio ratios lr l r ultimate ult percent pct")
_OTHER_RATIOS = vocabulary.word_set("trended expected permissible target expense total combined link")


def map_columns(
    table: Table, used: Sequence[Column], options: ExperienceOptions, findings: Findings, *, by_age: bool
) -> tuple[dict[Column, str], list[Choice]]:
    """The field of each column that is taken, and the choice that is offered for each that matched none."""
    columns = [
        column
        for column in table.columns
        if column not in used and not column.label and not column.is_filter
        if column.is_numeric or (column.sample and field_of(column.heading))
    ]
    guesses = {column: guess_field(column, options.coverages) for column in columns}
    if by_age:
        # Counts and ratios in a triangle's file are still developing, so they are no year's figure.
        guesses = {column: field if field in CARRIED else None for column, field in guesses.items()}
    allowed = FIELDS | {LOSS_RATIO + key: f"{name} loss ratio" for key, name in (options.coverages or {}).items()}
    if options.coverages is None:
        named = [field for field in (*guesses.values(), *options.columns.values()) if field]
        allowed |= {f: f"{f.removeprefix(LOSS_RATIO)} loss ratio" for f in named if f.startswith(LOSS_RATIO)}
        allowed[LOSS_RATIO] = ""
    told = told_fields(table, allowed, options)
    guesses = {
        column: None if field in told.values() else field for column, field in guesses.items() if column not in told
    }
    fields = {column: field for column, field in told.items() if field != IGNORE}
    nothing_known = not fields and not any(guesses.values())
    for column in sorted({*columns, *told}, key=lambda each: each.index):
        field = told.get(column) or guesses[column]
        rivals = [other.title for other in guesses if guesses[other] == field] if column in guesses else []
        question = ""
        if field == LOSS_RATIO:
            question = f"Which coverage is {column.title} of?"
        elif field and len(rivals) > 1:
            question = f"{listed(rivals)} could each be the {allowed[field].lower()}. What is {column.title}?"
        elif not field and (nothing_known or table.header is None):
            question = f"What does {column.title} hold?"
        elif field and field != IGNORE:
            fields[column] = field
        offer_field(table, column, field, allowed, findings, question)
    if findings.is_open("columns"):
        return fields, []
    if not fields:
        raise Refusal.at("columns", "Every column is left out, so there is nothing to read.")
    unknown = [column for column, field in guesses.items() if not field and column.holds_amounts]
    # A total of quarters is in the control total, and needs no field.
    unknown = [column for column in unknown if vocabulary.words(column.heading) != ["total"]]
    titles = listed(column.title for column in unknown)
    if unknown and by_age:
        findings.note(f"Only premium and exposure are taken from a triangle. Left out: {titles}.")
    elif unknown:
        findings.warn(f"Not recognised, and left out: {titles}. To take one in, choose what it holds.")
    references = [] if by_age else [table.reference(column) for column in unknown]
    return fields, [choice for choice in findings.choices if choice.option == "columns" and choice.column in references]


def guess_field(column: Column, coverages: Mapping[str, str] | None) -> str | None:
    """The bare loss ratio prefix stands for a loss ratio whose coverage is not known."""
    words = vocabulary.words(column.heading)
    for key, name in (coverages or {}).items():
        # Before all else, since a coverage's name may hold any of the words below.
        if words in (["loss", "ratio", *vocabulary.words(name)], [*vocabulary.words(name), "loss", "ratio"]):
            return LOSS_RATIO + key
    if field := field_of(column.heading):
        return field
    if _OTHER_RATIOS.intersection(words):
        return None
    says_ratio = "lr" in words or "lossratio" in "".join(words) or words[-2:] == ["l", "r"]
    rest = [word for word in words if word not in _RATIO_WORDS]
    if coverages is None:
        is_usual = rest in (["indemnity"], ["medical"]) and _holds_ratios(column)
        return LOSS_RATIO + "_".join(rest) if says_ratio or is_usual else None
    named = [key for key, name in coverages.items() if rest in (vocabulary.words(key), vocabulary.words(name))]
    if len(named) == 1 and (says_ratio or _holds_ratios(column)):
        return LOSS_RATIO + named[0]
    if says_ratio and coverages:
        return LOSS_RATIO + (next(iter(coverages)) if len(coverages) == 1 and not rest else "")
    return None


def _holds_ratios(column: Column) -> bool:
    """A column headed only `Indemnity` may as well hold dollars."""
    found = [each for each in map(spelling, column.sample) if each]
    return all(min(value for value in (each.point, each.comma) if value is not None) < 5 for each in found)
