"""Who is let into a population: draws at the start, and children against their parents."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def rising_bars(scores: Floats, bar: float) -> Floats:
    """Best random: each draw must match the last one accepted, which is the best before it."""
    return np.maximum.accumulate(np.concatenate(([bar], scores[:-1])))


def no_worse(scores: Floats, bars: Floats) -> NDArray[np.bool_]:
    """A tie passes, both for a draw against its bar and for a child against its parent."""
    return scores >= bars
