"""Arrays of numbers, in which NaN is a blank."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def blank_unless_finite(values: Array) -> Array:
    return np.where(np.isfinite(values), values, np.nan)
