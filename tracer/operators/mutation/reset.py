"""Random resetting: a gene is drawn afresh from its whole range, and may come out as it was."""

from collections.abc import Sequence
from typing import Any

from tracer.chance import fractions
from tracer.errors import InputError, excerpt
from tracer.genes.direct import as_text
from tracer.model.arrays import Genes, Places
from tracer.model.events import Detail
from tracer.operators.mutation.base import Details
from tracer.operators.mutation.in_place import InPlace


class Reset(InPlace):
    name = "reset"
    other_names = ("random-reset", "random-resetting", "random", "uniform")
    spoken = r"reset"
    suits = ("integer", "letter", "real")
    lesson = "Mutation draws a gene afresh now and then. It can bring in a value that no member has."
    verb = "is drawn afresh"
    participle = "reset"
    hint = "Put the new value in that place, and leave the rest."
    heading = "New value"
    form = "gene, value"
    takes_the_gene_itself = True

    def details(self, words: Any, positions: Places) -> list[Detail]:
        return self.encoding.to_values(self.encoding.at_random(fractions(words), positions))

    def mutate(self, children: Genes, places: Places, details: Details) -> None:
        children.put(places, self.encoding.from_values(details))

    def new_gene(self, old: str, at: int, detail: Any) -> str:
        return as_text(detail)

    def detail_from(self, position: int, typed: Sequence[str]) -> Detail:
        gene = self.encoding.from_text(typed[0]) if len(typed) == 1 else None
        if gene is None:
            raise InputError(f"'{excerpt(' '.join(typed))}' is not one gene. The genes are {self.encoding.plural}.")
        if flaw := self.encoding.gene_flaw(gene, position - 1):
            raise InputError(f"After it, {flaw}. Correct it.")
        return self.encoding.value_of(gene)  # type: ignore[no-any-return]

    def shortened(self, position: int, detail: Any) -> Detail:
        chromosome = self.encoding.shortened(self.by_hand(self.encoding.example, [position], [detail]))
        return self.encoding.value_of(self.encoding.split(chromosome)[position - 1])  # type: ignore[no-any-return]

    def action(self, positions: Sequence[int], details: Details = ()) -> str:
        values = (self.encoding.shown(as_text(detail)) for detail in details)
        return ", ".join(
            f"{self.encoding.gene} {at} reset to {value}" for at, value in zip(positions, values, strict=True)
        )

    def detail_that_gives(self, old: str, new: str, at: int) -> Any:
        return self.encoding.value_of(new)
