"""A trace that can be read at any step. Lines stay on disk until they are asked for."""

import os
import tempfile
import threading
import time
import weakref
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import IO, TypeVar

import msgspec

from tracer.errors import InputError, located
from tracer.files.text import reading
from tracer.files.writing import TEMPORARY_FOLDER, writing
from tracer.model.events import CODES, EVENT_TYPES, Ended, Event, Generated, Generation
from tracer.model.generations import Population
from tracer.operators.plan import Plan
from tracer.trace.fold import Fold
from tracer.trace.index import Index, Summary
from tracer.trace.reading import DECODER, is_plain, unpacked
from tracer.trace.state import State
from tracer.trace.writing import encoded

E = TypeVar("E")
_BLOCK_STEPS = 4_000
_MOST_BASES = 5  # that are remembered, since each holds a whole population
_KEPT_IN_MEMORY = 4 * 2**20  # so that a run of ordinary size needs no temporary folder
_LARGEST_COPIED = 64 * 2**20


def _close_quietly(file: IO[bytes]) -> None:
    with suppress(OSError):  # closing tries a failed write again, and that has been reported
        file.close()


def _is_read_in_place(file: IO[bytes]) -> bool:
    """A trace is copied as it is read, so that its file is soon free to be replaced, edited or deleted.

    A large one is spared the copy, but not on Windows, where an open file could then be neither replaced nor deleted.
    """
    return os.name != "nt" and os.fstat(file.fileno()).st_size > _LARGEST_COPIED and is_plain(file)


class Trace:
    """Steps count from 1; the state at step k is the fold of the first k events.

    A trace opens after its first line and grows with each `advance`, so a screen can show it meanwhile.
    """

    def __init__(
        self, chunks: Iterator[bytes], name: str, file: IO[bytes] | None = None, plan: Plan | None = None
    ) -> None:
        """`file` holds the same bytes as `chunks`; without one they are kept in a temporary file."""
        self.name = name
        self.index = Index(plan)
        self.loading = True
        self._chunks = chunks
        self._spooled = file is None
        self._file = file or tempfile.SpooledTemporaryFile(_KEPT_IN_MEMORY)  # noqa: SIM115
        weakref.finalize(self, _close_quietly, self._file)
        self._lock = threading.Lock()
        self._paused: dict[int, Fold] = {}
        self._bases: dict[int, State] = {}
        while not self.index.steps:
            self.advance()
        first = self.index.checkpoints[0]
        self.plan = first.plan
        self.scenario = first.scenario
        self.problem = first.problem

    @classmethod
    def open(cls, path: Path) -> "Trace":
        with located(str(path)), reading():
            file = path.open("rb")
            direct = path.open("rb") if _is_read_in_place(file) else None

        def chunks() -> Iterator[bytes]:
            with file:
                yield from unpacked(file)

        return cls(chunks(), str(path), direct)

    @classmethod
    def record(cls, batches: Iterable[Sequence[Event]], name: str, plan: Plan) -> "Trace":
        return cls(encoded(batches), name, plan=plan)

    def advance(self) -> bool:
        """Read a little more. False once there is no more; after an InputError the steps so far stay usable."""
        if not self.loading:
            return False
        self.loading = False
        with located(self.name):
            chunk = next(self._chunks, None)
            if chunk is None:
                self.index.finish()
                return False
            if self._spooled:
                with writing(TEMPORARY_FOLDER), self._lock:
                    self._file.seek(0, 2)
                    self._file.write(chunk)
                    self._file.flush()
            self.index.add(chunk)
        self.loading = True
        return True

    def load(self, progress: Callable[[int], None] = lambda steps: None) -> "Trace":
        while self.advance():
            progress(len(self))
        return self

    def load_for(self, seconds: float) -> None:
        """Enough for most traces to be read whole, so that their faults are reported before a screen opens."""
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline and self.advance():
            pass

    def __len__(self) -> int:
        return self.index.steps

    def __iter__(self) -> Iterator[Event]:
        return self.events(1, len(self))

    @property
    def complete(self) -> bool:
        return self.kind(len(self)) is Ended

    @property
    def summaries(self) -> list[Summary]:
        return self.index.summaries

    def kind(self, step: int) -> type[Event]:
        return EVENT_TYPES[self.index.kinds[step]]

    def raw(self, first: int, last: int) -> bytes:
        start, end = self.index.ends[first - 1], self.index.ends[last]
        with self._lock:  # an export reads from another thread
            self._file.seek(start)
            return self._file.read(end - start)

    def blocks(self, first: int, last: int) -> Iterator[list[Event]]:
        for start in range(first, last + 1, _BLOCK_STEPS):
            end = min(start + _BLOCK_STEPS - 1, last)
            try:
                events = DECODER.decode_lines(self.raw(start, end))
            except (msgspec.DecodeError, UnicodeError):
                events = []
            if len(events) != end - start + 1:
                raise self._changed()
            yield events

    def lines(self) -> Iterator[bytes]:
        """The whole trace, as the engine would write it."""
        return encoded(self.blocks(1, len(self)))

    def _changed(self) -> InputError:
        return InputError(f"{self.name}: the file changed while it was open. Open it again.")

    def events(self, first: int, last: int) -> Iterator[Event]:
        """Steps `first` to `last`, both included."""
        for block in self.blocks(first, last):
            yield from block

    def event(self, step: int) -> Event:
        return next(self.blocks(step, step))[0]

    def event_as(self, step: int, kind: type[E]) -> E:
        try:
            event = DECODER.decode(self.raw(step, step))
        except (msgspec.DecodeError, UnicodeError):
            raise self._changed() from None
        if not isinstance(event, kind):
            raise self._changed()
        return event

    def chromosome(self, number: int) -> Generated:
        return self.event_as(self.index.births[number], Generated)

    def generation_of(self, step: int) -> int:
        """The generation being made at `step`. The end belongs to the last one."""
        if step > 1 and self.kind(step) is Ended:
            step -= 1
        return bisect_left(self.summaries, step, key=lambda summary: summary.step)

    def span(self, generation: int) -> tuple[int, int]:
        """The first and last step of a generation."""
        first = self.summaries[generation - 1].step + 1 if generation else 1
        return first, self.summaries[generation].step if generation < len(self.summaries) else len(self)

    def find(self, kinds: Iterable[type[Event]], after: int, backward: bool = False) -> int | None:
        """The nearest step beyond `after` with an event of one of `kinds`."""
        codes = [CODES[kind] for kind in kinds]
        if backward:
            found = [self.index.kinds.rfind(code, 1, after) for code in codes]
        else:
            found = [self.index.kinds.find(code, after + 1) for code in codes]
        return min((step for step in found if step > 0), key=lambda step: abs(step - after), default=None)

    def population(self, number: int) -> Population:
        population = self._after_generation(number).population
        assert population
        return population

    def state(self, step: int | None = None) -> State:
        """The state after `step` events; by default the last."""
        step = len(self) if step is None else step
        if not 1 <= step <= len(self):
            raise InputError(f"there is no step {step}. This trace has steps 1 to {len(self):,}.")
        generation = self.generation_of(step)
        if generation:
            base = self._after_generation(generation - 1)
        else:
            checkpoints = self.index.checkpoints
            base = checkpoints[bisect_right(checkpoints, step, key=lambda state: state.step) - 1]
        # Most moves are a little way forward, so the last fold is taken up where it stopped.
        folder = self._paused.pop(base.step, None)
        if not folder or folder.step > step:
            folder = Fold(base)
        folder.feed(self.events(folder.step + 1, step))
        state = folder.state()
        self._paused = {base.step: folder}
        return state

    def state_at_end_of(self, generation: int) -> State:
        return self.state(self.span(generation)[1])

    def _after_generation(self, number: int) -> State:
        """A base for the fold. That of generation 0 is always kept, since the others are made from it."""
        state = self._bases.get(number)
        if state is None:
            state = self._from_the_index(number) if number else self.state(self.summaries[0].step)
            if len(self._bases) >= _MOST_BASES:
                self._bases = {0: self._bases[0]}
            self._bases[number] = state
        return state

    def _from_the_index(self, number: int) -> State:
        """The state after a bred generation, put together without folding all the events before it."""
        assert self.index.fold
        summary, start = self.summaries[number], self._after_generation(0)
        event = self.event_as(summary.step, Generation)
        members = tuple(map(self.chromosome, event.members))
        return replace(
            start,
            step=summary.step,
            event=event,
            population=Population(
                number, members, event.fitsum, event.weighting, event.weights, summary.step, self.problem.sign
            ),
            evaluations=summary.evaluations,
            best_ever=summary.best_ever,
            changes=tuple(change for change in self.index.fold.changes if change.generation <= number),
        )
