"""Practice: a panel under the replay that asks for the next cell before it is shown."""

from collections.abc import Callable

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.screen import ModalScreen

from tracer.errors import InputError
from tracer.notation.table import Table, marked
from tracer.tables.text import aligned
from tracer.teaching.practice.session import Practice
from tracer.tui.actions import PRACTICE_ACTIONS
from tracer.tui.field import Field
from tracer.tui.lines import Line, Lines, Prose, wrapped

_FRAME_ROWS = 3
_LEAST_ROWS = 10  # which cover the working and the timeline


class PracticePanel(ModalScreen[None]):
    ACTIONS = PRACTICE_ACTIONS

    def __init__(self, practice: Practice, show: Callable[[int, str | None, Table | None], None], table: Lines) -> None:
        """`show` puts a step on the replay behind, and perhaps a certain tab, with a table that is partly covered."""
        super().__init__()
        self.practice, self.show, self.table = practice, show, table
        self.text, self.field = Prose(), Field(self.ACTIONS, self._typed)
        self._answered = self._finished = False

    def compose(self) -> ComposeResult:
        self.box = Vertical(self.text, self.field, id="practice")
        yield self.box

    def on_mount(self) -> None:
        self._ask()

    def _say(self, *remarks: Line) -> None:
        assert self.practice.question
        question = self.practice.question.text
        lines = [*(question[-1:] if self._answered else question), *remarks]
        # It grows over the table if it must, since a long question holds all that it needs.
        self.box.styles.height = max(len(wrapped(lines, self.app.size.width - 4)) + _FRAME_ROWS, _LEAST_ROWS)
        self.text.say(lines)
        self.field.placeholder = "Enter, or any key, for the next question" if self._answered else "Your answer"

    def _ask(self) -> None:
        question = self.practice.question
        self._answered = False
        if not question:
            self.action_finish()
            return
        self.box.border_title = f"Practice: {question.skill}"
        self.box.border_subtitle = "? hint · ! reveal · ↑↓ scroll · PgDn skip this phase · Esc score"
        self.show(question.step - 1, question.table, question.covered and question.covered(False))
        self._say()

    def _settle(self, *remarks: Line) -> None:
        """The step is shown only once none of its cells is left to ask for."""
        question, self._answered = self.practice.question, True
        assert question
        if self.practice.ends_step:
            self.show(question.step, None, None)
        elif question.covered:
            self.show(question.step - 1, question.table, question.covered(True))
        self._say(*remarks)

    def _typed(self, text: str) -> None:
        if self._answered and text and not self._finished:
            self.practice.advance()
            self._ask()
        if text not in ("?", "!") or self._finished:  # further on, these may be genes
            return
        self.field.put("", self.field.placeholder)
        if text == "?":
            self._say(marked(f"Hint: {self.practice.hint()}", "h"))
        else:
            first, *working = self.practice.reveal()
            self._settle(marked(first, "h"), *working)

    def action_enter(self) -> None:
        text = self.field.value
        self.field.put("", self.field.placeholder)
        if self._finished:
            self.dismiss()
        elif self._answered:
            self.practice.advance()
            self._ask()
        elif text.strip():
            self._mark(text.strip())

    def _mark(self, text: str) -> None:
        try:
            right, (first, *working) = self.practice.answer(text)
        except InputError as error:
            self._say(marked(str(error), "h"))
            return
        if right:
            self._settle(marked(first, "g"), *working)
        else:
            self._say(marked(f"{first} Try again.", "x"))

    def action_scroll_table(self, by: int) -> None:
        self.table.scroll_lines(by)

    def action_skip(self) -> None:
        if not self._finished:
            self.practice.skip_phase()
            self._ask()

    def action_finish(self) -> None:
        if self._finished or not self.practice.asked:
            self.dismiss()
            return
        self._finished = True
        self.box.border_title, self.box.border_subtitle = "Your score", "Enter closes"
        self.box.styles.height = max(len(self.practice.score()) + _FRAME_ROWS, _LEAST_ROWS)
        self.field.put("")
        self.text.say(aligned(self.practice.score(), [False, True, True, True]))
