"""The loop: a first population, then a batch of events for each generation."""

import gc
import math
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from tracer.engine.balancing import with_balances
from tracer.engine.draws import Draws, lay_changes, lay_given, seeded_draws
from tracer.engine.ending import ending
from tracer.engine.start import FirstPopulation
from tracer.model.arrays import Places
from tracer.model.events import Changed, Elite, Ended, Event, Generated, Generation, Started
from tracer.operators.members import Brood, Members
from tracer.operators.plan import SURVIVAL, Plan
from tracer.operators.selection.weights import FITNESS
from tracer.problems.dispatch.dispatch import ByOutputs
from tracer.problems.problem import BadFitness
from tracer.trace.formats import format_of
from tracer.trace.outcome import Outcome
from tracer.trace.state import State


@cache
def _keep_freed_memory() -> None:
    """glibc keeps up to twice the largest block that was ever freed, and hands the rest back to the system.

    A large generation would then fault its arrays in afresh, which takes a fifth of its time. This block is never
    touched, so it costs nothing.
    """
    np.empty(2**24, np.uint8)


def _without_collections(batches: Iterator[list[Event]]) -> Iterator[list[Event]]:
    """Python's cycle collector waits while each batch is made.

    A large generation makes thousands of lists and no cycles, and the collector would walk them again and again.
    """
    while gc.isenabled():
        gc.disable()
        try:
            batch = next(batches, None)
        finally:
            gc.enable()
        if batch is None:
            return
        yield batch
    yield from batches


class Run:
    """One run of a scenario. It holds one generation at a time, whatever the length of the run."""

    def __init__(self, plan: Plan, is_logged: bool = True) -> None:
        """A run that nobody logs is spared its `balanced` events, which take nearly half its time."""
        plan.problem.require_computable()
        _keep_freed_memory()
        self.plan = plan
        self._logs_balances = is_logged and isinstance(plan.problem.dispatch, ByOutputs)
        self.problem = plan.problem
        self.number = 0
        self.evaluations = 0
        self.ended: Ended | None = None
        self._records: Sequence[Generated] = ()
        self._best: Generated | None = None
        self._changes: Sequence[Changed] = ()
        self._survival = plan.survival

    @property
    def outcome(self) -> Outcome:
        """So far: after any batch, it describes the events given out."""
        return Outcome(self.problem, self.ended, self.number, self.evaluations, tuple(self._records), self._best)

    def batches(self) -> Iterator[list[Event]]:
        """Every event, in order. A fitness or weight with no value ends the trace and then raises InputError."""
        yield [Started(format_of(self.plan), self.plan.scenario)]
        yield from self._guarded(self._from_the_start())

    def resume(self, state: State, changes: Sequence[Changed]) -> Iterator[list[Event]]:
        """The events after the complete population of `state`, under `changes`."""
        assert state.population
        self.evaluations, self._best, self._changes = state.evaluations, state.best_ever, changes
        members = Members.of(state.members, self.problem)
        self._complete(members, state.population.number)
        return self._guarded(self._generations(members))

    def _guarded(self, batches: Iterator[list[Event]]) -> Iterator[list[Event]]:
        if self._logs_balances:
            batches = with_balances(self.problem, batches)
        try:
            # A user's function may make cycles, and large ones.
            yield from batches if self.problem.function else _without_collections(batches)
        except BadFitness as error:
            self.ended = Ended(error.reason, f"The run stopped: {error}")
            yield [self.ended]
            raise

    def _from_the_start(self) -> Iterator[list[Event]]:
        start = FirstPopulation(self.plan.scenario, self.problem)
        self._records = start.accepted
        for batch in start.batches():
            self.evaluations, self._best = start.draws, start.best
            yield batch
        if start.full:
            members = start.members()
            yield [self._complete(members, 0)]
            yield from self._generations(members)
            return
        found = Ended("known best found", f"Draw {start.draws:,} has the known best fitness.")
        self.ended = found if start.found_known_best else Ended("draw limit", start.shortfall())
        yield [self.ended]

    def _generations(self, members: Members) -> Iterator[list[Event]]:
        plan, given = self.plan, self.plan.scenario.given.generations
        rounds = seeded_draws(plan, self.number, self.evaluations + 1)
        while not (ended := ending(self.number, members.fitness, plan.ga, self.problem)):
            draws = next(rounds)
            if self.number < len(given):
                lay_given(plan, draws, given[self.number])
            if self._changes:
                lay_changes(plan, draws, self._changes_of_this_round())
                self._survival = plan.survival_at(self._changes, self.number + 1, 1)
            members, children, events = self._breed(members, draws)
            events.append(self._complete(members, self.number + 1))
            self._count(children)
            yield events
        self.ended = ended
        yield [ended]

    def _breed(self, members: Members, draws: Draws) -> tuple[Members, Members, list[Event]]:
        """One round: the next population, the children, and the events."""
        selection, pairing, mutation = self.plan.selection, self.plan.pairing, self.plan.scope
        elites, set_aside = self._elites(members)
        pool, pool_ids, picks = selection.select(members, self._weights, draws.picks)
        brood, crossings = pairing.cross(members.genes.take(pool, axis=0), pool_ids, draws.pairs)
        mutations = mutation.mutate(brood, draws.mutations)
        children = self._evaluate(brood)
        own = pairing.own_parents
        following, verdicts = self._survive(members, elites, pool[own], pool_ids[own], children)
        return following, children, [*set_aside, *picks, *crossings, *mutations, *verdicts]

    def _elites(self, members: Members) -> tuple[Members, list[Elite]]:
        count = self._survival.elites
        places = members.best_first()[:count] if count else np.empty(0, np.intp)
        elites = members.take(places)
        return elites, list(map(Elite, elites.ids, (places + 1).tolist()))

    def _evaluate(self, brood: Brood) -> Members:
        fitness, first_id, count = self.problem.fitness(brood.genes), self.evaluations + 1, len(brood.texts)
        ids = list(range(first_id, first_id + count))
        records = list(map(Generated, ids, brood.texts, fitness.tolist(), range(1, count + 1)))
        return Members(records, ids, brood.genes, fitness, self.problem.sign)

    def _survive(
        self, members: Members, elites: Members, parents: Places, parent_ids: list[int], children: Members
    ) -> tuple[Members, list[Event]]:
        following, events = self._survival.survive(members, elites, parents, parent_ids, children)
        for change in self._changes_of_this_round():
            if change.what == SURVIVAL and change.at > 1:  # another rule takes over from that child on
                rule = self.plan.survival_named(change.value)
                other, other_events = rule.survive(members, elites, parents, parent_ids, children)
                place, step = len(elites.records) + change.at - 1, 2 * (change.at - 1)
                following = Members.of(following.records[:place] + other.records[place:], self.problem)
                events[step:] = other_events[step:]
        return following, events

    def _changes_of_this_round(self) -> list[Changed]:
        return [change for change in self._changes if change.generation == self.number + 1]

    def _complete(self, members: Members, number: int) -> Generation:
        weighting, self._weights = self.plan.selection.weights.weigh(members)
        self.number, self._records = number, members.records
        weights = None if weighting is FITNESS else self._weights.tolist()
        return Generation(number, members.ids, math.fsum(members.fitness.tolist()), weighting.name, weights)

    def _count(self, children: Members) -> None:
        self.evaluations += len(children.records)
        best, sign = children.records[children.scores.argmax()], children.sign
        if self._best is None or sign * best.fitness > sign * self._best.fitness:
            self._best = best
