"""What the screens have in common on which people type: one field that keeps the focus, and a table of actions."""

from collections.abc import Sequence
from typing import ClassVar, TypeVar

from textual.screen import Screen
from textual.widgets import Input

from tracer.tui.actions import Action
from tracer.tui.bars import Bar, Heading

T = TypeVar("T")
MOST_TYPED = 20_000


class Editor(Screen[T]):
    ACTIONS: ClassVar[Sequence[Action]]
    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self.heading, self.keys = Heading(), Bar()
        self.field = Input(compact=True, max_length=MOST_TYPED, id="field", select_on_focus=False)

    def put_in_field(self, text: str, placeholder: str = "") -> None:
        """As if it had been there all along, and not typed."""
        with self.field.prevent(Input.Changed):
            self.field.value = text
        self.field.placeholder, self.field.cursor_position = placeholder, len(text)

    def draw(self) -> None:
        raise NotImplementedError

    def on_lines_resized(self) -> None:
        self.draw()
