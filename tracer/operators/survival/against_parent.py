"""The rules under which each child goes on, or its own parent does, after the elites."""

from functools import cached_property

import numpy as np

from tracer.model.arrays import Places
from tracer.model.events import Event, Generated, Kept, Rejected
from tracer.model.generations import Round
from tracer.notation.figures import compared, fixed
from tracer.notation.question import Question
from tracer.notation.table import Column, Marked, Row, Working, label_column, marked
from tracer.operators.members import Members, interleaved
from tracer.operators.survival.base import Contest, Paint, Survival, Verdict
from tracer.problems.working import decoding_working

WRONG_PARENT = "the wrong parent compared: each child is set against its own parent, not that parent's mate"


class AgainstParent(Survival):
    trace_format = 1
    child_by_child = True

    @cached_property
    def elites(self) -> int:
        """With the places that the children leave over, which go to the next best."""
        return self.ga.population - self.ga.children

    def survive(
        self, members: Members, elites: Members, parents: Places, parent_ids: list[int], children: Members
    ) -> tuple[Members, list[Event]]:
        count = len(children.ids)
        events = interleaved(children.records, map(Kept, children.ids, parent_ids))
        if self.compares:
            lost = (children.scores < members.scores[parents]).nonzero()[0]
            for at in lost.tolist():
                events[2 * at + 1] = Rejected(children.ids[at], parent_ids[at])
            survivors = np.arange(count)
            survivors[lost] = count + parents[lost]
            children = (children + members).take(survivors)
        return elites + children, events

    def due(self, contest: Contest, event: Verdict) -> tuple[Verdict, str]:
        child, parent = contest.children[-1], contest.parents[len(contest.children) - 1]
        sign = self.problem.sign
        stays = not self.compares or sign * child.fitness >= sign * parent.fitness
        why = f'{child.fitness} against its parent\'s {parent.fitness}, under survival "{self.name}", makes it'
        return (Kept if stays else Rejected)(child.id, parent.id), why

    def next_population(self, contest: Contest) -> list[Generated]:
        rows = zip(contest.children, contest.parents, contest.verdicts, strict=False)
        return contest.elites + [child if isinstance(verdict, Kept) else parent for child, parent, verdict in rows]

    @property
    def columns(self) -> list[Column]:
        column = self.encoding.column
        return [
            label_column(),
            column("child", "Child"),
            Column("fitness", "Child fitness"),
            column("parent", "Parent"),
            Column("fitness", "Parent fitness"),
            Column("verdict", "Verdict", "word", width=8),
            column("survivor", "Goes on"),
        ]

    def row(self, breeding: Round, at: int, paint: Paint) -> Row:
        step, child = breeding.children[at]
        parent = breeding.parent(at + 1)
        cells: list[str | Marked] = [
            str(at + 1),
            paint(at + 1),
            fixed(child.fitness),
            parent.bits,
            fixed(parent.fitness),
        ]
        if at >= len(breeding.verdicts):
            return Row(cells, step, child, lambda: self.evaluating(child))
        step, verdict = breeding.verdicts[at]
        lost = isinstance(verdict, Rejected)
        cells += [marked("rejected", "x"), parent.bits] if lost else [marked("kept", "g"), child.bits]
        return Row(cells, step, child, lambda: self._working(child, parent, lost))

    def _working(self, child: Generated, parent: Generated, lost: bool) -> Working:
        against = f"Child against parent: {compared(child.fitness, parent.fitness)}"
        if not self.problem.maximise:
            against += " and less is better"
        if lost:
            verdict = f"{against}, so the child is rejected and parent {self.encoding.shown(parent.bits)} goes on."
        elif self.compares:
            verdict = f"{against}, so the child {self.encoding.shown(child.bits)} is kept and goes on."
        else:
            verdict = f"{against}. Children always go on in this run, so {self.encoding.shown(child.bits)} is kept."
        return [*decoding_working(self.problem, child), verdict]


class Child(AgainstParent):
    name = "child"
    other_names = ("generational",)
    title = "the child, always"
    pseudocode = "keep every child"
    lesson = "Each child is evaluated and takes its parent's place, even if it is worse."
    instruction = "Every child is kept."


class Better(AgainstParent):
    """The paper's optional crossover and mutation."""

    name = "better"
    compares = True
    title = "the better of child and parent"
    pseudocode = "keep it, or a better parent"
    lesson = "Each child is evaluated and compared with its parent. The better goes on, and a tie keeps the child."
    instruction = "A child is kept if it is at least as good as its own parent, and otherwise rejected."

    def question(self, breeding: Round) -> Question:
        child, parent = breeding.children[-1].event, breeding.parent(len(breeding.children))
        text = [
            f"{name} {self.encoding.shown(each.bits)} has fitness {fixed(each.fitness)}."
            for name, each in (("Child ", child), ("Parent", parent))
        ]
        hint = f"The {'higher' if self.problem.maximise else 'lower'} fitness goes on, and a tie keeps the child."
        return Question([*text, "Is the child kept, yes or no?"], hint)
