"""Rows and matrices in formulas.

The last axis of every array runs over the members, so a row of n is n by members, and a number spreads along it.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from tracer.problems.formulas.syntax import Apply, Node

# A sum this close to a short decimal is that decimal: adding doubles leaves a few times 1e-16 of noise.
_SUM_NOISE = 1e-14
_SUM_PLACES = 9
_LARGEST_TIDIED_SUM = 1e6  # beyond it a double has no room for that many places


def _elements(row: Any) -> Any:
    return row.reshape(-1, row.shape[-1])


def total(row: Any) -> Any:
    # Strictly from the left. NumPy sums in another order along an axis that is contiguous, as a lone member's is.
    elements = np.ascontiguousarray(_elements(row))
    exact = elements.sum(axis=0, initial=-0.0) if elements.shape[1] > 1 else elements.cumsum(axis=0)[-1]
    # Loads of 1.1 and 2.2 must fit a limit of 3.3, as on paper.
    tidy, size = np.round(exact, _SUM_PLACES), np.abs(exact)
    return np.where((np.abs(tidy - exact) <= _SUM_NOISE * size) & (size < _LARGEST_TIDIED_SUM), tidy, exact)


def element(row: Any, index: Any) -> Any:
    """Element `index` of a row, or that row of a matrix, from 1. It has no value where there is no such element."""
    index = np.atleast_1d(index)
    exists = (index >= 1) & (index <= len(row)) & (index == np.floor(index))
    places = np.where(exists, index, 1).astype(np.intp) - 1
    found = np.take_along_axis(row, places.reshape(*[1] * (row.ndim - 1), -1), axis=0)[0]
    return np.where(exists, found, np.nan)


# Functions that make one number of a whole row.
REDUCTIONS: dict[str, Callable[[Any], Any]] = {
    "sum": total,
    "min": lambda row: _elements(row).min(axis=0),
    "max": lambda row: _elements(row).max(axis=0),
}


def is_reduction(node: Node) -> bool:
    """`max(row)` is one, and `max(0, row)` works element by element."""
    return isinstance(node, Apply) and node.operator in REDUCTIONS and len(node.operands) == 1
