"""Choose what to replay: a bundled scenario, a file, or a new problem."""

from collections.abc import Callable, Iterator
from itertools import groupby
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.screen import Screen
from textual.widgets import OptionList, Static
from textual.widgets.option_list import Option

from tracer.scenario.bundled import Entry, catalogue
from tracer.tui.actions import PICKER_ACTIONS, bindings_of

# By the action that each runs.
_OWN = {
    "app.open_file": Entry("a file", "Open a file (key O)", "A scenario, a trace, a sheet, or saved working.", ""),
    "app.new_problem": Entry(
        "a new problem", "Create your own problem (key C)", "Start from a small one, and change it in a form.", ""
    ),
}


class ScenarioPicker(Screen[None]):
    ACTIONS = PICKER_ACTIONS
    BINDINGS: ClassVar[list[BindingType]] = bindings_of(PICKER_ACTIONS)

    def __init__(self, choose: Callable[[str], None]) -> None:
        super().__init__()
        self.choose = choose
        self.entries = {action: entry._replace(group="Your own") for action, entry in _OWN.items()}
        self.entries |= {entry.name: entry for entry in catalogue()}

    def _options(self) -> Iterator[Option]:
        width = max(len(entry.name) for entry in self.entries.values()) + 2
        for group, entries in groupby(self.entries.items(), lambda each: each[1].group):
            yield Option(Text(group, "underline"), disabled=True)
            for name, entry in entries:
                yield Option(Text.assemble("  ", (entry.name.ljust(width), "bold"), entry.title), id=name)

    def compose(self) -> ComposeResult:
        yield Static(" ga-tracer: step through a genetic algorithm, forward and back", id="banner")
        options = OptionList(*self._options())
        options.border_title = "Pick a scenario"
        options.highlighted = options.get_option_index(list(self.entries)[len(_OWN)])
        yield options
        about = Static(id="about")
        about.border_title = "What to watch for"
        yield about
        yield Static(" ↑↓ choose  Enter open  O open a file  C create a problem  q quit")

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        self.query_one("#about", Static).update(Text(self.entries[str(event.option_id)].description))

    async def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if event.option_id in _OWN:
            await self.run_action(event.option_id)
        else:
            self.choose(str(event.option_id))
