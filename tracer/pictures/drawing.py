"""A picture before it has a medium. Characters, SVG, matplotlib and LaTeX all draw from this."""

import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

import numpy as np

from tracer.model.arrays import Floats
from tracer.model.events import Generated
from tracer.notation.figures import short, typed
from tracer.trace.outcome import Outcome
from tracer.trace.state import State
from tracer.trace.trace import Trace

DOT, RING = "●", "○"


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


def named_points(named: Iterable[tuple[Sequence[float], str]]) -> tuple[Floats, list[str]]:
    """Each point once, and the names of all that stand there, as in `A/B`."""
    names: dict[tuple[float, ...], list[str]] = {}
    for point, name in named:
        names.setdefault(tuple(point), []).append(name)
    return np.array([*names]).reshape(-1, 2), ["/".join(each) for each in names.values()]


class Axis(NamedTuple):
    low: float
    high: float
    name: str = ""  # a map's axes have none, and no ruler


def axis_around(values: Floats, name: str) -> Axis:
    """With round ends, since a ruler prints them in full."""
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)
    if high - low <= 1e-9 * max(abs(high), 1):
        margin = max(abs(high) / 10, 1)
        low, high = low - margin, high + margin
    step = 10.0 ** math.floor(math.log10((high - low) / 5))
    return Axis(math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step, name)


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
    reading: str = ""  # a figure that follows the title, wherever figures are safe from `verify`
    heading: str = ""  # makes it a tile: one of many small drawings, which stand in rows under this
    least_rows: int = 3  # of characters, below which a tile would lose its detail

    @property
    def full_title(self) -> str:
        return self.title + f": {self.reading}" * bool(self.reading)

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


def large_and_tiles(drawings: Sequence[Drawing]) -> tuple[list[Drawing], list[Drawing]]:
    return [each for each in drawings if not each.heading], [each for each in drawings if each.heading]


class Picture(ABC):
    name: ClassVar[str]  # of its tab
    # Whether its rulers and titles hold the very figures that a report works out.
    looks_like_working: ClassVar[bool] = False

    @property
    def subject(self) -> str:
        """As in: watch the *map*."""
        return self.name

    @property
    @abstractmethod
    def of_run_in_words(self) -> str: ...

    @property
    def note(self) -> str:
        """What a reader must know not to be misled."""
        return ""

    @abstractmethod
    def of_step(self, state: State, chosen: Generated | None = None) -> list[Drawing]:
        """From `state` alone, so it cannot show a later step. A `chosen` chromosome stands in for the step's own."""

    def depends_on(self, state: State) -> Hashable:
        """Steps that agree in this have the same drawings."""
        return state.step

    @abstractmethod
    def of_run(self, trace: Trace) -> list[Drawing]: ...


class FirstAndLast(Picture):
    """A picture that shows a run as its first population beside its last."""

    @property
    def of_run_in_words(self) -> str:
        return f"The {self.name} is drawn for the first and the last population."

    @abstractmethod
    def of_population(self, state: State, which: str) -> Drawing: ...

    def of_run(self, trace: Trace) -> list[Drawing]:
        def drawn(state: State, which: str) -> Drawing:
            best = Outcome.of(state).best
            return replace(self.of_population(state, which), fitness=short(best.fitness) if best else "")

        if len(trace.summaries) < 2:
            return [drawn(trace.state(), "first")]
        return [drawn(trace.state_at_end_of(0), "first"), drawn(trace.state(), "last")]
