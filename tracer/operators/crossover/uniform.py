"""Uniform crossover: a random mask says at which positions the parents swap."""

from collections.abc import Iterable, Sequence
from typing import Any, cast

from tracer.genes.bits import arrays
from tracer.model.arrays import Genes, Words
from tracer.model.events import Crossed, Value
from tracer.notation.table import Column, Working
from tracer.operators.crossover.base import WhatIf
from tracer.operators.crossover.diagram import Diagram
from tracer.operators.crossover.swapping import Swapping, mask_of


class Uniform(Swapping):
    name = "uniform"
    spoken = r"uniform\w* (cross|x.?over)|(cru\w+|croisement) uniform|均匀交叉"
    trace_format = 1
    fields_used = ("mask",)
    given_keys = ("masks",)

    @property
    def words(self) -> int:
        return arrays.words_for(self.encoding.length)

    def shapes(self, words: Words) -> Genes:
        return arrays.from_words(words, self.encoding.length)

    def masks(self, shapes: Genes) -> Genes:
        return shapes

    def logged(self, shapes: Genes) -> list[Any]:
        return arrays.to_strings(shapes)

    def fields(self, logged: list[Any]) -> tuple[Iterable[Any], ...]:
        return (logged,)

    def check_entry(self, entry: str, key: str) -> None:
        arrays.check_bits(entry, self.encoding.length, key)

    def shape_from(self, entry: str) -> Any:
        return arrays.to_matrix([entry], self.encoding.length)[0]

    def entry_of(self, event: Crossed) -> str:
        return self.from_mate(event)

    def what_if(self) -> WhatIf:
        return WhatIf("mask", "mask", ("10" * self.encoding.length)[: self.encoding.length], "the crossover of a pair")

    def parse(self, text: str) -> str:
        self.check_entry(text, "mask")
        return text

    def change_in_words(self, pair: int, value: str) -> str:
        return f"the mask of pair {pair} is {value}"

    def as_typed(self, event: Crossed) -> str:
        return self.from_mate(event)

    @property
    def column(self) -> Column:
        return Column("mask", "Mask", "genes", False, self.encoding.length)

    def cell(self, event: Crossed) -> str:
        return event.mask or "none"

    def action(self, event: Crossed) -> str:
        return "swaps at the mask's 1s"

    @property
    def rule(self) -> str:
        return f"swaps its {self.encoding.gene}s where the mask has a 1"

    def from_the_mate(self) -> str:
        return "where the mask has a 1."

    def diagram(self, parents: Sequence[str], event: Crossed) -> Working:
        first, *rest = super().diagram(parents, event)
        mask = self.from_mate(event)
        marks = mask.translate(str.maketrans("01", "dh"))
        return [first, Diagram(self.encoding, parents, event).line("mask", mask, marks), *rest]

    def shapes_that_could_give(self, parents: Sequence[str], child: str) -> list[Value]:
        return [self.swapped_positions(parents[0], child)]

    def freedom(self, parents: Sequence[str]) -> float:
        return self.swapped_positions(*parents).count("1")

    def entry_for(self, shape: Value) -> str:
        return shape if isinstance(shape, str) else mask_of(cast(list[int], shape), self.encoding.length)
