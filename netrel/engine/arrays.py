"""The types of the engine's arrays. This loads NumPy, so the plain path imports it for type checks only."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Int32s = NDArray[np.int32]
Int64s = NDArray[np.int64]
UInt32s = NDArray[np.uint32]
"""Mostly indices: an unsigned one spares Numba the test for a negative one."""
