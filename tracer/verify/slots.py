"""The calculation behind a sheet, as a graph, and the verdict on each cell that is written into it.

A slot is one quantity. It has a true value, worked from the sheet's inputs alone, and it can also be worked from
what the writer put in earlier cells. Comparing those tells a slip from its consequences.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from typing import Any, Literal, NamedTuple

from tracer.files.numbers import Number
from tracer.notation.rules import Rule
from tracer.verify.cells import Cell, Verdict

# true: from the inputs alone. written: from the nearest cells as typed. reworked: one step on from those, unrounded.
# slips: from the wrong cells as typed, with no rounding after them, as a spreadsheet would carry them.
View = Literal["true", "written", "reworked", "slips"]
_VIEWS: tuple[View, ...] = ("written", "reworked", "slips", "true")
_FLOAT_NOISE = 1e-13


class Reading(NamedTuple):
    value: Any
    slip: Cell | None = None  # a wrong cell that went into it


class Judgement(NamedTuple):
    verdict: Verdict
    slip: Cell | None = None


def closeness(written: Any, value: Any) -> Literal["right", "rounding"] | None:
    if not isinstance(written, Number):
        return "right" if written == value else None
    if not isinstance(value, int | float):
        return None
    off, noise = abs(written.value - value), _FLOAT_NOISE * abs(value) + 1e-9 * written.unit
    if off <= written.unit / 2 + noise:
        return "right"
    return "rounding" if off < written.unit - noise else None


def copy_rule(name: str, where: str) -> Rule:
    return Rule(name, lambda value: value, lambda value: where, str)


class Slot:
    def __init__(self, graph: "Graph", rule: Rule | None, inputs: Sequence[Any] = (), value: Any = None) -> None:
        """With no rule it is an input: `value`, or else whatever is written into it."""
        self.graph = graph
        self.rule = rule
        self.inputs = inputs
        self.given = value
        self.cell: Cell | None = None
        self.written: Any = None
        self.scale = 1.0  # 100 where a share is written as a percentage
        self.may_be_input = rule is None
        self.twin: Slot | None = None  # the same quantity in an earlier cell, which the writer may have copied
        self.other_ways: list[Slot] = []
        self.mistakes: Callable[[], Iterable[tuple[str, Any]]] = tuple  # causes, each with the value it would give
        self.memo: dict[str, Any] = {}

    def write(self, cell: Cell, written: Any) -> "Slot":
        self.cell, self.written = cell, written
        self.graph.written.append(self)
        self.graph.forget()
        return self

    def again(self) -> "Slot":
        """A slot for a second cell that states the same quantity."""
        slot = Slot(self.graph, self.rule, self.inputs)
        slot.twin, slot.other_ways = self, self.other_ways
        return slot

    @property
    def true(self) -> Any:
        return self.read("true").value

    @property
    def as_written(self) -> Any:
        return self.read("written").value

    def read(self, view: View) -> Reading:
        if view not in self.memo:
            self.memo[view] = self._read(view)
            self.graph.remembering.append(self)
        return self.memo[view]  # type: ignore[no-any-return]

    def _read(self, view: View) -> Reading:
        own = self.written.value if isinstance(self.written, Number) else self.written
        if view == "true":
            value = self._worked("true").value
            return Reading(own if value is None and self.may_be_input else value)
        if own is None:
            return self.twin.read(view) if self.twin else self._worked(view)
        verdict, slip = self.judge()
        if view == "written" or verdict in ("wrong", "input"):
            return Reading(own, slip)
        worked = self._worked("written" if view == "reworked" else view)
        if self.twin and verdict == "carried" and not closeness(self.written, worked.value):
            return self.twin.read(view)
        return worked

    def _worked(self, view: View) -> Reading:
        found = self.apply([each.read(view) if isinstance(each, Slot) else Reading(each) for each in self.inputs])
        return self.twin.read(view) if found.value is None and self.twin else found

    def apply(self, readings: Sequence[Reading]) -> Reading:
        if self.rule is None:
            return Reading(self.given)
        values = [reading.value for reading in readings]
        try:
            value = None if any(each is None for each in values) else self.rule.compute(*values)
        except (ArithmeticError, ValueError, IndexError):  # the writer's figures need not make sense
            value = None
        if isinstance(value, float) and not math.isfinite(value):
            value = None
        return Reading(value, next((reading.slip for reading in readings if reading.slip), None))

    def ways(self) -> Iterator[Reading]:
        """Every value that the writer could have reached from their own earlier cells."""
        if len(self.inputs) <= 4:
            choices = [
                dict.fromkeys(each.read(view) for view in _VIEWS) if isinstance(each, Slot) else [Reading(each)]
                for each in self.inputs
            ]
            yield from map(self.apply, product(*choices))
        else:
            yield from map(self._worked, _VIEWS)
        if self.twin:
            yield from map(self.twin.read, _VIEWS)
        for other in self.other_ways:
            yield from other.ways()

    def judge(self) -> Judgement:
        if "judgement" not in self.memo:
            self.memo["judgement"] = self.judgement_of(self.written)
            self.graph.remembering.append(self)
        return self.memo["judgement"]  # type: ignore[no-any-return]

    def judgement_of(self, written: Any) -> Judgement:
        true = self._worked("true").value
        if true is None or (self.rule is None and self.twin is None):
            return Judgement("input" if self.may_be_input else "unchecked")
        if close := closeness(written, true):
            return Judgement(close)
        fitting = [way for way in self.ways() if closeness(written, way.value)]
        if not fitting:
            return Judgement("wrong", self.cell)
        # A way through a slip counts as carried only if no way without one fits.
        slip = fitting[0].slip if all(way.slip for way in fitting) else None
        return Judgement("carried", slip) if slip else Judgement("rounding")

    def working(self, view: View = "true") -> list[str]:
        """This step in words, after any steps before it that the sheet leaves out."""
        values = [each.read(view).value if isinstance(each, Slot) else each for each in self.inputs]
        value = self.apply([Reading(each) for each in values]).value
        if self.rule is None or value is None:
            return [f"The same figure stands at {self.twin.cell.place}."] if self.twin and self.twin.cell else []
        hidden = [each for each in self.inputs if isinstance(each, Slot) and not each.cell and not each.twin]
        before = [line for each in hidden if len(self.inputs) <= 4 for line in each.working(view)]
        own = [self.rule.working(*values, result=value)] if self.rule.name else []
        return [*list(dict.fromkeys(before))[-3:], *own]


class Lookup(Slot):
    """The value of one of several slots, by its place from 1. Only a slip in that one is carried."""

    def __init__(self, graph: "Graph", place: Slot, options: Sequence[Slot], name: str) -> None:
        rule = Rule(name, lambda place: options[place - 1].true, lambda place: f"member {place}", str)
        super().__init__(graph, rule, [place])
        self.options = options

    def _at(self, place: Reading, view: View) -> Reading:
        if place.value not in range(1, len(self.options) + 1):
            return Reading(None)
        found = self.options[int(place.value) - 1].read(view)
        return Reading(found.value, found.slip or place.slip)

    def _worked(self, view: View) -> Reading:
        return self._at(self.inputs[0].read(view), view)

    def ways(self) -> Iterator[Reading]:
        place = self.inputs[0]
        for choice in dict.fromkeys([*map(place.read, _VIEWS), *place.ways()]):
            yield from (self._at(choice, view) for view in _VIEWS)


class Graph:
    def __init__(self) -> None:
        self.written: list[Slot] = []
        self.remembering: list[Slot] = []

    def forget(self) -> None:
        """Drop what was worked out since `settle`, because a new cell may change it."""
        for slot in self.remembering:
            slot.memo.clear()
        self.remembering = []

    def settle(self, since: int) -> None:
        """Fix the values of a finished table, so that later tables never recurse past it."""
        for slot in self.written[since:]:
            for view in _VIEWS:
                slot.read(view)
        self.remembering = []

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
