"""Named factors by year, for premium or for a coverage's losses."""

from typing import Annotated, Any, Literal

from pydantic import Field

from ratemaking.declarations.controls import Choice
from ratemaking.declarations.declaration import REQUIRED, fact
from ratemaking.document import fields as f
from ratemaking.document.fields import Part

MOST_FACTORS = 12
FORMS = Choice(
    {"changes": "Yearly changes", "factors": "Factors", "levels": "Levels", "share": "Share in a blend"},
    {"changes": "yearly changes", "share": "a share in a blend"},
)


class NamedFactor(Part):
    """One column of a table by year."""

    name: f.Name = fact(REQUIRED, "name", "The heading of its column.")
    form: Literal["changes", "factors", "levels", "share"] = fact(
        "changes",
        "form",
        "A year takes all later changes, its own factor, or the projected level over its own. A share blends the two "
        "columns of changes before it: it is the first one's, and the second has the rest.",
        FORMS,
    )
    values: Annotated[dict[f.YearKey, f.Number], Field(max_length=f.MOST_YEARS)] = fact(
        dict, "value", "By year. A change is from the year before, and 0.05 is +5%."
    )
    projected: f.Number | None = fact(
        None,
        "projected value",
        "That of the rating period. As a change, it is the whole change from the latest year.",
        otherwise="The latest year's level",
    )


def named_factors(label: str, help: str) -> Any:
    return fact(list, label, help, naming=("factor {name}",), known_by=("name",), max_length=MOST_FACTORS)
