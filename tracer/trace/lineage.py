"""Where a chromosome and each of its genes came from, read from the log alone."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from tracer.errors import InputError
from tracer.model.events import CODES, Crossed, Generated, Mutated, Selected
from tracer.model.generations import child_numbers
from tracer.trace.trace import Trace

_OTHER_WAY = str.maketrans("ab", "ba")


class Birth(NamedTuple):
    member: Generated
    step: int
    generation: int
    parents: tuple[int, ...] = ()  # its own parent, then any mate; none for a draw of the start
    sources: str = ""  # for each gene, a if its own parent gave it, b if the mate did, and c if it combines both
    crossing_step: int = 0
    mutated: Sequence[int] = ()  # positions
    mutation: str = ""  # in words
    mutation_step: int = 0

    @property
    def marks(self) -> str:
        return "".join("m" if at in self.mutated else source for at, source in enumerate(self.sources, 1))

    def shares(self) -> Counter[int]:
        """How many genes each parent gave, or had a part in. A mate that gave none is no ancestor."""
        shares: Counter[int] = Counter()
        for parent, own in zip(self.parents, "ab", strict=False):
            shares[parent] += self.sources.count(own) + self.sources.count("c")
        return +shares


class Origin(NamedTuple):
    """The first draw, the mutation or the blend that set a gene."""

    birth: Birth
    at: int  # where it stood then, from 0

    @property
    def mutated(self) -> bool:
        return self.at + 1 in self.birth.mutated

    @property
    def step(self) -> int:
        return self.birth.mutation_step if self.mutated else self.birth.crossing_step or self.birth.step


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
        birth = Birth(member, step, generation)
        if member.child is None:
            return birth
        if found := self._crossing(generation, member.child):
            crossing_step, crossing, side = found
            texts = [trace.chromosome(parent).bits for parent in crossing.parents]
            sources = trace.plan.crossover.sources(texts, crossing, side).translate(_OTHER_WAY if side else {})
            parents, unmutated = crossing.parents[:: -1 if side else 1], crossing.children[side]
            birth = birth._replace(parents=parents, sources=sources, crossing_step=crossing_step)
        else:  # a member of the pool that passed on with no mate
            parent = trace.event_as(self._steps(generation, CODES[Selected])[member.child - 1], Selected).id
            birth = birth._replace(parents=(parent,), sources="a" * trace.problem.encoding.length)
            unmutated = trace.chromosome(parent).bits
        # A flip always shows. Other mutations may leave a child as it was, and are still part of its story.
        if unmutated != member.bits or trace.plan.mutation.has_details:
            steps = self._steps(generation, CODES[Mutated])
            at = bisect_left(steps, member.child, key=lambda step: trace.event_as(step, Mutated).child)
            if at < len(steps) and (mutation := trace.event_as(steps[at], Mutated)).id == number:
                operator, draws = trace.plan.mutation, (mutation.positions, mutation.details or ())
                touched, action = tuple(operator.touched(*draws)), operator.action(*draws)
                return birth._replace(mutated=touched, mutation=action, mutation_step=steps[at])
        return birth

    def _crossing(self, generation: int, child: int) -> tuple[int, Crossed, int] | None:
        """The crossing that made a child, after its step, and which of its children that is."""
        steps = self._steps(generation, CODES[Crossed])
        at = bisect_left(steps, child, key=lambda step: child_numbers(self.trace.event_as(step, Crossed))[-1])
        if at < len(steps) and child in (numbers := child_numbers(event := self.trace.event_as(steps[at], Crossed))):
            return steps[at], event, numbers.index(child)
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
        """One for each gene, from the left."""
        encoding, found = self.trace.problem.encoding, dict[int, Origin]()
        # Genes that share an ancestor travel together, each with its place now and its place in that ancestor.
        holders = {number: [(at, at) for at in range(encoding.length)]}
        while holders:
            birth = self.birth(max(holders))
            for now, at in holders.pop(birth.member.id):
                if not birth.parents or at + 1 in birth.mutated or birth.sources[at] == "c":
                    found[now] = Origin(birth, at)
                    continue
                parent = self.birth(birth.parents[birth.sources[at] == "b"]).member
                holders.setdefault(parent.id, []).append((now, encoding.place_in(parent.bits, birth.member.bits, at)))
        return [found[at] for at in sorted(found)]
