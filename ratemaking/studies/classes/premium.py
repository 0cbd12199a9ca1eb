"""The premium of each policy of a book (Werner and Modlin, chapters 2 and 11)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ratemaking.methods.arrays import Array
from ratemaking.methods.rounding import round_each
from ratemaking.steps.classes.selections import ClassChoices, DiscountLayer


def premium_discount(standard: Array, layers: Sequence[DiscountLayer]) -> Array:
    """Each layer's discount is on the part of the standard premium that falls in it."""
    in_order = sorted(layers, key=lambda layer: layer.over)
    ends = [*(layer.over for layer in in_order[1:]), np.inf]
    discount = np.zeros_like(standard)
    for layer, end in zip(in_order, ends, strict=False):
        discount += layer.discount * (np.clip(standard, layer.over, end) - layer.over)
    return discount


def minimum_premiums(rates: Array, chosen: ClassChoices) -> Array:
    if chosen.minimum_factor is None:
        return np.zeros_like(rates)
    minimums = rates * chosen.minimum_factor + (chosen.expense_constant or 0)
    return round_each(np.minimum(minimums, chosen.highest_minimum or np.inf), 0)


def policy_premiums(rows: pd.DataFrame, rates: Array, chosen: ClassChoices) -> Array:
    """In whole dollars, in the order of `policy`. Each row's `class` is its place in `rates`.

    Σ payroll ÷ 100 × rate, × the modification, × the schedule rating, less the premium discount, plus the expense
    constant; and at least the minimum premium of the policy's highest class.
    """
    places = rows["class"].to_numpy()
    by_class = rows.assign(
        manual=round_each(rows["payroll"].to_numpy() / 100 * rates[places], 2),
        minimum=minimum_premiums(rates, chosen)[places],
    )
    rules = {"manual": "sum", "minimum": "max", "modification": "first", "schedule": "first"}
    policies = by_class.groupby("policy").agg(rules)
    standard = (policies["manual"] * policies["modification"] * policies["schedule"]).to_numpy()
    premium = standard - premium_discount(standard, chosen.discount) + (chosen.expense_constant or 0)
    return round_each(np.maximum(premium, policies["minimum"].to_numpy()), 0)
