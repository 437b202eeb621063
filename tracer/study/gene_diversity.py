"""Why a run is stuck, for genes that are not bits: how much the members still differ, and what the best one needs."""

import math
from functools import cached_property, lru_cache

import numpy as np

from tracer.genes.direct import Direct
from tracer.genes.integers import Integers
from tracer.genes.letters import Letters
from tracer.genes.reals import Reals
from tracer.notation.figures import counted, listed, short
from tracer.problems.formulas.puzzles import MATCHES
from tracer.problems.formulas.syntax import Apply, Text, walk
from tracer.problems.scenes import Route, scene_of
from tracer.study.bit_diversity import MAX_SEARCHED_BITS, best_found, cost_of_the_best, fittest, way_back
from tracer.trace.outcome import best_of
from tracer.trace.trace import Trace

_MOST_NAMED = 12
# Of equally good chromosomes, only this many are compared with a population.
_MOST_TARGETS = 2_000


class GeneDiversity:
    def __init__(self, trace: Trace, encoding: Direct) -> None:
        self.trace = trace
        self.problem = trace.problem
        self.encoding = encoding
        self.shares = lru_cache(maxsize=4096)(self._shares)
        self._nearest = lru_cache(maxsize=4096)(self._find_nearest)

    @property
    def meaning(self) -> str:
        """Of the shares. It must fit into a title of 80 columns."""
        if isinstance(self.encoding, Reals):
            return self.encoding.variety_meaning
        return f"of members that differ from the commonest {self.encoding.gene}"

    def _members(self, generation: int) -> list[str]:
        return [member.bits for member in self.trace.population(generation).members]

    def _shares(self, generation: int) -> list[float]:
        return self.encoding.variety(self.encoding.to_matrix(self._members(generation)))

    def different(self, generation: int) -> int:
        return len({*self._members(generation)})

    @cached_property
    def targets(self) -> list[str]:
        """The best chromosomes, as far as they can be known."""
        problem, encoding, section = self.problem, self.encoding, self.trace.scenario.problem
        if section and section.known_best_bits:
            return [str(section.known_best_bits)]
        if isinstance(encoding, Integers) and problem.computable and encoding.information <= MAX_SEARCHED_BITS + 2:
            sizes = [int(high - low) + 1 for low, high in encoding.bounds]
            every = np.indices(sizes).reshape(len(sizes), math.prod(sizes)).T + encoding.lows.astype(np.int64)
            return encoding.to_strings(fittest(problem, every)[:_MOST_TARGETS])
        formulas = filter(None, (problem.formula, *problem.terms.values()))
        calls = (node for each in formulas for node in walk(each.tree) if isinstance(node, Apply))
        words = [
            each.letters
            for call in calls
            if call.operator == MATCHES
            for each in call.operands
            if isinstance(each, Text)
        ]
        if isinstance(encoding, Letters) and len(words) == 1 and encoding.is_chromosome(words[0]):
            return words
        return best_found(self.trace)

    def _find_nearest(self, generation: int) -> tuple[str | None, list[int]]:
        """The best chromosome of which the members have most, and the positions where they lack its gene."""
        had = [{*column} for column in zip(*map(self.encoding.split, self._members(generation)), strict=True)]

        def lacking(target: str) -> list[int]:
            genes = enumerate(self.encoding.split(target))
            if isinstance(self.encoding, Reals):
                return [
                    at + 1 for at, g in genes if not min(map(float, had[at])) <= float(g) <= max(map(float, had[at]))
                ]
            return [at + 1 for at, gene in genes if gene not in had[at]]

        target = min(self.targets, key=lambda each: len(lacking(each)), default=None)
        # Crossover moves the items of a permutation, so none is ever lost to a position.
        return target, lacking(target) if target and self.encoding.kind != "permutation" else []

    def lost(self, generation: int) -> list[int]:
        return self._nearest(generation)[1]

    def in_words(self, generation: int) -> list[str]:
        members, shares, encoding = self._members(generation), self.shares(generation), self.encoding
        lines = [
            f"The {len(members):,} members are {counted(self.different(generation), 'different chromosome')}, and all "
            f"agree at {shares.count(0)} of {counted(encoding.length, 'position')}."
        ]
        if isinstance(encoding, Reals):
            lines[0] += f" They span {short(100 * max(shares), 2)}% of a range at most."
        scene, (target, lost) = scene_of(self.problem), self._nearest(generation)
        if isinstance(scene, Route):
            lines += self._of_legs(scene, members, target)
        if not target:
            # An order or a real gene has no value that could die out, so naming the best would tell little.
            advice = "To see which needed genes have died out, give the best chromosome as problem.known_best_bits."
            return (
                lines + cost_of_the_best(self.trace, generation) + [advice] * isinstance(encoding, Integers | Letters)
            )
        leader = best_of(self.trace.population(generation).members, self.problem)
        is_as_good = (
            self.problem.computable and self.problem.sign * (leader.fitness - self.problem.fitness_of(target)) >= 0
        )
        if is_as_good or target in members:
            return [*lines, f"It is not stuck: {encoding.shown(leader.bits)} is as good as the best chromosome."]
        gap = f"The best member is {encoding.shown(leader.bits)}, and a best chromosome is {encoding.shown(target)}."
        return [*self._of_lost_genes(target, lost), *lines, gap]

    def _of_lost_genes(self, target: str, lost: list[int]) -> list[str]:
        if not lost:
            return []
        genes = self.encoding.split(self.encoding.shown(target))
        needed = ", ".join(f"{genes[at - 1]} at {self.encoding.gene} {at}" for at in lost[:_MOST_NAMED])
        if isinstance(self.encoding, Reals):
            return [
                f"! The members all lie to one side of the best value of gene {listed(lost[:_MOST_NAMED])}: {needed}."
            ]
        return [
            f"! No member has what the best needs: {needed}. Crossover cannot bring that back; {way_back(self.trace)}."
        ]

    def _of_legs(self, route: Route, members: list[str], target: str | None) -> list[str]:
        def legs(tour: str) -> set[frozenset[int]]:
            return {frozenset(leg[:2]) for leg in route.legs(tour)}

        tours = list(map(legs, {*members}))
        known, shared = set().union(*tours), set.intersection(*tours)
        common = f"{len(shared) or 'none'} {'are' if len(shared) > 1 else 'is'}"
        lines = [f"Their tours use {counted(len(known), 'different leg')}, and {common} in every tour."]
        if missing := sorted(map(sorted, legs(target) - known)) if target else []:
            named = ", ".join(f"{route.cities[a]} to {route.cities[b]}" for a, b in missing[:_MOST_NAMED])
            lines.append(f"No member has these legs of the best tour: {named}.")
        return lines
