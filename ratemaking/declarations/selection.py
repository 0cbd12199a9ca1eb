"""A selection, declared once.

From its declaration come its control, its label in changes and exports, its lever, its cause in a waterfall, its
"has no effect" warning, what a back-test and a roll-forward do with it, its API schema and its row in the manual.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, NamedTuple

from ratemaking.declarations.controls import Control
from ratemaking.declarations.declaration import Declaration, declaration_of, declared_field
from ratemaking.declarations.lever import Lever
from ratemaking.document.fields import Part
from ratemaking.errors import Problem

if TYPE_CHECKING:
    from ratemaking.steps.workings import Workings


class When(NamedTuple):
    """Whether a selection applies, given those beside it. If it does not, it has no effect, `otherwise` says why."""

    test: Callable[[Mapping[str, Any]], object]
    otherwise: str


ALWAYS = When(lambda _: True, "")


class Cause(NamedTuple):
    """A step of a waterfall. Under a coverage, its id and label follow the coverage's."""

    id: str
    label: str


class Follows(Enum):
    """In place of a cause, or of a rule for back-tests."""

    ITS_PARTS = auto()
    ITS_GROUP = auto()
    NOTHING = auto()


ITS_PARTS = Follows.ITS_PARTS
ITS_GROUP = Follows.ITS_GROUP
# It never reaches the indicated change.
NO_CAUSE = Follows.NOTHING


class Roll(Enum):
    """What next year's filing does with it."""

    KEPT = auto()
    A_YEAR_ON = auto()
    # It may have been meant for one filing alone, so Page 1 warns of it until someone has looked.
    TO_CONFIRM = auto()
    # It stands by position, so it is tied to the years that it was chosen for.
    TIED_TO_YEARS = auto()


@dataclass(frozen=True)
class Hindsight:
    """What was in sight some years ago: the years of a series, and each triangle's (year, step) link ratios."""

    years: Collection[int] = ()
    links_by_kind: Mapping[str, Collection[tuple[int, int]]] = field(default_factory=dict)
    key: str = ""

    def inside(self, key: str) -> "Hindsight":
        return replace(self, key=key)

    @property
    def links(self) -> Collection[tuple[int, int]]:
        """Of the triangle whose selections these are."""
        return self.links_by_kind[self.key]


# Takes a group of selections as plain data, and one of its keys. Gives what stands for that key in a back-test.
Backtest = Callable[[Mapping[str, Any], str, Hindsight], Mapping[str, Any]]


def kept(chosen: Mapping[str, Any], key: str, then: Hindsight) -> Mapping[str, Any]:
    """It is part of the method."""
    return {key: chosen[key]}


def dropped(chosen: Mapping[str, Any], key: str, then: Hindsight) -> Mapping[str, Any]:
    """It may have been set with the hidden years in sight, or it plays no part in a forecast."""
    return {}


@dataclass(slots=True)
class Spot:
    """One selection of one filing, beside what the calculation made of it.

    `pattern` is its path with `*` for the coverage and the triangle. `group` holds it under `field`, and `worked` is
    what its step worked out for that group.
    """

    path: str
    pattern: str
    declared: "Selection"
    group: Any
    field: str
    worked: Any
    workings: "Workings"
    _settled: Any = None

    @property
    def name(self) -> str:
        """Whose it is, such as `Medical incurred`."""
        name: str = self.worked.name
        return name

    @property
    def value(self) -> Any:
        return getattr(self.group, self.field)

    @property
    def in_use(self) -> Any:
        """The value, with a default or a fit settled. A control rests on it, and a study starts from it."""
        if self.value is not None or not self.declared.in_use:
            return self.value
        # Kept, because a trend's takes a search for a root.
        if self._settled is None:
            self._settled = self.declared.in_use(self)
        return self._settled

    @property
    def applies(self) -> bool:
        return bool(self.declared.applies.test(vars(self.group)))

    def beside(self, key: str) -> str:
        """The path of another selection of its group."""
        return f"{self.path.rpartition('.')[0]}.{key}"


Levers = Callable[[Spot], Iterable[Lever]]


def not_moved(spot: Spot) -> Iterable[Lever]:
    """No study moves it."""
    return ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Selection(Declaration):
    """`in_use` gives the value that stands when none is given. `idle` finds where a value that applies still changes
    nothing, for a reason that only the data show. A `neutral` value never does, as a factor of 1.

    A sentence about a change calls it by its `noun`, or else by its label. If typing it overrules something
    calculated, that is what it is `in_place_of`.
    """

    control: Control = field()  # Without `field()` it would inherit a default, and could be left out.
    applies: When
    lever: Levers
    cause: Cause | Follows
    backtest: Backtest | Follows
    roll: Roll
    in_use: Callable[[Spot], Any] | None = None
    idle: Callable[[Spot], Iterable[Problem]] | None = None
    neutral: float | None = None
    noun: str = ""
    in_place_of: str = ""

    @property
    def in_a_sentence(self) -> str:
        return f"the {self.noun or self.label}"


def selection(default: Any, *, alias: str | None = None, max_length: int | None = None, **declared: Any) -> Any:
    """A field of a `SelectionGroup`. It takes the fields of `Selection`, and leaving one out is an error."""
    return declared_field(default, Selection(**declared), alias=alias, max_length=max_length)


class SelectionGroup(Part):
    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        for name, each in cls.model_fields.items():
            if not isinstance(declaration_of(each), Selection):
                raise TypeError(f"{cls.__name__}.{name} must be declared with selection().")
