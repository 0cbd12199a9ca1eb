"""The kinds of value that a document holds, with their limits."""

import re
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

FIRST_YEAR, LAST_YEAR = 1900, 2199
MOST_YEARS = MOST_REPORTS = 100
MOST_COVERAGES = 20
MOST_POINTS = 400
LAST_CUTOFF = 150
_PLAIN_NUMBER = re.compile(r"[1-9][0-9]{0,5}").fullmatch
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d").fullmatch
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]").search
_ID = re.compile(r"\w[\w -]*").fullmatch


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        """Labels, the API's schema and the manual are made from what each of our keys says of itself."""
        for name, field in cls.model_fields.items():
            if cls.__module__.startswith("ratemaking.") and not (field.title and field.description):
                raise TypeError(
                    f"{cls.__name__}.{name} must be declared with fact(), or have a title and a description."
                )


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _key(value: Any) -> Any:
    # Only the plain spelling, or "2001" and "02001" would overwrite each other.
    return int(value) if isinstance(value, str) and _PLAIN_NUMBER(value) else value


def _day(value: Any) -> date:
    if isinstance(value, str) and _ISO_DATE(value):
        try:
            value = date.fromisoformat(value)
        except ValueError:
            raise ValueError(f"{value} is not a day of the calendar") from None
    if type(value) is not date:
        shown = f"“{value[:40]}”" if isinstance(value, str) and value.isprintable() else "this"
        raise ValueError(f"{shown} is not a date; write it as 2025-04-01")
    if not FIRST_YEAR <= value.year <= LAST_YEAR:
        raise ValueError(f"{value} is not between {FIRST_YEAR} and {LAST_YEAR}")
    return value


def _printable(text: str) -> str:
    if not text.isprintable() and _CONTROL_CHARACTER(text):
        raise ValueError("it has a control character, which cannot be stored or printed")
    return text


def _named(text: str) -> str:
    if not text.strip():
        raise ValueError("it is empty")
    return text


def _identifier(text: str) -> str:
    if not _ID(text):
        raise ValueError("an id is letters, digits, spaces, hyphens and underscores")
    return text


Number = Annotated[float, Field(strict=True, ge=-1e14, le=1e14)]
Quantity = Annotated[float, Field(strict=True, ge=0, le=1e14)]
Positive = Annotated[float, Field(strict=True, gt=0, le=1e14)]
Factor = Annotated[float, Field(strict=True, gt=0, le=1e6)]
Share = Annotated[float, Field(strict=True, ge=0, le=1)]
Change = Annotated[float, Field(strict=True, gt=-1, le=100)]
Flag = Annotated[bool, Field(strict=True)]

WHOLE = BeforeValidator(_whole)
_Year = Annotated[int, Field(strict=True, ge=FIRST_YEAR, le=LAST_YEAR)]
_Step = Annotated[int, Field(strict=True, ge=1, le=LAST_CUTOFF)]
Year = Annotated[_Year, WHOLE]
YearKey = Annotated[_Year, BeforeValidator(_key)]
Step = Annotated[_Step, WHOLE]
StepKey = Annotated[_Step, BeforeValidator(_key)]
Count = Annotated[int, Field(strict=True, ge=0, le=MOST_YEARS), WHOLE]
YearCount = Annotated[int, Field(strict=True, ge=1, le=MOST_YEARS), WHOLE]
Day = Annotated[date, BeforeValidator(_day)]

Text = Annotated[str, Field(strict=True, max_length=4000), AfterValidator(_printable)]
Name = Annotated[
    str, Field(strict=True, min_length=1, max_length=200), AfterValidator(_printable), AfterValidator(_named)
]
Id = Annotated[str, Field(strict=True, min_length=1, max_length=60), AfterValidator(_identifier)]

Kind = Literal["incurred", "paid"]
KINDS: tuple[Kind, ...] = ("incurred", "paid")
