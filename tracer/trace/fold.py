"""The fold from events to a state. It refuses events that make no sense; `audit` checks their arithmetic."""

from collections.abc import Callable, Iterable
from typing import Any, NoReturn

from tracer.errors import InputError, excerpt
from tracer.model import events as ev
from tracer.model.events import Event, Generated
from tracer.model.generations import Population, Round
from tracer.notation.figures import counted, either
from tracer.operators.plan import SURVIVAL, Plan
from tracer.operators.selection.weights import FITNESS
from tracer.operators.survival.base import Survival
from tracer.problems.dispatch.dispatch import ByOutputs
from tracer.scenario.build import build_plan
from tracer.trace.state import Admission, Start, State

MAX_CHANGES = 1_000  # each what-if is typed by hand, and every later one is checked against those before it


def first_state(event: Event, plan: Plan | None = None) -> State:
    """`plan` is that of the event's scenario, if it has been built already."""
    if not isinstance(event, ev.Started):
        raise InputError(f"a trace begins with 'started', not '{event.type}'.")
    return State(1, event, plan or build_plan(event.scenario), Start())


class Fold:
    """Folds events onto a base: a state in the start, or one whose population is just complete.

    It changes only itself, which spares copying the whole state at every event.
    """

    def __init__(self, base: State) -> None:
        self.base = base
        self.step = base.step
        self.event = base.event
        self.population = base.population
        self.evaluations = base.evaluations
        self.best = base.best_ever
        self.changes = base.changes
        self.on_population: Callable[[Population], None] = lambda population: None
        self._accepted = list(base.start.accepted)
        self._discards = base.start.discards
        self._latest = base.start.latest
        self._bar = base.start.bar
        self._waiting = base.start.waiting
        self._whole_start = base.start if base.population else None
        self._finished = base.round
        self._sign = base.problem.sign
        self._size = base.scenario.ga.population
        self._is_chromosome = base.problem.encoding.is_chromosome
        self._check_pick = base.plan.selection.check_logged
        self._pairing = base.plan.pairing
        self._pool = self._pairing.pool
        self._child_count = base.scenario.ga.children
        self._use(base.plan.survival_at(base.changes, base.population.number + 1 if base.population else 0, 1))
        self._new_round()

    def _use(self, survival: Survival) -> None:
        self._survival, self._elite_count = survival, survival.elites

    def _new_round(self) -> None:
        self._events: list[Event] = []
        self._known = dict(self.population.by_id) if self.population else {}
        self._elites = self._picks = self._tests = self._pairs = self._mutated = self._children = 0
        self._members_judged = self._children_judged = 0
        self._passed: list[int] = []
        # Where the members of the pool are tested, the pairs are known only after the last test.
        self._couples: list[tuple[int, int]] = []
        self._pair_count = None if self._pairing.tests else self._pairing.most_pairs

    def feed(self, events: Iterable[Event]) -> None:
        """On an InputError the fold stands just before the event at fault."""
        for event in events:
            rules = _BREEDING if self.population else _STARTING
            if type(self.event) is ev.Ended:
                raise InputError("the run has already ended. A trace holds one run.")
            rules.get(type(event), Fold._out_of_order)(self, event)
            if rules is _BREEDING and type(event) not in _CLOSING:
                self._events.append(event)
            self.event = event
            self.step += 1

    def state(self) -> State:
        under_way = Round(self.population, tuple(self._events)) if self.population and self._events else None
        return State(
            self.step,
            self.event,
            self.base.plan,
            self._start(),
            self.population,
            under_way or self._finished,
            self.evaluations,
            self.best,
            self.changes,
        )

    def _start(self) -> Start:
        return self._whole_start or Start(tuple(self._accepted), self._discards, self._latest, self._bar, self._waiting)

    def _out_of_order(self, event: Event) -> NoReturn:
        raise InputError(
            f"this '{event.type}' event cannot follow the '{self.event.type}' before it. "
            "A line is missing, repeated or out of place."
        )

    def _unknown(self, number: int) -> InputError:
        return InputError(f"unknown id {excerpt(number)}: no such chromosome is in play at this step.")

    def _bad_bits(self, bits: str) -> InputError:
        return InputError(f"'{excerpt(bits)}' is not {self.base.problem.encoding.requirement}.")

    def _generated(self, event: Generated) -> None:
        if self._waiting:
            self._out_of_order(event)
        if event.id != self.evaluations + 1:
            raise InputError(f"unknown id {excerpt(event.id)}: the next new id is {self.evaluations + 1}.")
        if not self._is_chromosome(event.bits):
            raise self._bad_bits(event.bits)
        self.evaluations += 1
        self._latest = event
        self._waiting = True
        if self.best is None or self._sign * event.fitness > self._sign * self.best.fitness:
            self.best = event

    def _balanced(self, event: ev.Balanced) -> None:
        dispatch = self.base.problem.dispatch
        if type(self.event) is not Generated or not isinstance(dispatch, ByOutputs):
            self._out_of_order(event)
        if event.id != self.evaluations:
            raise self._unknown(event.id)
        if len(event.outputs) != len(dispatch.system.units):
            raise InputError(f"this must list {counted(len(dispatch.system.units), 'output')}, one for each unit.")

    def _judged(self, event: ev.Accepted | ev.Discarded | ev.Kept | ev.Rejected) -> None:
        if not self._waiting:
            self._out_of_order(event)
        if event.id != self.evaluations:
            raise self._unknown(event.id)
        self._waiting = False

    def _drawn(self, event: Generated) -> None:
        if event.child is not None or len(self._accepted) == self._size:
            self._out_of_order(event)
        self._generated(event)

    def _accept(self, event: ev.Accepted) -> None:
        self._judged(event)
        assert self._latest
        self._accepted.append(Admission(self._latest, event.bar, self._discards, self.step + 1))
        self._known[event.id] = self._latest
        self._bar, self._discards = event.bar, 0

    def _discard(self, event: ev.Discarded) -> None:
        self._judged(event)
        self._bar = event.bar
        self._discards += 1

    def _elite(self, event: ev.Elite) -> None:
        if self._elites == self._elite_count:
            self._out_of_order(event)
        if event.id not in self._known or not 0 < event.place <= self._size:
            raise self._misplaced(event.id)
        self._elites += 1

    def _misplaced(self, number: int) -> InputError:
        if number not in self._known:
            return self._unknown(number)
        return InputError(f"a place in the population must be from 1 to {self._size}.")

    def _selected(self, event: ev.Selected) -> None:
        if event.pick != self._picks + 1 or event.pick > self._pool or self._elites != self._elite_count:
            self._out_of_order(event)
        if event.id not in self._known or not 0 < event.place <= self._size:
            raise self._misplaced(event.id)
        if event.contestants and not all(0 < place <= self._size for place in event.contestants):
            raise self._misplaced(event.id)
        self._check_pick(event)
        self._picks += 1

    def _tested(self, event: ev.Tested) -> None:
        if self._picks != self._pool or event.pick != self._tests + 1 or event.pick > self._pairing.tests:
            self._out_of_order(event)
        if event.id not in self._known:
            raise self._unknown(event.id)
        self._tests += 1
        self._passed += [event.pick] * event.passed
        if self._tests == self._pool:
            self._couples = self._pairing.couples(self._passed)
            self._pair_count = len(self._couples)

    def _crossed(self, event: ev.Crossed) -> None:
        if event.pair != self._pairs + 1 or event.pair > (self._pair_count or 0) or self._picks != self._pool:
            self._out_of_order(event)
        picks = self._couples[self._pairs] if self._couples else None
        if event.picks != picks:
            raise InputError(f"this pair's picks must be {list(picks) if picks else 'left out'}.")
        if len(event.children) != self._pairing.per_pair:
            raise InputError(f"a pair must list {counted(self._pairing.per_pair, 'child')} in this run.")
        for number in event.parents:
            if number not in self._known:
                raise self._unknown(number)
        for bits in event.children:
            if not self._is_chromosome(bits):
                raise self._bad_bits(bits)
        self._pairing.crossover.check_logged(event)
        self._pairs += 1

    def _mutation(self, event: ev.Mutated | ev.Spared) -> None:
        if self._pairs != self._pair_count or self._children or not self._mutated < event.child <= self._child_count:
            self._out_of_order(event)
        if event.id != self.evaluations + event.child:
            raise self._unknown(event.id)
        if isinstance(event, ev.Mutated):
            self.base.plan.mutation.check_logged(event)
            if event.draws is not None and len(event.draws) != len(event.positions):
                raise InputError("a mutation must list a draw for each position, or none.")
        self._mutated = event.child

    def _child(self, event: Generated) -> None:
        if self._pairs != self._pair_count or event.child != self._children + 1 or self._children == self._child_count:
            self._out_of_order(event)
        if event.source:
            raise InputError("a child has no 'source', since it is bred and not drawn.")
        self._generated(event)
        self._known[event.id] = event
        self._children += 1
        self._waiting = not self._survival.judges_members

    def _verdict(self, event: ev.Kept | ev.Rejected) -> None:
        if event.parent not in self._known:
            raise self._unknown(event.parent)
        if type(event) is ev.Kept and event.replaces is not None and not 0 < event.replaces <= self._size:
            raise self._misplaced(event.id)
        self._survival.check_logged(event)
        if not self._survival.judges_members:
            self._judged(event)
        elif self._members_judged != self._size or self._children_judged == self._child_count:
            self._out_of_order(event)
        elif event.id != self.evaluations - self._child_count + self._children_judged + 1:
            raise self._unknown(event.id)
        self._children_judged += 1

    def _member_verdict(self, event: ev.Stayed | ev.Dropped) -> None:
        is_time = self._survival.judges_members and self._children == self._child_count
        if not is_time or event.place != self._members_judged + 1 or event.place > self._size:
            self._out_of_order(event)
        if event.id not in self._known:
            raise self._unknown(event.id)
        self._survival.check_logged(event)
        self._members_judged += 1

    def _generation(self, event: ev.Generation) -> None:
        before = self.population
        full = self._children_judged == self._child_count if before else len(self._accepted) == self._size
        if self._waiting or not full or event.number != (before.number + 1 if before else 0):
            self._out_of_order(event)
        if not before:
            self._whole_start = self._start()
            self._known = {each.member.id: each.member for each in self._accepted}
        if len(event.members) != self._size or (event.weights is not None and len(event.weights) != self._size):
            raise InputError(f"a generation must list {self._size} members, and as many weights if it has any.")
        if event.weighting not in (weightings := self.base.plan.selection.weights.by_name):
            raise InputError(f"the weighting must be {either(weightings)} in this run.")
        if (event.weights is None) != (event.weighting == FITNESS.name):
            raise InputError("a generation lists its weights unless they are the fitness, and only then.")
        if event.weights is not None and not any(event.weights):
            raise InputError("at least one weight must be above 0.")
        try:
            members = tuple(map(self._known.__getitem__, event.members))
        except KeyError as missing:
            raise self._unknown(missing.args[0]) from None
        self._finished = Round(before, tuple(self._events)) if before else None
        self.population = Population(
            event.number, members, event.fitsum, event.weighting, event.weights, self.step + 1, self._sign
        )
        self._new_round()
        self.on_population(self.population)

    def _changed(self, event: ev.Changed) -> None:
        if not self.population or event.generation != self.population.number + 1:
            self._out_of_order(event)
        if len(self.changes) == MAX_CHANGES:
            raise InputError(f"a trace has a limit of {MAX_CHANGES:,} what-ifs.")
        plan = self.base.plan
        if event.what not in plan.knobs:
            raise InputError(f"'what' must be {either(plan.knobs)} in this run.")
        plan.knobs[event.what].check(event)
        if not self._is_next(plan.knobs[event.what].event, event.at):
            raise InputError(
                f"a change at {event.at} must come just before the first event that it affects. "
                "Its 'at' is wrong, or the line is out of place."
            )
        if event.what == SURVIVAL:
            survival = plan.survival_named(event.value)
            if self._has_begun and not (survival.child_by_child and self._survival.child_by_child):
                self._out_of_order(event)
            self._use(survival)
        self.changes += (event,)

    @property
    def _has_begun(self) -> bool:
        return any(type(each) is not ev.Changed for each in self._events)

    def _is_next(self, kind: type[Event], number: int) -> bool:
        """Whether the next event of the round can be that pick, test, pair, mutation or verdict."""
        has_pool = self._picks == self._pool
        if kind is ev.Selected:
            return self._elites == self._elite_count and number == self._picks + 1
        if kind is ev.Tested:
            return has_pool and number == self._tests + 1
        if kind is ev.Crossed:
            return has_pool and number == self._pairs + 1 <= (self._pair_count or 0)
        if kind is ev.Mutated:  # a child that is not mutated may have no event
            return has_pool and self._pairs == self._pair_count and not self._children and number > self._mutated
        return number == self._children_judged + 1 and (self._waiting or not self._has_begun)

    def _ended(self, event: ev.Ended) -> None:
        """Any step may be the last."""


_Rules = dict[type, Callable[[Fold, Any], None]]
_CLOSING: _Rules = {ev.Generation: Fold._generation, ev.Ended: Fold._ended}
_STARTING: _Rules = {
    Generated: Fold._drawn,
    ev.Balanced: Fold._balanced,
    ev.Accepted: Fold._accept,
    ev.Discarded: Fold._discard,
    **_CLOSING,
}
_BREEDING: _Rules = {
    ev.Elite: Fold._elite,
    ev.Selected: Fold._selected,
    ev.Tested: Fold._tested,
    ev.Crossed: Fold._crossed,
    ev.Spared: Fold._mutation,
    ev.Stayed: Fold._member_verdict,
    ev.Dropped: Fold._member_verdict,
    ev.Mutated: Fold._mutation,
    Generated: Fold._child,
    ev.Balanced: Fold._balanced,
    ev.Kept: Fold._verdict,
    ev.Rejected: Fold._verdict,
    ev.Changed: Fold._changed,
    **_CLOSING,
}
