"""A practice session: one question after another, marked by the same code as `verify`."""

from collections import Counter
from typing import NamedTuple

from msgspec.structs import replace

from tracer.errors import InputError
from tracer.marking.files import lines_of_rows
from tracer.marking.marks import Mark
from tracer.marking.setting import Setting
from tracer.marking.verdicts import mark
from tracer.model import events as ev
from tracer.model.scenario import Settings
from tracer.notation.question import ASKED
from tracer.operators.plan import Plan
from tracer.sheets.figures import Cell
from tracer.teaching.questions import StepQuestion, questions
from tracer.teaching.skills import Skill
from tracer.trace.moves import by_phase
from tracer.trace.trace import Trace

_ASKING = (ev.Accepted, ev.Selected, ev.Crossed, ev.Mutated, ev.Kept, ev.Rejected)
_ROLES = {"Fitness": "fitness", "Selected": "member", "Share": "share", "j": "j", "Verdict": "verdict", "Spin": "spin"}
_ROLES |= {
    "Chromosome": "chromosome",
    "Parent": "parent",
    "Child": "child",
    "Mask": "mask",
    "After mutation": "mutated",
}
_ROLES |= {"Site": "site", "Start point": "site", "Bits flipped": "flips", "Position": "flips", "Positions": "flips"}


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
        self._step = after
        self.advance()

    def advance(self) -> None:
        """On to the next question; None once the run has no more."""
        while not self._waiting and (step := self.trace.find(self._asking(), self._step)):
            is_accepted = self.trace.kind(step) is ev.Accepted
            drawn = self.trace.find([ev.Generated], step, backward=True) if is_accepted else None
            for at in [drawn, step] if drawn and drawn > self._step else [step]:
                self._waiting += questions(self.trace.state(at))
            self._step = step
        self.question = self._waiting.pop(0) if self._waiting else None
        self._helped = self._counted = False

    def _asking(self) -> tuple[type[ev.Event], ...]:
        """In the start it steps from one acceptance to the next, past the discards, which may be thousands."""
        summaries = self.trace.summaries
        return (*_ASKING, ev.Generated) if summaries and self._step >= summaries[0].step else _ASKING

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
        return self.question.hint

    def reveal(self) -> list[str]:
        self._count()
        cell = self._marked("")
        return [f"It is {_spoken(cell.shown)}.", *cell.working()]

    def answer(self, text: str) -> Feedback:
        """Raises InputError, at no cost to the score, for something that is not an answer yet."""
        cell = self._marked(text)
        if cell.verdict in ("unchecked", "input"):
            raise InputError("That cannot be read as an answer here. Type ? for a hint.")
        number = cell.figure.number if isinstance(cell.expected, float) else None
        if (
            number
            and cell.verdict != "wrong"
            and abs(number.value - cell.expected) > 0.005 * abs(cell.expected) < number.unit / 2
        ):
            raise InputError("Close, but give it to three significant digits or more.")
        skill = self._count()
        if cell.verdict == "wrong":
            self._helped = True
            return Feedback(False, [f"✗ Not {text}." + (f" Likely cause: {cell.cause}." if cell.cause else "")])
        (self.aided if self._helped else self.unaided)[skill] += 1
        return Feedback(
            True, ["✓ Right." if cell.verdict == "right" else "✓ Right, but for rounding.", *cell.working()]
        )

    def _marked(self, text: str) -> Mark:
        assert self.question
        sheet, problem = self.question.sheet, self.trace.problem
        line = next(at for at, row in enumerate(sheet) if ASKED in row)
        headings = sheet[max((at + 1 for at in range(line) if not sheet[at]), default=0)]
        lines = lines_of_rows([[cell.replace(ASKED, "") for cell in row] for row in sheet])
        roles = _ROLES | {f"Value {name}": f"value:{name}" for name in problem.encoding.number_names}
        answer = (line + 1, headings[sheet[line].index(ASKED)])

        def fill(cell: Cell) -> str | None:
            return text if (cell.line, cell.heading) == answer else None

        marks = mark(lines, Setting(self._plan(self.question), roles), every_heading=False, fill=fill)
        found = [each for each in marks.by_figure.values() if (each.line, each.heading) == answer]
        # Of 169/1170 = 0.14, the answer is the result.
        return (
            next((each for each in found if each.verdict == "wrong"), None)
            or [f for f in found if not f.figure.is_operand or f is found[0]][-1]
        )

    def _plan(self, question: StepQuestion) -> Plan:
        """A question stands alone: it has no start behind it, and a pair in it has both its children."""
        plan, usual = self.trace.plan, Settings()
        state = self.trace.state(question.step)
        survival = state.survival(len(state.round.children) if state.round else 1)
        ga = replace(plan.ga, start=usual.start, survival=survival.name)
        if question.skill == "crossover":
            ga = replace(ga, pairing=usual.pairing, children_per_pair=usual.children_per_pair)
        return Plan(replace(plan.scenario, ga=ga), plan.problem)

    def score(self) -> list[list[str]]:
        counts = (self.asked, self.unaided, self.aided)
        rows = [[str(skill), *(str(each[skill]) for each in counts)] for skill in Skill if self.asked[skill]]
        return [
            ["Skill", "Asked", "Right at once", "Right with help"],
            *rows,
            ["all", *(str(each.total()) for each in counts)],
        ]


def _spoken(value: str) -> str:
    return {"yes": "the child", "no": "the parent"}.get(value, value)
