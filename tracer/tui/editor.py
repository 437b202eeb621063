"""What the screens have in common on which people type: one field that keeps the focus, and a table of actions."""

from collections.abc import Sequence
from typing import ClassVar, TypeVar

from textual.screen import Screen

from tracer.tui.actions import Action
from tracer.tui.bars import Bar, TitleBar
from tracer.tui.field import Field

T = TypeVar("T")


class Editor(Screen[T]):
    ACTIONS: ClassVar[Sequence[Action]]
    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self.heading, self.keys = TitleBar(), Bar()
        self.field = Field(self.ACTIONS, self.typed)

    def typed(self, text: str) -> None:
        raise NotImplementedError

    def draw(self) -> None:
        raise NotImplementedError

    def on_lines_resized(self) -> None:
        self.draw()
