"""A population as the engine holds it: on arrays."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tracer.problems.encoding import Bits
from tracer.problems.formula import Floats
from tracer.trace.events import Generated


class Members(NamedTuple):
    ids: NDArray[np.int64]
    bits: Bits
    fitness: Floats
    records: list[Generated]
