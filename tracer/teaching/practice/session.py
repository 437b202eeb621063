"""A practice session: one question after another, and a score."""

from collections import Counter
from collections.abc import Hashable
from typing import NamedTuple

from tracer.errors import InputError
from tracer.model import events as ev
from tracer.teaching.practice.asking import StepQuestion, spoken
from tracer.teaching.practice.questions import questions
from tracer.teaching.skills import Skill
from tracer.teaching.working.marking import NEAR, TOO_ROUGH, said_of_a_slip
from tracer.trace.moves import by_phase
from tracer.trace.trace import Trace

_OF_BREEDING = [kind for kind in ev.EVENT_TYPES if kind not in (ev.Started, ev.Balanced, ev.Spared, ev.Changed)]
# A run that has gone on this long with nothing new to ask has settled.
_MOST_BARREN_STEPS = 2_000


class Feedback(NamedTuple):
    right: bool
    lines: list[str]


class Practice:
    def __init__(self, trace: Trace, after: int) -> None:
        self.trace = trace
        self.asked: Counter[str] = Counter()
        self.unaided: Counter[str] = Counter()  # right at the first try, with no hint
        self.aided: Counter[str] = Counter()
        self.question: StepQuestion | None = None
        self._waiting: list[StepQuestion] = []
        self._seen: set[Hashable] = set()
        self._step = after
        self.advance()

    def advance(self) -> None:
        """On to the next question that has not been put before; None once the run has no more."""
        self.question, self._helped, self._counted = None, False, False
        for _ in range(_MOST_BARREN_STEPS):
            if self._waiting or not (steps := self._next_steps()):
                break
            new: dict[Hashable, StepQuestion] = {}
            for each in (each for step in steps for each in questions(self.trace.state(step))):
                new.setdefault(each.about, each)
            self._waiting, self._step = [each for each in new.values() if each.about not in self._seen], steps[-1]
        if self._waiting:
            self.question = self._waiting.pop(0)
            self._seen.add(self.question.about)

    def _next_steps(self) -> list[int]:
        """In the start, the next acceptance. Of the discards before it, which may be thousands, only the last few."""
        trace, summaries = self.trace, self.trace.summaries
        if summaries and self._step >= summaries[0].step - 1:
            return list(filter(None, [trace.find(_OF_BREEDING, self._step)]))
        steps = list(filter(None, [trace.find([ev.Accepted], self._step)]))
        # Their number varies, or the answer to "is it accepted?" could be told from the questions before.
        for _ in range(2 * (trace.event_as(steps[0], ev.Accepted).id % 3) + 1 if steps else 0):
            before = trace.find([ev.Generated, ev.Discarded, ev.Accepted], steps[0], backward=True)
            if before and before > self._step:
                steps.insert(0, before)
        return steps

    @property
    def ends_step(self) -> bool:
        """Whether this is the last question about its step."""
        return not (self._waiting and self.question and self._waiting[0].step == self.question.step)

    def skip_phase(self) -> None:
        if self.question:
            self._waiting, self._step = [], by_phase(self.trace, self.question.step, backward=False) - 1
        self.advance()

    def _count(self) -> str:
        assert self.question
        self.asked[self.question.skill] += not self._counted
        self._counted = True
        return self.question.skill

    def hint(self) -> str:
        assert self.question
        self._helped = True
        return self.question.wording.hint

    def reveal(self) -> list[str]:
        assert self.question
        self._count()
        cell = self.question.marked("")
        return [f"It is {spoken(cell.shown)}.", *self.question.working(cell)]

    def answer(self, text: str) -> Feedback:
        """Raises InputError, at no cost to the score, for something that is not an answer yet."""
        assert self.question
        cell = self.question.marked(text)
        if cell.cause in (TOO_ROUGH, NEAR):
            raise InputError(f"Not marked: {cell.cause}.")
        if cell.verdict == "unchecked":
            raise InputError("That cannot be read as an answer here. Type ? for a hint.")
        skill = self._count()
        if cell.verdict == "wrong":
            self._helped = True
            return Feedback(False, [said_of_a_slip(text, cell)])
        (self.aided if self._helped else self.unaided)[skill] += 1
        return Feedback(
            True,
            ["✓ Right." if cell.verdict == "right" else "✓ Right, but for rounding.", *self.question.working(cell)],
        )

    def score(self) -> list[list[str]]:
        counts = (self.asked, self.unaided, self.aided)
        rows = [[str(skill), *(str(each[skill]) for each in counts)] for skill in Skill if self.asked[skill]]
        return [
            ["Skill", "Asked", "Right at once", "Right with help"],
            *rows,
            ["all", *(str(each.total()) for each in counts)],
        ]
