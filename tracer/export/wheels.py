"""The wheel that goes with a table or one of its rows, in a run whose selection spins one."""

from msgspec.structs import replace

from tracer.export.markup import Markup
from tracer.export.svg.wheel import wheel
from tracer.operators.selection.wheel import Wheel
from tracer.trace.state import State


def wheel_of_row(name: str, state: State, at: int) -> Markup:
    """A member's slot, or a pick's slot and spin. Empty for any other row."""
    selection = state.plan.selection
    if not isinstance(selection, Wheel):
        return ""
    if name == "population" and state.population:
        return wheel(state.population.cumulative, at + 1)
    if name != "selection" or not state.round or at >= len(state.round.picks):
        return ""
    ends, event = state.round.parents.cumulative, state.round.picks[at].event
    if not selection.has_figures(event):
        return wheel(ends, event.place)
    set_by_one_spin = range(1, selection.count + 1) if selection.spins < selection.count else ()
    pointers = [selection.point(replace(event, pick=pick)) for pick in set_by_one_spin]
    return wheel(ends, event.place, selection.point(event), pointers)


def wheel_of_population(state: State) -> Markup:
    return wheel(state.population.cumulative) if state.population and isinstance(state.plan.selection, Wheel) else ""


def wheel_of_picks(state: State) -> Markup:
    """With a pointer for each spin so far."""
    selection = state.plan.selection
    if not isinstance(selection, Wheel) or not state.round:
        return ""
    spins = [selection.point(event) for _, event in state.round.picks if selection.has_figures(event)]
    return wheel(state.round.parents.cumulative, pointers=spins)
