"""The stretches of a bit string that stand for numbers."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from tracer.model.arrays import Floats, Genes, Shape
from tracer.notation.figures import counted, short
from tracer.notation.rules import Rule

# This many bytes sum exactly in a float, in any order, so a chromosome's value never depends on its row.
_EXACT_OCTETS = 6


@dataclass(frozen=True)
class Segment:
    """The bits that hold one number: a variable, or one element of a row."""

    name: str
    start: int
    width: int
    bounds: tuple[float, float] | None = None  # None: a plain integer
    full_divisor: bool = False  # 2^n instead of 2^n - 1
    gray: bool = False

    @property
    def shape(self) -> Shape:
        return ()

    @property
    def end(self) -> int:
        return self.start + self.width

    @property
    def segments(self) -> tuple["Segment", ...]:
        return (self,)

    @property
    def symbol(self) -> str:
        return "λ" if self.name == "lambda" else self.name

    @property
    def divisor(self) -> int:
        return (1 << self.width) - (not self.full_divisor)

    @property
    def is_bare_bit(self) -> bool:
        """Its value is the bit itself, so there is nothing to decode."""
        return self.width == 1 and not self.bounds

    def changed(self, change: Callable[["Segment"], "Segment"]) -> "Segment":
        return change(self)

    def part(self, chromosome: str) -> str:
        return chromosome[self.start : self.end]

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
        """min + integer/divisor × (max − min), the paper's Eq. 1, for one integer or an array of them."""
        if self.bounds is None:
            return integer
        low, high = self.bounds
        return low + integer / float(self.divisor) * (high - low)

    def value(self, chromosome: str) -> float:
        """A plain integer stays exact, however wide."""
        return self.scale(self.integer(chromosome))  # type: ignore[no-any-return]

    @cached_property
    def _place_values(self) -> list[Floats]:
        values = np.ldexp(1.0, np.arange(self.width - 8, -8, -8))
        return [values[at : at + _EXACT_OCTETS] for at in range(0, len(values), _EXACT_OCTETS)]

    @cached_property
    def _octet_values(self) -> Floats:
        """For a segment that fits one byte, the value of each."""
        return self.scale(np.arange(256) * self._place_values[0])  # type: ignore[no-any-return]

    def decode(self, bits: Genes) -> Floats:
        """`bits` holds this segment alone, a row for each member."""
        if self.gray:
            bits = np.bitwise_xor.accumulate(bits, axis=1)
        # Padded with zeros on the right. Whole bytes need no padding, and then one long row packs more quickly.
        octets = np.packbits(bits, axis=1 if self.width % 8 else None).reshape(-1, (self.width + 7) // 8)
        if self.width <= 8:
            return self._octet_values.take(octets.ravel())
        integers = octets[:, :_EXACT_OCTETS].dot(self._place_values[0])
        for at, place_values in enumerate(self._place_values[1:], 1):
            integers += octets[:, at * _EXACT_OCTETS : (at + 1) * _EXACT_OCTETS].dot(place_values)
        return self.scale(integers)  # type: ignore[no-any-return]

    def description(self) -> str:
        text = counted(self.width, "bit") + (" of Gray code" if self.gray else "")
        if not self.bounds:
            return f"{text}, as a plain integer"
        return f"{text}, from {short(self.bounds[0])} to {short(self.bounds[1])}, with divisor {self.divisor}"

    @property
    def integer_rule(self) -> Rule:
        """Takes the whole chromosome."""

        def words(chromosome: str) -> str:
            binary = format(self.integer(chromosome), f"0{self.width}b")
            places = [str(1 << at) for at, bit in enumerate(reversed(binary)) if bit == "1"][::-1]
            steps = [f"Gray {self.part(chromosome)} = binary {binary}" if self.gray else binary]
            return " = ".join(steps + ([" + ".join(places)] if len(places) > 1 and self.width <= 12 else []))

        return Rule("integer" if self.bounds else self.symbol, self.integer, words)

    @property
    def scale_rule(self) -> Rule:
        low, high = self.bounds or (0, 0)

        def words(integer: float) -> str:
            return f"{short(low)} + {short(integer)}/{self.divisor} × {short(high - low)}"

        return Rule(self.symbol, self.scale, words, short)

    def working(self, chromosome: str) -> str:
        line = self.integer_rule.working(chromosome)
        if not self.bounds:
            return line
        return f"{line.removeprefix('integer = ')}, so {self.scale_rule.working(self.integer(chromosome))}"


@dataclass(frozen=True)
class SegmentRow:
    """A variable with a `count`: that many segments like the first, side by side."""

    first: Segment  # under the row's own name
    count: int

    @property
    def name(self) -> str:
        return self.first.name

    @property
    def symbol(self) -> str:
        return self.first.symbol

    @property
    def shape(self) -> Shape:
        return (self.count,)

    @property
    def start(self) -> int:
        return self.first.start

    @property
    def end(self) -> int:
        return self.start + self.count * self.first.width

    @cached_property
    def segments(self) -> tuple[Segment, ...]:
        return tuple(
            replace(self.first, name=f"{self.name}[{at + 1}]", start=self.start + at * self.first.width)
            for at in range(self.count)
        )

    def changed(self, change: Callable[[Segment], Segment]) -> "SegmentRow":
        return SegmentRow(change(self.first), self.count)

    def part(self, chromosome: str) -> str:
        return chromosome[self.start : self.end]

    def value(self, chromosome: str) -> list[float]:
        return [segment.value(chromosome) for segment in self.segments]

    def decode(self, bits: Genes) -> Floats:
        return self.first.decode(bits.reshape(-1, self.first.width)).reshape(len(bits), self.count).T

    def description(self) -> str:
        if self.first.is_bare_bit:
            return f"a row of {counted(self.count, 'bit')}"
        return f"a row of {counted(self.count, 'number')}, each in {self.first.description()}"
