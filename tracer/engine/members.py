"""A population as the engine holds it: on arrays."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tracer.model.events import Generated
from tracer.problems.encoding import Bits
from tracer.problems.formulas.formula import Floats


class Members(NamedTuple):
    ids: NDArray[np.int64]
    bits: Bits
    fitness: Floats
    records: list[Generated]
