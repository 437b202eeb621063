"""How bits stand for numbers. A population is a matrix of 0 and 1, one row for each member."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Bits = NDArray[np.uint8]

# This many bytes sum exactly in a float, in any order, so a chromosome's value never depends on its row.
_EXACT_OCTETS = 6


def to_matrix(strings: Sequence[str], length: int) -> Bits:
    return (np.frombuffer("".join(strings).encode(), np.uint8) - np.uint8(48)).reshape(len(strings), length)


def to_strings(matrix: Bits) -> list[str]:
    # A row of code points is already a NumPy string.
    return np.add(matrix, ord("0"), dtype=np.uint32, order="C").view(f"U{matrix.shape[1]}").ravel().tolist()  # type: ignore[no-any-return]


@dataclass(frozen=True)
class Gene:
    """The stretch of a chromosome that holds one variable."""

    name: str
    start: int
    width: int
    bounds: tuple[float, float] | None = None  # None: a plain integer
    full_divisor: bool = False  # 2^n instead of 2^n - 1
    gray: bool = False

    @property
    def divisor(self) -> int:
        return (1 << self.width) - (not self.full_divisor)

    def part(self, chromosome: str) -> str:
        return chromosome[self.start : self.start + self.width]

    def integer(self, chromosome: str) -> int:
        number = int(self.part(chromosome), 2)
        shift = 1
        while self.gray and shift < self.width:
            number ^= number >> shift
            shift *= 2
        return number

    def bits_of(self, integer: int) -> str:
        return format(integer ^ (integer >> 1) if self.gray else integer, f"0{self.width}b")

    def scale(self, integer: Any) -> Any:
        """The paper's Eq. 1, for one integer or an array of them."""
        if self.bounds is None:
            return integer
        low, high = self.bounds
        return low + integer / float(self.divisor) * (high - low)

    @cached_property
    def _place_values(self) -> list[NDArray[np.float64]]:
        values = np.ldexp(1.0, np.arange(self.width - 8, -8, -8))
        return [values[at : at + _EXACT_OCTETS] for at in range(0, len(values), _EXACT_OCTETS)]

    def decode(self, population: Bits) -> NDArray[np.float64]:
        bits = population[:, self.start : self.start + self.width]
        if self.gray:
            bits = np.bitwise_xor.accumulate(bits, axis=1)
        octets = np.packbits(bits, axis=1)  # padded with zeros on the right
        integers = octets[:, :_EXACT_OCTETS].dot(self._place_values[0])
        for at, place_values in enumerate(self._place_values[1:], 1):
            integers += octets[:, at * _EXACT_OCTETS : (at + 1) * _EXACT_OCTETS].dot(place_values)
        return self.scale(integers)  # type: ignore[no-any-return]


@dataclass(frozen=True)
class Encoding:
    genes: tuple[Gene, ...]

    @cached_property
    def length(self) -> int:
        return sum(gene.width for gene in self.genes)

    def values(self, chromosome: str) -> dict[str, float]:
        """Each variable's value. Plain integers stay exact, however wide."""
        return {gene.name: gene.scale(gene.integer(chromosome)) for gene in self.genes}

    def inputs(self, population: Bits, names: set[str]) -> dict[str, NDArray[np.float64]]:
        """The arrays that a formula over `names` needs: variables and counts of ones."""
        found = {}
        if "ones" in names:
            found["ones"] = population.sum(axis=1, dtype=np.uint16).astype(np.float64)
        for gene in self.genes:
            if gene.name in names:
                found[gene.name] = gene.decode(population)
            if f"ones({gene.name})" in names:
                bits = population[:, gene.start : gene.start + gene.width]
                found[f"ones({gene.name})"] = bits.sum(axis=1, dtype=np.uint16).astype(np.float64)
        return found
