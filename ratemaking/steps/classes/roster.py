"""A filing's classes in the order in which they are worked, with their groups, parts and years."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ratemaking.document.classes import MOST_CLASS_YEARS, MOST_PARTS, RatedClass, part_titles
from ratemaking.document.fields import FIRST_YEAR, LAST_YEAR
from ratemaking.errors import Problem, refuse
from ratemaking.figures.lines import Owner
from ratemaking.steps.classes.lines import CLASS, ID_WORDS
from ratemaking.steps.classes.selections import PATH
from ratemaking.wording import joined

if TYPE_CHECKING:
    from ratemaking.document.filing import FilingDocument

_MOST_NAMED = 8
_MOST_PROBLEMS = 20


def named_classes(codes: Sequence[str]) -> str:
    """Such as `classes 0005, 0008 and 12 more`."""
    more = [f"{len(codes) - _MOST_NAMED:,} more"] if len(codes) > _MOST_NAMED else []
    return f"class{'' if len(codes) == 1 else 'es'} {joined([*codes[:_MOST_NAMED], *more])}"


def in_code_order(code: str) -> tuple[str, str]:
    """As a manual lists them: 2 comes before 10."""
    digits = len(code) - len(code.lstrip("0123456789"))
    return code.rjust(len(code) + 40 - digits, "0") if digits else code, code


class Pool(NamedTuple):
    """Classes that balance together: an industry group's, or those of no `group`.

    The rows `with_payroll` come first among its `rows`, so that a sum of either is one range of a spreadsheet.
    """

    group: str | None
    owner: Owner
    rows: range
    with_payroll: range


class Roster:
    """`places` has each row's place in the document, and `pool_of` the place of its pool."""

    def __init__(self, filing: "FilingDocument") -> None:
        given = filing.data.classes
        payroll_years: set[str] = set().union(*[each.payroll for each in given])
        loss_years: set[str] = set().union(*[years for each in given for years in each.losses.values()])
        parts: set[str] = set().union(*[each.losses for each in given])
        parts.update(*[each.underlying for each in given if each.underlying])
        parts.update(*[each.national for each in given if each.national])
        refuse(islice(_faults(filing, payroll_years | loss_years, parts), _MOST_PROBLEMS))

        self.all_years = sorted(map(int, payroll_years))
        self.years = self.all_years[-(filing.selections.classes.years or 0) :]
        self.years_without_payroll = sorted(map(int, loss_years - payroll_years))
        self.parts = part_titles(parts, {coverage.id: coverage.title for coverage in filing.data.coverages})

        used = [*map(str, self.years)]
        titles: dict[str | None, str] = {group.id: group.title for group in filing.data.industry_groups}
        titles[None] = "Classes of no group" if any(each.group for each in given) else "All classes"
        ranks = {group: rank for rank, group in enumerate(titles)}
        keys = [(ranks[each.group], not any(map(each.payroll.get, used)), each.code) for each in given]
        order = sorted(range(len(given)), key=keys.__getitem__)
        self.places = np.array(order, dtype=np.intp)
        self.classes = [given[place] for place in order]
        self.codes = [each.code for each in self.classes]

        counts = Counter([key[:2] for key in keys])
        self.pools: list[Pool] = []
        for group, rank in ranks.items():
            start = self.pools[-1].rows.stop if self.pools else 0
            paid = range(start, start + counts[rank, False])
            rows = range(start, paid.stop + counts[rank, True])
            if rows:
                owner = Owner(f"group.{group or 'total'}.classes", titles[group], PATH)
                self.pools.append(Pool(group, owner, rows, paid))
        self.pool_of = np.repeat(np.arange(len(self.pools)), [len(pool.rows) for pool in self.pools])

    def named(self, rows: Iterable[int]) -> str:
        return named_classes(sorted((self.codes[row] for row in rows), key=in_code_order))


def _faults(filing: "FilingDocument", years: set[str], parts: set[str]) -> Iterator[Problem]:
    classes = filing.data.classes
    for index, coverage in enumerate(filing.data.coverages):
        if coverage.id == CLASS.id:
            said = "“class” starts the ids of the classes’ figures. Choose another id."
            yield Problem(f"data.coverages.{index}.id", f"{coverage.title}: {said}")
    yield from _faults_of_codes(classes)
    groups = [group.id for group in filing.data.industry_groups]
    for unknown in sorted({each.group for each in classes if each.group is not None} - set(groups)):
        places = [place for place, each in enumerate(classes) if each.group == unknown]
        whose = named_classes([classes[place].code for place in places])
        known = f"only {joined(groups)}" if groups else "nor any other"
        yield Problem(
            f"data.classes.{places[0]}.group", f"There is no industry group {unknown!r}, of {whose}; {known}."
        )
    for year in sorted(years):
        if not (re.fullmatch("[0-9]{4}", year) and FIRST_YEAR <= int(year) <= LAST_YEAR):
            yield _at_key(classes, year, f"is not a year from {FIRST_YEAR} to {LAST_YEAR}")
    for part in sorted(parts):
        if not re.fullmatch(r"\w[\w -]*", part):
            yield _at_key(classes, part, "cannot be a part’s id, which is letters, digits, spaces and hyphens")
    if len(years) > MOST_CLASS_YEARS:
        yield Problem("data.classes", f"Classes: they have {len(years)} years, and the limit is {MOST_CLASS_YEARS}.")
    if len(parts) > MOST_PARTS:
        yield Problem("data.classes", f"Classes: their losses have {len(parts)} parts, and the limit is {MOST_PARTS}.")
    yield from _faults_of_selections(filing, parts)


def _at_key(classes: Sequence[RatedClass], key: str, said: str) -> Problem:
    def has_it(each: RatedClass) -> bool:
        tables = (each.payroll, each.losses, *each.losses.values(), each.underlying, each.national)
        return any(key in table for table in tables if table)

    place = next(place for place, each in enumerate(classes) if has_it(each))
    return Problem(f"data.classes.{place}", f"Class {classes[place].code}: {key!r} {said}.")


def _faults_of_codes(classes: Sequence[RatedClass]) -> Iterator[Problem]:
    codes = {each.code for each in classes}
    if len(codes) == len(classes) and "." not in "".join(codes):
        return
    seen = set()
    for place, each in enumerate(classes):
        path = f"data.classes.{place}.code"
        if each.code in seen:
            yield Problem(path, f"Class {each.code}: the code is used twice.")
        seen.add(each.code)
        words = each.code.split(".")
        for count in range(1, len(words)):
            if words[count] in ID_WORDS and ".".join(words[:count]) in codes:
                yield Problem(path, f"Class {each.code}: the code reads as the id of another class’s figure.")


def _faults_of_selections(filing: "FilingDocument", parts: set[str]) -> Iterator[Problem]:
    chosen = filing.selections.classes
    known = f"only {joined(sorted(parts))}" if parts else "nor any other"
    for key, named in (("full_standard", chosen.full_standard), ("parts", chosen.parts)):
        for part in sorted(set(named) - parts):
            yield Problem(f"{PATH}.{key}.{part}", f"Classes: their losses have no part “{part}”, {known}.")
    codes = {each.code for each in filing.data.classes} if chosen.by_class else set()
    seen = set()
    for place, one in enumerate(chosen.by_class):
        if one.code not in codes:
            yield Problem(f"{PATH}.by_class.{place}", f"Class {one.code} has selections, but is not among the classes.")
        elif one.code in seen:
            yield Problem(f"{PATH}.by_class.{place}", f"Class {one.code} has selections twice.")
        seen.add(one.code)
    starts = [layer.over for layer in chosen.discount]
    for place, start in enumerate(starts):
        if start in starts[:place]:
            yield Problem(f"{PATH}.discount.{place}.over", f"Premium discount: two layers start at {start:,.0f}.")
