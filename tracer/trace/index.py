"""One pass over a trace that checks every line and notes where things are, so that any step is a short read away."""

from array import array
from bisect import bisect_right
from typing import NamedTuple

import msgspec
import numpy as np

from tracer.errors import InputError
from tracer.model.events import CODES, Event, Generated
from tracer.model.generations import Population
from tracer.operators.plan import Plan
from tracer.trace.fold import Fold, first_state
from tracer.trace.reading import DECODER, MAX_LINE_BYTES, RESTORE, decode_first, decode_line
from tracer.trace.state import State

_START_CHECKPOINT_STEPS = 2_000
_MOST_SPARE_BLANK_LINES = 10_000  # beyond one for each event, which a file with doubled line ends has


class Summary(NamedTuple):
    """One generation in figures."""

    step: int
    fitsum: float
    best: float
    mean: float
    evaluations: int
    best_ever: Generated | None


class Index:
    def __init__(self, plan: Plan | None = None) -> None:
        self._plan = plan
        self.ends = array("q", [0])  # ends[k]: the offset just past the line of step k
        self.kinds = bytearray(b"\xff")  # kinds[k]: the code of its event's type
        self.births = array("q", [0])  # births[id]: the step that generated it
        self.summaries: list[Summary] = []
        self.checkpoints: list[State] = []  # within the start, which may be most of a trace
        self.fold: Fold | None = None
        self._blank_before: list[int] = []  # for each blank line, the step that follows it
        self._tail = b""
        self._offset = 0

    @property
    def steps(self) -> int:
        return len(self.ends) - 1

    def line(self, step: int) -> int:
        return step + bisect_right(self._blank_before, step)

    def add(self, chunk: bytes) -> None:
        data = self._tail + chunk
        # The first line is taken alone, so that a trace opens whatever follows it.
        whole = (data.rfind(b"\n") if self.fold else data.find(b"\n", len(data) - len(data.lstrip()))) + 1
        self._tail = data[whole:]
        if whole and not (self.fold and self._add_clean(data[:whole])):
            for line in data[: whole - 1].split(b"\n"):
                self._add_line(line)
        if max(len(self._tail), data.find(b"\n")) > MAX_LINE_BYTES:
            raise self._fault(
                f"longer than the limit of {MAX_LINE_BYTES // 2**20} MiB, which one event to a line never is."
            )

    def finish(self) -> None:
        """A last line with no newline is either whole or the place where writing stopped."""
        self.add(b"")
        tail, self._tail = self._tail.rstrip(b"\0\x1a"), b""
        if self.fold and not self.fold.state().ended:
            try:
                decode_line(tail)
            except InputError:
                return
        if tail.strip():
            self._add_line(tail)
        if not self.fold:
            raise InputError("this file is empty. 'ga-tracer run SCENARIO -o FILE' makes a trace.")

    def _fault(self, problem: str) -> InputError:
        return InputError(f"line {self.line(self.steps + 1)}: {problem}" + (f" {RESTORE}" if self.fold else ""))

    def _add_clean(self, lines: bytes) -> bool:
        """The quick way, if every line is exactly one event."""
        try:
            events = DECODER.decode_lines(lines)
        except (msgspec.DecodeError, UnicodeError, RecursionError):
            return False
        ends = np.flatnonzero(np.frombuffer(lines, np.uint8) == ord("\n")) + 1
        if len(ends) != len(events) or lines.count(b"}\n") + lines.count(b"}\r\n") != len(events):
            return False
        self._feed(events, (ends + self._offset).tolist())
        self._offset += len(lines)
        return True

    def _add_line(self, line: bytes) -> None:
        self._offset += len(line) + 1
        if not line.strip():
            self._blank_before.append(self.steps + 1)
            if len(self._blank_before) > self.steps + _MOST_SPARE_BLANK_LINES:
                raise self._fault("thousands of blank lines, and no events.")
            return
        try:
            event = decode_line(line) if self.fold else decode_first(line)
            first = None if self.fold else first_state(event, self._plan)
        except InputError as error:
            raise self._fault(str(error)) from None
        if first:
            self.fold = Fold(first)
            self.fold.on_population = self._note_population
            self.checkpoints.append(first)
            self._note([event], [self._offset])
        else:
            self._feed([event], [self._offset])

    def _feed(self, events: list[Event], ends: list[int]) -> None:
        assert self.fold
        before = self.steps
        try:
            self.fold.feed(events)
        except InputError as error:
            self._note(events[: self.fold.step - before], ends[: self.fold.step - before])
            raise self._fault(str(error)) from None
        self._note(events, ends)
        if not self.fold.population and self.steps - self.checkpoints[-1].step >= _START_CHECKPOINT_STEPS:
            self.checkpoints.append(self.fold.state())

    def _note(self, events: list[Event], ends: list[int]) -> None:
        kinds = bytes(map(CODES.__getitem__, map(type, events)))
        born = np.flatnonzero(np.frombuffer(kinds, np.uint8) == CODES[Generated]) + len(self.ends)
        self.births.extend(born.tolist())
        self.kinds += kinds
        self.ends.extend(ends)

    def _note_population(self, population: Population) -> None:
        assert self.fold
        best = max(population.fitness) if self.fold.base.problem.maximise else min(population.fitness)
        mean = population.fitsum / len(population.members)
        self.summaries.append(
            Summary(population.step, population.fitsum, best, mean, self.fold.evaluations, self.fold.best)
        )
