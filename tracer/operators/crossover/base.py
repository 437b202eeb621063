"""What every way of crossing two parents answers.

A pair's *shape* is the draw that says how it is crossed, such as its sites or its mask. In the log, in [given] and in
a what-if it is a `Value`; many pairs' shapes are the rows of an array.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from tracer.errors import InputError
from tracer.model.arrays import Flags, Genes, Places, Words
from tracer.model.events import Crossed, Value
from tracer.model.generations import child_numbers
from tracer.notation.question import Question
from tracer.notation.table import Column, Working
from tracer.operators.base import Operator
from tracer.operators.crossover.diagram import Diagram
from tracer.operators.given import says_none

_SHAPE_FIELDS = ("mask", "sites", "mix", "start")


class WhatIf(NamedTuple):
    """How a what-if speaks of a pair's shape. The fields are those of `Knob`."""

    what: str
    word: str
    example: str
    meaning: str


class Crossover(Operator, ABC):
    """It has one given key, which holds an entry for each pair."""

    fields_used: ClassVar[tuple[str, ...]]  # of `Crossed`, to hold a shape
    undrawn_shape: ClassVar[Value | None] = None  # where a sheet need write no draw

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

    @staticmethod
    def logged_where(logged: list[Any], crossing: Flags) -> list[Any]:
        for pair in (~crossing).nonzero()[0].tolist():
            logged[pair] = None
        return logged

    @cached_property
    def _mates(self) -> Places:
        """1, 0, 3, 2 and so on, for the largest pool that these children could need."""
        return np.arange(2 * self.ga.children) ^ 1

    def mates_of(self, parents: Genes) -> Genes:
        return parents.take(self._mates[: len(parents)], axis=0)

    @abstractmethod
    def fields(self, logged: list[Any]) -> tuple[Iterable[Any], ...]:
        """The fields of `Crossed` that follow `children`, each with an entry for every pair."""

    @abstractmethod
    def check_entry(self, entry: Any, key: str) -> None:
        """One pair's entry under its given key."""

    def check_logged(self, event: Crossed) -> None:
        """Refuse an event that could not be shown or worked."""
        for name in _SHAPE_FIELDS:
            if getattr(event, name) is not None and name not in self.fields_used:
                raise InputError(f"{self.name} crossover has no '{name}'.")

    @abstractmethod
    def shape_of(self, event: Crossed) -> Value:
        """As `by_hand` takes it."""

    @abstractmethod
    def shape_from(self, entry: Any) -> Any:
        """The row for a given entry or a what-if's value; None if it says that the pair is not crossed."""

    def shape_changed_to(self, value: Value) -> Value:
        """What `shape_of` gives for a pair that a what-if has given this value."""
        return [] if self.shape_from(value) is None else value

    @abstractmethod
    def entry_of(self, event: Crossed) -> Any:
        """The given entry that would repeat this crossing, short enough to work by hand."""

    @abstractmethod
    def what_if(self) -> WhatIf: ...

    @abstractmethod
    def parse(self, text: str) -> Value: ...

    @abstractmethod
    def change_in_words(self, pair: int, value: str) -> str: ...

    def as_typed(self, event: Crossed) -> str:
        """The pair's shape as a what-if would give it."""
        return self.cell(event)

    def typed_entry(self, text: str) -> Any:
        """The given entry for a shape as someone types it."""
        return self.entry_for([]) if says_none(text) else self.entry_for(self.parse(text.strip().lower()))

    @property
    def example_entry(self) -> Any:
        """For a pair that is to be crossed, and has no shape of its own yet."""
        return self.typed_entry(self.what_if().example)

    def audit(self, parents: Sequence[str], event: Crossed) -> tuple[str, str]:
        """Check the logged shape. Gives both children, worked without `cross`."""
        first, second = (self.child_by_hand(parents, self.shape_of(event), side) for side in (0, 1))
        return first, second

    @abstractmethod
    def sources(self, parents: Sequence[str], event: Crossed, side: int) -> str:
        """For each gene of the first (0) or second (1) child, `a` or `b` for its parent, or `c` for both."""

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

    def diagram(self, parents: Sequence[str], event: Crossed) -> Working:
        """The parents and their children, to which a crossover may add its own working."""
        sources = [self.sources(parents, event, side) for side in range(len(event.children))]
        return Diagram(self.encoding, parents, event).whole(sources)

    @abstractmethod
    def hint(self, side: int) -> str:
        """How the first (0) or second (1) child is made."""

    def questions(self, parents: Sequence[str], event: Crossed) -> Iterator[Question]:
        role, shape, shown = self.column.role, self.cell(event), list(map(self.encoding.shown, parents))
        for side, number in enumerate(child_numbers(event)):
            label = role if role in ("site", "mask") and not event.start else self.column.heading.lower()
            rule = f"A pair {self.rule}." if self.name in self.rule else f"In {self.name} crossover a pair {self.rule}."
            given = [f"parent A: {shown[0]}", f"parent B: {shown[1]}", f"{label + ':':<9} {shape}"]
            yield Question([rule, *given, f"What is child {number}?"], self.hint(side))

    # On someone's sheet. There a shape is the `Value` that was written, and an empty one leaves the pair uncrossed.

    @abstractmethod
    def shape_written(self, numbers: Sequence[int]) -> Value | None:
        """The shape that these numbers stand for, if they can stand for one."""

    def shape_written_as_genes(self, genes: str) -> Value | None:
        """The same for a string as long as a chromosome."""
        return None

    @abstractmethod
    def by_hand(self, own: str, mate: str, shape: Value) -> str:
        """The child that is made from `own`."""

    def child_by_hand(self, parents: Sequence[str], shape: Value, side: int) -> str:
        """The first (0) or the second (1) of a pair."""
        return self.by_hand(parents[side], parents[1 - side], shape)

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

    def is_usual(self, shape: Value) -> bool:
        """Whether some numbers on a sheet are as many as this crossover draws."""
        return isinstance(self.entry_for(shape), list)

    @abstractmethod
    def entry_for(self, shape: Value) -> Any:
        """The given entry that has this shape's effect; None if this crossover has none."""
