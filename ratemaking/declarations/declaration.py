"""What every key of a document says about itself."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from pydantic import BaseModel, Field
from pydantic.fields import FieldInfo

from ratemaking.declarations.controls import Control
from ratemaking.wording import capitalized

# The default of a key that has none.
REQUIRED: Any = ...


@dataclass(frozen=True, kw_only=True, eq=False)
class Declaration:
    """`label` is what an actuary calls it, in lower case. `help` is its line in the workbench, the API and the manual.

    `otherwise` says what holds when it is not given, where the default does not.

    `naming` has a template for each level of a list or a mapping. It may use `{label}`, the `{key}`, the `{number}`
    or `{name}` of an item, and the name of the `{coverage}` whose id is the key. An item is `known_by` its first
    key there, when documents are compared; the first of them that it has gives its name.

    Lists of numbers are `a_set` if each number stands alone, so that two people may each add their own.
    """

    label: str
    help: str
    control: Control | None = None
    otherwise: str = ""
    naming: tuple[str, ...] = ()
    known_by: tuple[str, ...] = ()
    a_set: bool = False


def declared_field(default: Any, declaration: Declaration, **limits: Any) -> Any:
    """A default that is a class or a function is called for each document. A group is frozen, so one serves all."""
    if isinstance(default, type) and issubclass(default, BaseModel):
        default = cache(default)
    start: dict[str, Any] = {"default_factory": default} if callable(default) else {"default": default}
    title = capitalized(declaration.label)
    field: Any = Field(**start, title=title, description=declaration.help, **limits)
    field.metadata.append(declaration)
    return field


def fact(
    default: Any,
    label: str,
    help: str,
    control: Control | None = None,
    *,
    otherwise: str = "",
    naming: tuple[str, ...] = (),
    known_by: tuple[str, ...] = (),
    a_set: bool = False,
    **limits: Any,
) -> Any:
    """A key of the data, or of the document itself. `limits` are those of pydantic's `Field`."""
    declaration = Declaration(
        label=label, help=help, control=control, otherwise=otherwise, naming=naming, known_by=known_by, a_set=a_set
    )
    return declared_field(default, declaration, **limits)


def declaration_of(field: FieldInfo) -> Declaration | None:
    """A plain field with a title and a description is a fact with nothing more to say."""
    for each in field.metadata:
        if isinstance(each, Declaration):
            return each
    if field.title and field.description:
        return Declaration(label=field.title[:1].lower() + field.title[1:], help=field.description)
    return None
