"""The declarations' lines of help. The page carries each once, so that a preview need only point to it."""

from functools import cache

from ratemaking.declarations.schema import every_member
from ratemaking.document.filing import FilingDocument


@cache
def help_ids() -> dict[str, str]:
    """The id of each line's element, by its text."""
    lines = dict.fromkeys(member.declared.help for _, member in every_member(FilingDocument))
    return {line: f"help:{number}" for number, line in enumerate(lines)}
