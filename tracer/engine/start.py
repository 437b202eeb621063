"""The first population: draws made in blocks, each judged as if it had come alone."""

import math
from collections.abc import Iterator
from itertools import repeat

import numpy as np

from tracer import chance
from tracer.errors import InputError
from tracer.model.arrays import Floats, Genes
from tracer.model.events import Accepted, Discarded, Event, Generated, Source
from tracer.model.scenario import Scenario
from tracer.operators.members import Members, interleaved
from tracer.problems.problem import Problem, usable
from tracer.scenario.build import threshold_bar

_LARGEST_BLOCK = 2_048
_LARGEST_BLOCK_GENES = 2**20
_FILLER_BLOCK = 256  # changing it changes the stand-ins that a seed gives


def _rising_bars(scores: Floats, bar: float) -> Floats:
    """Best random: each draw must be as fit as the last one accepted, which is the best before it."""
    return np.maximum.accumulate(np.concatenate(([bar], scores[:-1])))


class FirstPopulation:
    def __init__(self, scenario: Scenario, problem: Problem) -> None:
        self.scenario = scenario
        self.ga = scenario.ga
        self.problem = problem
        self.encoding = problem.encoding
        self.length = problem.encoding.length
        self.accepted: list[Generated] = []
        self._genes: list[Genes] = []  # of those accepted, block by block
        self.draws = 0
        self.best: Generated | None = None
        self.found_known_best = False
        # Kept as a score, so that more is better for either goal.
        self._bar = problem.sign * threshold_bar(self.ga, problem) if self.ga.start == "threshold" else -np.inf

    @property
    def full(self) -> bool:
        return len(self.accepted) == self.ga.population

    def members(self) -> Members:
        """With the genes as drawn, since reading them back from their text costs as much as a generation."""
        ids, fitness = [each.id for each in self.accepted], np.array([each.fitness for each in self.accepted])
        return Members(list(self.accepted), ids, np.concatenate(self._genes), fitness, self.problem.sign)

    @property
    def _room(self) -> int:
        """How many more draws may be made."""
        if self.full or self.found_known_best:
            return 0
        return self.ga.population - self.draws if self.ga.start == "random" else self.ga.draw_limit - self.draws

    def batches(self) -> Iterator[list[Event]]:
        yield from self._given()
        stream = chance.open_stream(self.scenario.seed, chance.Stream.START)
        largest = max(1, min(_LARGEST_BLOCK, _LARGEST_BLOCK_GENES // self.length))
        while self._room:
            # A user's function may be slow, so it is never called for a draw that might go unused.
            wanted = 1 if self.problem.function else min(max(self.ga.population, self.draws), largest)
            yield from self._judge(self.encoding.draw(stream, min(wanted, self._room)), None)

    def _given(self) -> Iterator[list[Event]]:
        given = self.scenario.given
        stream = chance.open_stream(self.scenario.seed, chance.Stream.FILLING)
        filled = set(given.filled)
        for number, chromosome in enumerate(map(str, given.population), 1):
            if self.full:
                raise InputError(
                    f"given.population[{number}]: the population of {self.ga.population} is full before this draw. "
                    "Remove it, or raise ga.population."
                )
            if given.discards and given.discards[number - 1] and self._room:
                yield from self._judge(self._fillers(stream, number)[: self._room], "filled")
            if self._room:
                yield from self._judge(self.encoding.to_matrix([chromosome]), "filled" if number in filled else "given")

    def _fillers(self, stream: np.random.PCG64, number: int) -> Genes:
        """Stand-ins for discards that a source counts but does not print: draws that miss the present bar."""
        wanted = self.scenario.given.discards[number - 1]
        found = self.encoding.to_matrix([])
        for _ in range(0, self.ga.draw_limit if np.isfinite(self._bar) else 0, _FILLER_BLOCK):
            block = self.encoding.draw(stream, _FILLER_BLOCK)
            found = np.concatenate((found, block[self.problem.sign * self.problem.raw_fitness(block) < self._bar]))
            if len(found) >= wanted:
                return found[:wanted]
        why = "too few draws miss the bar" if np.isfinite(self._bar) else "the first draw has no bar to miss"
        raise InputError(f"given.discards[{number}]: {wanted} discards cannot be filled in, as {why}. Make it 0.")

    def _judge(self, block: Genes, source: Source | None) -> Iterator[list[Event]]:
        problem = self.problem
        fitness = problem.raw_fitness(block)
        scores = problem.sign * fitness
        rising = self.ga.start.startswith("best-random")
        bars = _rising_bars(scores, self._bar) if rising else np.full(len(block), self._bar)
        passed = scores >= bars
        # The block ends early at the draw that fills the population, hits the known best, or has no fitness.
        final = passed.cumsum() >= self.ga.population - len(self.accepted)
        if self.ga.start == "best-random-stop":
            final |= problem.reaches_known_best(fitness)
        count = int(final.argmax()) + 1 if final.any() else len(block)
        unusable = np.flatnonzero(~usable(fitness[:count]))
        count = int(unusable[0]) if len(unusable) else count
        if count:
            ids = range(self.draws + 1, self.draws + count + 1)
            drawn = list(
                map(
                    Generated,
                    ids,
                    self.encoding.to_strings(block[:count]),
                    fitness.tolist(),
                    repeat(None),
                    repeat(source),
                )
            )
            logged_bars = (problem.sign * bars[:count]).tolist()
            events = interleaved(drawn, map(Discarded, ids, logged_bars))
            places = np.flatnonzero(passed[:count])
            if len(places):
                self._genes.append(block[places])
            for at in places.tolist():
                events[2 * at + 1] = Accepted(ids[at], logged_bars[at] if math.isfinite(logged_bars[at]) else None)
                self.accepted.append(drawn[at])
            self._note(drawn[int(scores[:count].argmax())], count, rising)
            yield events
        if len(unusable):
            raise problem.unusable(self.encoding.to_strings(block[count : count + 1])[0], float(fitness[count]))

    def _note(self, best: Generated, count: int, rising: bool) -> None:
        sign = self.problem.sign
        self.draws += count
        if self.best is None or sign * best.fitness > sign * self.best.fitness:
            self.best = best
        if rising:
            self._bar = sign * self.best.fitness
        if self.ga.start == "best-random-stop":
            self.found_known_best = bool(self.problem.reaches_known_best(self.best.fitness))

    def shortfall(self) -> str:
        """How far the start got before the draw limit, and what to change."""
        assert self.best
        got = (
            f"The start accepted {len(self.accepted):,} of {self.ga.population:,} members in {self.draws:,} draws. "
            f"The bar stood at {self.problem.sign * self._bar:.7g} and the best draw had {self.best.fitness:.7g}."
        )
        if self.ga.start == "threshold":
            key = "threshold" if self.ga.threshold_fitness is None else "threshold_fitness"
            return f"{got} Ease ga.{key}, or raise ga.draw_limit."
        cure = f'Use fewer {self.encoding.gene}s or members, raise ga.draw_limit, or set ga.start = "threshold".'
        if self.encoding.kind != "bit":
            return f"{got} Under best random each member takes several times the draws of the one before. {cure}"
        draws = f"population × 2^bits draws ({self.ga.population:,} × 2^{self.length})"
        return f"{got} Best random needs about {draws}. {cure}"
