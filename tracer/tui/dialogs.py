"""Screens that open over the replay: a page to read, a question to answer, and a choice."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widgets import Input, OptionList, Static

from tracer.errors import InputError
from tracer.files.text import one_line, printable
from tracer.files.writing import check_target
from tracer.tui.lines import Line, Prose

Afterwards = Callable[[], object] | None  # what is left to do once a dialog has closed


def typed_path(text: str) -> Path:
    """A file that is dragged into a terminal arrives in quotes, or with its spaces escaped."""
    bare = text.strip().strip("\"'")
    return Path(os.path.expanduser(bare.replace("\\ ", " ") if os.sep == "/" else bare))


def typed_target(text: str) -> tuple[Path, bool]:
    """A file to write, and whether it may be replaced."""
    return typed_path(text.removesuffix("--force")), text.endswith("--force")


def check_typed_target(path: Path, inputs: Sequence[Path], force: bool) -> None:
    check_target(path, inputs, force=True)
    if not force and path.is_file():
        raise InputError(f"{path} already exists. Choose another name, or to replace it type: {path} --force")


class Page(ModalScreen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,q,enter,question_mark,w", "dismiss"),
        Binding("down,j", "scroll_page(1)"),
        Binding("up,k", "scroll_page(-1)"),
        Binding("pagedown,space", "scroll_page(15)"),
        Binding("pageup", "scroll_page(-15)"),
        Binding("end", "scroll_page(999999999)"),
        Binding("home", "scroll_page(-999999999)"),
    ]

    def __init__(self, title: str, text: Callable[[int], Sequence[Line]]) -> None:
        """`text` gives the lines for a width."""
        super().__init__()
        self.heading = title
        self.text = text

    def compose(self) -> ComposeResult:
        yield Prose("page")

    def on_resize(self) -> None:
        self.call_after_refresh(self._fill)

    def _fill(self) -> None:
        page = self.query_one(Prose)
        page.set_title(f"{self.heading} · ↑↓ scroll · Esc closes")
        page.say(self.text(page.size.width))

    def action_scroll_page(self, by: int) -> None:
        self.query_one(Prose).scroll_lines(by)


class Prompt(ModalScreen[None]):
    """Asks until `answer` takes the text without an InputError. It may return something to do once closed."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss")]

    def __init__(self, title: str, guide: str, answer: Callable[[str], Afterwards], text: str = "") -> None:
        super().__init__()
        self.heading, self.guide, self.answer, self.text = title, guide, answer, text

    def compose(self) -> ComposeResult:
        with Vertical(id="prompt") as box:
            box.border_title = Text(one_line(self.heading))
            box.border_subtitle = "Enter accepts · Esc cancels"
            yield Static(Text(printable(self.guide)))
            yield Input(self.text, compact=True, max_length=20_000)
            yield Static(id="complaint")

    def on_input_submitted(self, event: Input.Submitted) -> None:
        try:
            afterwards = self.answer(event.value.strip())
        except InputError as error:
            self.query_one("#complaint", Static).update(Text(printable(str(error))))
            return
        self.dismiss()
        if afterwards:
            afterwards()


class Choice(ModalScreen[None]):
    """Each option has a key, its words, and what it does once the dialog has closed."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss")]

    def __init__(self, title: str, options: Mapping[str, tuple[str, Callable[[], object]]]) -> None:
        super().__init__()
        self.heading, self.options = title, options

    def compose(self) -> ComposeResult:
        with Vertical(id="prompt") as box:
            box.border_title = Text(one_line(self.heading))
            box.border_subtitle = "Its key, or ↑↓ and Enter · Esc goes back"
            yield OptionList(
                *(Text.assemble((key, "bold"), "  ", one_line(words)) for key, (words, _) in self.options.items())
            )

    def _take(self, key: str) -> None:
        self.dismiss()
        self.options[key][1]()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._take(list(self.options)[event.option_index])

    def on_key(self, event: events.Key) -> None:
        if event.key in self.options and self.is_current:
            event.stop()
            self._take(event.key)
