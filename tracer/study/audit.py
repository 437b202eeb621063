"""Recompute every logged step from the logged draws.

This never runs the engine or the seed. It works one event at a time, so it is a second opinion on the engine too.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from tracer.engine.ending import ending
from tracer.genes.bits.arrays import to_matrix
from tracer.model import events as ev
from tracer.model.events import Event, Generated
from tracer.operators import selection
from tracer.operators.variation import child_of, flipped
from tracer.scenario.build import threshold_bar
from tracer.tables import rules as operator_rules
from tracer.trace.trace import Trace


class Finding(NamedTuple):
    step: int
    line: int
    type: str
    problem: str


class _DoesNotFollow(Exception):
    pass


def _require(holds: bool, problem: str) -> None:
    if not holds:
        raise _DoesNotFollow(problem)


def _expect(what: str, logged: Any, due: Any, why: str = "") -> None:
    if logged == due:
        return
    # Another machine's sine may differ in its last digits.
    close = (
        isinstance(logged, float) and isinstance(due, float) and math.isclose(logged, due, rel_tol=1e-11, abs_tol=1e-14)
    )
    _require(close, f"{what} is logged as {logged}, but {why or 'it should be'} {due}.")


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
                except _DoesNotFollow as fault:
                    return Finding(done, trace.index.line(done), event.type, str(fault))
            progress(done)
        if damage:
            raise damage
        if not more:
            return None


class _Auditor:
    def __init__(self, trace: Trace) -> None:
        self.scenario, self.ga, self.problem = trace.scenario, trace.scenario.ga, trace.problem
        self.sign, self.length = trace.problem.sign, trace.problem.encoding.length
        self.fitness: dict[int, float] = {}
        self.bar = threshold_bar(self.ga, self.problem) if self.ga.start == "threshold" else None
        self.survival = self.ga.survival
        self.due_end: str | None = None
        self.number = -1
        self.members: list[Generated] = []
        self._new_round()

    def _new_round(self) -> None:
        self.following: list[Generated] = []
        self.parents: list[Generated] = []
        self.children: list[str] = []
        self.spin: float | None = None

    def evaluate(self, block: Sequence[Event]) -> None:
        born = [event for event in block if isinstance(event, Generated)]
        if born and self.problem.computable:
            values = self.problem.raw_fitness(to_matrix([event.bits for event in born], self.length))
            self.fitness = dict(zip((event.id for event in born), values.tolist(), strict=True))

    def check(self, event: Event) -> None:
        if self.due_end and not isinstance(event, ev.Ended):
            _require(False, f"the run should have ended before this step ({self.due_end}).")
        getattr(self, f"_{event.type}")(event)

    def _generated(self, event: Generated) -> None:
        self.latest = event
        if event.child:
            _expect("the child", event.bits, self.children[event.child - 1], "its crossover and mutation give")
        _expect(
            f"the fitness of {event.bits}", event.fitness, self.fitness.get(event.id, event.fitness), "it works out at"
        )

    def _accepted(self, event: ev.Accepted | ev.Discarded) -> None:
        drawn = self.latest
        _expect("the bar", event.bar, self.bar)
        passes = self.bar is None or self.sign * drawn.fitness >= self.sign * self.bar
        why = f"fitness {drawn.fitness} against the bar {self.bar} makes it"
        _expect("the draw", event.type, "accepted" if passes else "discarded", why)
        if passes:
            self.following.append(drawn)
            self.bar = drawn.fitness if self.ga.start.startswith("best-random") else self.bar
        if len(self.following) < self.ga.population:
            if self.ga.start == "best-random-stop" and self.problem.reaches_known_best(drawn.fitness):
                self.due_end = "known best found"
            elif self.ga.start != "random" and drawn.id >= self.ga.draw_limit:
                self.due_end = "draw limit"

    _discarded = _accepted

    def _at_place(self, event: ev.Elite | ev.Selected, place: int, why: str) -> Generated:
        _expect("the place", event.place, place, why)
        _expect(f"the id of member {place}", event.id, self.members[place - 1].id)
        return self.members[place - 1]

    def _elite(self, event: ev.Elite) -> None:
        self.following.append(self._at_place(event, self.order[len(self.following)], "the next best member is"))

    def _selected(self, event: ev.Selected) -> None:
        method, size = self.ga.selection, self.ga.population
        if event.source and event.draw is None and event.contestants is None and event.j is None:
            place, why = event.place, ""
        elif method == "indexed":
            f = float(self.weights[self.order[min(event.pick, size) - 1] - 1])
            raw = operator_rules.EQ2.compute(f, event.pick, size, self.total_weight)
            _expect("f(i)", event.f, f)
            _expect("Eq. 2", event.raw, raw)
            _expect("j", event.j, operator_rules.INDEX.compute(raw, size))
            place, why = self.order[operator_rules.INDEX.compute(raw, size) - 1], "Eq. 2 gives"
        elif method == "tournament":
            _expect("the number of contestants", len(event.contestants or ()), self.ga.tournament_size)
            place = max(event.contestants or (), key=lambda place: self.sign * self.members[place - 1].fitness)
            why = "the tournament is won by"
        else:
            _require(event.draw is not None, "this pick has no draw, and is not marked as given.")
            point = event.draw or 0.0
            if method == "sus":
                self.spin = point if self.spin is None else self.spin
                _expect("the spin", point, self.spin, "this generation's one spin is")
                point = (point + (event.pick - 1)) / (2 * self.ga.pairs)
            place, why = int(self.ends.searchsorted(max(point, 5e-324))) + 1, f"the spin {event.draw} lands on"
        self.parents.append(self._at_place(event, place, why))

    def _crossed(self, event: ev.Crossed) -> None:
        first, second = self.parents[2 * event.pair - 2 : 2 * event.pair]
        _expect("the pair", event.parents, (first.id, second.id), "the picks make it")
        crossed = bool(event.mask or event.sites)
        _require(event.draw is not None or bool(event.source), "this pair has no draw, and is not marked as given.")
        if event.draw is not None:
            due = event.draw < self.ga.crossover_rate or self.ga.crossover_rate == 1
            _expect("crossing", crossed, due, f"draw {event.draw} at rate {self.ga.crossover_rate} makes it")
        if crossed:
            _expect("the number of sites", len(event.sites or ()), self.ga.cuts, f"{self.ga.crossover} crossover has")
        mask = event.swapped
        children = child_of(first.bits, second.bits, mask), child_of(second.bits, first.bits, mask)
        _expect("the pair of children", event.children, children, "the parents and the draw give")
        self.children += children

    def _mutated(self, event: ev.Mutated) -> None:
        if event.draws is not None or not event.source:
            _expect("the number of draws", len(event.draws or ()), len(event.positions), "the flips need")
        for draw in event.draws or ():
            rate = self.ga.mutation_rate
            _require(draw < rate or rate == 1, f"draw {draw} is not below the mutation rate {rate}, yet its bit flips.")
        self.children[event.child - 1] = flipped(self.children[event.child - 1], event.positions)

    def _kept(self, event: ev.Kept | ev.Rejected) -> None:
        child = self.latest
        parent = self.parents[(child.child or 0) - 1]
        _expect("the parent", event.parent, parent.id)
        stays = self.survival == "child" or self.sign * child.fitness >= self.sign * parent.fitness
        why = f'{child.fitness} against its parent\'s {parent.fitness}, under survival "{self.survival}", makes it'
        _expect("the child", event.type, "kept" if stays else "rejected", why)
        self.following.append(child if stays else parent)

    _rejected = _kept

    def _generation(self, event: ev.Generation) -> None:
        self.members, self.number = self.following, event.number
        for place, (logged, member) in enumerate(zip(event.members, self.members, strict=True), 1):
            _expect(f"member {place}", logged, member.id)
        fitness = np.array([member.fitness for member in self.members])
        _expect("fitsum", event.fitsum, math.fsum(fitness.tolist()))
        weighting, self.weights = selection.wheel_weights(fitness, self.problem.maximise, self.ga.selection == "rank")
        _expect("the weighting", event.weighting, weighting)
        for place, (weight, due) in enumerate(
            zip(event.weights or fitness.tolist(), self.weights.tolist(), strict=True), 1
        ):
            _expect(f"weight {place}", weight, due)
        self.ends = selection.cumulative_shares(self.weights)
        self.total_weight = math.fsum(self.weights.tolist())
        self.order: list[int] = (selection.best_first(self.sign * fitness) + 1).tolist()
        ended = ending(event.number, fitness, self.ga, self.problem)
        self.due_end = ended.reason if ended else None
        self._new_round()

    def _changed(self, event: ev.Changed) -> None:
        if event.what == "survival":
            self.survival = "better" if event.value == "better" else "child"

    def _ended(self, event: ev.Ended) -> None:
        if event.reason != "bad fitness" or self.due_end:
            _expect("the reason", event.reason, self.due_end or "none: the run should go on", "by the scenario it is")
