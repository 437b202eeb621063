"""A population as the engine holds it: on arrays."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tracer.model.arrays import Floats, Genes
from tracer.model.events import Generated


class Members(NamedTuple):
    ids: NDArray[np.int64]
    bits: Genes
    fitness: Floats
    records: list[Generated]
