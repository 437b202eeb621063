"""The run on screen. It follows its files: a sheet is marked again, and a scenario run again, whenever it is saved."""

import asyncio
from pathlib import Path

from textual.app import App

from tracer.errors import InputError
from tracer.marking.files import mark_printed
from tracer.marking.report import coverage
from tracer.tables.summary import INCOMPLETE
from tracer.trace.trace import Trace
from tracer.tui.app.opening import Opened, file_version
from tracer.tui.session import Session
from tracer.tui.sheet_beside import PrintedSheet, SheetBeside
from tracer.tui.workbench import Workbench

SECONDS_BETWEEN_LOOKS = 0.4


def how_it_was_marked(opened: Opened) -> str:
    if not (marks := opened.marks):
        return ""
    about_slips = ["A slip is a wrong figure, and the key n goes to each."] * bool(marks.slips)
    return " ".join([coverage(marks), *about_slips, *marks.faults])


def _sheet_of(opened: Opened, trace: Trace) -> SheetBeside | None:
    if opened.marks:
        return SheetBeside(opened.marks)
    printed = mark_printed(trace.plan)
    return PrintedSheet(printed, trace) if printed and printed.cells else None


def _session_of(opened: Opened) -> Session:
    trace = opened.source.trace
    return Session(trace, _sheet_of(opened, trace), opened.source.files)


class WatchingApp(App[None]):
    def __init__(self, opened: Opened | None) -> None:
        super().__init__()
        self.opened = opened and opened.begin()
        self.replay = Workbench(_session_of(opened)) if opened else None
        self._is_reopening = False
        self._missing: set[Path] = set()

    def on_mount(self) -> None:
        self.set_interval(SECONDS_BETWEEN_LOOKS, self._look_at_files)

    def show(self, opened: Opened, step: int = 1, said: str = "", is_bad: bool = False) -> None:
        """In place of whatever is on screen."""
        while len(self.screen_stack) > 1 and self.screen is not self.replay:
            self.pop_screen()
        if not self.replay:
            self.replay = Workbench(_session_of(opened))
        elif opened is not self.opened:
            self.replay.pause()
            self.replay.damage = None
            self.replay.open(_session_of(opened), step)
        if self.screen is not self.replay:
            self.push_screen(self.replay)
        self.opened = opened
        # The screen hides the warnings that a command prints.
        trace = opened.source.trace
        lines = [said, *opened.source.warnings, INCOMPLETE * (not trace.loading and not trace.complete)]
        self.replay.call_after_refresh(self.replay.tell, "\n".join(filter(None, lines)), is_bad)

    def _look_at_files(self) -> None:
        opened = self.opened
        if not opened or self.screen is not self.replay or self._is_reopening:
            return
        now = {path: found for path in opened.versions if (found := file_version(path))}
        missing = {path for path, version in opened.versions.items() if version and path not in now}
        # An editor may have a file away for a moment as it saves, so only one that is missed twice is gone.
        gone, self._missing = missing & self._missing, missing
        for path in gone:
            opened.versions[path] = None
            self._keep_the_old(InputError(f"{path} is no longer there."))
        if changed := [path for path in now if now[path] != opened.versions[path]]:
            opened.versions |= now
            self._is_reopening = True
            self.run_worker(self._reopen(opened, changed[0].name), group="reopen")

    async def _reopen(self, before: Opened, name: str) -> None:
        outcome: Opened | InputError
        try:
            outcome = await asyncio.to_thread(before.opened_again)
        except InputError as error:
            outcome = error
        while self.screen is not self.replay and self.opened is before:  # a dialog is about the run as it was
            await asyncio.sleep(SECONDS_BETWEEN_LOOKS)
        self._is_reopening = False
        if self.opened is not before or not self.replay:
            return
        if isinstance(outcome, InputError):
            self._keep_the_old(outcome)
        else:
            self._take_the_new(outcome, before, name)

    def _keep_the_old(self, error: InputError) -> None:
        assert self.replay and self.opened
        if self.opened.marks and self.replay.session.sheet:
            self.replay.session.sheet.title = "Your sheet as it was EARLIER"
        self.replay.draw()
        self.replay.tell(f"{error}\nThe screen stays as it was until the next save.", bad=True)

    def _take_the_new(self, opened: Opened, before: Opened, name: str) -> None:
        assert self.replay
        session = self.replay.session
        said = f"{name} was saved. {how_it_was_marked(opened) or 'This is its new run.'}"
        if opened.source.trace is before.source.trace:  # so the step, the tab and any what-if still hold
            sheet, self.opened = _sheet_of(opened, opened.source.trace), opened
            for each in filter(None, (session, session.original, session.what_if)):
                each.sheet, each.cell = sheet, None
            self.replay.draw()
        self.show(opened, session.step, said)
