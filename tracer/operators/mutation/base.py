"""What every mutation operator answers."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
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
