"""The hand tables with their cells empty, to type one's own working into."""

from typing import NamedTuple

from textual.app import ComposeResult

from tracer.errors import InputError
from tracer.marking.signed_cells import SIGNS
from tracer.notation.table import Marked, Working, joined, marked
from tracer.tables.text import cropped
from tracer.teaching.working import words
from tracer.teaching.working.own import OwnWorking
from tracer.teaching.worksheets.boxes import BoxTable
from tracer.tui.actions import WORKING_ACTIONS, key_lines
from tracer.tui.dialogs import Page
from tracer.tui.editor import Editor
from tracer.tui.grid import Grid, Heading
from tracer.tui.lines import Line, Lines, Prose
from tracer.tui.tables import SIGN_MARKS, pinned_columns

_KEYS = " ? hint  ! answer  PgUp PgDn table  Ctrl+S save  Esc back  F1 rules and keys"
_LONGEST_FIGURE = 24
_FIXED_ROWS = 9  # of the screen, that are no part of a table
_LEAST_ROWS_OF_A_TABLE = 5


class Cursor(NamedTuple):
    table: int
    row: int
    column: int


class BoxPane(Grid):
    def show_boxes(
        self, working: OwnWorking, table: BoxTable, cursor: tuple[int, int] | None, typing: str = ""
    ) -> None:
        def cell(row: int, at: int) -> Line:
            box, mark, is_here = table.rows[row][at], working.mark_at(table, row, at), (row, at) == cursor
            text, sign = (mark.text, SIGNS[mark.verdict] if mark.text else " ") if mark else (box.text, " ")
            text, sign = (typing, " ") if is_here and typing else (text, sign)
            text = text if table.columns[at].kind == "genes" or not mark else cropped(text, _LONGEST_FIGURE)
            look = "m" if is_here else "a" if working.is_input(table, row, at) else " " if text else "d"
            shown = marked(text or ("___" if mark else " " * is_here), look)
            return joined(shown, " ", marked(sign, SIGN_MARKS.get(sign, "h"))) if at else shown

        headings = [
            Heading(
                column.heading + "  " * (at > 0 and column.kind == "number"),
                column.kind == "number",
                column.width + 2 * (at > 0),
            )
            for at, column in enumerate(table.columns)
        ]
        columns = range(len(headings))
        self.set_title(table.title)
        current = cursor[0] if cursor else None
        self.show_grid(
            headings,
            len(table.rows),
            lambda row: [cell(row, at) for at in columns],
            current,
            pinned=pinned_columns(table.columns),
        )
        if cursor:
            self.bring_into_view(cursor[1])


class WorkingScreen(Editor[bool]):
    """It is dismissed with True if the working is to be replayed."""

    ACTIONS = WORKING_ACTIONS

    def __init__(self, working: OwnWorking, start: str | Cursor) -> None:
        """It opens where it was left, or else on the table with that title, if there is one."""
        super().__init__()
        self.working = working
        self.earlier, self.grid, self.words = BoxPane(), BoxPane(id="list"), Prose("words", more="F3: more")
        titles = [table.title for table in working.tables]
        self._remark: Working = []  # in place of what is usually said of the cell
        if isinstance(start, str):
            self._turn_to(titles.index(start) if start in titles else len(working.worksheet.given))
        else:
            self.number, self.row, self.at = start

    def compose(self) -> ComposeResult:
        yield from (self.heading, self.earlier, self.grid, self.field, self.words, self.keys)

    def on_mount(self) -> None:
        self.keys.set_line(Marked(_KEYS))
        self._moved()
        if notes := self.working.marks.notes:
            self.tell(" ".join(notes))

    def on_screen_resume(self) -> None:
        self.draw()

    @property
    def table(self) -> BoxTable:
        return self.working.tables[self.number]

    @property
    def here(self) -> tuple[BoxTable, int, int]:
        return self.table, self.row, self.at

    @property
    def cursor(self) -> Cursor:
        return Cursor(self.number, self.row, self.at)

    # Drawing.

    def _table_before(self) -> BoxTable | None:
        """The one that this is worked from. Parents are picked from the population, and not from its elites."""
        before = [table for table in self.working.tables[: self.number] if table.step != "Elites"]
        return before[-1] if before else None

    def draw(self) -> None:
        working, table, before = self.working, self.table, self._table_before()
        counts = working.entered
        tally = "".join(f" · {counts[verdict]} {sign}" for verdict, sign in SIGNS.items() if counts[verdict])
        status = f"{counts.total()} of {working.asked} cells{tally}"
        self.heading.show_heading("My working" + " (not saved)" * (not working.is_saved), status)
        spare = self.size.height - _FIXED_ROWS - min(len(table.rows) + 3, self.size.height // 2)
        self.earlier.display = before is not None and spare >= _LEAST_ROWS_OF_A_TABLE
        if before and self.earlier.display:
            self.earlier.styles.height = min(spare, len(before.rows) + 3)
            with self.earlier.standing_still():
                self.earlier.show_boxes(working, before, None)
            self.earlier.set_title(before.title + " (Shift+↑↓ scrolls)" * (self.earlier.count > self.earlier.room))
        self.grid.show_boxes(working, table, (self.row, self.at), self.field.value)
        self.grid.set_title(f"{table.title} (table {self.number + 1} of {len(working.tables)})")
        label, is_summary = table.rows[self.row][0].text, table.is_summary(self.row)
        self.words.set_title(f"{table.columns[self.at].heading}: {label.lower() if is_summary else f'row {label}'}")
        self.words.say(self._remark or words.about(working, *self.here))

    def tell(self, message: str, bad: bool = False) -> None:
        self._remark = [marked(message, "x" if bad else "h")]
        self.draw()

    # Moving. Whatever has been typed is entered first.

    def _cells(self, table: BoxTable) -> list[tuple[int, int]]:
        """Those that can be typed in, row by row."""
        every = ((row, at) for row in range(len(table.rows)) for at in range(1, len(table.columns)))
        return [(row, at) for row, at in every if table.rows[row][at].slot or self.working.is_input(table, row, at)]

    def _turn_to(self, number: int) -> None:
        self.number = min(max(number, 0), len(self.working.tables) - 1)
        empty = (each[:2] for each in self.table.asked_boxes() if not self._text_at(*each[:2]))
        self.row, self.at = next(empty, None) or next(iter(self._cells(self.table)), (0, 1))

    def _text_at(self, row: int, at: int) -> str:
        mark = self.working.mark_at(self.table, row, at)
        return mark.text if mark else self.table.rows[row][at].text

    @property
    def _is_open(self) -> bool:
        return bool(self.working.mark_at(*self.here)) or self.working.is_input(*self.here)

    def _moved(self) -> None:
        self._remark = []
        self.field.put(
            "", "Type into the lit cell, and press Enter" if self._is_open else "This cell is only to be read"
        )
        self.draw()

    def commit(self) -> bool:
        """False if the text cannot be used, and is left to be corrected."""
        return self._enter(self.field.value.strip()) if self.field.value.strip() else True

    def _enter(self, text: str) -> bool:
        try:
            self.working.enter(*self.here, text)
        except InputError as error:
            self.tell(f"{error} Esc leaves the cell as it was.", bad=True)
            return False
        self.at = min(self.at, len(self.table.columns) - 1)  # a change of draws may remove a column
        self._moved()
        return True

    def action_move(self, down: int, right: int) -> None:
        if right and self.field.value:
            self.field.action_cursor_right() if right > 0 else self.field.action_cursor_left()
        elif self.commit():
            self.row = min(max(self.row + down, 0), len(self.table.rows) - 1)
            self.at = min(max(self.at + right, 1), len(self.table.columns) - 1)
            self._moved()

    def action_next_cell(self, by: int) -> None:
        if self.commit():
            here, cells = (self.row, self.at), self._cells(self.table)
            further = [cell for cell in cells if (cell > here if by > 0 else cell < here)]
            self.row, self.at = further[0 if by > 0 else -1] if further else here
            self._moved()

    def show_anew(self) -> None:
        """After the working has been replaced, when its tables may be others."""
        self._turn_to(self.number)
        self._moved()

    def action_turn(self, by: int) -> None:
        if self.commit():
            self._turn_to(self.number + by)
            self._moved()

    def action_enter(self) -> None:
        """On down the column, and then to the top of the next. A slip holds the cursor, so that its cause is read."""
        was_typed = bool(self.field.value.strip())
        if not self.commit():
            return
        mark, table = self.working.mark_at(*self.here), self.table
        if was_typed and mark and mark.verdict in ("wrong", "unchecked"):
            return
        is_of_inputs = not mark and self.working.is_input(*self.here)
        cells = [
            (at, row) for row, at in self._cells(table) if table.rows[row][at].slot or (is_of_inputs and at == self.at)
        ]
        if following := min((cell for cell in cells if cell > (self.at, self.row)), default=None):
            self.at, self.row = following
        elif not was_typed:
            self._turn_to(self.number + 1)
        self._moved()

    def on_lines_clicked(self, click: Lines.Clicked) -> None:
        if click.pane is self.grid and self.commit():
            self.row, self.at = click.line, max(self.grid.column_at(click.column), 1)
            with self.grid.standing_still():
                self._moved()

    # Typing.

    def typed(self, text: str) -> None:
        self._remark = []
        if not self._is_open:
            self._moved()
        elif text in ("?", "!"):
            self.action_ask(text)
        else:
            self.draw()

    def action_ask(self, key: str) -> None:
        if mark := self.working.mark_at(*self.here):
            self.field.put("")
            self._remark = words.hint(self.working, *self.here) if key == "?" else words.answer(mark)
        self.draw()

    def action_edit(self) -> None:
        if self.field.value:
            self.field.action_delete_left()
        elif self._is_open:
            self.field.put(self._text_at(self.row, self.at))
            self.draw()

    def action_clear(self) -> None:
        if self.field.value:
            self.field.action_delete_right()
        elif self._is_open and self._text_at(self.row, self.at):
            self._enter("")

    def action_add_generation(self) -> None:
        if not self.commit():
            return
        titles = {table.title for table in self.working.tables}
        try:
            self.working.add_generation()
        except InputError as error:
            self.tell(str(error), bad=True)
            return
        self._turn_to(next(at for at, table in enumerate(self.working.tables) if table.title not in titles))
        self._moved()

    def action_leave(self, replays: bool) -> None:
        if self.field.value and not replays:
            self._moved()
        elif self.commit():
            self.dismiss(replays)

    def action_scroll_earlier(self, by: int) -> None:
        self.earlier.scroll_lines(by)

    def action_whole_words(self) -> None:
        self.app.push_screen(Page("This cell", lambda width: self.words.text))

    def action_help(self) -> None:
        signs = "✓ right   ≈ right but for rounding   ↳ follows from an earlier slip   ✗ wrong   ? not marked"
        rules: Working = [marked("Rules", "b"), *words.rules(self.working)]
        self.app.push_screen(Page("My working", lambda width: [*key_lines(self.ACTIONS, width), "", signs, "", *rules]))
