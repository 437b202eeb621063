"""The application: its palette, and the ways to open or change a run."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from textual.app import SystemCommand
from textual.screen import Screen

from tracer.errors import InputError
from tracer.operators.plan import Plan
from tracer.teaching.sheet_marking import NoProblemStated
from tracer.tui.app.opening import Opened, Opening, stated_problem
from tracer.tui.app.watching import how_it_was_marked
from tracer.tui.app.working import WorkingApp
from tracer.tui.dialogs import Afterwards, Choice, Prompt

if TYPE_CHECKING:
    from tracer.scenario.draft import Checked, Draft

_FORMULA_GUIDE = "Such as x^2. To scale a variable, add its range after a semicolon: x*sin(x); x=-1..2"


def _is_plain_text(path: Path) -> bool:
    """It may be a scenario or a sheet, unless it is a scenario to which Notepad has added its suffix."""
    return path.suffix.lower() == ".txt" and not path.stem.lower().endswith(".toml")


class TracerApp(WorkingApp):
    CSS_PATH = "app.tcss"
    TITLE = "ga-tracer"

    def __init__(self, opened: Opened | None = None) -> None:
        """With nothing opened it starts on the picker."""
        super().__init__(opened)
        self._folder = Path()  # in which a file was last chosen

    @property
    def damage(self) -> InputError | None:
        """A fault that came to light only after the trace was on screen."""
        return self.replay.damage if self.replay else None

    def on_mount(self) -> None:
        if self.opened:
            self._open(self.opened)
        else:
            self.action_pick()

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        for each in getattr(screen, "ACTIONS", ()):
            yield SystemCommand(each.title, f"Key: {each.shown}", partial(screen.run_action, each.action))
        yield SystemCommand("Theme", "Choose from all themes", self.action_change_theme)

    # Opening.

    def _open(self, opened: Opened) -> None:
        self.show(opened, said="" if opened.working else how_it_was_marked(opened))
        if opened.working:
            self._take_up(opened.working)

    def _opening(self, opening: Opening, before: Opened | None = None) -> Callable[[], None]:
        """Raises InputError at once, and gives what is left to do when the dialog has closed."""
        opened = opening.open(before).begin()
        is_kept = bool(self.opened and opening.plan and opening.plan is self.opened.opening.plan)
        opened.is_saved = not (is_kept and self._unsaved_scenario())
        replaced = [*self._unsaved_working() * bool(opened.working), *self._unsaved_scenario() * (not is_kept)]
        return partial(self._after_asking, replaced, partial(self._open, opened))

    def action_pick(self) -> None:
        from tracer.tui.scenario_picker import ScenarioPicker

        self.push_screen(ScenarioPicker(lambda name: self._opening(Opening(name))()))

    def action_close(self) -> None:
        self.pop_screen() if self.replay else self.exit()

    def _pick_file(self, title: str, choose: Callable[[Path], Afterwards]) -> None:
        from tracer.tui.file_picker import FilePicker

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

        self.push_screen(SettingsForm(plan, int(is_new), run))
