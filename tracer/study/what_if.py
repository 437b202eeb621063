"""Change one draw, or the survival rule, and run on from there as a new trace."""

import re
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from tracer.engine.run import Run
from tracer.errors import InputError, excerpt
from tracer.model import events as ev
from tracer.model.events import Changed, Event
from tracer.notation.figures import either
from tracer.operators.plan import SURVIVAL
from tracer.trace.state import State
from tracer.trace.trace import Trace

_LONGEST_EXAMPLE = 30


def generation_to_change(state: State) -> int:
    """The one on screen. In the start, whose draws cannot be changed, the first that is bred."""
    return max(state.generation, 1)


def check_changeable(trace: Trace, generation: int) -> None:
    if len(trace.summaries) < 2 and not trace.loading:
        raise InputError("This run breeds no generation, and a what-if cannot change the draws of its start.")
    if generation >= len(trace.summaries):
        raise InputError(f"This run has no generation {generation} to change. Step back into one that is bred.")


def _other_survivals(state: State) -> list[str]:
    return list(state.plan.other_survivals(state.survival(state.scenario.ga.children)))


def guide(state: State) -> str:
    examples = [
        (f"{knob.word} 1 = {knob.example}"[:_LONGEST_EXAMPLE], knob.meaning)
        for knob in state.plan.knobs.values()
        if knob.what != SURVIVAL
    ]
    if others := _other_survivals(state):
        examples.append((f"{SURVIVAL} = {others[0]}", "".join(f"or {name}, " for name in others[1:]) + "from here on"))
    lines = (f"  {example:<20} {meaning}" for example, meaning in examples)
    return "\n".join([f"Change one thing in generation {generation_to_change(state)}, and run on:", *lines])


def suggestion(state: State) -> str:
    """The draw of this step, ready to be edited."""
    draws = (step.suggestion(state.event) for step in state.plan.steps)
    rules = (f"{SURVIVAL} = {name}" for name in _other_survivals(state))
    return next(filter(None, (*draws, *rules)), "")


def parse_change(text: str, state: State) -> Changed:
    found = re.fullmatch(r"([a-z]+)\s*(?:([0-9]{1,6})\s*=|=?)\s*(.+)", text.strip(), re.IGNORECASE)
    if not found:
        raise InputError("Write it like one of the examples.")
    knobs = state.plan.knobs.values()
    knob = next((knob for knob in knobs if found[1].lower() in (knob.what, knob.word)), None)
    if not knob:
        words = either(knob.word if knob.what == SURVIVAL else f"a {knob.word}" for knob in knobs)
        raise InputError(f"'{excerpt(found[1])}' cannot be changed in this run. Change {words}.")
    generation = generation_to_change(state)
    if knob.what == SURVIVAL:
        under_way = None if isinstance(state.event, ev.Generation | ev.Ended) else state.round
        at = max(len(under_way.children), 1) if under_way else 1
    elif not 1 <= (at := int(found[2] or 0)) <= knob.most:
        raise InputError(f"Say which, from 1 to {knob.most}, as in: {found[1]} 1 = …")
    value = _unquoted(found[3]) if knob.keeps_case else found[3].strip('" ').lower()
    return Changed(generation, knob.what, at, knob.parse(value))


def _unquoted(value: str) -> str:
    """A last quotation mark that closes nothing may be a letter."""
    return value[1:].removesuffix('"').strip() if value.startswith('"') else value


def branch(trace: Trace, change: Changed) -> tuple[Trace, int]:
    """The new trace, not yet read to its end, and the step of its `changed` event."""
    check_changeable(trace, change.generation)
    plan, end, started = trace.plan, trace.state_at_end_of(change.generation), trace.event_as(1, ev.Started)
    breeding = end.round
    assert breeding
    step = plan.knobs[change.what].first_affected(breeding, change.at)
    if change.what == SURVIVAL:
        rule = plan.survival_named(change.value)
        started = replace(started, format=max(started.format, rule.trace_format))
        if not (rule.child_by_child and end.survival().child_by_child):  # then even the elites may differ
            change, step = replace(change, at=1), breeding.parents.step + 1
    before = trace.state(step - 1)
    following = Run(plan).resume(trace.state(breeding.parents.step), [*before.changes, change])
    same = [event for event in breeding.events[: step - 1 - breeding.parents.step] if not isinstance(event, Changed)]
    rerun = next(following)
    if isinstance(rerun[0], ev.Ended):
        raise InputError(rerun[0].message)
    if not all(map(_same_step, same, rerun)):
        raise InputError("This trace's draws are not those of its scenario and seed, so it cannot be run on.")

    def batches() -> Iterator[Sequence[Event]]:
        yield [started]
        yield from trace.blocks(2, step - 1)
        yield [change, *rerun[len(same) :]]
        yield from following

    return Trace.record(batches(), "the what-if", plan), step


def _same_step(logged: Event, rerun: Event) -> bool:
    """Fitness and outputs may differ in their last digit from one machine to another."""
    if isinstance(logged, ev.Generated) and isinstance(rerun, ev.Generated):
        return logged.bits == rerun.bits
    if isinstance(logged, ev.Balanced) and isinstance(rerun, ev.Balanced):
        return logged.id == rerun.id
    return logged == rerun
