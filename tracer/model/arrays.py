"""The kinds of array that the engine passes around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Places = NDArray[np.intp]  # counted from 0
Words = NDArray[np.uint64]  # raw from the random stream
Genes = NDArray[Any]  # a row for each chromosome, of whatever type its kind of gene chooses
Shape = tuple[int, ...]  # () for a number, (n,) for a row, (n, m) for a matrix

# A share of a number's size. Equal on paper may differ by this much as floats, as sin(60°) and sin(120°) do.
FLOAT_NOISE = 1e-12
