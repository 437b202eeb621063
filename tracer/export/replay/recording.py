"""Go through a run's steps, and note what every part of the page shows at each."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from itertools import groupby, islice
from typing import Any, NamedTuple

from tracer.export.markup import Markup
from tracer.export.replay import charts
from tracer.export.replay.extent import Extent
from tracer.export.replay.tables import FillingTable, whole_table
from tracer.export.replay.tracks import Pool, Track
from tracer.export.replay.working import working_markup
from tracer.export.svg.drawings import figures
from tracer.export.webpage import text
from tracer.export.wheels import wheel_of_population, wheel_of_row
from tracer.model import events as ev
from tracer.notation.figures import counted
from tracer.notation.table import marked
from tracer.pictures.choice import picture_of
from tracer.pictures.drawing import Drawing
from tracer.tables import steps
from tracer.tables.pseudocode import current_statement
from tracer.tables.summary import INCOMPLETE
from tracer.trace import moves
from tracer.trace.state import State

_MOVES: dict[str, Callable[..., int]] = {
    "row": moves.by_row,
    "phase": moves.by_phase,
    "generation": moves.by_generation,
}
# Each state of a large population takes much memory, so only this many are held at once.
_STATES_HELD = 256
_CHARTS_OF_A_START = 40  # at most, as its members come in


class Line(NamedTuple):
    """Of the log, with the step's working. All but the first are entries of the pool."""

    step: int
    type: int
    words: int
    working: int


class Recording:
    def __init__(self, extent: Extent) -> None:
        self.extent, self.trace = extent, extent.trace
        self.picture = picture_of(self.trace.problem)
        self.tabs = steps.tabs(self.trace.plan, self.picture.name if self.picture else None)
        self._pool = Pool()
        self._tables = [FillingTable(name, self._pool) for name in (*steps.PHASE_TABS, "elites")]
        self._panes: dict[str, Track] = defaultdict(Track)
        self._position: dict[str, Track] = defaultdict(Track)
        self._drawn: dict[tuple[str, Hashable], int] = {}
        self._log: list[Line] = []

    def data(self, progress: Callable[[int], None]) -> dict[str, Any]:
        """For the page's script. `progress` is told the bytes so far."""
        for states in self._states():
            for state in states:
                self._note_position(state)
                self._note_panes(state)
                self.extent.check_bytes(self._pool.size)
            for table in self._tables:
                table.follow(states)
            progress(self._pool.size)
        panes = {table.name: table.tracks for table in self._tables} | {n: [t] for n, t in self._panes.items()}
        left_out = {step: f"{counted(count, 'more discard')} left out" for step, count in self.extent.left_out.items()}
        return {
            "pool": self._pool.entries,
            "log": self._log,
            "leftOut": left_out,
            "position": self._position,
            "panes": panes,
            "stops": {unit: list(self._stops(move)) for unit, move in _MOVES.items()},
        }

    def _states(self) -> Iterator[list[State]]:
        for _, own in groupby(self.extent.steps, self.trace.generation_of):
            states = map(self.trace.state, own)
            while held := list(islice(states, _STATES_HELD)):
                yield held

    def _stops(self, move: Callable[..., int]) -> Iterator[int]:
        """Where a move can land, besides the two ends."""
        step, last = self._log[0].step, self._log[-1].step
        while (step := move(self.trace, step, False)) < last:
            yield step

    def _note_position(self, state: State) -> None:
        add, event = self._pool.add, state.event
        phase, row = steps.place_of(state)
        status = ["What-if"] * bool(state.changes) + [f"Generation {state.generation}", "end" if state.ended else phase]
        for name, value in {
            "pane": phase,
            "tab": steps.tab_of(phase),
            "row": row,
            "statement": current_statement(state),
            "status": add(" · ".join(status)),
        }.items():
            self._position[name].set(state.step, value)
        kind = f"<span class='type {event.type}'>{event.type}</span>"
        words = text(steps.log_line(event, state.plan))
        self._log.append(Line(state.step, add(kind), add(words), add(self._working(state, phase, row))))

    def _working(self, state: State, phase: str, row: int | None) -> Markup:
        lines = [*steps.working(state)]
        if state.step == self.extent.stretches[0][0]:
            watch = f" The {self.picture.name.title()} tab shows the {self.picture.subject}." if self.picture else ""
            lines.insert(0, marked(f"Press Next or → to take one step.{watch}", "h"))
        if state.step == len(self.trace) and not self.trace.complete:
            lines.append(marked(INCOMPLETE, "x"))
        if isinstance(state.event, ev.Generation):
            return working_markup(lines, wheel_of_population(state))
        return working_markup(lines, "" if row is None else wheel_of_row(phase, state, row))

    def _note_panes(self, state: State) -> None:
        show, pool, plan = partial(self._show, state.step), self._pool, state.plan
        number = state.population.number if state.population else None
        of_the_start = len(state.start.accepted) * _CHARTS_OF_A_START // plan.ga.population, bool(state.ended)
        progress = partial(charts.progress, self.trace, state)
        show("plot", number or (number, *of_the_start), lambda: _charted(progress(), "No draw is accepted yet."))
        show("curve", (number, len(state.members)), lambda: _charted(charts.curve(state), "There is no member yet."))
        if picture := self.picture:
            show(picture.name, picture.depends_on(state), lambda: figures(picture.of_step(state), picture.note))
        if "dispatch" in self.tabs:
            show("dispatch", steps.in_focus(state), lambda: whole_table(pool, steps.table("dispatch", state), plan))
        if "iteration" in self.tabs:
            show("iteration", None, lambda: whole_table(pool, steps.table("iteration", state), plan))

    def _show(self, step: int, pane: str, subject: Hashable, markup: Callable[[], Markup]) -> None:
        """A pane is drawn once for each `subject`."""
        if (pane, subject) not in self._drawn:
            self._drawn[pane, subject] = self._pool.add(markup())
        self._panes[pane].set(step, self._drawn[pane, subject])


def _charted(drawings: list[Drawing], otherwise: str) -> Markup:
    return figures(drawings) if drawings else f"<p class='note'>{otherwise}</p>"
