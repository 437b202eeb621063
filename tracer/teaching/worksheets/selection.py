"""The tables of the elites and of the picks. What a pick follows from is told by its operator's columns."""

from collections.abc import Sequence

from tracer.marking.members import Group, Member
from tracer.marking.slots import Slot
from tracer.marking.wheels import Wheel
from tracer.model.events import Selected
from tracer.operators.selection.base import is_given
from tracer.operators.selection.sus import POINTER
from tracer.operators.selection.tournament import USUAL_MISTAKE, winner_rule
from tracer.operators.selection.wheel import LANDING, neighbouring_slots
from tracer.tables import steps
from tracer.teaching.skills import Skill
from tracer.teaching.worksheets.boxes import Box, BoxTable, asked, from_hand_table
from tracer.teaching.worksheets.calculation import Calculation, from_the_top
from tracer.trace.state import State


def elites_table(work: Calculation, state: State, group: Group) -> tuple[BoxTable, list[Member]]:
    elites = []

    def boxes(at: int) -> dict[str, Box]:
        place = from_the_top(group, at + 1)
        elites.append(elite := work.one_of(group.members, place, "elite"))
        return {"member": asked(place, Skill.SURVIVAL, elite), "elite": asked(elite.genes, Skill.SURVIVAL, elite)}

    return from_hand_table(steps.table("elites", state), state.generation - 1, boxes), elites


def selection_table(work: Calculation, state: State, group: Group, wheel: Wheel) -> tuple[BoxTable, list[Member]]:
    """With the pool."""
    assert state.round
    picks, pool = [event for _, event in state.round.picks], []
    by_formula = wheel.eq2(len(picks)) if "j" in work.plan.selection.roles and not is_given(picks[0]) else {}

    def boxes(at: int) -> dict[str, Box]:
        slots = _pick(work, picks[at], wheel, {role: column[at] for role, column in by_formula.items()})
        pool.append(parent := work.one_of(group.members, slots["member"], "parent"))
        found = {
            role: asked(slot, Skill.SELECTION, parent) for role, slot in (slots | {"parent": parent.genes}).items()
        }
        return found | {"member": Box(str(picks[at].place), member=parent)} if is_given(picks[at]) else found

    table = from_hand_table(steps.table("selection", state), state.generation - 1, boxes)
    if is_given(picks[0]) and not work.shows_every_draw:  # then it has no draws, and ends in the member and the parent
        table.columns = [table.columns[0], *table.columns[-2:]]
        table.rows = [[row[0], *row[-2:]] for row in table.rows]
    return table, pool


def _pick(work: Calculation, event: Selected, wheel: Wheel, by_formula: dict[str, Slot]) -> dict[str, Slot]:
    """By role, with the place of the member last."""
    graph, group, selection = work.graph, wheel.group, work.plan.selection
    if is_given(event):
        return {"member": graph.input(event.place)}
    if "pointer" in selection.roles:
        pointer = graph.slot(POINTER, event.draw, event.pick, selection.count)
        return {"pointer": pointer, "member": _landing(wheel, pointer)}
    if event.draw is not None:
        return {"member": _landing(wheel, event.draw)}
    if event.contestants:
        winner, loser = (
            graph.slot(winner_rule(sign * group.sign), tuple(event.contestants), group.everyone) for sign in (1, -1)
        )
        winner.mistakes = lambda: [(USUAL_MISTAKE, loser.as_written)]
        return {"member": winner}
    assert event.j, "a selection with another kind of draw needs its step here"
    return by_formula | {"member": from_the_top(group, by_formula.get("j", event.j))}


def _first_to_reach(point: float, ends: Sequence[float]) -> int:
    """One by one, since after a slip the ends need not rise."""
    return next((place for place, end in enumerate(ends, 1) if end > 0 and end >= point * (1 - 1e-12)), len(ends))


def _landing(wheel: Wheel, point: Slot | float) -> Slot:
    slot = wheel.graph.slot(LANDING._replace(compute=_first_to_reach), point, wheel.cumulative_ends)
    slot.mistakes = lambda: neighbouring_slots(slot.true, range(1, len(wheel.group) + 1))
    return slot
