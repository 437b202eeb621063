"""The tables of crossover and of mutation."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from typing import TypeVar

from tracer.genes.reals import Reals
from tracer.marking.members import Member
from tracer.marking.reading.crossover.children import child_of, sibling_of
from tracer.marking.slots import Lookup, Slot
from tracer.model.events import Crossed, Mutated
from tracer.notation.rules import Rule
from tracer.operators.base import Operator
from tracer.operators.mutation.base import Mutation
from tracer.operators.table import CROSSOVERS, MUTATIONS
from tracer.tables import steps
from tracer.teaching.skills import Skill
from tracer.teaching.worksheets.boxes import Box, BoxTable, asked, from_hand_table
from tracer.teaching.worksheets.calculation import TABLE_BEFORE, Calculation, Misshapen, guarded
from tracer.trace.state import State

T = TypeVar("T", bound=Operator)
NO_MATE = "none"
_MATE = Rule("mate", lambda mate: mate, lambda _: "by the draws that are below the rate", str)


def _as_people_work_it(operator: T) -> Iterator[T]:
    """With a step on the way rounded, or with no rounding of the gene, whose half a person may take either way."""
    yield from operator.coarser()
    if isinstance(encoding := operator.encoding, Reals):
        unrounded = copy(operator)
        unrounded.encoding = replace(encoding, decimals=tuple(places + 3 for places in encoding.decimals))
        yield unrounded


def _in_other_books(operator: T, kinds: Mapping[str, type[T]]) -> Iterator[tuple[str, T]]:
    """What else its name can mean, each after its cause."""
    for kind in kinds.values():
        if operator.family and kind.family == operator.family and kind.name != operator.name:
            yield f"another book's {kind.variant}", kind(operator.ga, operator.problem)


def _with_mistakes(slot: Slot, usual: Callable[..., Iterable[tuple[str, str]]]) -> Slot:
    """`usual` takes the slot's inputs as they are written."""

    def found() -> Iterable[tuple[str, str]]:
        genes = [each.as_written for each in slot.inputs]
        return () if any(each is None or isinstance(each, Misshapen) for each in genes) else usual(*genes)

    slot.mistakes = found
    return slot


def crossed_slot(work: Calculation, event: Crossed, side: int, own: Slot, mate: Slot) -> Slot:
    crossover = work.plan.crossover
    shape = crossover.shape_of(event)
    child_by = partial(child_of, shape, bool(side))

    def usual(own: str, mate: str) -> Iterator[tuple[str, str]]:
        yield from crossover.usual_mistakes(own, mate, shape)
        yield from ((cause, child_by(other, own, mate)) for cause, other in _in_other_books(crossover, CROSSOVERS))
        yield "the pair's other child", child_of(shape, not side, crossover, mate, own)

    slot, *others = (
        work.graph.slot(
            guarded(Rule("child", partial(child_by, each), partial(each.in_words, shape=shape), str)), own, mate
        )
        for each in (crossover, *_as_people_work_it(crossover))
    )
    slot.other_ways = others
    return _with_mistakes(slot, usual)


def crossover_table(
    work: Calculation, state: State, pool: Sequence[Member]
) -> tuple[BoxTable, list[Member], list[Member]]:
    """With the pool as this table copies it, and the children."""
    breeding, graph, hand_table = state.round, work.graph, steps.table("crossover", state)
    assert breeding
    roles = {column.role for column in hand_table.columns}
    mate_rule = _MATE if "mate" in roles else _MATE._replace(name="")  # consecutive pairs need no word on mates
    parents, children = [work.copy_of(each, "the table of selection") for each in pool], list[Member]()

    def boxes(at: int) -> dict[str, Box]:
        shown = {"parent": 2 * at, "parent2": 2 * at + 1} if "parent2" in roles else {"parent": at}
        found = {role: asked(parents[pick].genes, Skill.CROSSOVER, parents[pick]) for role, pick in shown.items()}
        own, mate = parents[shown["parent"]], graph.slot(mate_rule, NO_MATE)
        child = work.copy_of(own, "its row, since it is not crossed", state.generation)
        if at + 1 in breeding.crossing_of:
            (_, event), side = breeding.crossing_of[at + 1]
            mate = graph.slot(mate_rule, (event.picks or (2 * event.pair - 1, 2 * event.pair))[1 - side])
            own.mate = parents[mate.true - 1]
            if event.is_crossed:
                child = work.member(crossed(event, side, own, mate), state.generation)
        children.append(child)
        made = asked(child.genes, Skill.CROSSOVER, child) if at < work.plan.ga.children else Box()  # or it is dropped
        return found | {"mate": asked(mate, Skill.CROSSOVER, child), "child": made}

    def crossed(event: Crossed, side: int, own: Member, mate: Slot) -> Slot:
        mates = Lookup(graph, mate, [each.genes for each in parents], "")
        slot = crossed_slot(work, event, side, own.genes, mates)
        if "mate" in roles:
            slot.other_ways.append(graph.step(lambda mate, own: own if mate == NO_MATE else None, mate, own.genes))
        if side:  # one wrong cut spoils both children, and counts once
            sibling = guarded(Rule("", partial(sibling_of, work.plan.crossover), str))
            slot.other_ways.append(graph.slot(sibling, mates, own.genes, children[mate.true - 1].genes))
        return slot

    table = from_hand_table(hand_table, state.generation, boxes)
    table.notes = work.plan.pairing.notes()
    return table, parents, children[: work.plan.ga.children]


def mutated_slot(work: Calculation, event: Mutated | None, before: Slot) -> Slot:
    mutation = work.plan.mutation
    positions, details = (event.positions, event.details or ()) if event else ((), ())

    def rule(operator: Mutation) -> Rule:
        compute, words = (
            partial(each, positions=positions, details=details) for each in (operator.by_hand, operator.in_words)
        )
        return (
            guarded(Rule("mutated", compute, words, str)) if event else Rule("mutated", lambda same: same, words, str)
        )

    def usual(genes: str) -> Iterator[tuple[str, str]]:
        yield from mutation.usual_mistakes(genes, positions, details)
        yield from ((cause, rule(other).compute(genes)) for cause, other in _in_other_books(mutation, MUTATIONS))

    slot, *others = (work.graph.slot(rule(each), before) for each in (mutation, *_as_people_work_it(mutation)))
    slot.other_ways = others
    return _with_mistakes(slot, usual) if event else slot


def mutation_table(work: Calculation, state: State, children: Sequence[Member]) -> tuple[BoxTable, list[Member]]:
    """With the children after it."""
    breeding, mutants = state.round, []
    assert breeding

    def boxes(at: int) -> dict[str, Box]:
        before, logged = work.copy_of(children[at], TABLE_BEFORE), breeding.mutations.get(at + 1)
        after = work.member(mutated_slot(work, logged.event if logged else None, before.genes), state.generation)
        mutants.append(after)
        return {
            "child": asked(before.genes, Skill.MUTATION, before),
            "mutated": asked(after.genes, Skill.MUTATION, after),
        }

    hand_table = steps.table("mutation", state)
    if not (work.shows_every_draw or work.plan.scenario.given.generations[state.generation - 1].mutation_draws):
        # The mutations are given outright, so there are no draws to show. A derived column with no boxes is left out.
        columns = [
            each._replace(derived=each.derived or each in work.plan.scope.columns) for each in hand_table.columns
        ]
        hand_table = replace(hand_table, columns=columns)
    return from_hand_table(hand_table, state.generation, boxes), mutants
