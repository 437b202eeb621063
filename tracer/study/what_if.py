"""Change one draw, or the survival rule, and run on from there as a new trace."""

import re
from collections.abc import Iterator, Sequence
from typing import get_args

from tracer.engine.run import Run
from tracer.errors import InputError, suggest
from tracer.genes.bits.arrays import check_bits
from tracer.model import events as ev
from tracer.model.events import Changed, Event, What
from tracer.notation.figures import listed, short
from tracer.scenario.given import WHEELS, check_sites
from tracer.trace.state import Round, State
from tracer.trace.trace import Trace

_WORDS: dict[str, What] = {word: what for what in get_args(What) for word in (what, what.removesuffix("s"))}


def generation_to_change(state: State) -> int:
    """The one under way; once a population is complete, the next."""
    return max(state.generation + isinstance(state.event, ev.Generation), 1)


def guide(state: State) -> str:
    ga, length = state.scenario.ga, state.problem.encoding.length
    shape = (
        ("mask 1 = " + "10" * (length // 2) + "1" * (length % 2))[:30]
        if not ga.cuts
        else f"site 1 = {listed(range(1, ga.cuts + 1))}"
    )
    examples = [
        *([("spin 1 = 0.35", "the spin of a pick")] if ga.selection in WHEELS else []),
        ("pick 1 = 2", "the member that a pick takes"),
        (shape, "the crossover of a pair" + (", or none" if ga.cuts else "")),
        ("flip 1 = 3", "the bits flipped in a child, or none"),
        ("survival = better", "or child; from here on"),
    ]
    lines = (f"  {example:<20} {meaning}" for example, meaning in examples)
    return "\n".join([f"Change one thing in generation {generation_to_change(state)}, and run on:", *lines])


def suggestion(state: State) -> str:
    """The draw of this step, ready to be edited."""
    event, ga = state.event, state.scenario.ga
    if isinstance(event, ev.Selected):
        if event.draw is None:
            return f"pick {event.pick} = {event.place}"
        return f"spin {1 if ga.selection == 'sus' else event.pick} = {short(event.draw)}"
    if isinstance(event, ev.Crossed):
        return (
            f"site {event.pair} = {listed(event.sites or ()) or 'none'}"
            if ga.cuts
            else f"mask {event.pair} = {event.swapped}"
        )
    if isinstance(event, ev.Mutated):
        return f"flip {event.child} = {listed(event.positions)}"
    if isinstance(event, ev.Generated) and event.child:
        return f"flip {event.child} = 1"
    return f"survival = {'child' if state.survival(ga.children) == 'better' else 'better'}"


def parse_change(text: str, state: State) -> Changed:
    found = re.fullmatch(r"([a-z]+)\s*(?:([0-9]{1,6})\s*=|=?)\s*(.+)", text.lower().strip())
    if not found:
        raise InputError("Write it like one of the examples.")
    if found[1] not in _WORDS:
        raise InputError(f"'{found[1]}' cannot be changed. {suggest(found[1], _WORDS)}")
    what, value, ga = _WORDS[found[1]], found[3].strip('" '), state.scenario.ga
    generation = generation_to_change(state)
    if what == "survival":
        if value not in ("child", "better"):
            raise InputError("Survival is child or better.")
        under_way = state.round and state.round.number == generation
        return Changed(generation, what, max(len(state.round.children), 1) if state.round and under_way else 1, value)
    counts = {"spin": 1 if ga.selection == "sus" else 2 * ga.pairs, "pick": 2 * ga.pairs, "flips": ga.children}
    most = counts.get(what, ga.pairs)
    if not 1 <= int(found[2] or 0) <= most:
        raise InputError(f"Say which, from 1 to {most}, as in: {found[1]} 1 = …")
    return Changed(generation, what, int(found[2]), _value(what, value, state))


def _value(what: What, text: str, state: State) -> float | str | list[int]:
    ga, length = state.scenario.ga, state.problem.encoding.length
    if what == "spin":
        if ga.selection not in WHEELS:
            raise InputError(f"This run's selection ({ga.selection}) spins no wheel. Change a pick instead.")
        if not re.fullmatch(r"0?\.[0-9]+|[01](\.0*)?", text):
            raise InputError("A spin is a number from 0 to 1.")
        return float(text)
    if (what == "mask") == bool(ga.cuts) and what in ("mask", "sites"):
        raise InputError(f"This run has {ga.crossover} crossover. Change a {'site' if ga.cuts else 'mask'} instead.")
    if what == "mask":
        check_bits(text, length, "mask")
        return text
    if text != "none" and not re.fullmatch(r"[0-9]{1,6}([ ,]+[0-9]{1,6})*", text):
        raise InputError("Give whole numbers, or none.")
    numbers = sorted({int(number) for number in re.findall("[0-9]+", text)})
    if what == "sites":
        check_sites(numbers or [0], ga, length, "site")
        return numbers or [0]
    most = ga.population if what == "pick" else length
    if not all(1 <= number <= most for number in numbers) or (what == "pick" and len(numbers) != 1):
        raise InputError(f"Give {'one member' if what == 'pick' else 'bit positions'} from 1 to {most}.")
    return numbers


def _first_affected(breeding: Round, change: Changed) -> int:
    if change.what == "flips":
        later = [logged.step for child, logged in breeding.mutations.items() if child >= change.at]
        return later[0] if later else breeding.children[0].step
    if change.what == "survival":
        return breeding.verdicts[change.at - 1].step
    return (
        breeding.crossings[change.at - 1].step
        if change.what in ("mask", "sites")
        else breeding.picks[change.at - 1].step
    )


def branch(trace: Trace, change: Changed) -> tuple[Trace, int]:
    """The new trace, not yet read to its end, and the step of its `changed` event."""
    if change.generation >= len(trace.summaries):
        raise InputError(f"This run has no generation {change.generation} to change. Step back into one that is bred.")
    breeding = trace.state_at_end_of(change.generation).round
    assert breeding
    step = _first_affected(breeding, change)
    before = trace.state(step - 1)
    following = Run(trace.scenario).resume(trace.state(breeding.parents.step), [*before.changes, change])
    same = [event for event in breeding.events[: step - 1 - breeding.parents.step] if not isinstance(event, Changed)]
    rerun = next(following)
    if isinstance(rerun[0], ev.Ended):
        raise InputError(rerun[0].message)
    if not all(map(_same_step, same, rerun)):
        raise InputError("This trace's draws are not those of its scenario and seed, so it cannot be run on.")

    def batches() -> Iterator[Sequence[Event]]:
        yield from trace.blocks(1, step - 1)
        yield [change, *rerun[len(same) :]]
        yield from following

    return Trace.record(batches(), "the what-if"), step


def _same_step(logged: Event, rerun: Event) -> bool:
    """Fitness may differ in its last digit from one machine to another."""
    if isinstance(logged, ev.Generated) and isinstance(rerun, ev.Generated):
        return logged.bits == rerun.bits
    return logged == rerun
