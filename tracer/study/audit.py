"""Recompute every logged step from the logged draws.

This never runs the engine or the seed. It works one event at a time, so it is a second opinion on the engine too.
"""

import math
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from tracer.engine.balancing import LOGGED_DECIMALS, balanced
from tracer.engine.ending import ending
from tracer.errors import excerpt
from tracer.model import events as ev
from tracer.model.events import Event, Generated
from tracer.model.generations import Population, child_numbers
from tracer.model.scenario import GivenGeneration
from tracer.operators.auditing import BY_THE_WHAT_IF, DoesNotFollow, expect, require
from tracer.operators.members import Members
from tracer.operators.plan import SURVIVAL
from tracer.operators.selection.base import is_given
from tracer.operators.survival.base import Contest, Verdict
from tracer.problems.problem import BadFitness
from tracer.scenario.build import threshold_bar
from tracer.trace.trace import Trace

_FIGURE = re.compile(r"\d+(?:[.,]\d+)*")


class Finding(NamedTuple):
    step: int
    line: int
    type: str
    problem: str


def audit(trace: Trace, progress: Callable[[int], None] = lambda step: None) -> Finding | None:
    """The first step that does not follow. Reads the trace as it goes, so a fault is found before later damage."""
    auditor = _Auditor(trace)
    done = 1
    while True:
        try:
            more, damage = trace.advance(), None
        except ValueError as error:
            more, damage = False, error
        for block in trace.blocks(done + 1, len(trace)):
            auditor.evaluate(block)
            for event in block:
                done += 1
                try:
                    auditor.check(event)
                except DoesNotFollow as fault:
                    return Finding(done, trace.index.line(done), event.type, str(fault))
            progress(done)
        if damage:
            raise damage
        if not more:
            return None


def _place_in_the_round(event: ev.Drawn | Generated) -> tuple[int, type[Event], int | None]:
    """Which of the plan's steps it belongs to, and the kind and the number under which a what-if would change it."""
    if isinstance(event, ev.Selected):
        return 0, ev.Selected, event.pick
    if isinstance(event, ev.Tested):
        return 1, ev.Tested, event.pick
    if isinstance(event, ev.Crossed):
        return 1, ev.Crossed, event.pair
    return 2, ev.Mutated, event.child  # a child that was not mutated may have no other event than its birth


class _Auditor:
    def __init__(self, trace: Trace) -> None:
        self.plan, self.ga, self.problem = trace.plan, trace.plan.ga, trace.problem
        self.sign = trace.problem.sign
        self.fitness: dict[int, float] = {}
        self.balances: dict[int, ev.Balanced] = {}
        self.due_balance: ev.Balanced | None = None
        self.bar = threshold_bar(self.ga, self.problem) if self.ga.start == "threshold" else None
        self.survival = self.plan.survival
        self.due_end: str | None = None
        self.due_message = ""  # where the end follows from a population
        self.accepted: list[Generated] = []

    def _new_round(self, population: Population) -> None:
        self.population = population
        self.contest = Contest(population)
        self.picks: list[ev.Selected] = []
        self.pool: list[Generated] = []
        self.bred: dict[int, str] = {}  # each child, as far as it has got
        self.mutations: list[ev.Mutated | ev.Spared] = []
        given = self.plan.scenario.given.generations[population.number : population.number + 1]
        self.mutations_named = any(map(self.plan.scope.names_outright, given))
        self.given_sources = self.plan.given_sources(given[0] if given else GivenGeneration())
        self.changes: list[ev.Changed] = []  # of draws that are still to come

    def evaluate(self, block: Sequence[Event]) -> None:
        born = [event for event in block if isinstance(event, Generated)]
        if born and self.problem.computable:
            values = self.problem.raw_fitness(self.problem.encoding.to_matrix([event.bits for event in born]))
            self.fitness = dict(zip((event.id for event in born), values.tolist(), strict=True))
            self.balances = {each.id: each for each in balanced(self.problem, born)}

    def check(self, event: Event) -> None:
        if self.due_end and not isinstance(event, ev.Ended):
            raise DoesNotFollow(f"the run should have ended before this step ({self.due_end}).")
        if self.due_balance and not isinstance(event, ev.Balanced):
            raise DoesNotFollow(f"the outputs of #{self.due_balance.id} should have been balanced before this step.")
        if isinstance(event, ev.Drawn) or (isinstance(event, Generated) and event.child):
            self._origin(event)
        getattr(self, f"_{event.type}")(event)

    def _origin(self, event: ev.Drawn | Generated) -> None:
        """A changed draw must be what its what-if says, and no other may claim a source that the log does not show."""
        if not (self.changes or event.source):
            return
        step, kind, number = _place_in_the_round(event)
        own = [each for each in self.changes if (self.plan.knobs[each.what].event, each.at) == (kind, number)]
        if own:  # the last one wins
            self.changes = [each for each in self.changes if each not in own]
            self.plan.steps[step].audit_change(own[-1], event)
            if not isinstance(event, Generated):
                expect("the source", event.source, "changed", BY_THE_WHAT_IF)
        elif event.source:
            due = self.given_sources[step] or "the seed"
            expect("the source", event.source, due, "no what-if changes this draw, and by the scenario it is")

    def _generated(self, event: Generated) -> None:
        self.latest, self.due_balance = event, self.balances.get(event.id)
        if event.source:
            is_listed = event.source != "changed" and bool(self.plan.scenario.given.population)
            require(is_listed, f"this draw is marked as {event.source}, but the scenario does not give it.")
        if event.child == 1 and not self.mutations_named:
            self.plan.scope.audit_round(self.mutations)
        if event.child:
            expect("the child", event.bits, self.bred[event.child], "its crossover and mutation give")
            self.contest.children.append(event)
        expect(
            f"the fitness of {event.bits}", event.fitness, self.fitness.get(event.id, event.fitness), "it works out at"
        )

    def _balanced(self, event: ev.Balanced) -> None:
        due, self.due_balance = self.due_balance, None
        assert due
        names = [*(f"output {number}" for number in range(1, len(due.outputs) + 1)), "the error"]
        for name, logged, right in zip(names, [*event.outputs, event.error], [*due.outputs, due.error], strict=True):
            if abs(logged - right) > 2 * 10**-LOGGED_DECIMALS:  # another machine may round the other way
                raise DoesNotFollow(f"{name} is logged as {logged}, but it works out at {right}.")

    def _accepted(self, event: ev.Accepted | ev.Discarded) -> None:
        drawn = self.latest
        expect("the bar", event.bar, self.bar)
        passes = self.bar is None or self.sign * drawn.fitness >= self.sign * self.bar
        why = f"fitness {drawn.fitness} against the bar {self.bar} makes it"
        expect("the draw", event.type, "accepted" if passes else "discarded", why)
        if passes:
            self.accepted.append(drawn)
            self.bar = drawn.fitness if self.ga.start.startswith("best-random") else self.bar
        if len(self.accepted) < self.ga.population:
            if self.ga.start == "best-random-stop" and self.problem.reaches_known_best(drawn.fitness):
                self.due_end = "known best found"
            elif self.ga.start != "random" and drawn.id >= self.ga.draw_limit:
                self.due_end = "draw limit"

    _discarded = _accepted

    def _at_place(self, event: ev.Elite | ev.Selected, place: int, why: str) -> Generated:
        member = self.population.members[place - 1]
        expect("the place", event.place, place, why)
        expect(f"the id of member {place}", event.id, member.id)
        return member

    def _elite(self, event: ev.Elite) -> None:
        elites = self.contest.elites
        elites.append(self._at_place(event, self.population.best_first[len(elites)], "the next best member is"))

    def _selected(self, event: ev.Selected) -> None:
        selection = self.plan.selection
        place, why = (event.place, "") if is_given(event) else selection.audit(self.population, event, self.picks)
        self.picks.append(event)
        self.pool.append(self._at_place(event, place, why))
        if len(self.pool) == selection.count:
            self.contest.parents = self.pool[self.plan.pairing.own_parents]
            self.bred = {number: parent.bits for number, parent in enumerate(self.contest.parents, 1)}

    def _tested(self, event: ev.Tested) -> None:
        expect(f"the id of pick {event.pick}", event.id, self.pool[event.pick - 1].id)
        self.plan.pairing.audit_draw(event)

    def _crossed(self, event: ev.Crossed) -> None:
        # The fold has checked any logged picks against the tests.
        first, second = (self.pool[pick - 1] for pick in event.picks or (2 * event.pair - 1, 2 * event.pair))
        expect("the pair", event.parents, (first.id, second.id), "the picks make it")
        self.plan.pairing.audit_draw(event)
        children = self.plan.crossover.audit((first.bits, second.bits), event)[: len(event.children)]
        expect("the pair of children", event.children, children, "the parents and the draw give")
        self.bred.update(zip(child_numbers(event), children, strict=True))

    def _mutated(self, event: ev.Mutated | ev.Spared) -> None:
        self.plan.scope.audit(event)
        self.mutations.append(event)
        if isinstance(event, ev.Mutated):
            self.bred[event.child] = self.plan.mutation.by_hand(
                self.bred[event.child], event.positions, event.details or ()
            )

    _spared = _mutated

    def _verdict(self, event: Verdict) -> None:
        due, why = self.survival.due(self.contest, event)
        is_child = isinstance(event, ev.Kept | ev.Rejected)
        expect("the child" if is_child else "the member", event.type, due.type, why)
        for name in due.__struct_fields__:
            what = "the place that it takes" if name == "replaces" else f"the {name}"
            expect(what, getattr(event, name), getattr(due, name))
        if isinstance(event, ev.Kept | ev.Rejected):
            self.contest.verdicts.append(event)

    _kept = _rejected = _stayed = _dropped = _verdict

    def _generation(self, event: ev.Generation) -> None:
        members = self.survival.next_population(self.contest) if event.number else self.accepted
        for place, (logged, member) in enumerate(zip(event.members, members, strict=True), 1):
            expect(f"member {place}", logged, member.id)
        fitness = [member.fitness for member in members]
        expect("fitsum", event.fitsum, math.fsum(fitness))
        try:
            weighting, weights = self.plan.selection.weights.weigh(Members.of(members, self.problem))
        except BadFitness as error:
            raise DoesNotFollow(f"the run should have stopped: {error}") from None
        expect("the weighting", event.weighting, weighting.name)
        for place, (weight, due) in enumerate(zip(event.weights or fitness, weights.tolist(), strict=True), 1):
            expect(f"weight {place}", weight, due)
        ended = ending(event.number, np.array(fitness), self.ga, self.problem)
        self.due_end = ended.reason if ended else None
        self.due_message = ended.message if ended else ""
        self._new_round(
            Population(event.number, tuple(members), event.fitsum, weighting.name, weights.tolist(), 0, self.sign)
        )

    def _changed(self, event: ev.Changed) -> None:
        if event.what == SURVIVAL:
            self.survival = self.plan.survival_named(event.value)
        else:
            self.changes.append(event)
        self.mutations_named |= any(knob.what == event.what for knob in self.plan.scope.knobs())

    def _ended(self, event: ev.Ended) -> None:
        # The chromosome that stopped such a run is not in the log.
        if event.reason not in ("bad fitness", "bad weight") or self.due_end:
            expect("the reason", event.reason, self.due_end or "none: the run should go on", "by the scenario it is")
        # Only its figures, since the wording may differ between releases.
        if self.due_message and not {*_FIGURE.findall(event.message)} <= {*_FIGURE.findall(self.due_message)}:
            expect("the message", repr(excerpt(event.message, 200)), repr(self.due_message))
