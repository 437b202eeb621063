"""What the mutations have in common that give one gene a new value where it stands."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

from tracer.genes.direct import Independent, as_text
from tracer.notation.figures import listed
from tracer.notation.table import Column
from tracer.operators.base import parse_numbers
from tracer.operators.mutation.base import Details, Named
from tracer.operators.mutation.detailed import Detailed


class InPlace(Detailed):
    encoding: Independent
    heading: ClassVar[str]  # of the column of details
    takes_the_gene_itself: ClassVar[bool] = False  # as its detail

    @abstractmethod
    def new_gene(self, old: str, at: int, detail: Any) -> str:
        """`at` counts from 0."""

    @abstractmethod
    def detail_that_gives(self, old: str, new: str, at: int) -> Any: ...

    def by_hand(self, chromosome: str, positions: Sequence[int], details: Details = ()) -> str:
        genes = self.encoding.split(chromosome)
        for position, detail in zip(positions, details, strict=True):
            genes[position - 1] = self.new_gene(genes[position - 1], position - 1, detail)
        return self.encoding.join(genes)

    @property
    def columns(self) -> list[Column]:
        return [
            Column("flips", "Position", "word", derived=False),
            Column("detail", self.heading, "word", derived=False),
        ]

    def cells(self, positions: Sequence[int], details: Details) -> list[str]:
        return [listed(positions) or "none", "; ".join(self.encoding.shown(as_text(detail)) for detail in details)]

    def retyped(self, role: str, text: str, positions: Sequence[int], details: Details) -> list[Named]:
        if role == "detail":
            return super().retyped(role, text, positions, details)
        self.check_positions(typed := parse_numbers(text))
        before = dict(zip(positions, details, strict=True))
        return [(position, before.get(position)) for position in typed]

    def draws_that_give(self, before: str, after: str) -> tuple[tuple[int, ...], tuple[Any, ...]]:
        old, new = self.encoding.split(before), self.encoding.split(after)
        places = self.encoding.differences(after, before)
        return tuple(at + 1 for at in places), tuple(self.detail_that_gives(old[at], new[at], at) for at in places)
