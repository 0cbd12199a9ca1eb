"""What helps a user to find their way about the workbench."""

from collections.abc import Sequence

from django import template

from frontend.workbench.help_lines import help_ids
from ratemaking import Problem

# How the engine starts its warning on a stored revision that it would now refuse.
_DO_NOT_USE = "Do not use these figures."

register = template.Library()
register.simple_tag(help_ids)


@register.filter
def grave(doubts: Sequence[Problem]) -> list[Problem]:
    """Those that are never folded away."""
    return [doubt for doubt in doubts if doubt.message.startswith(_DO_NOT_USE)]
