"""Bit-flip mutation: 0 becomes 1, and 1 becomes 0."""

from collections.abc import Iterable, Iterator, Sequence

from tracer.model.arrays import Genes, Places
from tracer.notation.figures import listed
from tracer.notation.question import ASKED, Question
from tracer.notation.table import Column
from tracer.operators.mutation.base import Mutation


def flipped(chromosome: str, positions: Iterable[int]) -> str:
    bits = list(chromosome)
    for position in positions:
        bits[position - 1] = "0" if bits[position - 1] == "1" else "1"
    return "".join(bits)


class Flip(Mutation):
    name = "flip"
    trace_format = 1
    lesson = "Mutation flips a bit now and then. It is the only way to get a bit that no member has."
    verb = "flips"
    participle = "flipped"
    column = Column("flips", "Bits flipped", "word", derived=False)

    def mutate(self, children: Genes, places: Places) -> None:
        children.put(places, children.take(places) ^ 1)

    def by_hand(self, chromosome: str, positions: Sequence[int]) -> str:
        return flipped(chromosome, positions)

    def question(self, number: int, chromosome: str, positions: Sequence[int]) -> Question:
        return Question(
            [f"Child {number} is {chromosome}, and bit {listed(positions)} is flipped. What does it become?"],
            "Count from 1, from the left. 0 becomes 1, and 1 becomes 0.",
            [["Child", self.column.heading, "After mutation"], [chromosome, listed(positions), ASKED]],
        )

    def in_words(self, chromosome: str, positions: Sequence[int]) -> str:
        return f"{chromosome} with " + (f"bit {listed(positions)} flipped" if positions else "no bit flipped")

    def positions_that_give(self, before: str, after: str) -> tuple[int, ...]:
        return tuple(position for position, (old, new) in enumerate(zip(before, after, strict=True), 1) if old != new)

    def positions_in_mask(self, mask: str) -> tuple[int, ...]:
        return tuple(position for position, bit in enumerate(mask, 1) if bit == "1")

    def usual_mistakes(self, chromosome: str, positions: Sequence[int]) -> Iterator[tuple[str, str]]:
        if not positions:
            return
        length = len(chromosome)
        shifts = [[position + step for position in positions] for step in (-1, 1)]
        near = [flipped(chromosome, each) for each in shifts if all(0 < position <= length for position in each)]
        yield from (("the position off by one", each) for each in near)
        mirrored = flipped(chromosome, [length + 1 - position for position in positions])
        if mirrored not in near:
            yield "the position counted from the right", mirrored
        yield "the bit was not flipped", chromosome
