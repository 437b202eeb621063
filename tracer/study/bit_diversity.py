"""Why a run is stuck: which bits the population still has, and which the best chromosome needs."""

from functools import cached_property, lru_cache

import numpy as np

from tracer.genes.bits.arrays import to_matrix, to_strings
from tracer.model.arrays import FLOAT_NOISE, Floats, Genes
from tracer.notation.figures import counted, listed
from tracer.problems.dispatch.dispatch import ByLambda, ByOutputs
from tracer.problems.dispatch.gap import gap
from tracer.problems.dispatch.working import money
from tracer.problems.problem import Problem, usable
from tracer.scenario.dispatch.problem import best_reachable
from tracer.trace.outcome import best_of
from tracer.trace.trace import Trace

MAX_SEARCHED_BITS = 18  # up to which every chromosome is tried, to find the best
_LOOK_BACK = 30  # generations that are read to find when a bit died out
_MOST_NAMED = 6


def fittest(problem: Problem, chromosomes: Genes) -> Genes:
    """The rows that share the best fitness."""
    scores = problem.sign * problem.raw_fitness(chromosomes)
    scores[~usable(scores)] = -np.inf
    return chromosomes[scores >= scores.max() - FLOAT_NOISE * abs(scores.max())]  # type: ignore[no-any-return]


def best_found(trace: Trace) -> list[str]:
    """The run's best chromosome, if it has the known best fitness."""
    best = trace.state().best_ever
    return [best.bits] if best and trace.problem.reaches_known_best(best.fitness) else []


def way_back(trace: Trace) -> str:
    """For a gene that has died out."""
    scope = trace.plan.scope
    if scope.can_mutate:
        return f"only a mutation can (rate {scope.rate:g})"
    return "and there is no mutation, so it is gone for good"


def cost_of_the_best(trace: Trace, generation: int) -> list[str]:
    """Of a dispatch by outputs. Many chromosomes balance to the same outputs, so its cost says more than its genes."""
    problem = trace.problem
    if not isinstance(problem.dispatch, ByOutputs):
        return []
    found = problem.schedule(best_of(trace.population(generation).members, problem).bits)
    return [f"The best member's outputs cost {money(found.cost)}. {gap(problem.dispatch, found)}"]


class BitDiversity:
    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        self.problem = trace.problem
        self.length = trace.problem.encoding.length
        self.shares = lru_cache(maxsize=4096)(self._shares)

    def _shares(self, generation: int) -> Floats:
        """The share of ones at each position."""
        strings = [member.bits for member in self.trace.population(generation).members]
        return to_matrix(strings, self.length).mean(axis=0)  # type: ignore[no-any-return]

    @cached_property
    def targets(self) -> Genes:
        """The best chromosomes, as far as they can be known."""
        problem, length, section = self.problem, self.length, self.trace.scenario.problem
        if section and section.known_best_bits:
            return to_matrix([str(section.known_best_bits)], length)
        if isinstance(problem.dispatch, ByLambda):
            return to_matrix([best_reachable(problem, problem.dispatch)], length)
        if problem.computable and length <= MAX_SEARCHED_BITS:
            every = (np.arange(2**length)[:, None] >> np.arange(length - 1, -1, -1) & 1).astype(np.uint8)
            return fittest(problem, every)
        corners = ("1" * length, "0" * length) if problem.computable else ()
        best_corners = [bits for bits in corners if problem.reaches_known_best(problem.fitness_of(bits))]
        return to_matrix(best_found(self.trace) + best_corners, length)

    def _lost(self, generation: int, targets: Genes) -> np.ndarray:
        return self.shares(generation) == 1 - targets.astype(np.float64)  # type: ignore[no-any-return]

    def target(self, generation: int) -> str | None:
        """Of equally good chromosomes, the one that this population is nearest to."""
        if not len(self.targets):
            return None
        distance = np.abs(self.targets - self.shares(generation)).sum(axis=1)
        at = int((self._lost(generation, self.targets).sum(axis=1) * (self.length + 1) + distance).argmin())
        return to_strings(self.targets[at : at + 1])[0]

    def lost(self, generation: int) -> list[int]:
        """Positions, from 1, at which no member has the bit that the best chromosome needs."""
        target = self.target(generation)
        return (np.flatnonzero(self._lost(generation, to_matrix([target], self.length))) + 1).tolist() if target else []

    def in_words(self, generation: int) -> list[str]:
        shares, target, lost = self.shares(generation), self.target(generation), self.lost(generation)
        fixed = (
            f"All members agree at {int(((shares == 0) | (shares == 1)).sum())} of {counted(self.length, 'position')}."
        )
        if not target:
            advice = "To see which needed bits have died out, add known_best_bits under [problem]."
            return [fixed, *(cost_of_the_best(self.trace, generation) or [advice])]
        members = self.trace.population(generation).members
        if any(member.bits == target for member in members):
            return [fixed, f"It is not stuck: the best chromosome, {target}, is in the population."]
        leader = best_of(members, self.problem).bits
        flips = sum(own != needed for own, needed in zip(leader, target, strict=True))
        distance = f"The best member, {leader}, is {counted(flips, 'flip')} from the best chromosome, {target}."
        if not lost:
            return [f"No needed bit has died out, so crossover could still build the best. {fixed}", distance]
        return [self._died_out(generation, target, lost), distance]

    def _missing_since(self, generation: int, position: int) -> str:
        since, share = generation, self.shares(generation)[position - 1]
        while since > max(generation - _LOOK_BACK, 0) and self.shares(since - 1)[position - 1] == share:
            since -= 1
        return f"generation {since}" + " or earlier" * (0 < since == generation - _LOOK_BACK)

    def _died_out(self, generation: int, target: str, lost: list[int]) -> str:
        """Bits are named together only if they need the same value and were lost at the same time."""
        first, *others = lost
        alike: dict[tuple[str, str], list[int]] = {}
        for position in others[:_MOST_NAMED]:
            alike.setdefault((target[position - 1], self._missing_since(generation, position)), []).append(position)
        named = [
            f"the {value} at bit{'s' * (len(positions) > 1)} {listed(positions)}, since {when}"
            for (value, when), positions in alike.items()
        ]
        named += [f"{len(others) - _MOST_NAMED:,} more"] * (len(others) > _MOST_NAMED)
        also = f" Also missing: {'; '.join(named)}." if named else ""
        return (
            f"The {target[first - 1]} that the best chromosome needs at bit {first} has died out: no member has had it "
            f"since {self._missing_since(generation, first)}. Crossover cannot bring it back; {way_back(self.trace)}."
            f"{also}"
        )
