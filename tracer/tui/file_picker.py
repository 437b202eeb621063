"""Choose a file: walk through folders, type a part of its name, or type its whole path."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from textual.app import ComposeResult

from tracer.errors import InputError
from tracer.notation.table import Marked, marked
from tracer.sheets.figures import folded
from tracer.sheets.formats.choice import SUFFIXES
from tracer.tables.text import cropped
from tracer.tui.actions import FILE_ACTIONS
from tracer.tui.bars import Notice
from tracer.tui.dialogs import Afterwards, typed_path
from tracer.tui.editor import Editor
from tracer.tui.grid import Grid, Heading
from tracer.tui.lines import Line, Lines

_FOLDER, _UP = "folder", ".."
_KINDS = {".toml": "scenario or working", ".jsonl": "trace", ".gz": "trace", **dict.fromkeys(SUFFIXES, "sheet")}
_LONGEST_NAME = 52


class Listed(NamedTuple):
    name: str
    kind: str


def _kind_of(entry: os.DirEntry[str]) -> str:
    if entry.name.startswith((".", "~$")):  # hidden, or Office's note that a file is open
        return ""
    return _FOLDER if os.path.isdir(entry) else _KINDS.get(Path(entry.name).suffix.lower(), "")


def _listing(folder: Path) -> list[Listed]:
    with os.scandir(folder) as entries:
        found = [Listed(entry.name, kind) for entry in entries if (kind := _kind_of(entry))]
    return sorted(found, key=lambda each: (each.kind == _FOLDER, each.name.casefold()))


class FilePicker(Editor[None]):
    ACTIONS = FILE_ACTIONS

    def __init__(self, title: str, folder: Path, choose: Callable[[Path], Afterwards]) -> None:
        """It stays open until `choose` takes a file without an InputError."""
        super().__init__()
        self.purpose, self.folder, self.choose = title, Path(os.path.abspath(folder)), choose
        self.grid, self.notice = Grid(id="list"), Notice()

    def compose(self) -> ComposeResult:
        yield from (self.heading, self.notice, self.grid, self.field, self.keys)

    def on_mount(self) -> None:
        self.keys.set_line(Marked(" ↑↓ choose  Enter open  ← folder above  Esc cancel"))
        self._enter(self.folder)

    def _enter(self, folder: Path) -> None:
        self.folder = Path(os.path.abspath(folder))
        self.field.put("", "Type a part of a name, or a path")
        self._list()

    def _list(self) -> None:
        typed = typed_path(self.field.value)
        is_whole_folder = self.field.value.endswith(("/", os.sep))
        self.in_view, part = (self.folder / typed, "") if is_whole_folder else (self.folder / typed.parent, typed.name)
        self.notice.tell("")
        try:
            found = _listing(self.in_view)
        except (OSError, ValueError) as error:
            found = []
            self.notice.tell(
                f"{self.in_view} cannot be listed: {getattr(error, 'strerror', 'it is no path')}.", bad=True
            )
        self.listed = [each for each in found if folded(part) in folded(each.name)]
        self.listed += [Listed(_UP, "the folder above")] * (not part)
        self.at = 0
        self.draw()

    def draw(self) -> None:
        def cells(at: int) -> list[Line]:
            name, kind = self.listed[at]
            return [cropped(name, _LONGEST_NAME) + os.sep * (kind == _FOLDER), marked(kind, "d")]

        self.heading.show_heading(self.purpose, "")
        where, room = str(self.in_view), max(self.size.width - 8, 10)
        self.grid.set_title(where if len(where) <= room else f"…{where[1 - room :]}")
        self.grid.foot = (
            [] if self.listed else [marked("  No scenario, trace or sheet here has that in its name.", "d")]
        )
        self.grid.show_grid([Heading("Name"), Heading("Kind")], len(self.listed), cells, self.at)

    def typed(self, text: str) -> None:
        self._list()

    def action_move(self, by: int) -> None:
        self.at = max(min(self.at + by, len(self.listed) - 1), 0)
        self.draw()

    def action_left(self) -> None:
        self.field.action_cursor_left() if self.field.value else self._enter(self.folder.parent)

    def action_open(self) -> None:
        text = self.field.value
        typed = self.folder / typed_path(text)
        is_named_in_full = bool(text.strip()) and not self.at and os.path.exists(typed)
        is_named_in_full &= not text.endswith(("/", os.sep)) or len(self.listed) == 1
        self._open(typed if is_named_in_full or not self.listed else self.in_view / self.listed[self.at].name)

    def _open(self, path: Path) -> None:
        if os.path.isdir(path):
            self._enter(path)
            return
        try:
            afterwards = self.choose(_as_short_as_it_can_be(path))
        except InputError as error:
            self.notice.tell(str(error), bad=True)
            return
        self.dismiss()
        if afterwards:
            afterwards()

    def on_lines_clicked(self, click: Lines.Clicked) -> None:
        if click.pane is self.grid and click.twice:
            self._open(self.in_view / self.listed[self.at].name)
        elif click.pane is self.grid:
            with self.grid.standing_still():
                self.action_move(click.line - self.at)


def _as_short_as_it_can_be(path: Path) -> Path:
    """But a bare name with no suffix could be taken for a bundled scenario's."""
    return path.relative_to(Path.cwd()) if path.suffix and path.is_relative_to(Path.cwd()) else path
