"""Numbers and names, put into a sentence."""

from collections.abc import Iterable


def runs_of(numbers: Iterable[int]) -> list[list[int]]:
    """In order, cut wherever a number is missing."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return runs


def listed(numbers: Iterable[int]) -> str:
    """Such as `1992-1995, 1998`."""
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs_of(numbers))


def numbered(noun: str, numbers: Iterable[int]) -> str:
    """Such as `step 3` or `steps 1-3`."""
    distinct = set(numbers)
    return f"{noun}{'' if len(distinct) == 1 else 's'} {listed(distinct)}"


def counted(count: int, noun: str) -> str:
    """Such as `3 years`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def joined(names: Iterable[object]) -> str:
    """Such as `a, b and c`."""
    items = [str(name) for name in names]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def agreeing(subjects: Iterable[object], singular: str, plural: str) -> str:
    """The form of a verb that goes with so many subjects."""
    return singular if len(set(subjects)) == 1 else plural


def capitalized(text: str) -> str:
    """Unlike `str.capitalize`, this leaves a name such as Bondy alone."""
    return text[:1].upper() + text[1:]
