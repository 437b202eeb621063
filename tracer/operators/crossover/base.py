"""What every way of crossing two parents answers.

A pair's *shape* is the draw that says how it is crossed, such as its sites or its mask. In the log, in [given] and in
a what-if it is a `Value`; many pairs' shapes are the rows of an array.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from tracer.model.arrays import Flags, Genes, Words
from tracer.model.events import Crossed, Value
from tracer.notation.question import Question
from tracer.notation.table import Column, Working
from tracer.operators.base import Operator


class Crossover(Operator, ABC):
    """It has one given key, which holds an entry for each pair."""

    @property
    @abstractmethod
    def words(self) -> int:
        """The raw words that one pair takes."""

    @abstractmethod
    def shapes(self, words: Words) -> Any:
        """A row from each row of `words`."""

    @abstractmethod
    def prepare(self, shapes: Any, crossing: Flags) -> tuple[Any, list[Any]]:
        """For each pair, its row of what `cross` takes, and its shape as logged, or None if it is not crossed."""

    @abstractmethod
    def cross(self, parents: Genes, prepared: Any) -> Genes:
        """Two children for each two consecutive parents."""

    @abstractmethod
    def fields(self, logged: list[Any]) -> tuple[Iterable[Any], ...]:
        """The fields of `Crossed` that follow `children`, each with an entry for every pair."""

    @abstractmethod
    def check_entry(self, entry: Any, key: str) -> None:
        """One pair's entry under its given key."""

    @abstractmethod
    def shape_from(self, entry: Any) -> Any:
        """The row for a given entry or a what-if's value; None if it says that the pair is not crossed."""

    @abstractmethod
    def entry_of(self, event: Crossed) -> Any:
        """The given entry that would repeat this crossing."""

    @abstractmethod
    def what_if(self) -> tuple[str, str, str, str]:
        """Its name as logged and as typed, an example of a value, and its meaning."""

    @abstractmethod
    def parse(self, text: str) -> Value: ...

    @abstractmethod
    def change_in_words(self, pair: int, value: str) -> str: ...

    @abstractmethod
    def as_typed(self, event: Crossed) -> str:
        """The pair's shape as a what-if would give it."""

    def is_crossed(self, event: Crossed) -> bool:
        return bool(event.mask or event.sites)

    @abstractmethod
    def audit(self, parents: Sequence[str], event: Crossed) -> tuple[str, str]:
        """Check the logged shape. Gives both children, worked without `cross`."""

    @abstractmethod
    def from_mate(self, event: Crossed) -> str:
        """For each gene of a child, 1 if it came from the mate and 0 if from its own parent."""

    @property
    @abstractmethod
    def column(self) -> Column: ...

    @abstractmethod
    def cell(self, event: Crossed) -> str: ...

    @abstractmethod
    def action(self, event: Crossed) -> str:
        """What the pair does, as in: pair 2 *swaps everything after bit 4*."""

    @property
    @abstractmethod
    def rule(self) -> str:
        """The same for any pair, on a worksheet."""

    @abstractmethod
    def diagram(self, parents: Sequence[str], event: Crossed) -> Working: ...

    @abstractmethod
    def questions(self, parents: Sequence[str], event: Crossed) -> Iterator[Question]: ...

    # On someone's sheet. There a shape is the `Value` that was written, and an empty one leaves the pair uncrossed.

    @abstractmethod
    def shape_written(self, numbers: Sequence[int]) -> Value | None:
        """The shape that these whole numbers stand for, if they can stand for one."""

    @abstractmethod
    def shape_written_as_genes(self, genes: str) -> Value | None:
        """The same for a string as long as a chromosome."""

    @abstractmethod
    def by_hand(self, own: str, mate: str, shape: Value) -> str:
        """The child that is made from `own`."""

    @abstractmethod
    def in_words(self, own: str, mate: str, shape: Value) -> str: ...

    @abstractmethod
    def shapes_that_could_give(self, parents: Sequence[str], child: str) -> list[Value]:
        """For a pair with no draw written: the shapes worth trying for a child of the first parent."""

    @abstractmethod
    def freedom(self, parents: Sequence[str]) -> float:
        """The logarithm to base 2 of the number of different children that some draw gives."""

    @abstractmethod
    def sibling(self, own: str, mate: str, child: str) -> str | None:
        """The other child, if one tells it."""

    @abstractmethod
    def usual_mistakes(self, own: str, mate: str, shape: Value) -> Iterator[tuple[str, str]]:
        """Causes, each with the child that it would give."""

    @abstractmethod
    def entry_for(self, shape: Value) -> Any:
        """The given entry that has this shape's effect; None if this crossover has none."""

    def sources(self, event: Crossed, side: int) -> str:
        """For each gene of the first (0) or second (1) child, `a` or `b` for the parent that gave it."""
        return self.from_mate(event).translate(str.maketrans("01", "ba" if side else "ab"))
