"""What the actuary may choose about risk."""

from ratemaking.declarations.selection import SelectionGroup


class RiskSelections(SelectionGroup):
    pass
