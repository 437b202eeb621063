"""The loop: a first population, then a batch of events for each generation."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from tracer.engine import breeding
from tracer.engine.draws import Draws, Layout, rounds
from tracer.engine.ending import ending
from tracer.engine.members import Members
from tracer.engine.start import FirstPopulation
from tracer.genes.bits.arrays import to_matrix, to_strings
from tracer.model.arrays import Floats
from tracer.model.events import Changed, Ended, Event, Generated, Generation, Started
from tracer.model.scenario import Scenario
from tracer.operators.selection import Places, wheel_weights
from tracer.operators.survival import no_worse
from tracer.problems.problem import BadFitness, Problem
from tracer.scenario.build import build_problem
from tracer.trace.formats import format_of
from tracer.trace.outcome import Outcome
from tracer.trace.state import State

_NOBODY = np.empty(0, np.intp)


class Run:
    """One run of a scenario. It holds one generation at a time, whatever the length of the run."""

    def __init__(self, scenario: Scenario, problem: Problem | None = None) -> None:
        self.scenario = scenario
        self.problem = problem or build_problem(scenario)
        self.problem.require_computable()
        self.layout = Layout(scenario.ga, self.problem.encoding.length)
        self.number = 0
        self.evaluations = 0
        self.ended: Ended | None = None
        self._records: Sequence[Generated] = ()
        self._best: Generated | None = None
        self._changes: Sequence[Changed] = ()

    @property
    def outcome(self) -> Outcome:
        """So far: after any batch, it describes the events given out."""
        return Outcome(self.problem, self.ended, self.number, self.evaluations, tuple(self._records), self._best)

    def batches(self) -> Iterator[list[Event]]:
        """Every event, in order. A fitness with no value ends the trace and then raises InputError."""
        yield [Started(format_of(self.scenario), self.scenario)]
        yield from self._guarded(self._from_the_start())

    def resume(self, state: State, changes: Sequence[Changed]) -> Iterator[list[Event]]:
        """The events after the complete population of `state`, under `changes`."""
        assert state.population
        self.number, self.evaluations = state.population.number, state.evaluations
        self._records, self._best, self._changes = state.members, state.best_ever, changes
        members = self._members(list(state.members))
        self._complete(members)
        return self._guarded(self._generations(members))

    def _guarded(self, batches: Iterator[list[Event]]) -> Iterator[list[Event]]:
        try:
            yield from batches
        except BadFitness as error:
            self.ended = Ended("bad fitness", f"The run stopped: {error}")
            yield [self.ended]
            raise

    def _members(self, records: list[Generated]) -> Members:
        return Members(
            np.array([record.id for record in records]),
            to_matrix([record.bits for record in records], self.layout.length),
            np.array([record.fitness for record in records]),
            records,
        )

    def _from_the_start(self) -> Iterator[list[Event]]:
        start = FirstPopulation(self.scenario, self.problem)
        self._records = start.accepted
        for batch in start.batches():
            self.evaluations, self._best = start.draws, start.best
            yield batch
        if start.full:
            members = self._members(start.accepted)
            yield [self._complete(members)]
            yield from self._generations(members)
            return
        found = Ended("known best found", f"Draw {start.draws:,} has the known best fitness.")
        self.ended = found if start.found_known_best else Ended("draw limit", start.shortfall())
        yield [self.ended]

    def _complete(self, members: Members) -> Generation:
        ranked = self.scenario.ga.selection == "rank"
        weighting, self._weights = wheel_weights(members.fitness, self.problem.maximise, ranked)
        self._records = members.records
        weights = None if weighting == "fitness" else self._weights.tolist()
        return Generation(self.number, members.ids.tolist(), math.fsum(members.fitness.tolist()), weighting, weights)

    def _generations(self, members: Members) -> Iterator[list[Event]]:
        drawn = rounds(self.layout, self.scenario.seed, self.number)
        given = self.scenario.given.generations
        while not (ended := ending(self.number, members.fitness, self.scenario.ga, self.problem)):
            draws = next(drawn)
            if self.number < len(given):
                draws.give(given[self.number])
            for change in self._changes:
                if change.generation == self.number + 1:
                    draws.change(change)
            members, events = self._breed(members, draws)
            self.number += 1
            events.append(self._complete(members))
            yield events
        self.ended = ended
        yield [ended]

    def _rejected(self, scores: Floats, parent_scores: Floats) -> Places:
        """The children of the coming generation that must match their parents, and do not."""
        if self.scenario.ga.survival == "child" and not self._changes:
            return _NOBODY
        compared = np.full(len(scores), self.scenario.ga.survival == "better")
        for change in self._changes:
            if change.what == "survival" and change.generation <= self.number + 1:
                compared[change.at - 1 if change.generation > self.number else 0 :] = change.value == "better"
        return np.flatnonzero(compared & ~no_worse(scores, parent_scores))

    def _breed(self, members: Members, draws: Draws) -> tuple[Members, list[Event]]:
        sign, count, first_id = self.problem.sign, self.layout.children, self.evaluations + 1
        scores = members.fitness if sign > 0 else -members.fitness
        elites, elite_events = breeding.choose_elites(members, scores, len(scores) - count)
        parents, picks = breeding.select(members, scores, self._weights, draws)
        parent_ids = members.ids[parents].tolist()
        bits, crossings = breeding.cross(members.bits.take(parents, axis=0), parent_ids, draws)
        bits, mutations = breeding.mutate(bits, first_id, draws)
        fitness = self.problem.fitness(bits)
        ids = range(first_id, first_id + count)
        children = list(map(Generated, ids, to_strings(bits), fitness.tolist(), range(1, count + 1)))
        child_scores = fitness if sign > 0 else -fitness
        rejected = self._rejected(child_scores, scores[parents[:count]])
        verdicts = breeding.verdicts(children, parent_ids, rejected)

        self.evaluations += count
        best = children[child_scores.argmax()]
        if self._best is None or sign * best.fitness > sign * self._best.fitness:
            self._best = best
        # Rows of the old population followed by the children: elites first, then each child or its parent.
        rows = np.arange(len(scores) - len(elites), len(scores) + count)
        rows[: len(elites)] = elites
        if len(rejected):
            rows[len(elites) + rejected] = parents[rejected]
        records = list(map((members.records + children).__getitem__, rows.tolist()))
        following = Members(
            np.concatenate((members.ids, np.arange(first_id, first_id + count))).take(rows),
            np.concatenate((members.bits, bits)).take(rows, axis=0),
            np.concatenate((members.fitness, fitness)).take(rows),
            records,
        )
        return following, [*elite_events, *picks, *crossings, *mutations, *verdicts]
