"""The replay screen: keys and clicks change the session, and the panes are drawn from it."""

import asyncio
import sys
import time
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.screen import Screen
from textual.timer import Timer

from tracer.errors import InputError
from tracer.pictures.choice import PICTURE_NAMES
from tracer.trace import moves
from tracer.tui.actions import ALL_ACTIONS, bindings, help_text
from tracer.tui.dialogs import Page, Prompt
from tracer.tui.lines import Lines
from tracer.tui.panes import Panes
from tracer.tui.session import CHART_TABS, Session

_SPEEDS = (0.5, 1, 2, 4, 8, 16, 64, 256, 2048)
_FRAMES_A_SECOND = 16
_QUIET_SECONDS = 0.08  # after a key, in which long jobs hold back
READING_SECONDS = 0.005  # at a stretch, so that no key waits long for a trace that is being read
_REDRAW_SECONDS = 0.3  # while it is being read


class Replay(Screen[None]):
    ACTIONS = ALL_ACTIONS
    BINDINGS: ClassVar[list[BindingType]] = bindings()
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (110, "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-short"), (32, "-tall")]  # noqa: RUF012
    ALLOW_SELECT = False

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.panes = Panes()
        self.damage: InputError | None = None
        self._speed = _SPEEDS.index(2)
        self._player: Timer | None = None
        self._resized = False
        self._wanted = 0  # a step that is asked for but not read yet
        self._last_touch = time.monotonic()

    def compose(self) -> ComposeResult:
        yield self.panes

    def on_mount(self) -> None:
        self.call_after_refresh(self._start_reading)

    def _start_reading(self) -> None:
        self.run_worker(self._read_on(self.session), group=f"read-{id(self.session)}", exclusive=True)

    def on_lines_resized(self) -> None:
        # One change of layout resizes every pane, and one drawing serves them all.
        if not self._resized:
            self._resized = True
            self.call_later(self.draw)

    def tell(self, message: str, bad: bool = False) -> None:
        self.panes.notice.tell(message, bad=bad)

    def draw(self) -> None:
        self._last_touch, self._resized = time.monotonic(), False
        self.draw_position()
        self.panes.draw_tables(self.session)

    def draw_position(self, remark: str = "") -> None:
        trace = self.session.trace
        health = "DAMAGED" if self.damage else "" if trace.loading or trace.complete else "INCOMPLETE"
        remarks = " · ".join(filter(None, ["WHAT-IF" * bool(self.session.original), health, remark]))
        self.panes.draw_position(self.session, _SPEEDS[self._speed] if self._player else None, remarks)

    def open(self, session: Session, step: int) -> None:
        """Show `session` at `step`, as soon as that much of it has been read."""
        self.session, self._wanted = session, step
        session.go(step)
        self.draw()
        self._start_reading()

    async def stand_aside(self) -> None:
        """Between two pieces of a long job. Keys come first."""
        busy = time.monotonic() - self._last_touch < _QUIET_SECONDS and not self._player
        await asyncio.sleep(_QUIET_SECONDS / 2 if busy else 0.001)

    async def _read_on(self, session: Session) -> None:
        trace, drawn = session.trace, time.monotonic()
        # A what-if and its original are both read on, but not a run that another has replaced.
        while trace.loading and (session.original or session) is (self.session.original or self.session):
            await self.stand_aside()
            try:
                trace.load_for(seconds=READING_SECONDS)
            except InputError as error:
                self.damage = self.damage if session.original else error
                self.tell(str(error), bad=True)
            if time.monotonic() - drawn > _REDRAW_SECONDS or not trace.loading:
                drawn = time.monotonic()
                if session is self.session and self._wanted > session.step:
                    session.go(self._wanted)
                self.draw_position()
                if self._wanted or self.session.tab in CHART_TABS:
                    self.panes.draw_tables(self.session)

    def go(self, step: int, jump: bool = False) -> None:
        self._wanted = 0
        try:
            (self.session.jump if jump else self.session.go)(step)
            self.draw()
        except InputError as error:  # the file was changed under us
            self.damage = error
            self.app.exit()

    def action_step(self, by: int) -> None:
        self.go(self.session.step + by)

    def action_move(self, unit: str, backward: bool) -> None:
        session = self.session
        if unit == "row":
            self.go(moves.by_row(session.trace, session.step, backward, session.rejections_only))
        else:
            self.go((moves.by_phase if unit == "phase" else moves.by_generation)(session.trace, session.step, backward))

    def action_first(self) -> None:
        self.go(1, jump=True)

    def action_last(self) -> None:
        self.go(len(self.session.trace), jump=True)
        self._wanted = sys.maxsize

    def action_back(self) -> None:
        if self.session.came_from:
            self.go(self.session.came_from.pop())
        else:
            self.tell("There is no jump to go back from.")

    def action_go_to(self) -> None:
        trace = self.session.trace

        def answer(text: str) -> None:
            digits = text.lower().removeprefix("g").replace(",", "").strip()
            number = int(digits) if digits.isdecimal() and len(digits) < 15 else -1
            if text.lower().startswith("g") and 0 <= number < len(trace.summaries):
                self.go(trace.summaries[number].step, jump=True)
            elif not text.lower().startswith("g") and 1 <= number <= len(trace):
                self.go(number, jump=True)
            else:
                raise InputError("This run has no such step or generation.")

        guide = f"A step from 1 to {len(trace):,}"
        guide += f", or a generation from g0 to g{len(trace.summaries) - 1}." if trace.summaries else "."
        self.app.push_screen(Prompt("Go to", guide, answer))

    def pause(self) -> None:
        if self._player:
            self._player.stop()
            self._player = None

    def action_play(self) -> None:
        if self._player:
            self.pause()
        else:
            self._player = self.set_interval(1 / min(_SPEEDS[self._speed], _FRAMES_A_SECOND), self._play_on)
        self.draw_position()

    def _play_on(self) -> None:
        trace = self.session.trace
        if self.is_current:
            self.action_step(max(1, int(_SPEEDS[self._speed] / _FRAMES_A_SECOND)))
        if self._player and self.session.step == len(trace) and not trace.loading:
            self.action_play()

    def action_speed(self, by: int) -> None:
        self._speed = min(max(self._speed + by, 0), len(_SPEEDS) - 1)
        if self._player:
            self.pause()
            self.action_play()
        else:
            self.tell(f"Space plays at {_SPEEDS[self._speed]:g} steps a second.")

    def _show_tab(self, tab: str | None) -> None:
        self.session.choose_tab(tab)
        self.draw()

    def action_turn_tab(self, by: int) -> None:
        tabs = self.session.tabs
        self._show_tab(tabs[(tabs.index(self.session.tab) + by) % len(tabs)])

    def action_pick_tab(self, number: int) -> None:
        if number <= len(self.session.tabs):
            self._show_tab(self.session.tabs[number - 1])

    def action_follow(self) -> None:
        self._show_tab(None)

    def action_focus_row(self, by: int) -> None:
        if self.session.tab in PICTURE_NAMES:
            self.session.picture_top = self.panes.picture.page_from(self.session.picture_top, by)
            self.draw()
        elif self.session.tab not in CHART_TABS:
            row, table = self.session.row, self.session.table
            self.session.focus_on(row + by if row is not None else 0 if by > 0 else table.size + len(table.summary))
            self.draw()

    def action_open_row(self) -> None:
        row = self.session.focused_row
        if row and row.step:
            self.go(row.step, jump=True)

    def action_sideways(self, by: int) -> None:
        self.panes.table.scroll_sideways(by)
        self.panes.sheet.scroll_sideways(by)

    def action_rejections(self) -> None:
        session = self.session
        is_of_the_start = session.has_a_bar and not session.state.round
        session.rejections_only = not session.rejections_only
        self._show_tab("start" if is_of_the_start else "survival")

    def action_pseudocode(self) -> None:
        self.toggle_class("code-toggled")

    def action_whole_working(self) -> None:
        table = self.session.table
        self.app.push_screen(Page("Working", lambda width: [*self.session.working, "", *table.notes, table.lesson]))

    def action_sheet(self) -> None:
        if not self.session.sheet:
            self.tell("This run has no sheet. Press O to open one.")
        self.session.show_sheet = not self.session.show_sheet
        self.draw()

    def action_slip(self, backward: bool) -> None:
        if not self.session.next_slip(backward):
            self.tell(
                "The sheet has no slips." if self.session.sheet else "Press O to open a sheet and find its slips."
            )
        self.draw()

    def action_help(self) -> None:
        self.app.push_screen(Page("Help", help_text))

    def on_key(self, event: events.Key) -> None:
        self._last_touch = time.monotonic()
        self.tell("")

    def on_lines_clicked(self, click: Lines.Clicked) -> None:
        self.tell("")
        panes, session = self.panes, self.session
        if click.pane is panes.events:
            self.go(panes.events.steps[click.line], jump=True)
        elif click.pane is panes.tabs:
            self._show_tab(panes.tabs.tab_at(click.column) or session.chosen_tab)
        elif click.pane is panes.timeline and (share := panes.timeline.share_at(click.column)) is not None:
            self.go(1 + round(share * (len(session.trace) - 1)), jump=True)
        elif click.pane is panes.table and click.twice:
            self.action_open_row()
        elif click.pane in (panes.table, panes.sheet):
            if click.pane is panes.table:
                session.focus_on(click.line)
            elif mark := panes.sheet.mark_at(click.line, click.column):
                session.cell = mark
            with click.pane.standing_still():
                self.draw()
