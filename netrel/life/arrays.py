"""The types of the arrays that the life analyses pass around."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]

Values = TypeVar("Values", float, Floats)
"""For a function that gives one number for one number, and an array for an array."""
