"""The calculation behind a sheet, as a graph, and the verdict on each figure that is written into it.

A slot is one quantity. It has a true value, worked from the sheet's inputs alone, and it can also be worked from
the figures that the writer put down before. Comparing those tells a slip from its consequences.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from typing import Any, Literal, NamedTuple, TypeVar

from tracer.marking.marks import Mark, Verdict
from tracer.notation.rules import Rule
from tracer.notation.written import Rounded

T = TypeVar("T")
# true: from the inputs alone. written: from the nearest figures as typed. reworked: one step on from those, unrounded.
# slips: from the wrong figures as typed, with no rounding after them, as a spreadsheet would carry them.
# restated: like written, but from the last of the figures that state each quantity.
View = Literal["true", "written", "reworked", "slips", "restated"]
_OWN_VIEWS: tuple[View, ...] = ("written", "reworked", "slips", "true")
_VIEWS: tuple[View, ...] = (*_OWN_VIEWS, "restated")
_FLOAT_NOISE = 1e-13
# With more inputs than this there are too many ways to mix their views.
_MOST_INPUTS_MIXED = 4
_RESTATEMENTS_TRIED = 3


class Amount(NamedTuple):
    """A number as it is judged."""

    value: float
    unit: float  # one in the last place that its column shows
    slack: float = 0  # a miss this large is still only rounding, for a figure with fewer places than its column


class Reading(NamedTuple):
    value: Any
    slip: Mark | None = None  # a wrong figure that went into it


class Judgement(NamedTuple):
    verdict: Verdict
    slip: Mark | None = None


def closeness(written: Any, value: Any) -> Literal["right", "rounding"] | None:
    if isinstance(written, Rounded) and isinstance(value, str):
        misses = written.misses(value)
        return None if None in misses else "rounding" if "rounding" in misses else "right"
    if not isinstance(written, Amount):
        return "right" if written == value else None
    if not isinstance(value, int | float):
        return None
    try:
        off, noise = abs(written.value - value), _FLOAT_NOISE * abs(value) + 1e-9 * written.unit
    except OverflowError:
        return None
    if off <= written.unit / 2 + noise:
        return "right"
    return "rounding" if off < max(written.unit - noise, written.slack) else None


def is_one_slip_of_the_pen(amount: Amount, value: object) -> bool:
    """One digit differs, or two neighbours have changed places."""
    if not isinstance(value, int | float) or not amount.unit or abs(value) > 1e15 * amount.unit:
        return False
    if abs(amount.value) > 1e15 * amount.unit:
        return False
    typed, due = (str(round(each / amount.unit)) for each in (amount.value, value))
    differing = [at for at, (own, other) in enumerate(zip(typed, due, strict=False)) if own != other]
    are_swapped = len(differing) == 2 and differing[1] == differing[0] + 1 and sorted(typed) == sorted(due)
    return len(typed) == len(due) and (len(differing) == 1 or are_swapped)


def copy_rule(name: str, where: str) -> Rule:
    return Rule(name, lambda value: value, lambda value: where, str)


class Slot:
    def __init__(self, graph: "Graph", rule: Rule | None, inputs: Sequence[Any] = (), value: Any = None) -> None:
        """With no rule it is an input: `value`, or else whatever is written into it."""
        self.graph = graph
        self.rule = rule
        self.inputs = inputs
        self.given = value
        self.mark: Mark | None = None
        self.written: Any = None
        self.order = 0  # among the written slots
        self.scale = 1.0  # 100 where a share is written as a percentage
        self.may_be_input = rule is None
        self.twin: Slot | None = None  # the same quantity of an earlier, equal member, which the writer may have copied
        self.original: Slot | None = None  # that this states again
        self.restatements: list[Slot] = []
        self.other_ways: list[Slot] = []
        self.mistakes: Callable[[], Iterable[tuple[str, Any]]] = tuple  # causes, each with the value it would give
        # Other books' meanings of an operator: the setting that adopts each, its cause and its value.
        self.variants: Callable[[], Iterable[tuple[str, str, Any]]] = tuple
        self.memo: dict[str, Any] = {}
        self.users: set[Slot] = set()  # whose memos rest on this one's
        self._results: dict[tuple[Any, ...], Any] = {}

    def unwritten(self) -> "Slot":
        """Itself, or a slot for one more figure that states the same quantity."""
        if not self.mark:
            return self
        slot = object.__new__(type(self))
        slot.__dict__.update(self.__dict__)
        slot.mark = slot.written = None
        slot.original, slot.restatements, slot.memo, slot.users = self, [], {}, set()
        slot.twin = self.restatements[-1] if self.restatements else self
        return slot

    def write(self, mark: Mark, written: Any) -> "Slot":
        slot = self.unwritten()
        slot.mark, slot.written, slot.order = mark, written, len(self.graph.written)
        self.graph.written.append(slot)
        if slot is not self and written is not None:
            self.restatements.append(slot)
        self.changed()
        return slot

    def changed(self) -> None:
        """Drop what was worked out from it."""
        stale = [self]
        while stale:
            slot = stale.pop()
            slot.memo.clear()
            stale += slot.users
            slot.users = set()
            if slot.mark:
                self.graph.settled = min(self.graph.settled, slot.order)

    def _remembered(self, key: str, work: Callable[[], T]) -> T:
        asking = self.graph.asking
        if asking:
            self.users.add(asking[-1])
        if key not in self.memo:
            asking.append(self)
            try:
                self.memo[key] = work()
            finally:
                asking.pop()
        return self.memo[key]  # type: ignore[no-any-return]

    @property
    def true(self) -> Any:
        return self.read("true").value

    @property
    def as_written(self) -> Any:
        return self.read("written").value

    def read(self, view: View) -> Reading:
        return self._remembered(view, lambda: self._read(view))

    def _read(self, view: View) -> Reading:
        own = self.written.value if isinstance(self.written, Amount) else self.written
        if view == "true":
            value = self._worked("true").value
            return Reading(own if value is None and self.may_be_input else value)
        if view == "restated" and self.restatements:
            return self.restatements[-1].read("written")
        if own is None:
            return self.twin.read(view) if self.twin else self._worked(view)
        verdict, slip = self.judge()
        if view in ("written", "restated") or verdict in ("wrong", "input", "unchecked"):
            return Reading(own, slip)
        worked = self._worked("written" if view == "reworked" else view)
        if verdict != "carried" and worked.slip and not closeness(self.written, worked.value):
            return self.read("true")  # the writer did not carry that slip this far
        if verdict == "carried" and not closeness(self.written, worked.value):
            return next((way for way in self.ways() if closeness(self.written, way.value)), worked)
        return worked

    def _worked(self, view: View) -> Reading:
        found = self.apply([each.read(view) if isinstance(each, Slot) else Reading(each) for each in self.inputs])
        return self.twin.read(view) if found.value is None and self.twin and view != "restated" else found

    def apply(self, readings: Sequence[Reading]) -> Reading:
        if self.rule is None:
            return Reading(self.given)
        values = tuple(reading.value for reading in readings)
        key = (self.rule.compute, *(id(each) if isinstance(each, tuple | list) else each for each in values))
        if key not in self._results:
            # The values are kept too, so that their ids stay theirs.
            self._results[key] = self._computed(self.rule, values), values
        return Reading(self._results[key][0], next((reading.slip for reading in readings if reading.slip), None))

    @staticmethod
    def _computed(rule: Rule, values: Sequence[Any]) -> Any:
        try:
            value = None if any(each is None for each in values) else rule.compute(*values)
        except (ArithmeticError, ValueError, IndexError):  # the writer's figures need not make sense
            return None
        return None if isinstance(value, float) and not math.isfinite(value) else value

    def choices(self) -> list[Reading]:
        """Every value that the writer could have taken for this quantity."""

        def work() -> list[Reading]:
            again = (each.read("written") for each in self.restatements[-_RESTATEMENTS_TRIED:])
            return _distinct([*map(self.read, _VIEWS), *again])

        return self._remembered("choices", work)

    def ways(self) -> list[Reading]:
        """Every value that the writer could have reached from their own earlier figures."""
        return self._remembered("ways", lambda: _distinct(self._ways()))

    def _ways(self) -> Iterator[Reading]:
        yield from self._ways_by_rule()
        for other in self.other_ways:
            yield from other.ways()
        if self.twin:
            # Another individual's right figure says nothing that this one's own working does not.
            yield from (each for each in map(self.twin.read, _OWN_VIEWS) if each.slip or self.original or not self.rule)

    def _ways_by_rule(self) -> Iterator[Reading]:
        if len(self.inputs) > _MOST_INPUTS_MIXED:
            return map(self._worked, _VIEWS)
        choices = [each.choices() if isinstance(each, Slot) else [Reading(each)] for each in self.inputs]
        return map(self.apply, product(*choices))

    def judge(self) -> Judgement:
        return self._remembered("judgement", lambda: self.judgement_of(self.written))

    def judgement_of(self, written: Any) -> Judgement:
        true = self._remembered("worked", lambda: self._worked("true").value)
        if true is None or (self.rule is None and self.twin is None):
            return Judgement("input" if self.may_be_input else "unchecked")
        if close := closeness(written, true):
            return Judgement(close)
        fitting = [way for way in self.ways() if closeness(written, way.value)]
        if not fitting:
            return Judgement("wrong", self.mark)
        # A way through a slip counts as carried only if no way without one fits.
        slip = fitting[0].slip if all(way.slip for way in fitting) else None
        return Judgement("carried", slip) if slip else Judgement("rounding")

    def values(self) -> list[Any]:
        """All that one more figure for this quantity could say without being a slip."""

        def work() -> list[Any]:
            readings = (self.read("true"), *self.ways(), *(self.choices() if self.mark else ()))
            return [
                each.value for each in _distinct(Reading(each.value) for each in readings) if each.value is not None
            ]

        return self._remembered("values", work)

    def working(self) -> list[str]:
        """This step in words, after any steps before it that the sheet leaves out."""
        values = [each.true if isinstance(each, Slot) else each for each in self.inputs]
        value = self.apply([Reading(each) for each in values]).value
        if self.rule is None or value is None:
            return [f"The same figure stands at {self.twin.mark.place}."] if self.twin and self.twin.mark else []
        hidden = [each for each in self.inputs if isinstance(each, Slot) and not each.mark and not each.twin]
        before = [line for each in hidden if len(self.inputs) <= _MOST_INPUTS_MIXED for line in each.working()]
        own = [self.rule.working(*values, result=value)] if self.rule.name else []
        return [*list(dict.fromkeys(before))[-3:], *own]


def _distinct(readings: Iterable[Reading]) -> list[Reading]:
    """A long tuple is told by its identity, since comparing it would cost a pass over the population."""
    keyed: dict[object, Reading] = {}
    for reading in readings:
        value = reading.value
        keyed.setdefault((id(value) if isinstance(value, tuple | list) else value, reading.slip), reading)
    return list(keyed.values())


class Lookup(Slot):
    """The value of one of several slots, by its place from 1. Only a slip in that one is carried."""

    def __init__(
        self,
        graph: "Graph",
        place: Slot,
        options: Sequence[Slot],
        name: str,
        words: Callable[[float], str] = "member {:g}".format,
    ) -> None:
        rule = Rule(name, lambda place: options[int(place) - 1].true, words, str)
        super().__init__(graph, rule, [place])
        self.options = options

    def _at(self, place: Reading, view: View) -> Reading:
        if place.value not in range(1, len(self.options) + 1):
            return Reading(None)
        found = self.options[int(place.value) - 1].read(view)
        return Reading(found.value, found.slip or place.slip)

    def _worked(self, view: View) -> Reading:
        return self._at(self.inputs[0].read(view), view)

    def _ways_by_rule(self) -> Iterator[Reading]:
        place = self.inputs[0]
        for choice in _distinct([*place.choices(), *place.ways()]):
            yield from (self._at(choice, view) for view in _VIEWS)


class Graph:
    def __init__(self) -> None:
        self.written: list[Slot] = []
        self.settled = 0  # how many of those are worked out
        self.asking: list[Slot] = []

    def settle(self, upto: int | None = None) -> None:
        """Work out the written slots in their order, so that a later one never recurses through a long sheet."""
        while self.settled < (len(self.written) if upto is None else upto):
            self.written[self.settled].choices()
            self.settled += 1

    def slot(self, rule: Rule, *inputs: Any) -> Slot:
        return Slot(self, rule, inputs)

    def input(self, value: Any = None) -> Slot:
        return Slot(self, None, (), value)

    def step(self, compute: Callable[..., Any], *inputs: Any) -> Slot:
        """A slot that needs no words of its own."""
        return Slot(self, Rule("", compute, lambda *_: ""), inputs)

    def pack(self, slots: Sequence[Slot]) -> Slot:
        """Many slots as one tuple, so that each of many users need not read them all."""
        return self.step(lambda *values: values, *slots)
