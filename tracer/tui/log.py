"""The log pane."""

from bisect import bisect_right
from collections.abc import Sequence

from tracer.errors import InputError
from tracer.notation.table import Marked, joined, marked
from tracer.tables.steps import log_line
from tracer.trace.trace import Trace
from tracer.tui.lines import Lines

_TYPE_MARKS = {
    **dict.fromkeys(("discarded", "rejected", "dropped"), "x"),
    **dict.fromkeys(("accepted", "kept", "stayed"), "g"),
    **dict.fromkeys(("generation", "changed"), "h"),
}


class LogPane(Lines):
    def show_log(self, trace: Trace, step: int, steps: Sequence[int], title: str) -> None:
        """Of steps still to come only the type shows, unless a filter picked them out."""
        self._trace, self._step = trace, step
        self.steps = steps
        self.set_title(title)
        current = bisect_right(self.steps, step) - 1
        self.show(len(self.steps), self._line, current if current >= 0 else None)

    def _line(self, at: int) -> Marked:
        step = self.steps[at]
        try:
            event = self._trace.event(step)
        except InputError:  # the file was changed under us; the next move says so
            return Marked("")
        name, words = event.type, log_line(event, self._trace.plan)
        room_across, room_down, _ = self._frame
        width = len(str(self.steps[min(self.top + room_down, self.count) - 1]))
        number = f"{'▶' if step == self._step else ' '}{step:>{width}} "
        if step > self._step:
            return marked(f"{number}{name:<9} " + ("" if isinstance(self.steps, range) else words), "d")
        line = joined(marked(number, "d"), marked(f"{name:<9} ", _TYPE_MARKS.get(name, " ")), words)
        if len(line.text) > room_across:
            return Marked(line.text[: room_across - 1] + "…", line.marks)
        return line

    def hints(self) -> list[str]:
        return []
