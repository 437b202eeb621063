"""Cycle crossover (CX). Every item keeps the place that it has in one parent or the other.

A cycle is a set of places that hold the same items in both parents. Books differ on which cycles the parents swap.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any, ClassVar, cast

import numpy as np

from tracer.errors import InputError, KeyProblem
from tracer.model.arrays import Flags, Genes, Places, Words
from tracer.model.events import Crossed, Value
from tracer.notation.figures import listed
from tracer.notation.table import Column, Working, joined, marked
from tracer.operators.base import parse_numbers
from tracer.operators.crossover.base import Crossover, WhatIf

_FROM_THE_LEFT = 1
_NOT_CROSSED = 0


def cycles(own: Sequence[str], mate: Sequence[str], start: int) -> list[list[int]]:
    """Each one's places from 0, as they are visited. The first is at `start`, and each next at the next free place."""
    places, seen, found = {gene: at for at, gene in enumerate(own)}, set(), []
    for at in (*range(start, len(own)), *range(start)):
        cycle = []
        while at not in seen:
            seen.add(at)
            cycle.append(at)
            at = places.get(mate[at], at)  # on a sheet the parents may not have the same items
        found += [cycle] * bool(cycle)
    return found


class Cycle(Crossover):
    """Nothing is drawn: the first cycle starts at the left, unless the scenario or a what-if says otherwise."""

    name = "cycle"
    other_names: ClassVar[tuple[str, ...]] = ("cx",)
    spoken = r"\bcx\b|cycle|cyclic|c[iy]clo|ciclic|zyklus|zyklen|siklus|循环交叉"
    family = "cycle"
    variant = "cycle crossover that takes the cycles from each parent in turn"
    trace_format = 3
    suits = ("permutation",)
    given_keys = ("cycle_starts",)
    fields_used = ("start",)
    undrawn_shape: ClassVar[Value] = [_FROM_THE_LEFT]
    taking: ClassVar[str] = "the first cycle from its own parent, the second from the other, and so on in turn"

    @staticmethod
    def is_swapped(number: Any) -> Any:
        """For a cycle's number from 0, or an array of them."""
        return number % 2 == 1

    @property
    def words(self) -> int:
        return 0

    def shapes(self, words: Words) -> Places:
        return np.full(len(words), _FROM_THE_LEFT)

    def prepare(self, shapes: Places, crossing: Flags) -> tuple[Places, list[Any]]:
        return shapes * crossing, self.logged_where(shapes.tolist(), crossing)

    def cross(self, parents: Genes, prepared: Places) -> Genes:
        first, second, length = parents[::2], parents[1::2], self.encoding.length
        rows = np.arange(0, first.size, length)[:, None]
        place_of = np.empty(first.size, np.intp)
        place_of[first + rows] = np.arange(first.size).reshape(first.shape)
        leads_to = place_of.take(second + rows).ravel()
        # Places are counted from the start, and a cycle is known by its earliest. Each turn looks twice as far.
        earliest = ((np.arange(length) - prepared[:, None] + 1) % length + rows).ravel()
        for _ in range(length.bit_length()):
            earliest, leads_to = np.minimum(earliest, earliest.take(leads_to)), leads_to.take(leads_to)
        opens = np.zeros(first.shape, np.intp)
        opens.put(earliest, 1)
        numbers = opens.cumsum(axis=1).take(earliest).reshape(first.shape) - 1
        swaps = (self.is_swapped(numbers) & (prepared[:, None] != _NOT_CROSSED)).repeat(2, axis=0)
        return np.where(swaps, self.mates_of(parents), parents)

    def fields(self, logged: list[Any]) -> tuple[Iterable[Any], ...]:
        return *[repeat(None)] * 5, logged

    def check_entry(self, entry: int, key: str) -> None:
        if not 0 <= entry <= self.encoding.length:
            raise KeyProblem(
                key,
                f"give the position where the first cycle starts, 1 to {self.encoding.length}, or 0 for no crossover.",
            )

    def check_logged(self, event: Crossed) -> None:
        super().check_logged(event)
        if event.start is not None and not 1 <= event.start <= self.encoding.length:
            raise InputError(f"the start must be from 1 to {self.encoding.length}.")

    def shape_from(self, entry: int | list[int]) -> Any:
        return (entry[0] if isinstance(entry, list) else entry) or None

    def shape_of(self, event: Crossed) -> Value:
        return [event.start] if event.start else []

    def entry_of(self, event: Crossed) -> int:
        return event.start or _NOT_CROSSED

    def what_if(self) -> WhatIf:
        return WhatIf("start", "start", "2", "where the first cycle of a pair starts, or none")

    def parse(self, text: str) -> list[int]:
        start, *more = parse_numbers(text) or [_NOT_CROSSED]
        self.check_entry(-1 if more else start, "start")
        return [start]

    def change_in_words(self, pair: int, value: str) -> str:
        is_crossed = value != str(_NOT_CROSSED)
        return f"the first cycle of pair {pair} starts at gene {value}" if is_crossed else f"pair {pair} is not crossed"

    @property
    def column(self) -> Column:
        return Column("site", "Start point", "word", derived=False)

    def cell(self, event: Crossed) -> str:
        return str(event.start or "none")

    def _swaps(self, own: str, mate: str, shape: Value) -> list[bool]:
        swaps = [False] * self.encoding.length
        for number, cycle in enumerate(
            cycles(own.split(), mate.split(), cast(list[int], shape)[0] - 1) if shape else ()
        ):
            for at in cycle:
                swaps[at] = self.is_swapped(number)
        return swaps

    def sources(self, parents: Sequence[str], event: Crossed, side: int) -> str:
        return "".join("ab"[swap != side] for swap in self._swaps(parents[0], parents[1], self.shape_of(event)))

    def action(self, event: Crossed) -> str:
        return f"is crossed by its cycles, starting at gene {event.start}"

    @property
    def rule(self) -> str:
        return f"is crossed by its cycles, found from the start point on: each child takes {self.taking}"

    def hint(self, side: int) -> str:
        return (
            f"From a place, go to where parent A holds parent B's gene, until you are back. The child of parent "
            f"{'AB'[side]} takes {self.taking}."
        )

    def diagram(self, parents: Sequence[str], event: Crossed) -> Working:
        lines, own = super().diagram(parents, event), parents[0].split()
        lines.append("From a place, go to where parent A holds parent B's gene, until you are back:")
        for number, cycle in enumerate(cycles(own, parents[1].split(), (event.start or 1) - 1)):
            is_swapped = self.is_swapped(number)
            places = marked(" → ".join(str(at + 1) for at in (*cycle, cycle[0])), "ab"[is_swapped])
            fate = "The parents swap these." if is_swapped else "Each child keeps its own parent's."
            lines.append(joined(f"  Cycle {number + 1}: places ", places, f". {fate}"))
        return lines

    # On someone's sheet.

    def shape_written(self, numbers: Sequence[int]) -> Value | None:
        is_a_start = len(numbers) < 2 and all(number <= self.encoding.length for number in numbers)
        return [number for number in numbers if number] if is_a_start else None

    def by_hand(self, own: str, mate: str, shape: Value) -> str:
        genes = zip(own.split(), mate.split(), self._swaps(own, mate, shape), strict=True)
        return " ".join(theirs if swap else mine for mine, theirs, swap in genes)

    def in_words(self, own: str, mate: str, shape: Value) -> str:
        places = [at for at, swap in enumerate(self._swaps(own, mate, shape), 1) if swap]
        return f"{own} with the cycles of {mate} at places {listed(places)}" if places else f"a copy of {own}"

    def shapes_that_could_give(self, parents: Sequence[str], child: str) -> list[Value]:
        return [self.undrawn_shape]

    def freedom(self, parents: Sequence[str]) -> float:
        return 1

    def sibling(self, own: str, mate: str, child: str) -> str:
        genes = zip(own.split(), mate.split(), child.split(), strict=True)
        return " ".join(theirs if made == mine else mine for mine, theirs, made in genes)

    def usual_mistakes(self, own: str, mate: str, shape: Value) -> Iterator[tuple[str, str]]:
        return iter(())

    def entry_for(self, shape: Value) -> int:
        return cast(list[int], shape)[0] if shape else _NOT_CROSSED


class FirstCycle(Cycle):
    name = "cycle-first"
    other_names = ()
    variant = "cycle crossover that keeps only the first cycle, and swaps all the rest"
    taking = "the first cycle from its own parent, and all the rest from the other"

    @staticmethod
    def is_swapped(number: Any) -> Any:
        return number > 0
