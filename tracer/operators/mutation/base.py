"""What every mutation operator answers."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import ClassVar

from tracer.model.arrays import Genes, Places
from tracer.notation.question import Question
from tracer.notation.table import Column
from tracer.operators.base import Operator


class Mutation(Operator, ABC):
    lesson: ClassVar[str]
    verb: ClassVar[str]  # a bit *flips*
    participle: ClassVar[str]  # a bit is *flipped*
    column: ClassVar[Column]  # that holds the positions

    @abstractmethod
    def mutate(self, children: Genes, places: Places) -> None:
        """In place. `places` count through all the children's genes."""

    @abstractmethod
    def by_hand(self, chromosome: str, positions: Sequence[int]) -> str: ...

    @abstractmethod
    def question(self, number: int, chromosome: str, positions: Sequence[int]) -> Question: ...

    # On someone's sheet.

    @abstractmethod
    def in_words(self, chromosome: str, positions: Sequence[int]) -> str: ...

    @abstractmethod
    def positions_that_give(self, before: str, after: str) -> tuple[int, ...]: ...

    @abstractmethod
    def positions_in_mask(self, mask: str) -> tuple[int, ...]: ...

    @abstractmethod
    def usual_mistakes(self, chromosome: str, positions: Sequence[int]) -> Iterator[tuple[str, str]]:
        """Causes, each with the chromosome that it would give."""
