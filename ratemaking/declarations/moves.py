"""The usual ways in which a study moves a selection. Each starts from the value in use, if there is one.

A `title` follows the owner's name in the lever's label; by default it is the selection's own label.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ratemaking.declarations import lever
from ratemaking.declarations.controls import Choice
from ratemaking.declarations.lever import Edit, Lever, Value
from ratemaking.declarations.selection import Levers, Spot
from ratemaking.wording import capitalized


def label_of(spot: Spot, title: str = "") -> str:
    words = title or spot.declared.label
    return f"{spot.name} {words}" if spot.name else capitalized(words)


def _from_value_in_use(make: Callable[[Spot], Lever], together: str = "") -> Levers:
    def levers(spot: Spot) -> Iterator[Lever]:
        if spot.in_use is not None:
            yield replace(make(spot), together=together)

    return levers


def as_rate(title: str = "", bounds: tuple[float, float] = (-0.5, 0.5)) -> Levers:
    return _from_value_in_use(lambda spot: lever.rate(spot.path, label_of(spot, title), spot.in_use, bounds=bounds))


def as_factor(title: str = "") -> Levers:
    return _from_value_in_use(lambda spot: lever.factor(spot.path, label_of(spot, title), spot.in_use))


def as_share(title: str = "", highest: float = 1.0) -> Levers:
    return _from_value_in_use(lambda spot: lever.share(spot.path, label_of(spot, title), spot.in_use, highest))


def as_count(limits: Callable[[Spot], tuple[int, int]], reach: int, title: str = "", together: str = "") -> Levers:
    def make(spot: Spot) -> Lever:
        low, high = limits(spot)
        return lever.count(spot.path, label_of(spot, title), min(spot.in_use, high), low, high, reach)

    return _from_value_in_use(make, together)


def choice_of(spot: Spot, title: str = "", among: Sequence[Value] = ()) -> Lever:
    """Among the options of its control, or yes and no."""
    control = spot.declared.control
    if not isinstance(control, Choice):
        return lever.choice(spot.path, label_of(spot, title), spot.in_use, [False, True])
    options = among or [option for option in control.options if option]
    return replace(lever.choice(spot.path, label_of(spot, title), spot.in_use, options), spoken=control.spoken)


def as_choice(title: str = "", together: str = "") -> Levers:
    return _from_value_in_use(lambda spot: choice_of(spot, title), together)


def clearing(spot: Spot, title: str = "", also: Sequence[str] = ()) -> Lever:
    """As selected, or cleared together with the selections beside it that `also` names."""
    cleared = [Edit(path=path, value=None) for path in (spot.path, *map(spot.beside, also))]
    either = lever.choice(spot.path, label_of(spot, title), "as selected", ["as selected", "none"])
    return replace(either, instead={"as selected": [], "none": cleared})


def as_clearing(title: str = "") -> Levers:
    return lambda spot: [clearing(spot, title)] if spot.value else []


def only_if(test: Callable[[Spot], object], levers: Levers) -> Levers:
    return lambda spot: levers(spot) if test(spot) else ()
