"""Where a chromosome and each of its bits came from, read from the log alone."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from tracer.errors import InputError
from tracer.model.events import CODES, Crossed, Generated, Mutated, Selected
from tracer.model.generations import child_numbers
from tracer.trace.trace import Trace


class Birth(NamedTuple):
    member: Generated
    step: int
    generation: int
    parents: tuple[int, ...] = ()  # its own parent, then any mate; none for a draw of the start
    mask: str = ""  # 1 where the bit came from the mate
    flips: tuple[int, ...] = ()
    flip_step: int = 0

    def shares(self) -> Counter[int]:
        """How many bits each parent gave. A mate that gave none is no ancestor."""
        shares: Counter[int] = Counter()
        for parent, bit in zip(self.parents, "01", strict=False):
            shares[parent] += self.mask.count(bit)
        return +shares


class Origin(NamedTuple):
    """The first draw, or the mutation, that set a bit."""

    birth: Birth
    mutated: bool

    @property
    def step(self) -> int:
        return self.birth.flip_step if self.mutated else self.birth.step


class Lineage:
    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        self.birth = lru_cache(maxsize=50_000)(self._birth)
        self._steps = lru_cache(maxsize=64)(self._find_steps)

    def _find_steps(self, generation: int, code: int) -> list[int]:
        first, last = self.trace.span(generation)
        kinds = np.frombuffer(self.trace.index.kinds[first : last + 1], np.uint8)
        return (np.flatnonzero(kinds == code) + first).tolist()

    def _birth(self, number: int) -> Birth:
        trace = self.trace
        if not 0 < number < len(trace.index.births):
            raise InputError(
                f"there is no chromosome #{number}. This run has {len(trace.index.births) - 1:,}, from #1."
            )
        member, step = trace.chromosome(number), trace.index.births[number]
        generation = trace.generation_of(step)
        if member.child is None:
            return Birth(member, step, generation)
        birth = Birth(member, step, generation)
        if found := self._crossing(generation, member.child):
            crossing, side = found
            parents, mask = crossing.parents[:: -1 if side else 1], trace.plan.crossover.from_mate(crossing)
            birth, unmutated = birth._replace(parents=parents, mask=mask), crossing.children[side]
        else:  # a member of the pool that passed on with no mate
            parent = trace.event_as(self._steps(generation, CODES[Selected])[member.child - 1], Selected).id
            birth = birth._replace(parents=(parent,), mask="0" * trace.problem.encoding.length)
            unmutated = trace.chromosome(parent).bits
        if unmutated != member.bits:
            steps = self._steps(generation, CODES[Mutated])
            at = bisect_left(steps, member.child, key=lambda step: trace.event_as(step, Mutated).child)
            if at < len(steps) and (mutation := trace.event_as(steps[at], Mutated)).id == number:
                return birth._replace(flips=tuple(mutation.positions), flip_step=steps[at])
        return birth

    def _crossing(self, generation: int, child: int) -> tuple[Crossed, int] | None:
        """The crossing that made a child, and which of its children that is."""
        steps = self._steps(generation, CODES[Crossed])
        at = bisect_left(steps, child, key=lambda step: child_numbers(self.trace.event_as(step, Crossed))[-1])
        if at < len(steps) and child in (numbers := child_numbers(event := self.trace.event_as(steps[at], Crossed))):
            return event, numbers.index(child)
        return None

    def family(self, number: int) -> Iterator[Birth]:
        """The chromosome and every ancestor, once each, the latest first."""
        waiting, seen = [-number], {number}
        while waiting:
            birth = self.birth(-heappop(waiting))
            yield birth
            for parent in birth.shares().keys() - seen:
                seen.add(parent)
                heappush(waiting, -parent)

    def origins(self, number: int) -> list[Origin]:
        """One for each bit, from the left."""
        found: dict[int, Origin] = {}
        # Bits that share an ancestor travel together.
        holders = {number: list(range(self.trace.problem.encoding.length))}
        while holders:
            birth = self.birth(max(holders))
            for at in holders.pop(birth.member.id):
                if at + 1 in birth.flips or not birth.parents:
                    found[at] = Origin(birth, bool(birth.parents))
                else:
                    holders.setdefault(birth.parents[birth.mask[at] == "1"], []).append(at)
        return [found[at] for at in sorted(found)]
