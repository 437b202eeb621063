"""Transmission losses by B coefficients: loss = P·B·P + B0·P + B00."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tracer.model.arrays import Floats

Outputs = Floats | Sequence[float]  # the last axis runs over the units


@dataclass(frozen=True, eq=False)
class Losses:
    """The coefficients as the scenario gives them. All else here is in MW."""

    stated: Floats
    linear: Floats
    stated_constant: float
    base: float | None  # in MVA, where the coefficients are per unit

    @cached_property
    def matrix(self) -> Floats:
        """Symmetric, which changes no loss and lets each slope be read off one row."""
        return (self.stated + self.stated.T) / 2 / (self.base or 1)

    @property
    def constant(self) -> float:
        return self.stated_constant * (self.base or 1)

    @cached_property
    def is_diagonal(self) -> bool:
        return not (self.matrix - np.diag(self.matrix.diagonal())).any()

    def times(self, outputs: Outputs) -> Floats:
        """B·P. Not through BLAS, whose last digit would depend on how many rows it is given at once."""
        return np.einsum("...j,ij->...i", np.asarray(outputs, np.float64), self.matrix)  # type: ignore[no-any-return]

    def loss(self, outputs: Outputs) -> Any:
        return ((self.times(outputs) + self.linear) * outputs).sum(axis=-1) + self.constant

    def slopes(self, outputs: Outputs) -> Floats:
        """Each unit's incremental loss."""
        return 2 * self.times(outputs) + self.linear

    def own(self, at: int) -> float:
        return float(self.matrix[at, at])

    def from_others(self, at: int, outputs: Outputs) -> float:
        """The part of a unit's incremental loss that does not depend on its own output."""
        row = self.matrix[at].tolist()
        return float(self.linear[at] + 2 * sum(row[j] * each for j, each in enumerate(outputs) if j != at and row[j]))
