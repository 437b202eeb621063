"""Bit-flip mutation: 0 becomes 1, and 1 becomes 0."""

from collections.abc import Sequence
from typing import Any, cast

from tracer.errors import InputError
from tracer.model.arrays import Genes, Places
from tracer.model.events import Detail, Mutated, Value
from tracer.notation.figures import listed
from tracer.notation.table import Column
from tracer.operators.base import is_rising, parse_numbers
from tracer.operators.mutation.base import Details, Mutation, Named


class Flip(Mutation):
    name = "flip"
    other_names = ("bit-flip",)
    trace_format = 1
    suits = ("bit",)
    given_keys = ("flips",)
    lesson = "Mutation flips a bit now and then. It is the only way to get a bit that no member has."
    verb = "flips"
    participle = "flipped"
    hint = "0 becomes 1, and 1 becomes 0."
    has_details = False

    def details(self, words: Any, positions: Places) -> list[Detail]:
        return []

    def mutate(self, children: Genes, places: Places, details: Details) -> None:
        children.put(places, children.take(places) ^ 1)

    def by_hand(self, chromosome: str, positions: Sequence[int], details: Details = ()) -> str:
        bits = list(chromosome)
        for position in positions:
            bits[position - 1] = "0" if bits[position - 1] == "1" else "1"
        return "".join(bits)

    def check_logged(self, event: Mutated) -> None:
        if not is_rising(event.positions, 1, self.encoding.length):
            raise InputError(f"positions must be rising numbers from 1 to {self.encoding.length}.")
        if event.details is not None:
            raise InputError("a flip has no details.")

    def named(self, entry: Sequence[Any], child_range: str) -> Named:
        if entry[0] > self.encoding.length:
            raise InputError(f"Give [child, bit], with child {child_range} and bit 1 to {self.encoding.length}.")
        return entry[0], None

    def entries(self, event: Mutated) -> list[Any]:
        return [(event.child, position) for position in event.positions]

    def what_if(self) -> tuple[str, str, str]:
        return "flip", str(min(3, self.encoding.length)), "the bits flipped in a child, or none"

    def parse(self, text: str) -> list[int]:
        self.check_positions(positions := parse_numbers(text))
        return positions

    def named_by(self, value: Value) -> list[Named]:
        return [(position, None) for position in cast(list[int], value)]

    def as_typed(self, positions: Sequence[int], details: Details) -> str:
        return listed(positions) or "1"

    def change_in_words(self, child: int, value: str) -> str:
        return f"the bits flipped in child {child} are {value}"

    @property
    def columns(self) -> list[Column]:
        return [Column("flips", "Bits flipped", "word", derived=False)]

    def cells(self, positions: Sequence[int], details: Details) -> list[str]:
        return [listed(positions) or "none"]

    def action(self, positions: Sequence[int], details: Details = ()) -> str:
        return f"bit {listed(positions)} flipped"

    def draws_that_give(self, before: str, after: str) -> tuple[tuple[int, ...], tuple[Any, ...]]:
        return tuple(at for at, (old, new) in enumerate(zip(before, after, strict=True), 1) if old != new), ()
