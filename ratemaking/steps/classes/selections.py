"""What the actuary may choose about classes."""

from ratemaking.declarations.selection import SelectionGroup


class ClassesSelections(SelectionGroup):
    pass
