"""What every mutation operator answers.

A scope chooses the *positions* at which a child is struck. All but a flip need a *detail* for each position, such as
the new gene or a second position, which is drawn from one more raw word.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

import numpy as np

from tracer.errors import InputError
from tracer.model.arrays import Genes, Places
from tracer.model.events import Detail, Mutated, Value
from tracer.notation.question import Question
from tracer.notation.table import Column, Working
from tracer.operators.base import Operator

Details = Sequence[Any]  # of `Detail`; empty for a flip
Named = tuple[int, Detail | None]  # a position, with its detail as far as someone gives it


class Mutation(Operator, ABC):
    """It has one given key, whose entries are a child, a position and perhaps more."""

    lesson: ClassVar[str]
    verb: ClassVar[str]  # a bit *flips*
    participle: ClassVar[str]  # a bit is *flipped*
    hint: ClassVar[str]
    has_details: ClassVar[bool] = True

    @abstractmethod
    def details(self, words: Any, positions: Places) -> list[Detail]:
        """One from each word. `positions` count from 0."""

    @abstractmethod
    def mutate(self, children: Genes, places: Places, details: Details) -> None:
        """In place. `places` count through all the children's genes."""

    @abstractmethod
    def by_hand(self, chromosome: str, positions: Sequence[int], details: Details = ()) -> str: ...

    def touched(self, positions: Sequence[int], details: Details = ()) -> Sequence[int]:
        """The positions whose genes it may have changed."""
        return positions

    @abstractmethod
    def check_logged(self, event: Mutated) -> None:
        """Refuse an event that `by_hand` could not work."""

    # Given, and changed by a what-if.

    @abstractmethod
    def named(self, entry: Sequence[Any], child_range: str) -> Named:
        """From what follows the child in a given entry. Refuses it with the reason."""

    def is_partial(self, position: int, detail: Detail | None) -> bool:
        """Whether something of a named mutation is left to the seed."""
        return False

    def completed(self, position: int, detail: Detail | None, word: Any) -> Detail:
        """With whatever was not given taken from its word."""
        return self.details(word, np.array([position - 1]))[0] if detail is None else detail

    @abstractmethod
    def entries(self, event: Mutated) -> list[Any]:
        """The given entries that repeat it, short enough to work by hand."""

    def entry(self, child: int, position: int, detail: Detail | None) -> Any:
        """The given entry that names one mutation."""
        return child, position

    @property
    def how_to_type(self) -> str:
        return f"Give the positions of the {self.encoding.gene}s, counted from 1 on the left; or none."

    def retyped(self, role: str, text: str, positions: Sequence[int], details: Details) -> list[Named]:
        """A child's mutations, once `text` is typed into one of `columns`."""
        return self.named_by(self.parse(text))

    @abstractmethod
    def what_if(self) -> tuple[str, str, str]:
        """Its name as typed, an example of a value, and its meaning."""

    @abstractmethod
    def parse(self, text: str) -> Value: ...

    @abstractmethod
    def named_by(self, value: Value) -> list[Named]:
        """What a parsed what-if stands for."""

    @abstractmethod
    def as_typed(self, positions: Sequence[int], details: Details) -> str: ...

    @abstractmethod
    def change_in_words(self, child: int, value: str) -> str: ...

    # Shown.

    @property
    @abstractmethod
    def columns(self) -> list[Column]:
        """That hold the positions and the details."""

    @abstractmethod
    def cells(self, positions: Sequence[int], details: Details) -> list[str]: ...

    @abstractmethod
    def action(self, positions: Sequence[int], details: Details = ()) -> str:
        """As in: child 2 has *bit 4 flipped*."""

    def working(self, chromosome: str, positions: Sequence[int], details: Details) -> Working:
        """Whatever the chromosomes before and after do not show."""
        return []

    def instructions(self) -> list[str]:
        return []

    def question(self, number: int, chromosome: str, positions: Sequence[int], details: Details) -> Question:
        shown = self.encoding.shown(chromosome)
        # A step's size follows from its draw by a formula, without which there is no answering.
        rule = self.instructions() if self.encoding.kind == "real" else []
        return Question(
            [*rule, f"Child {number} is {shown}, and has {self.action(positions, details)}. What does it become?"],
            " ".join([f"Count from 1, from the left. {self.hint}", *self.instructions()]).strip(),
        )

    # On someone's sheet.

    def in_words(self, chromosome: str, positions: Sequence[int], details: Details = ()) -> str:
        unchanged = f"no {self.encoding.gene} {self.participle}"
        return f"{chromosome} with {self.action(positions, details) if positions else unchanged}"

    @abstractmethod
    def draws_that_give(self, before: str, after: str) -> tuple[tuple[int, ...], tuple[Any, ...]]:
        """The positions and the details that come nearest."""

    def freedom(self, details: Details) -> float:
        """The logarithm to base 2 of the number of results that these details could have given at their positions."""
        return len(details) * self.encoding.slip_information

    def usual_mistakes(
        self, chromosome: str, positions: Sequence[int], details: Details = ()
    ) -> Iterator[tuple[str, str]]:
        """Causes, each with the chromosome that it would give."""
        length = self.encoding.length
        shifts = [[position + step for position in positions] for step in (-1, 1)]
        near = [self.by_hand(chromosome, each, details) for each in shifts if all(0 < at <= length for at in each)]
        yield from (("the position off by one", each) for each in near)
        mirrored = self.by_hand(chromosome, [length + 1 - position for position in positions], details)
        if mirrored not in near:
            yield "the position counted from the right", mirrored
        yield f"the {self.encoding.gene} was not {self.participle}", chromosome

    def check_positions(self, positions: Sequence[int]) -> None:
        if not all(1 <= position <= self.encoding.length for position in positions):
            raise InputError(f"Give {self.encoding.gene} positions from 1 to {self.encoding.length}.")
