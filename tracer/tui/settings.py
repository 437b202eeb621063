"""A form over every key of a scenario. It is checked as it is typed in."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import msgspec
from textual.app import ComposeResult
from textual.timer import Timer

from tracer.errors import InputError, KeyProblem
from tracer.files.text import MAX_TYPED
from tracer.notation.figures import either
from tracer.notation.table import Marked, joined, marked
from tracer.operators.plan import Plan
from tracer.scenario.draft import Checked, Draft, as_typed, field_key, value_at
from tracer.tables.text import cropped
from tracer.tui.actions import SETTINGS_ACTIONS
from tracer.tui.editor import Editor
from tracer.tui.grid import Grid, Heading
from tracer.tui.lines import Line, Lines, Prose

# A check that takes longer than this, as a large dispatch's does, waits for a pause in the typing.
_UNNOTICED_SECONDS, _PAUSE_SECONDS = 0.05, 0.4
_KEYS = " ↑↓ field  Tab next choice  Enter run  Ctrl+S run and save  Esc cancel"


class SettingsForm(Editor[None]):
    ACTIONS = SETTINGS_ACTIONS

    def __init__(self, plan: Plan, first: int, run: Callable[[Draft, Checked, bool], None]) -> None:
        """It opens at field `first`. `run` is told whether to save too, and may refuse with an InputError."""
        super().__init__()
        self.draft, self.at, self.run = Draft(plan, Path()), first, run
        self.checked = Checked(plan, [], [], {})  # the last that was sound
        self.fault: InputError | None = None
        self.grid, self.meaning, self.verdict = Grid(id="list"), Prose("meaning"), Prose("verdict")
        self._in_effect: dict[str, Any] = msgspec.to_builtins(plan.scenario)
        self._took = 0.0
        self._waiting: Timer | None = None

    def compose(self) -> ComposeResult:
        yield from (self.heading, self.grid, self.field, self.meaning, self.verdict, self.keys)

    def on_mount(self) -> None:
        self.keys.set_line(Marked(_KEYS))
        self.action_move(0)

    @property
    def key(self) -> str:
        return list(self.draft.fields)[self.at]

    def _usual(self, key: str) -> str:
        """What holds while the field is empty."""
        return (
            "" if self.draft.text(key) and key not in self.checked.dropped else as_typed(value_at(self._in_effect, key))
        )

    def action_move(self, by: int) -> None:
        self.at = min(max(self.at + by, 0), len(self.draft.fields) - 1)
        text = "" if self.key in self.checked.dropped else self.draft.text(self.key)
        if len(text) > MAX_TYPED:
            self.field.put("", "Too long to edit here. What you type replaces it.")
        else:
            self.field.put(text, self._usual(self.key))
        self.field.select_all()
        self.draw()

    def action_next_choice(self, by: int) -> None:
        choices, now = self.draft.fields[self.key].choices, self.field.value or self._usual(self.key)
        if not choices:
            self.action_move(by)
            return
        begun = [choice for choice in choices if choice.startswith(now)] or choices
        self.field.value = choices[(choices.index(now) + by) % len(choices)] if now in choices else begun[0]
        self.field.select_all()

    def typed(self, text: str) -> None:
        self.draft.type(self.key, text)
        if self._waiting:
            self._waiting.stop()
        if self._took < _UNNOTICED_SECONDS:
            self._check()
        else:
            self._waiting = self.set_timer(_PAUSE_SECONDS, self._check)
            self.draw()

    def _check(self) -> None:
        began, self._waiting = time.monotonic(), None
        try:
            self.checked, self.fault = self.draft.check(), None
            self._in_effect = msgspec.to_builtins(self.checked.plan.scenario)
        except InputError as error:
            self.fault = error
        self._took = time.monotonic() - began
        self.draw()

    @property
    def _faulty_key(self) -> str | None:
        return field_key(self.fault.key) if isinstance(self.fault, KeyProblem) else None

    def _cells(self, at: int) -> list[Line]:
        key, room = list(self.draft.fields)[at], max(self.size.width - 36, 10)
        text = "" if key in self.checked.dropped and not self.draft.is_touched(key) else self.draft.text(key)
        sign, mark = ("✗", "x") if key == self._faulty_key else ("*", "h") if self.draft.is_changed(key) else (" ", " ")
        return [key, marked(sign, mark), marked(cropped(text or self._usual(key), room), mark if text else "d")]

    def _verdict(self) -> list[Line]:
        if self._waiting:
            return [marked("Checking…", "d")]
        if self.fault:
            return [marked(f"✗ {self.fault}", "x")]
        why: dict[str, list[str]] = {}
        for key, reason in self.checked.dropped.items():
            why.setdefault(reason, []).append(key)
        left_out = [f"Left out {reason}: {', '.join(keys)}." for reason, keys in why.items()]
        is_typed = self.draft.is_touched(self.key) and self.field.value
        read = as_typed(value_at(self._in_effect, self.key)) if is_typed else self.field.value
        read_as = f" Read as {cropped(read, 50)}" * (read.replace(" ", "") != self.field.value.replace(" ", ""))
        return [
            joined(marked("✓ Enter runs it.", "g"), read_as),
            *(marked(f"! {each}", "b") for each in self.checked.idle),
            *left_out,
        ]

    def draw(self) -> None:
        field = self.draft.fields[self.key]
        self.heading.show_heading("Settings", "* changed")
        self.grid.set_title("Type over a value. A dim one is the default.")
        self.grid.show_grid(
            [Heading("Key", least=25), Heading(""), Heading("Value")], len(self.draft.fields), self._cells, self.at
        )
        self.meaning.set_title(field.key)
        self.meaning.say([field.meaning + (f" Choose {either(field.choices)}." if field.choices else "")])
        self.verdict.say(self._verdict())

    def action_run(self, saves: bool) -> None:
        if self._waiting:
            self._waiting.stop()
        self._check()
        try:
            if not self.fault:
                self.run(self.draft, self.checked, saves)
        except InputError as error:
            self.fault = error
        if self.fault:
            keys = list(self.draft.fields)
            self.action_move(keys.index(self._faulty_key) - self.at if self._faulty_key in keys else 0)

    def on_lines_clicked(self, click: Lines.Clicked) -> None:
        if click.pane is self.grid:
            with self.grid.standing_still():
                self.action_move(click.line - self.at)
