"""The replay's layout, and the drawing of a session onto it."""

from textual.app import ComposeResult
from textual.containers import Container, Horizontal, Vertical

from tracer.model.scenario import heading_of
from tracer.tables import steps
from tracer.tui.bars import Notice, TabBar, Timeline, TitleBar
from tracer.tui.lines import Prose
from tracer.tui.log import LogPane
from tracer.tui.picture import PicturePane
from tracer.tui.pseudocode import PseudocodePane
from tracer.tui.session import CHART_TABS, Session
from tracer.tui.tables import SheetPane, TablePane

_KEYS = "←→ step  ↑↓ row  m my working  c settings  ? help"
_MORE_KEYS = "←→ step  ↑↓ row  [ ] generation  space play  m my working  c settings  ? help"


class Panes(Vertical):
    """Each pane is drawn from the session alone, and again whenever its size changes."""

    def compose(self) -> ComposeResult:
        self.heading, self.tabs, self.timeline = TitleBar(), TabBar(), Timeline()
        self.events, self.table, self.sheet = LogPane(), TablePane(), SheetPane()
        self.working = Prose("working", more="w: more")
        self.charts, self.picture = Horizontal(id="charts"), PicturePane()
        self.code, self.notice = PseudocodePane(), Notice()
        yield from (self.heading, self.notice)
        with Container(id="middle"):
            yield Vertical(self.tabs, self.table, self.charts, self.picture, self.sheet, id="tables")
            yield Vertical(self.code, self.events, id="side")
        yield from (self.working, self.timeline)

    def draw_position(self, session: Session, playing: float | None, remark: str) -> None:
        """The parts that change while a trace is still being read."""
        trace, state = session.trace, session.state
        total = f"{len(trace):,}" + ("+" if trace.loading else "")
        phase = "end" if state.ended else session.phase
        status = f"generation {state.generation} · {phase} · step {session.step:,} of {total}"
        self.heading.show_heading(heading_of(trace.scenario), f"{remark} · {status}" if remark else status)
        if search := session.filter:
            self.events.show_log(trace, session.step, search.steps, f"Log: {search.text} ({len(search.steps):,})")
        else:  # in practice, even the type of the next event could give the answer away
            self.events.show_log(
                trace, session.step, range(1, (session.step if session.practising else len(trace)) + 1), "Log"
            )
        keys = _MORE_KEYS if self.size.width > len(_MORE_KEYS) + 30 else _KEYS
        if playing:
            keys = f"playing {playing:g} steps/s  + - speed  space pause"
        elif session.original:
            keys = "←→ step  x original  E save  i what if  ? help"
        self.timeline.show_time(session.step, len(trace), keys)

    def draw_tables(self, session: Session) -> None:
        charted, link = session.tab in CHART_TABS, session.link
        self.tabs.show_tabs(session.tabs, session.tab)
        picture = session.picture if session.picture and session.tab == session.picture.name else None
        self.table.display, self.sheet.display = not charted, link is not None
        self.charts.display, self.picture.display = charted and not picture, picture is not None
        self.set_class((charted or link is not None or session.practising) and not session.filter, "crowded")
        self.set_class(session.filter is not None, "filtered")
        self.code.show_pseudocode(session.state)
        event = session.state.event
        of_step = session.focus is None and not session.cell
        self.working.set_title(
            f"Working: {event.type} {steps.log_line(event, session.trace.plan)}" if of_step else "Working"
        )
        self.working.say(session.working)
        if picture:
            self.picture.show_picture(picture, session.state, session.carried, session.picture_top)
            return
        if charted:
            self._draw_charts(session)
            return
        table, row = session.table, session.row
        self.table.show_table(table, row)
        if link and session.sheet:
            own = int(table.texts(table.row(row))[0]) - 1 if row is not None and table.name == "rejections" else row
            beside_it = link.rows.get(-1 if own is None else own)
            whole = steps.table("survival", session.state) if table.name == "rejections" else table
            uncovered = session.sheet.uncovered(link, whole, session.step)
            self.sheet.show_sheet(session.sheet, link, uncovered, beside_it, session.cell)

    def _draw_charts(self, session: Session) -> None:
        from tracer.tui.charts import Chart, show_both, show_curve, show_progress  # plotext is slow to import

        if not self.charts.children:
            self.charts.mount(Chart(), Chart())
        left, right = self.charts.query(Chart)
        right.display = session.tab == "plot"
        if session.tab == "plot" and (original := session.original or (session.what_if and session)):
            assert original.what_if
            show_both(left, right, original.trace, original.what_if.trace)
        elif session.tab == "plot":
            show_progress(left, right, session.trace, session.state)
        else:
            show_curve(left, session.state)
