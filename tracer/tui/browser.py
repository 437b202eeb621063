"""A list to explore over the replay, with a few words on the line in focus. Enter goes to that line's step."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import ModalScreen

from tracer.tui.grid import Grid, Heading
from tracer.tui.lines import Line, Lines, Prose


class Entry(NamedTuple):
    cells: Sequence[Line]
    step: int | None
    detail: Callable[[], Sequence[Line]]


@dataclass
class Listing:
    title: str
    headings: Sequence[str]
    right: Sequence[bool]
    count: int
    entry: Callable[[int], Entry]
    at: int = 0


class Browser(ModalScreen[int | None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,q", "dismiss(None)"),
        Binding("enter", "open"),
        Binding("tab", "turn"),
        Binding("down,j", "move(1)"),
        Binding("up,k", "move(-1)"),
        Binding("pagedown", "move(12)"),
        Binding("pageup", "move(-12)"),
        Binding("end", "move(999999999)"),
        Binding("home", "move(-999999999)"),
        Binding("right,greater_than_sign", "sideways(1)"),
        Binding("left,less_than_sign", "sideways(-1)"),
    ]

    def __init__(self, *listings: Listing) -> None:
        super().__init__()
        self.listings = list(listings)
        self.grid, self.detail = Grid(), Prose("detail")

    def compose(self) -> ComposeResult:
        yield from (self.grid, self.detail)

    def on_lines_resized(self) -> None:
        self._draw()

    def _draw(self) -> None:
        listing, *others = self.listings
        self.grid.set_title(listing.title)
        headings = list(map(Heading, listing.headings, listing.right))
        self.grid.show_grid(headings, listing.count, lambda at: listing.entry(at).cells, listing.at)
        self.detail.set_title("↑↓ choose · Enter goes there" + " · Tab: other view" * len(others) + " · Esc closes")
        self.detail.say(listing.entry(listing.at).detail())

    def action_move(self, by: int) -> None:
        listing = self.listings[0]
        listing.at = min(max(listing.at + by, 0), listing.count - 1)
        self._draw()

    def action_turn(self) -> None:
        self.listings.append(self.listings.pop(0))
        self._draw()

    def action_sideways(self, by: int) -> None:
        self.grid.scroll_sideways(by)

    def action_open(self) -> None:
        self.dismiss(self.listings[0].entry(self.listings[0].at).step)

    def on_lines_clicked(self, click: Lines.Clicked) -> None:
        if click.pane is self.grid and click.twice:
            self.action_open()
        elif click.pane is self.grid:
            with self.grid.standing_still():
                self.action_move(click.line - self.listings[0].at)
