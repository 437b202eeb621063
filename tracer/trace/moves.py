"""Where a move through a trace lands."""

from tracer.model import events as ev
from tracer.trace.trace import Trace

_ROW_ENDS = [kind for kind in ev.EVENT_TYPES if kind not in (ev.Generated, ev.Balanced, ev.Discarded)]
_REJECTION_ROW_ENDS = [ev.Discarded, *(kind for kind in _ROW_ENDS if kind not in (ev.Kept, ev.Stayed, ev.Dropped))]
_PHASES = ((ev.Tested, ev.Crossed), (ev.Mutated, ev.Spared), (ev.Generated,), (ev.Generation,))


def _or_the_end(trace: Trace, step: int | None, backward: bool) -> int:
    return step or (1 if backward else len(trace))


def by_row(trace: Trace, step: int, backward: bool, rejections_only: bool = False) -> int:
    """The nearest step that completes a row of a table, so that discards are passed over unless asked for."""
    kinds = _REJECTION_ROW_ENDS if rejections_only else _ROW_ENDS
    return _or_the_end(trace, trace.find(kinds, step, backward), backward)


def by_generation(trace: Trace, step: int, backward: bool) -> int:
    return _or_the_end(trace, trace.find([ev.Generation], step, backward), backward)


def by_phase(trace: Trace, step: int, backward: bool) -> int:
    """The nearest step that opens a phase."""
    generation = trace.generation_of(step)
    openings = set()
    for number in range(max(generation - 1, 0), min(generation + 1, len(trace.summaries)) + 1):
        first, last = trace.span(number)
        openings |= {first} if first <= len(trace) else set()
        for kinds in _PHASES:
            found = (trace.index.kinds.find(ev.CODES[kind], first, last + 1) for kind in kinds)
            openings.update(sorted(at for at in found if at > 0)[:1])
    if backward:
        return max((at for at in openings if at < step), default=1)
    return min((at for at in openings if at > step), default=len(trace))
