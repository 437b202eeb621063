"""The ways into and out of someone's own working. It outlasts the run that it was begun from."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from tracer.engine.sources import Source
from tracer.errors import InputError
from tracer.model.scenario import is_same_problem
from tracer.operators.plan import Plan
from tracer.tui.app.opening import FileVersion, Opened, Opening, file_version
from tracer.tui.app.saving import SavingApp
from tracer.tui.app.watching import SECONDS_BETWEEN_LOOKS
from tracer.tui.dialogs import Choice

if TYPE_CHECKING:
    from tracer.teaching.working.own import OwnWorking
    from tracer.tui.working import Cursor, WorkingScreen


class WorkingApp(SavingApp):
    def __init__(self, opened: Opened | None) -> None:
        super().__init__(opened)
        self._run_worked: Plan | None = None  # that the working was begun from
        self._typing_screen: WorkingScreen | None = None
        self._left_at: tuple[OwnWorking, Cursor] | None = None
        self._working_version: FileVersion = None

    def on_mount(self) -> None:
        self.set_interval(SECONDS_BETWEEN_LOOKS, self._look_at_saved_working)

    def action_working(self) -> None:
        assert self.opened
        working = self.working
        if working and (self.opened.working is working or self._run_worked == self.opened.source.plan):
            self._show_working()
        elif working and (working.entered or not working.is_saved):
            options: dict[str, tuple[str, Callable[[], object]]] = {
                "g": (f"Go on with it: {working.plan.scenario.title}", self._show_working),
                "n": (
                    "Start afresh, on this run",
                    partial(self._after_asking, self._unsaved_working(), self._begin_working),
                ),
            }
            self.push_screen(Choice("Your working is of another run", options))
        else:
            self._begin_working()

    def _begin_working(self) -> None:
        from tracer.teaching.working.own import OwnWorking

        assert self.replay and self.opened
        try:
            self.working = OwnWorking.of_run(self.opened.source.plan, self.replay.session.state.generation)
        except InputError as error:
            self.replay.tell(f"{error} Press c for the settings.", bad=True)
            return
        self._run_worked = self.opened.source.plan
        self._show_working()

    def _take_up(self, working: "OwnWorking") -> None:
        """One that was opened from its file."""
        self.working, self._run_worked = working, None
        self._show_working()

    def _show_working(self) -> None:
        from tracer.tui.working import WorkingScreen

        assert self.replay and self.working
        working, replay = self.working, self.replay

        left = self._left_at[1] if self._left_at and self._left_at[0] is working else replay.session.table.title
        screen = self._typing_screen = WorkingScreen(working, left)

        def back(replays: bool | None) -> None:
            self._left_at = working, screen.cursor
            if self.opened and self.opened.working is working:
                self._replay_working(working, replay.session.step)
            elif replays:
                self._replay_working(working, 1)

        replay.pause()
        self.push_screen(screen, back)

    def _look_at_saved_working(self) -> None:
        """Like a sheet, it is marked again if it is edited elsewhere."""
        working = self.working
        if not working or not working.file or self.screen not in (self._typing_screen, self.replay):
            return
        from tracer.teaching.working.saved import open_working, own_file

        path, before, self._working_version = working.file[0], self._working_version, file_version(working.file[0])
        if self._working_version in (None, before) or own_file(working):
            return
        try:
            if not working.is_saved:
                raise InputError(f"{path} was changed elsewhere, and you have changed the working here too.")
            working.become(open_working(path))
        except InputError as error:
            self._tell(f"{error}\nWhat you see here stays as it was.", bad=True)
            return
        self._left_at = None
        if self._typing_screen and self.screen is self._typing_screen:
            self._typing_screen.show_anew()
        elif self.replay and self.opened and self.opened.working is working:
            self._replay_working(working, self.replay.session.step)
        self._tell(f"{path} was changed elsewhere, and is marked again.")

    def _replay_working(self, working: "OwnWorking", step: int) -> None:
        assert self.opened
        source = Source.of_plan("your working", working.plan, self._inputs)
        opened = Opened(Opening(source.name, plan=working.plan), source, working.marks, working).begin()
        is_the_same = is_same_problem(self.opened.source.plan.scenario, working.plan.scenario)
        opened.is_saved = self.opened.is_saved or not is_the_same
        show = partial(self.show, opened, step, "m goes back to your working.")
        self._after_asking(self._unsaved_scenario() * (not is_the_same), show)
