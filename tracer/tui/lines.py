"""A pane that draws only its visible lines, however many there are."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import ClassVar

from rich.console import Console
from rich.segment import Segment
from rich.text import Text
from textual import events
from textual.geometry import Region
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from tracer.files.text import one_line, printable
from tracer.notation.table import Marked, plain

Line = str | Marked
_MARKS = "abcmhdgx"
_WRAPPER = Console()


def wrapped(lines: Sequence[Line], width: int) -> list[Marked]:
    """Lines broken at spaces to fit `width`, with their marks."""
    found = []
    for line in lines:
        text, marks = printable(plain(line)), "" if isinstance(line, str) else line.marks
        at = 0
        for piece in Text(text).wrap(_WRAPPER, max(width, 10)):
            found.append(Marked(piece.plain.rstrip(), marks[at : at + len(piece.plain.rstrip())]))
            at = text.find(piece.plain.rstrip(), at) + len(piece.plain.rstrip())
            at += len(text[at : at + 200]) - len(text[at : at + 200].lstrip())
    return found


def top_for(line: int | None, count: int, room: int) -> int:
    """The first line to show so that `line` is in view, with a little of what follows."""
    return min(max((line or 0) - room + 1 + room // 3, 0), max(count - room, 0))


class Lines(Widget):
    """`head` and `foot` stay put while the lines between them scroll."""

    COMPONENT_CLASSES: ClassVar[set[str]] = {*(f"mark--{mark}" for mark in _MARKS), "lines--current", "lines--head"}

    class Clicked(Message):
        def __init__(self, pane: "Lines", line: int, column: int, twice: bool) -> None:
            super().__init__()
            self.pane, self.line, self.column, self.twice = pane, line, column, twice

    class Resized(Message):
        pass

    def __init__(self, id: str | None = None) -> None:
        super().__init__(id=id)
        self.count = 0
        self.line: Callable[[int], Line] = str
        self.head: Sequence[Line] = ()
        self.foot: Sequence[Line] = ()
        self.current: int | None = None
        self.top = 0

    @property
    def room(self) -> int:
        return max(self.size.height - len(self.head) - len(self.foot), 1)

    def show(self, count: int, line: Callable[[int], Line], current: int | None = None) -> None:
        self.count, self.line, self.current = count, line, current
        self.top = top_for(current, count, self.room)
        self.scrolled()

    def scroll_lines(self, by: int) -> None:
        self.top = min(max(self.top + by, 0), max(self.count - self.room, 0))
        self.scrolled()

    @contextmanager
    def standing_still(self) -> Iterator[None]:
        """Whatever is shown meanwhile, the lines stay where they are, as they must under a pointer."""
        top = self.top
        yield
        self.scroll_lines(top - self.top)

    def scroll_sideways(self, by: int) -> None:
        """One stop in the direction of `by`, for a pane whose lines can be wider than it is."""

    def scrolled(self) -> None:
        self.border_subtitle = Text("  ".join(self.hints()))
        self.refresh()

    def hints(self) -> list[str]:
        more = [f"{self.top + 1:,}–{min(self.top + self.room, self.count):,} of {self.count:,}"]
        return more * (self.count > self.room)

    def set_title(self, title: str) -> None:
        self.border_title = Text(one_line(title))

    def render_lines(self, crop: Region) -> list[Strip]:
        # Textual works these out afresh on each use, which would cost more than drawing the lines.
        self._frame = self.size.width, self.room, self.rich_style
        self._looks = {name: self.get_component_rich_style(name, partial=True) for name in self.COMPONENT_CLASSES}
        self._looks["lines--current"] = self.get_component_rich_style("lines--current")
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        width, room, base = self._frame
        at = self.top + y - len(self.head)
        below = y - len(self.head) - min(room, self.count)
        if y < len(self.head):
            line, base = self.head[y], base + self._looks["lines--head"]
        elif below < 0 and at < self.count:
            line, base = self.line(at), self._looks["lines--current"] if at == self.current else base
        else:
            line = self.foot[below] if 0 <= below < len(self.foot) else ""
        visible = Marked(one_line(plain(line))[:width], "" if isinstance(line, str) else line.marks[:width])
        segments = [Segment(text, base + self._looks.get(f"mark--{mark}")) for mark, text in visible.runs()]
        return Strip(segments).adjust_cell_length(width, base)

    def on_resize(self) -> None:
        self.post_message(self.Resized())

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        (self.scroll_sideways if event.shift else self.scroll_lines)(3)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        (self.scroll_sideways if event.shift else self.scroll_lines)(-3)

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset and offset.y >= len(self.head) and (at := self.top + offset.y - len(self.head)) < self.count:
            self.post_message(self.Clicked(self, at, offset.x, event.chain > 1))


class Prose(Lines):
    """Lines that wrap."""

    def __init__(self, id: str | None = None, more: str = "") -> None:
        super().__init__(id)
        self.text: Sequence[Line] = ()
        self.more = more

    def say(self, text: Sequence[Line]) -> None:
        self.text = text
        lines = wrapped(text, self.size.width)
        self.show(len(lines), lines.__getitem__)

    def on_resize(self) -> None:
        self.say(self.text)

    def hints(self) -> list[str]:
        return [self.more] if self.more and self.count > self.room else super().hints()
