"""The fold from events to a state. It refuses events that make no sense; `audit` checks their arithmetic."""

from collections.abc import Callable, Iterable
from typing import Any

from tracer.errors import InputError, excerpt
from tracer.model import events as ev
from tracer.model.events import Event, Generated
from tracer.scenario.build import build_problem
from tracer.trace.state import Admission, Population, Round, Start, State


def fold(events: Iterable[Event]) -> State:
    """The state after `events`, which begin with `started`."""
    stream = iter(events)
    folder = Fold(first_state(next(stream)))
    folder.feed(stream)
    return folder.state()


def first_state(event: Event) -> State:
    if not isinstance(event, ev.Started):
        raise InputError(f"a trace begins with 'started', not '{event.type}'.")
    return State(1, event, event.scenario, build_problem(event.scenario), Start())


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
        self._length = base.problem.encoding.length
        self._sign = base.problem.sign
        self._size = base.scenario.ga.population
        self._elite_count = base.scenario.ga.elites
        self._child_count = base.scenario.ga.children
        self._pair_count = base.scenario.ga.pairs
        self._new_round()

    def _new_round(self) -> None:
        self._events: list[Event] = []
        self._known = dict(self.population.by_id) if self.population else {}
        self._elites = self._picks = self._pairs = self._mutated = self._children = 0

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
            self.base.scenario,
            self.base.problem,
            self._start(),
            self.population,
            under_way or self._finished,
            self.evaluations,
            self.best,
            self.changes,
        )

    def _start(self) -> Start:
        return self._whole_start or Start(tuple(self._accepted), self._discards, self._latest, self._bar, self._waiting)

    def _out_of_order(self, event: Event) -> None:
        raise InputError(
            f"this '{event.type}' event cannot follow the '{self.event.type}' before it. "
            "A line is missing, repeated or out of place."
        )

    def _unknown(self, number: int) -> InputError:
        return InputError(f"unknown id {excerpt(number)}: no such chromosome is in play at this step.")

    def _bad_bits(self, bits: str) -> InputError:
        return InputError(f"'{excerpt(bits)}' is not a string of {self._length} bits.")

    def _generated(self, event: Generated) -> None:
        if self._waiting:
            self._out_of_order(event)
        if event.id != self.evaluations + 1:
            raise InputError(f"unknown id {excerpt(event.id)}: the next new id is {self.evaluations + 1}.")
        if len(event.bits) != self._length or event.bits.strip("01"):
            raise self._bad_bits(event.bits)
        self.evaluations += 1
        self._latest = event
        self._waiting = True
        if self.best is None or self._sign * event.fitness > self._sign * self.best.fitness:
            self.best = event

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
        if event.pick != self._picks + 1 or event.pick > 2 * self._pair_count or self._elites != self._elite_count:
            self._out_of_order(event)
        if event.id not in self._known or not 0 < event.place <= self._size:
            raise self._misplaced(event.id)
        if event.contestants and not all(0 < place <= self._size for place in event.contestants):
            raise self._misplaced(event.id)
        self._picks += 1

    def _crossed(self, event: ev.Crossed) -> None:
        if event.pair != self._pairs + 1 or event.pair > self._pair_count or self._picks != 2 * self._pair_count:
            self._out_of_order(event)
        for number in event.parents:
            if number not in self._known:
                raise self._unknown(number)
        for bits in event.children if event.mask is None else (*event.children, event.mask):
            if len(bits) != self._length or bits.strip("01"):
                raise self._bad_bits(bits)
        if event.sites is not None and not (0 < len(event.sites) < 3 and self._rising(event.sites, self._length - 1)):
            raise InputError(f"sites must be one or two rising numbers from 1 to {self._length - 1}.")
        self._pairs += 1

    @staticmethod
    def _rising(numbers: list[int], most: int) -> bool:
        last = 0
        for number in numbers:
            if number <= last:
                return False
            last = number
        return last <= most

    def _mutation(self, event: ev.Mutated) -> None:
        if self._pairs != self._pair_count or self._children or not self._mutated < event.child <= self._child_count:
            self._out_of_order(event)
        if event.id != self.evaluations + event.child:
            raise self._unknown(event.id)
        if not self._rising(event.positions, self._length):
            raise InputError(f"positions must be rising numbers from 1 to {self._length}.")
        self._mutated = event.child

    def _child(self, event: Generated) -> None:
        if self._pairs != self._pair_count or event.child != self._children + 1 or self._children == self._child_count:
            self._out_of_order(event)
        self._generated(event)
        self._known[event.id] = event
        self._children += 1

    def _verdict(self, event: ev.Kept | ev.Rejected) -> None:
        if event.parent not in self._known:
            raise self._unknown(event.parent)
        self._judged(event)

    def _generation(self, event: ev.Generation) -> None:
        before = self.population
        full = self._children == self._child_count if before else len(self._accepted) == self._size
        if self._waiting or not full or event.number != (before.number + 1 if before else 0):
            self._out_of_order(event)
        if not before:
            self._whole_start = self._start()
            self._known = {each.member.id: each.member for each in self._accepted}
        if len(event.members) != self._size or (event.weights is not None and len(event.weights) != self._size):
            raise InputError(f"a generation must list {self._size} members, and as many weights if it has any.")
        try:
            members = tuple(map(self._known.__getitem__, event.members))
        except KeyError as missing:
            raise self._unknown(missing.args[0]) from None
        self._finished = Round(before, tuple(self._events)) if before else None
        self.population = Population(event.number, members, event.fitsum, event.weighting, event.weights, self.step + 1)
        self._new_round()
        self.on_population(self.population)

    def _changed(self, event: ev.Changed) -> None:
        if not self.population or event.generation != self.population.number + 1:
            self._out_of_order(event)
        self.changes += (event,)

    def _ended(self, event: ev.Ended) -> None:
        """Any step may be the last."""


_Rules = dict[type, Callable[[Fold, Any], None]]
_CLOSING: _Rules = {ev.Generation: Fold._generation, ev.Ended: Fold._ended}
_STARTING: _Rules = {Generated: Fold._drawn, ev.Accepted: Fold._accept, ev.Discarded: Fold._discard, **_CLOSING}
_BREEDING: _Rules = {
    ev.Elite: Fold._elite,
    ev.Selected: Fold._selected,
    ev.Crossed: Fold._crossed,
    ev.Mutated: Fold._mutation,
    Generated: Fold._child,
    ev.Kept: Fold._verdict,
    ev.Rejected: Fold._verdict,
    ev.Changed: Fold._changed,
    **_CLOSING,
}
