"""What helps a user to find their way about the workbench."""

from django import template

from frontend.workbench.help_lines import help_ids

register = template.Library()
register.simple_tag(help_ids)
