"""The application: which screen is open, and the ways from one to another."""

import asyncio
import re
import signal
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from textual.app import SystemCommand
from textual.screen import Screen

from tracer.engine.sources import Source
from tracer.errors import InputError
from tracer.operators.plan import Plan
from tracer.teaching.sheets import NoProblemStated
from tracer.tui import keeping
from tracer.tui.dialogs import Afterwards, Choice, Prompt
from tracer.tui.opening import Opened, Opening, Stamp, stamp_of, stated_problem
from tracer.tui.watching import SECONDS_BETWEEN_LOOKS, WatchingApp, how_it_was_marked

if TYPE_CHECKING:
    from tracer.scenario.draft import Checked, Draft
    from tracer.teaching.working.own import OwnWorking
    from tracer.tui.working import Cursor

_FORMULA_GUIDE = "Such as x^2. To scale a variable, add its range after a semicolon: x*sin(x); x=-1..2"


def _is_plain_text(path: Path) -> bool:
    """It may be a scenario or a sheet, unless it is a scenario to which Notepad has added its suffix."""
    return path.suffix.lower() == ".txt" and not path.stem.lower().endswith(".toml")


class TracerApp(WatchingApp):
    CSS_PATH = "app.tcss"
    TITLE = "ga-tracer"

    def __init__(self, opened: Opened | None = None) -> None:
        """With nothing opened it starts on the picker."""
        super().__init__(opened)
        self.working: OwnWorking | None = None
        self._run_worked: Plan | None = None  # that `working` was begun from
        self._left_at: tuple[OwnWorking, Cursor] | None = None
        self._working_stamp: Stamp = None
        self._folder = Path()  # in which a file was last chosen
        self._rescued: list[str] = []

    @property
    def damage(self) -> InputError | None:
        """A fault that came to light only after the trace was on screen."""
        return self.replay.damage if self.replay else None

    def on_mount(self) -> None:
        if self.opened:
            self._open(self.opened)
        else:
            self.action_pick()
        self.set_interval(SECONDS_BETWEEN_LOOKS, self._look_at_saved_working)
        for name in () if self.is_headless else ("SIGHUP", "SIGTERM"):
            with suppress(AttributeError, NotImplementedError):  # on Windows
                asyncio.get_running_loop().add_signal_handler(getattr(signal, name), self._end_at_once)

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        for each in getattr(screen, "ACTIONS", ()):
            yield SystemCommand(each.title, f"Key: {each.shown}", partial(screen.run_action, each.action))
        yield SystemCommand("Theme", "Choose from all themes", self.action_change_theme)

    def _tell(self, message: str, bad: bool = False) -> None:
        getattr(self.screen, "tell", lambda *_: None)(message, bad)

    # Nothing that was typed is lost.

    def _unsaved_working(self) -> list[keeping.Unsaved]:
        return [keeping.of_working(self.working)] if self.working and not self.working.is_saved else []

    def _scenario(self) -> keeping.Unsaved:
        assert self.opened
        return keeping.of_scenario(
            self.opened.source.plan.scenario, partial(setattr, self.opened, "is_saved", True), self.working
        )

    def _unsaved_scenario(self) -> list[keeping.Unsaved]:
        return [self._scenario()] if self.opened and not self.opened.is_saved else []

    @property
    def _inputs(self) -> list[Path]:
        return self.opened.source.files if self.opened else []

    def _after_asking(self, items: list[keeping.Unsaved], then: Callable[[], object]) -> None:
        keeping.ask_about(self, items, self._inputs, then)

    def _enter_what_is_typed(self) -> bool:
        return bool(getattr(self.screen, "commit", lambda: True)())

    async def action_quit(self) -> None:
        self._enter_what_is_typed()
        items = [*self._unsaved_working(), *self._unsaved_scenario()]
        if not (items and isinstance(self.screen, Choice)):
            self._after_asking(items, self.exit)

    def rescue(self) -> list[str]:
        """Saves whatever the viewer was not asked about, and gives what to tell them."""
        self._rescued += keeping.rescue([*self._unsaved_working(), *self._unsaved_scenario()])
        return self._rescued

    def _end_at_once(self) -> None:
        self.rescue()
        self.exit(return_code=1)

    def action_save_scenario(self) -> None:
        keeping.save(self, self._scenario(), self._inputs, self._tell)

    def action_save_working(self) -> None:
        if self._enter_what_is_typed() and self.working:
            keeping.save(self, keeping.of_working(self.working), self._inputs, self._tell)

    # Opening.

    def _open(self, opened: Opened) -> None:
        self.show(opened, said="" if opened.working else how_it_was_marked(opened))
        if opened.working:
            self.working, self._run_worked = opened.working, None
            self._show_working()

    def _opening(self, opening: Opening, before: Opened | None = None) -> Callable[[], None]:
        """Raises InputError at once, and gives what is left to do when the dialog has closed."""
        opened = opening.open(before).begin()
        is_kept = bool(self.opened and opening.plan and opening.plan is self.opened.opening.plan)
        opened.is_saved = not (is_kept and self._unsaved_scenario())
        replaced = [*self._unsaved_working() * bool(opened.working), *self._unsaved_scenario() * (not is_kept)]
        return partial(self._after_asking, replaced, partial(self._open, opened))

    def action_pick(self) -> None:
        from tracer.tui.picker import Picker

        self.push_screen(Picker(lambda name: self._opening(Opening(name))()))

    def action_close(self) -> None:
        self.pop_screen() if self.replay else self.exit()

    def _pick_file(self, title: str, choose: Callable[[Path], Afterwards]) -> None:
        from tracer.tui.files import FilePicker

        self.push_screen(FilePicker(title, self._folder, choose))

    def action_open_file(self) -> None:
        def choose(path: Path) -> Afterwards:
            self._folder = path.parent
            try:
                return self._opening(Opening(str(path)))
            except InputError as error:
                is_a_sheet = isinstance(error, NoProblemStated) or _is_plain_text(path)
                if not is_a_sheet or not path.is_file():
                    raise
                return partial(self._ask_for_problem, str(path))

        self._pick_file("Open a scenario, a trace, a sheet or saved working", choose)

    def _ask_for_problem(self, sheet: str) -> None:
        """It is not guessed, since against the wrong problem a sheet gets crosses that it has not earned."""
        from tracer.scenario.bundled import bundled

        def opening(wanted: Opening, before: Opened | None = None) -> Callable[[], None]:
            try:
                return self._opening(wanted, before)
            except InputError as error:  # whose cure may be an option of the command line
                said = re.sub(r"Check --scenario\b.*", "Choose another problem for it.", str(error))
                raise InputError(said.replace("--fitness", "the formula").replace("--range", "the range")) from None

        def by_formula(text: str) -> Afterwards:
            return opening(Opening(sheet, sheet=sheet, problem=stated_problem(text)))

        def by_name(name: object) -> Afterwards:
            return opening(Opening(str(name), sheet=sheet))

        def by_the_run(on_screen: Opened) -> None:
            try:
                opening(on_screen.with_sheet(sheet), on_screen)()
            except InputError as error:
                self.show(on_screen, said=str(error), is_bad=True)

        on_screen = self.opened
        options: dict[str, tuple[str, Callable[[], object]]] = {}
        if on_screen:
            title = on_screen.source.plan.scenario.title
            options["r"] = f"That of the run on screen: {title}", partial(by_the_run, on_screen)
        names = f"One of: {', '.join(bundled())}."
        options |= {
            "f": (
                "A fitness formula that I type",
                lambda: self.push_screen(Prompt("The fitness", _FORMULA_GUIDE, by_formula)),
            ),
            "s": ("That of a scenario file or a trace", lambda: self._pick_file(f"The problem of {sheet}", by_name)),
            "b": ("That of a bundled scenario", lambda: self.push_screen(Prompt("Which scenario?", names, by_name))),
        }
        self.push_screen(Choice(f"Which problem does {Path(sheet).name} work?", options))

    # Settings.

    def action_new_problem(self) -> None:
        from tracer.scenario.starters import starters

        options = {
            str(number): (name, partial(self._show_form, plan, True))
            for number, (name, plan) in enumerate(starters().items(), 1)
        }
        self.push_screen(Choice("Which is nearest to your problem?", options))

    def action_settings(self) -> None:
        assert self.opened
        self._show_form(self.opened.source.plan, False)

    def _show_form(self, plan: Plan, is_new: bool) -> None:
        from tracer.tui.settings import SettingsForm

        before = None if is_new else self.opened

        def run(draft: "Draft", checked: "Checked", saves: bool) -> None:
            opening = before.with_plan(checked.plan) if before else Opening("your problem", plan=checked.plan)
            opened = opening.open().begin()
            opened.source.files += [*checked.files, *(before.source.files if before else ())]
            opened.source.warnings += map(str, checked.idle)
            opened.is_saved = not draft.has_another_problem and (not before or before.is_saved)

            def show() -> None:
                self.show(opened, said="This is the run with your settings. S saves them as a scenario." * (not saves))
                if saves:
                    self.action_save_scenario()

            self._after_asking(self._unsaved_scenario() * is_new, show)

        self.push_screen(SettingsForm(plan, Path(), int(is_new), run))

    # Own working.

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

    def _show_working(self) -> None:
        from tracer.tui.working import WorkingScreen

        assert self.replay and self.working
        working, replay = self.working, self.replay

        left = self._left_at[1] if self._left_at and self._left_at[0] is working else replay.session.table.title
        screen = WorkingScreen(working, left)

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
        working, screen = self.working, self.screen
        is_typing = hasattr(screen, "show_anew")
        if not working or not working.file or not (is_typing or screen is self.replay):
            return
        from tracer.teaching.working.saved import open_working, own_file

        path, before, self._working_stamp = working.file[0], self._working_stamp, stamp_of(working.file[0])
        if self._working_stamp in (None, before) or own_file(working):
            return
        try:
            if not working.is_saved:
                raise InputError(f"{path} was changed elsewhere, and you have changed the working here too.")
            working.become(open_working(path))
        except InputError as error:
            self._tell(f"{error}\nWhat you see here stays as it was.", bad=True)
            return
        self._left_at = None
        if is_typing:
            screen.show_anew()  # type: ignore[attr-defined]
        elif self.replay and self.opened and self.opened.working is working:
            self._replay_working(working, self.replay.session.step)
        self._tell(f"{path} was changed elsewhere, and is marked again.")

    def _replay_working(self, working: "OwnWorking", step: int) -> None:
        assert self.opened
        source = Source.of_plan("your working", working.plan, self._inputs)
        opened = Opened(Opening(source.name, plan=working.plan), source, working.marks, working).begin()
        is_same_problem = keeping.is_same_problem(self.opened.source.plan.scenario, working.plan.scenario)
        opened.is_saved = self.opened.is_saved or not is_same_problem
        show = partial(self.show, opened, step, "m goes back to your working.")
        self._after_asking(self._unsaved_scenario() * (not is_same_problem), show)
