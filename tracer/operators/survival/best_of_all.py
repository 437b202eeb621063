"""(μ + λ) survival: members and children are ranked together, and the best make the next population, best first."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

import numpy as np

from tracer.errors import KeyProblem
from tracer.model.arrays import Places
from tracer.model.events import Dropped, Event, Generated, Kept, Rejected, Stayed
from tracer.model.generations import Round
from tracer.notation.figures import counted, fixed
from tracer.notation.table import Column, Marked, Row, Working, label_column, marked
from tracer.operators.members import Members
from tracer.operators.survival.base import Contest, Paint, Replacement, Verdict
from tracer.problems.working import FITNESS, decoding_working


def ranking(members: Sequence[Any], children: Sequence[Any]) -> list[int]:
    """Everyone, best first, counted from 0 through the members and then the children. A tie favours a child."""
    scores, size = [*members, *children], len(members)
    return sorted([*range(size, len(scores)), *range(size)], key=scores.__getitem__, reverse=True)


class BestOfAll(Replacement):
    name = "best-of-all"
    other_names = ("mu+lambda", "mu-plus-lambda", "μ+λ", "plus")
    trace_format = 2
    judges_members = True
    fields_used = ("rank",)
    title = "the best of members and children together"
    pseudocode = "keep the best, old or new"
    lesson = "Members and children compete for the places, so the best is never lost. A tie favours the child."
    instruction = (
        "Rank the members and the children together, from 1 for the best; in a tie a child comes first. "
        "The best are kept, and make the next population in that order."
    )

    def check(self) -> None:
        """Any number of children can compete."""

    def idle_keys(self, stated: Collection[str]) -> Iterator[KeyProblem]:
        if self.ga.elites and "elitism" in stated:
            effect = "has no effect" if "children" in stated else f"only cuts the children to {self.ga.children}"
            yield KeyProblem(
                "ga.elitism", f'this {effect}, since the best stay anyway. It needs survival = "child" or "better".'
            )

    def survive(
        self, members: Members, elites: Members, parents: Places, parent_ids: list[int], children: Members
    ) -> tuple[Members, list[Event]]:
        size, count = len(members.records), len(children.records)
        everyone = children + members  # in this order, so that a tie favours the child
        order = everyone.best_first()
        ranks = np.empty_like(order)
        ranks[order] = np.arange(1, len(order) + 1)
        events: list[Event] = [*children.records]
        for place, (member, rank) in enumerate(zip(members.records, ranks[count:].tolist(), strict=True), 1):
            events.append((Stayed if rank <= size else Dropped)(member.id, place, rank))
        for child, parent, rank in zip(children.records, parent_ids, ranks.tolist(), strict=False):
            events.append((Kept if rank <= size else Rejected)(child.id, parent, rank=rank))
        return everyone.take(order[:size]), events

    def by_hand(self, members: Sequence[Any], children: Sequence[Any]) -> list[int]:
        return ranking(members, children)[: len(members)]

    def due(self, contest: Contest, event: Verdict) -> tuple[Verdict, str]:
        members, size = contest.population.members, self.ga.population
        if not contest.memo:
            order = ranking(contest.population.scores, [self.problem.sign * each.fitness for each in contest.children])
            contest.memo = {at: rank for rank, at in enumerate(order, 1)}
        if isinstance(event, Stayed | Dropped):
            rank = contest.memo[event.place - 1]
            verdict: Verdict = (Stayed if rank <= size else Dropped)(members[event.place - 1].id, event.place, rank)
        else:
            at = len(contest.verdicts)
            rank = contest.memo[size + at]
            verdict = (Kept if rank <= size else Rejected)(contest.children[at].id, contest.parents[at].id, rank=rank)
        return verdict, f"being number {rank} of all, with {size} places, makes it"

    @property
    def columns(self) -> list[Column]:
        return [
            label_column(),
            Column("label", "From", "label", derived=False, width=9),
            self.encoding.column("candidate", "Candidate"),
            FITNESS,
            Column("rank", "Rank"),
            Column("verdict", "Verdict", "word", width=8),
        ]

    def row(self, breeding: Round, at: int, paint: Paint) -> Row:
        size = self.ga.population
        shown: str | Marked
        if at < size:
            name, step, candidate = f"member {at + 1}", breeding.parents.step, breeding.parents.members[at]
            shown, verdicts, own = candidate.bits, breeding.member_verdicts, at
        else:
            name, (step, candidate) = f"child {at - size + 1}", breeding.children[at - size]
            shown, verdicts, own = paint(at - size + 1), breeding.verdicts, at - size  # type: ignore[assignment]
        cells = [str(at + 1), name, shown, fixed(candidate.fitness)]
        if own >= len(verdicts):
            waiting: Working = [f"Member {at + 1} is ranked once every child has its fitness."]
            return Row(cells, step, candidate, lambda: waiting if at < size else self.evaluating(candidate))
        step, verdict = verdicts[own]
        goes_on = isinstance(verdict, Stayed | Kept)
        cells += [str(verdict.rank), marked("kept", "g") if goes_on else marked("rejected", "x")]

        def working() -> Working:
            lines = [] if at < size else decoding_working(self.problem, candidate)
            return [*lines, self._verdict_in_words(name, candidate, verdict.rank, goes_on)]

        return Row(cells, step, candidate, working)

    def _verdict_in_words(self, name: str, candidate: Generated, rank: int, goes_on: bool) -> str:
        size = self.ga.population
        genes = self.encoding.shown(candidate.bits)
        standing = f"{name.capitalize()}, {genes}, has fitness {fixed(candidate.fitness)}"
        outcome = f"it is kept, as member {rank}" if goes_on else "it is rejected"
        everyone = size + self.ga.children
        return f"{standing} and is number {rank} of {everyone}. There are {counted(size, 'place')}, so {outcome}."
