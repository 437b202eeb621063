"""The slots that all the tables of one worksheet share."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from tracer.errors import InputError
from tracer.marking.members import Group, Member
from tracer.marking.quantities import quantities
from tracer.marking.slots import Graph, Lookup, Reading, Slot, copy_rule
from tracer.model.events import Generated
from tracer.notation.rules import Rule
from tracer.operators.plan import Plan

TABLE_BEFORE = "the table before"  # where a chromosome is copied from


class Misshapen(str):
    """Genes of which no chromosome can be made, such as one too few. They can be copied, but not worked on."""


def _unless_misshapen(compute: Callable[..., Any], *inputs: Any) -> Any:
    return None if any(isinstance(each, Misshapen) for each in inputs) else compute(*inputs)


def guarded(rule: Rule) -> Rule:
    return rule._replace(compute=partial(_unless_misshapen, rule.compute))


def _as_logged(logged: float, compute: Callable[..., Any], *inputs: Any) -> Any:
    """By hand a sum may end in another last digit than on arrays, and so break a tie the other way."""
    value = compute(*inputs)
    return logged if value is not None and math.isclose(value, logged, rel_tol=1e-11, abs_tol=1e-300) else value


class CopiedFigure(Slot):
    """A figure as it was written for an earlier member with the same genes, which need not be worked twice."""

    def __init__(self, figure: Slot, members: Sequence[Member]) -> None:
        super().__init__(figure.graph, None, [figure, *(member.genes for member in members)])

    def _ways_by_rule(self) -> Iterator[Reading]:
        readings = [each.read("written") for each in self.inputs]
        yield Reading(readings[0].value, next((each.slip for each in readings if each.slip), None))


class Calculation:
    def __init__(self, plan: Plan, shows_every_draw: bool = False) -> None:
        """On paper a table or a column with no draws is left out. On the screen, someone may want to type one in."""
        self.shows_every_draw = shows_every_draw
        self.plan, self.problem, self.encoding = plan, plan.problem, plan.problem.encoding
        self.graph = Graph()
        self.steps = {role: step._replace(rule=guarded(step.rule)) for role, step in quantities(self.problem).items()}

    def member(self, genes: Slot, generation: int) -> Member:
        member = Member(self.graph, self.steps, genes)
        member.generation = generation
        return member

    def copy_of(self, source: Member, where: str, generation: int | None = None) -> Member:
        genes = self.graph.slot(copy_rule("chromosome", f"as in {where}"), source.genes)
        return self.member(genes, source.generation if generation is None else generation)

    def one_of(
        self, members: Sequence[Member], place: Slot, name: str, words: Callable[[float], str] = "member {:g}".format
    ) -> Member:
        """The member at a place from 1. `words` say which that is."""
        genes = Lookup(self.graph, place, [each.genes for each in members], name, words)
        return self.member(genes, members[0].generation)

    def evaluated(self, member: Member, logged: Generated) -> Member:
        """Call it before the member's fitness is used."""
        if member.genes.true != logged.bits:  # only a draw that someone has chosen comes so near
            raise InputError("A draw lies on the very edge between two outcomes. Change its last digit.")
        slot = member.fitness
        assert slot.rule
        slot.rule = slot.rule._replace(compute=partial(_as_logged, logged.fitness, slot.rule.compute))
        return member

    def group(self, members: Sequence[Member]) -> Group:
        return Group(self.graph, members, self.problem.sign, {})


def from_the_top(group: Group, rank: Slot | int) -> Slot:
    """The place of that member. The worksheet says how a tie is broken, so no equal member serves instead."""
    place = group.place_of_rank(rank)
    place.other_ways = []
    return place
