"""Choose a bundled scenario."""

from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widgets import OptionList, Static
from textual.widgets.option_list import Option

from tracer.scenario.bundled import catalogue


class Picker(Screen[str | None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("q", "app.quit"),
        Binding("escape", "dismiss(None)"),
        Binding("t", "app.toggle_dark"),
    ]

    def compose(self) -> ComposeResult:
        self.entries = catalogue()
        width = max(len(entry.name) for entry in self.entries)
        yield Static(" ga-tracer: step through a genetic algorithm, forward and back", id="banner")
        options = OptionList(*(Option(Text.assemble((e.name.ljust(width + 2), "bold"), e.title)) for e in self.entries))
        options.border_title = "Pick a scenario"
        yield options
        about = Static(id="about")
        about.border_title = "What to watch for"
        yield about
        yield Static(" ↑↓ choose  Enter open  q quit    Your own problem: ga-tracer new FILE")

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        self.query_one("#about", Static).update(Text(self.entries[event.option_index].description))

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.dismiss(self.entries[event.option_index].name)
