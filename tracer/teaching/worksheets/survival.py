"""The table of survival, where the rule leaves anything to decide, and the next population that follows from it."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from tracer.marking.members import Group, Member, in_order_of, scores_of
from tracer.marking.slots import Slot
from tracer.notation.figures import compared
from tracer.notation.rules import Rule
from tracer.notation.table import Column, label_column
from tracer.operators.survival.against_parent import WRONG_PARENT
from tracer.operators.survival.best_of_all import ranking
from tracer.operators.survival.replace_worst import with_children_at, worst_places
from tracer.teaching.skills import Skill
from tracer.teaching.worksheets.boxes import Box, BoxTable, asked
from tracer.teaching.worksheets.calculation import TABLE_BEFORE, Calculation
from tracer.teaching.worksheets.evaluation import evaluation_boxes, evaluation_columns
from tracer.trace.state import State

KEPT, REJECTED = "kept", "rejected"
_VERDICT = Column("verdict", "Verdict", "word", width=8)


class Bred(NamedTuple):
    """All who could go on."""

    members: Group
    elites: list[Member]
    parents: list[Member]  # of each child
    children: list[Member]


class Survivors(NamedTuple):
    table: BoxTable | None
    following: list[Member]
    are_evaluated: bool = False


def survivors(work: Calculation, state: State, bred: Bred) -> Survivors:
    """What the rule asks for is told by its columns."""
    survival = work.plan.survival
    roles = {column.role for column in survival.columns}
    if survival.child_by_child and not survival.compares:
        return Survivors(None, _copies(work, bred.elites, bred.children))
    make = _against_parents if survival.compares else _ranked if "rank" in roles else _replacing
    columns, rows, following = make(work, state, bred)
    numbered = [[Box(str(number)), *row] for number, row in enumerate(rows, 1)]
    title = f"Survival for generation {state.generation}"
    table = BoxTable(title, [label_column(), *columns], numbered, state.generation)
    return Survivors(table, following, any(column.role == "fitness" for column in columns))


Worked = tuple[list[Column], list[list[Box]], list[Member]]


def _copies(work: Calculation, elites: Sequence[Member], children: Sequence[Member] = ()) -> list[Member]:
    copies = [work.copy_of(each, "the table of elites") for each in elites]
    return copies + [work.copy_of(each, TABLE_BEFORE) for each in children]


def _genes(member: Member) -> Box:
    return asked(member.genes, Skill.SURVIVAL, member)


def _evaluated_children(work: Calculation, state: State, bred: Bred) -> list[Member]:
    assert state.round
    pairs = zip(bred.children, state.round.children, strict=True)
    return [work.evaluated(work.copy_of(child, TABLE_BEFORE), logged.event) for child, logged in pairs]


def _against_parents(work: Calculation, state: State, bred: Bred) -> Worked:
    assert state.round
    sign, (*steps, fitness) = work.problem.sign, evaluation_columns(work.problem)
    better = "more" if work.problem.maximise else "less"
    rule = Rule(
        "verdict",
        lambda child, parent: KEPT if sign * child >= sign * parent else REJECTED,
        lambda child, parent: f"child against parent, {compared(child, parent)}, where {better} is better",
        str,
    )
    rows, following = [], _copies(work, bred.elites)
    for at, child in enumerate(_evaluated_children(work, state, bred)):
        parent = work.copy_of(bred.parents[at], "the child's own row of the crossover", state.generation)
        work.evaluated(parent, state.round.parent(at + 1))
        parent.genes.mistakes = partial(_the_mate_instead, bred.parents[at])
        verdict = work.graph.slot(rule, child.fitness, parent.fitness)
        row = [_genes(child), *evaluation_boxes(work.problem, child, [*steps, fitness]), _genes(parent)]
        rows.append([*row, asked(parent.fitness, Skill.SURVIVAL, parent), asked(verdict, Skill.SURVIVAL, child)])
        winner = work.graph.step(lambda verdict: 1 if verdict == KEPT else 2, verdict)
        following.append(work.one_of([child, parent], winner, "chromosome", partial(_child_or_parent, at + 1)))
    column = work.encoding.column
    columns = [column("child", "Child"), *steps, fitness._replace(heading="Child fitness"), column("parent", "Parent")]
    return [*columns, fitness._replace(heading="Parent fitness"), _VERDICT], rows, following


def _the_mate_instead(parent: Member) -> list[tuple[str, str | None]]:
    return [(WRONG_PARENT, parent.mate.written)] if parent.mate else []


def _child_or_parent(number: int, winner: float) -> str:
    return f"child {number}, which is kept" if winner == 1 else f"the parent of child {number}, which is rejected"


def _in_order(work: Calculation, everyone: Sequence[Member], order: Slot, size: int) -> list[Member]:
    """`order` counts from 0 through the members and then the children."""

    def words(place: float) -> str:
        return f"member {place:g} of the last generation" if place <= size else f"child {place - size:g}"

    places = (work.graph.step(lambda order, at: order[at] + 1, order, at) for at in range(size))
    return [work.one_of(everyone, place, "chromosome", words) for place in places]


def _ranked(work: Calculation, state: State, bred: Bred) -> Worked:
    assert state.round
    graph, size, steps = work.graph, len(bred.members), evaluation_columns(work.problem)
    pairs = zip(bred.members.members, state.round.parents.members, strict=True)
    everyone = [work.evaluated(work.copy_of(member, "the population"), logged) for member, logged in pairs]
    everyone += _evaluated_children(work, state, bred)
    order = graph.step(
        lambda scores: tuple(ranking(scores[:size], scores[size:])), scores_of(everyone, work.problem.sign)
    )
    rank = Rule("rank", lambda order, at: order.index(at) + 1, lambda *_: "its place among them all, best first")
    verdict = Rule(
        "verdict",
        lambda rank: KEPT if rank <= size else REJECTED,
        lambda rank: f"rank {rank:g}, with {size} places",
        str,
    )
    ranks, rows = [graph.slot(rank, order, at) for at in range(len(everyone))], []
    for at, member in enumerate(everyone):
        own = steps[-1:] if at < size else steps  # a member's steps stand in the population already
        row = [Box(f"member {at + 1}" if at < size else f"child {at - size + 1}"), _genes(member)]
        row += [*(Box() for _ in steps[len(own) :]), *evaluation_boxes(work.problem, member, own)]
        rows.append(
            [*row, *(asked(each, Skill.SURVIVAL, member) for each in (ranks[at], graph.slot(verdict, ranks[at])))]
        )
    columns = [Column("label", "From", "word", derived=False), work.encoding.column("candidate", "Candidate")]
    return (
        [*columns, *steps, Column("rank", "Rank"), _VERDICT],
        rows,
        _in_order(work, everyone, in_order_of(ranks), size),
    )


def _replacing(work: Calculation, state: State, bred: Bred) -> Worked:
    graph, members, count = work.graph, bred.members.members, len(bred.children)
    children = [work.copy_of(each, TABLE_BEFORE) for each in bred.children]
    worst = graph.step(lambda scores: tuple(worst_places(scores, count)), scores_of(members, work.problem.sign))
    among = "the worst member" if count == 1 else f"number {{}} of the {count} worst members, in the population's order"
    rule = Rule("member", lambda worst, at: worst[at], lambda _, at: among.format(at + 1))
    places = [graph.slot(rule, worst, at) for at in range(count)]
    rows = [[_genes(child), asked(place, Skill.SURVIVAL, child)] for child, place in zip(children, places, strict=True)]
    order = graph.step(lambda places: tuple(with_children_at([*map(int, places)], len(members))), graph.pack(places))
    columns = [work.encoding.column("child", "Child"), Column("replaced-member", "Replaces member")]
    return columns, rows, _in_order(work, [*members, *children], order, len(members))
