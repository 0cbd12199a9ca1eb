"""Where each selection stands in the panel, and what it is called there. The declarations alone say so."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from pydantic import BaseModel

from ratemaking.declarations.controls import Control, Group
from ratemaking.declarations.schema import Member, members_of
from ratemaking.declarations.selection import ALWAYS
from ratemaking.wording import capitalized


class Setting(NamedTuple):
    """`owner` starts accessible names. `which` tells one triangle's controls from the other's, where there are two."""

    owner: str = ""
    which: str = ""
    fold: str = ""

    @property
    def fold_title(self) -> str:
        return capitalized(f"{self.which} {self.fold.lower()}") if self.which and self.fold else self.fold


@dataclass(frozen=True, slots=True, eq=False)
class Slot:
    """One selection of a `group`. Its `setting` is also that of its parts, if it has any."""

    group: type[BaseModel]
    member: Member
    control: Control
    path: str
    setting: Setting
    fold_title: str
    caption: str
    owner: str
    default: Any
    is_always_offered: bool


def caption_of(member: Member, which: str = "") -> str:
    caption = member.selection.control.caption or capitalized(member.declared.label)
    return f"{which} {caption[0].lower()}{caption[1:]}" if which else caption


@lru_cache(maxsize=512)
def slots_of(group: type[BaseModel], path: str, setting: Setting) -> dict[str, Slot]:
    """By key. Every preview draws the whole panel, so they are remembered."""
    return {key: _slot(group, member, f"{path}.{key}", setting) for key, member in members_of(group).items()}


def _slot(group: type[BaseModel], member: Member, path: str, around: Setting) -> Slot:
    control = member.selection.control
    setting = around._replace(fold=around.fold or control.fold)
    if isinstance(control, Group):
        setting = Setting() if control.heading else setting
        setting = setting._replace(owner=control.owner or setting.owner)
    # In sight, a caption says which triangle it is of. In a fold, the fold's title does.
    caption = caption_of(member, "" if setting.fold else setting.which)
    owner = f"{setting.owner} {setting.which.lower()}".strip() if setting.fold else setting.owner
    is_always_offered = control.offered is None and member.selection.applies is ALWAYS
    return Slot(
        group, member, control, path, setting, setting.fold_title, caption, owner, member.default, is_always_offered
    )
