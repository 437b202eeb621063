"""A picture before it has a medium. Characters, matplotlib and LaTeX all draw from this."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

from tracer.model.arrays import Floats
from tracer.model.events import Generated
from tracer.notation.figures import short, typed
from tracer.trace.outcome import Outcome
from tracer.trace.state import State
from tracer.trace.trace import Trace


class Strokes(NamedTuple):
    ends: Floats  # by stroke, end and axis
    mark: str  # as in `Marked`
    meaning: str = ""  # for the key


class Spots(NamedTuple):
    points: Floats  # a row for each
    symbol: str
    mark: str
    meaning: str = ""
    names: Sequence[str] = ()


class Axis(NamedTuple):
    low: float
    high: float
    name: str = ""  # a map's axes have none, and no ruler


@dataclass(frozen=True)
class Drawing:
    """Later strokes and spots cover earlier ones."""

    title: str
    across: Axis
    up: Axis
    strokes: Sequence[Strokes] = ()
    spots: Sequence[Spots] = ()
    is_board: bool = False  # with a square around each whole number
    shades: Floats | None = None  # rows from the bottom, from 0 for the worst to 1 for the best; nan for no fitness
    levels: Sequence[float] = ()  # the fitness at evenly spaced shades
    fitness: str = ""  # of the best member; not in the title, where `verify` would try to mark it in a report

    @property
    def ends(self) -> list[str]:
        """The figures at the left, right, bottom and top. On a board they number the outer squares."""
        inset = self.is_board / 2
        return [typed(end) for axis in (self.across, self.up) for end in (axis.low + inset, axis.high - inset)]

    @property
    def spans(self) -> tuple[float, float]:
        return float(self.across.high - self.across.low), float(self.up.high - self.up.low)

    def shares(self, points: Floats) -> Floats:
        """From 0 to 1 along each axis."""
        return (points - (self.across.low, self.up.low)) / self.spans


class Picture(ABC):
    name: ClassVar[str]  # of its tab

    @property
    def note(self) -> str:
        """What a reader must know not to be misled."""
        return ""

    @abstractmethod
    def of_step(self, state: State, chosen: Generated | None = None) -> list[Drawing]:
        """From `state` alone, so it cannot show a later step. A `chosen` chromosome stands in for the step's own."""

    @abstractmethod
    def of_population(self, state: State, which: str) -> Drawing: ...

    def of_run(self, trace: Trace) -> list[Drawing]:
        def drawn(state: State, which: str) -> Drawing:
            best = Outcome.of(state).best
            return replace(self.of_population(state, which), fitness=short(best.fitness) if best else "")

        if len(trace.summaries) < 2:
            return [drawn(trace.state(), "first")]
        return [drawn(trace.state_at_end_of(0), "first"), drawn(trace.state(), "last")]
