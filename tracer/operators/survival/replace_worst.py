"""The worst members leave, one for each child, and the children take their places in order, however good they are."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

import numpy as np

from tracer.errors import KeyProblem
from tracer.model.arrays import Places
from tracer.model.events import Event, Generated, Kept
from tracer.model.generations import Population, Round
from tracer.notation.figures import fixed
from tracer.notation.table import Column, Marked, Row, Working, label_column
from tracer.operators.members import Members, interleaved
from tracer.operators.survival.base import Contest, Paint, Replacement, Verdict
from tracer.problems.working import decoding_working


def worst_places(scores: Sequence[Any], count: int) -> list[int]:
    """From 1, in the population's order. Of equal members the later one leaves."""
    best_first = sorted(range(1, len(scores) + 1), key=lambda place: scores[place - 1], reverse=True)
    return sorted(best_first[max(len(scores) - count, 0) :])


def with_children_at(places: Sequence[int], size: int) -> list[int]:
    """As `by_hand` gives it, once the children's places are known."""
    following = list(range(size))
    for at, place in enumerate(places, size):
        following[place - 1] = at
    return following


class ReplaceWorst(Replacement):
    name = "replace-worst"
    other_names = ("steady-state",)
    trace_format = 2
    fields_used = ("replaces",)
    title = "the children replace the worst members"
    pseudocode = "put it in place of the worst"
    lesson = "The worst members make room for the children, even for a child that is worse still. The rest stay put."
    instruction = (
        "The worst members leave, one for each child; of two equal members, the later leaves. Child 1 takes the "
        "lowest-numbered of those places, child 2 the next, and so on. The other members keep their places."
    )

    def idle_keys(self, stated: Collection[str]) -> Iterator[KeyProblem]:
        if self.ga.children == self.ga.population:
            yield KeyProblem(
                "ga.survival",
                f"this has no effect, since all {self.ga.population} members are replaced. "
                "It needs fewer children than members, such as children = 1.",
            )
        elif self.ga.elitism and {"elitism", "children"} <= {*stated}:
            yield KeyProblem(
                "ga.elitism",
                "this has no effect, since the best members stay anyway. "
                'It needs survival = "child" or "better", or no ga.children.',
            )

    def survive(
        self, members: Members, elites: Members, parents: Places, parent_ids: list[int], children: Members
    ) -> tuple[Members, list[Event]]:
        size, count = len(members.records), len(children.records)
        vacated = np.sort(members.best_first()[size - count :])
        following = np.arange(size)
        following[vacated] = np.arange(size, size + count)
        verdicts = map(Kept, children.ids, parent_ids, (vacated + 1).tolist())
        return (members + children).take(following), interleaved(children.records, verdicts)

    def by_hand(self, members: Sequence[Any], children: Sequence[Any]) -> list[int]:
        return with_children_at(worst_places(members, len(children)), len(members))

    def due(self, contest: Contest, event: Verdict) -> tuple[Verdict, str]:
        contest.memo = contest.memo or worst_places(contest.population.scores, self.ga.children)
        at = len(contest.children) - 1
        return Kept(contest.children[at].id, contest.parents[at].id, contest.memo[at]), "the worst members make it"

    @property
    def columns(self) -> list[Column]:
        return [
            label_column(),
            self.encoding.column("child", "Child"),
            Column("fitness", "Child fitness"),
            Column("replaced-member", "Replaces member"),
            self.encoding.column("replaced", "Replaced"),
            Column("fitness", "Replaced fitness"),
        ]

    def row(self, breeding: Round, at: int, paint: Paint) -> Row:
        step, child = breeding.children[at]
        cells: list[str | Marked] = [str(at + 1), paint(at + 1), fixed(child.fitness)]
        verdict = breeding.verdicts[at].event if at < len(breeding.verdicts) else None
        place = verdict.replaces if isinstance(verdict, Kept) else None
        if not place:
            return Row(cells, step, child, lambda: self.evaluating(child))
        leaving = breeding.parents.members[place - 1]
        cells += [str(place), leaving.bits, fixed(leaving.fitness)]
        return Row(cells, breeding.verdicts[at].step, child, lambda: self._working(breeding.parents, child, place))

    def _working(self, population: Population, child: Generated, place: int) -> Working:
        leaving, count = population.members[place - 1], self.ga.children
        among = "the worst" if count == 1 else f"one of the {count} worst"
        return [
            *decoding_working(self.problem, child),
            f"Member {place}, {self.encoding.shown(leaving.bits)}, is {among} with fitness {fixed(leaving.fitness)}, "
            f"so the child {self.encoding.shown(child.bits)} takes its place.",
        ]
