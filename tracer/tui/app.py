"""The application: a picker, a replay, and the command palette."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from textual.app import App, SystemCommand
from textual.screen import Screen

from tracer.engine.sources import Source
from tracer.errors import InputError
from tracer.files.text import printable
from tracer.marking.files import mark_printed
from tracer.marking.marks import Marks
from tracer.tui.actions import ALL_ACTIONS
from tracer.tui.replay import Replay
from tracer.tui.session import Session
from tracer.tui.tools import Workbench


class TracerApp(App[None]):
    CSS_PATH = "app.tcss"
    TITLE = "ga-tracer"

    def __init__(self, source: Source | None = None, marks: Marks | None = None) -> None:
        """Without a source it opens on the picker. `marks` replace the scenario's printed sheet."""
        super().__init__()
        self.replay = _replay(source, marks) if source else None
        self._warnings = source.warnings if source else []

    @property
    def damage(self) -> InputError | None:
        """A fault that came to light only after the trace was on screen."""
        return self.replay.damage if self.replay else None

    def on_mount(self) -> None:
        if self.replay:
            self.push_screen(self.replay)
            for warning in self._warnings:  # the screen hides what the command printed
                self.notify(printable(warning), severity="warning", markup=False, timeout=10)
        else:
            self.action_pick()

    def action_pick(self) -> None:
        from tracer.tui.picker import Picker

        self.push_screen(Picker(), self._open)

    def _open(self, name: str | None) -> None:
        if name:
            show = self.switch_screen if self.replay else self.push_screen
            self.replay = _replay(Source(name), None)
            show(self.replay)
        elif not self.replay:
            self.exit()

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        for each in ALL_ACTIONS if isinstance(screen, Replay) else ():
            yield SystemCommand(each.title, f"Key: {each.shown}", partial(screen.run_action, each.action))
        yield SystemCommand("Theme", "Choose from all themes", self.action_change_theme)


def _replay(source: Source, marks: Marks | None) -> Replay:
    trace = source.trace
    trace.load_for(seconds=0.06)
    title = "Your sheet" if marks else "As printed"
    return Workbench(Session(trace, marks or mark_printed(trace.plan), title, source.files))
