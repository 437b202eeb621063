"""What the crossovers of permutations have in common in which a child keeps one parent's genes between two cuts.

The other places are filled from the mate, so that no item is repeated. A site may be 0 or the length, for a kept
stretch at either end.
"""

import math
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from itertools import combinations, groupby
from typing import Any, ClassVar, cast

import numpy as np

from tracer.chance import fractions
from tracer.errors import InputError
from tracer.model.arrays import Flags, Genes, Places, Words
from tracer.model.events import Crossed, Value
from tracer.model.generations import child_numbers
from tracer.notation.table import Working
from tracer.operators.base import is_rising
from tracer.operators.crossover.sites import NOT_CROSSED, AtSites, off_by_one, two_different

# Up to this length every pair of sites is tried for a child that has none written.
_LONGEST_SEARCHED = 12


class Reordering(AtSites):
    trace_format = 3
    suits = ("permutation",)
    fields_used = ("sites",)
    cuts = 2
    example = "two sites for each pair, like [3, 7]"
    may_cut_at_the_ends = True
    title: ClassVar[str]
    filling: ClassVar[str]  # how the other places are filled, for a worksheet and a hint

    @abstractmethod
    def fill(self, own: Genes, mates: Genes, is_kept: Flags, ends: Places) -> Genes:
        """A child for each row. The items are numbered through all the rows, and `ends` holds the second sites."""

    @abstractmethod
    def child(self, own: Sequence[str], mate: Sequence[str], start: int, end: int) -> list[str]:
        """Worked without `fill`. On a sheet the parents may repeat an item, and it must still end."""

    @abstractmethod
    def explanation(self, own: Sequence[str], mate: Sequence[str], start: int, end: int, side: int) -> Working:
        """How the places outside the cuts are filled."""

    @abstractmethod
    def other_fills(
        self, own: Sequence[str], mate: Sequence[str], start: int, end: int
    ) -> Iterator[tuple[str, list[str]]]:
        """The usual mistakes in the filling, each with the child that it would give."""

    def shapes(self, words: Words) -> Places:
        return two_different(fractions(words), self.encoding.length + 1)

    def prepare(self, shapes: Places, crossing: Flags) -> tuple[Places, list[Any]]:
        # A pair that keeps everything is copied.
        sites = np.where(crossing[:, None], shapes, (0, self.encoding.length))
        return sites, self.logged_where(shapes.tolist(), crossing)

    def cross(self, parents: Genes, prepared: Places) -> Genes:
        sites, positions = prepared.repeat(2, axis=0), np.arange(self.encoding.length)
        firsts = np.arange(0, parents.size, self.encoding.length)[:, None]
        is_kept = (positions >= sites[:, :1]) & (positions < sites[:, 1:])
        return self.fill(parents + firsts, self.mates_of(parents) + firsts, is_kept, sites[:, 1:]) - firsts

    def check_logged(self, event: Crossed) -> None:
        super().check_logged(event)
        if event.sites is not None and (len(event.sites) != 2 or not is_rising(event.sites, 0, self.encoding.length)):
            raise InputError(f"sites must be two rising numbers from 0 to {self.encoding.length}.")

    def sources(self, parents: Sequence[str], event: Crossed, side: int) -> str:
        start, end = event.sites or (0, self.encoding.length)
        own, other = "ba" if side else "ab"
        return other * start + own * (end - start) + other * (self.encoding.length - end)

    def shape_of(self, event: Crossed) -> Value:
        return event.sites or []

    def action(self, event: Crossed) -> str:
        start, end = event.sites or (0, 0)
        return f"is crossed by {self.title}, in which each child keeps {_stretch(start, end)} of its own parent"

    @property
    def rule(self) -> str:
        return (
            f"is crossed by {self.title}: each child keeps its own parent's genes between the sites, and {self.filling}"
        )

    def hint(self, side: int) -> str:
        return f"The child keeps parent {'AB'[side]}'s genes between the sites, and {self.filling}."

    def diagram(self, parents: Sequence[str], event: Crossed) -> Working:
        lines, genes = super().diagram(parents, event), list(map(self.encoding.split, parents))
        start, end = event.sites or (0, 0)
        for side, number in enumerate(child_numbers(event)):
            lines.append(f"Child {number} keeps {' '.join(genes[side][start:end])} from parent {'AB'[side]}.")
            if end - start < self.encoding.length:
                lines += self.explanation(genes[side], genes[1 - side], start, end, side)
        return lines

    # On someone's sheet.

    def shape_written(self, numbers: Sequence[int]) -> Value | None:
        """One cut keeps the genes on its left."""
        if list(numbers) in ([], NOT_CROSSED):
            return []
        sites = sorted([0, *numbers][-2:])
        return sites if len(numbers) <= 2 and 0 <= sites[0] < sites[1] <= self.encoding.length else None

    def by_hand(self, own: str, mate: str, shape: Value) -> str:
        return " ".join(self.child(own.split(), mate.split(), *cast(list[int], shape))) if shape else own

    def in_words(self, own: str, mate: str, shape: Value) -> str:
        if not shape:
            return f"a copy of {own}"
        return f"{_stretch(*cast(list[int], shape))} of {own}, with the rest from {mate} by {self.title}"

    def shapes_that_could_give(self, parents: Sequence[str], child: str) -> list[Value]:
        if self.encoding.length <= _LONGEST_SEARCHED:
            return list(map(list, combinations(range(self.encoding.length + 1), 2)))
        agreeing = [own == made for own, made in zip(parents[0].split(), child.split(), strict=True)]
        runs = [list(run) for agrees, run in groupby(range(len(agreeing)), agreeing.__getitem__) if agrees]
        longest = max(runs, key=len, default=[])
        # Genes beside the kept stretch may agree by chance.
        return [[start, end + 1] for start in longest[:3] for end in longest[-3:] if start <= end]

    def freedom(self, parents: Sequence[str]) -> float:
        return math.log2(math.comb(self.encoding.length + 1, 2))

    def sibling(self, own: str, mate: str, child: str) -> str | None:
        shapes = (
            each for each in self.shapes_that_could_give([own, mate], child) if self.by_hand(own, mate, each) == child
        )
        others = {self.by_hand(mate, own, shape) for shape in shapes}
        return others.pop() if len(others) == 1 else None

    def usual_mistakes(self, own: str, mate: str, shape: Value) -> Iterator[tuple[str, str]]:
        if not shape:
            return
        start, end = cast(list[int], shape)
        for first, second in ((own.split(), mate.split()), (mate.split(), own.split())):
            yield (
                "the genes between the cuts swapped, with no repair",
                " ".join(first[:start] + second[start:end] + first[end:]),
            )
            yield from ((cause, " ".join(genes)) for cause, genes in self.other_fills(first, second, start, end))
        for sites in off_by_one([start, end], self.encoding.length):
            yield "the cut off by one", self.by_hand(own, mate, sites)

    def is_usual(self, shape: Value) -> bool:
        return not shape or cast(list[int], shape)[0] > 0

    def entry_for(self, shape: Value) -> Any:
        return shape or NOT_CROSSED


def _stretch(start: int, end: int) -> str:
    return f"genes {start + 1} to {end}" if end - start > 1 else f"gene {end}"
