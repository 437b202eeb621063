"""The one-line bars: heading, tabs and timeline."""

from collections.abc import Sequence

from rich.cells import cell_len

from tracer.files.text import one_line
from tracer.notation.table import Marked, joined, marked
from tracer.tables.text import cropped, pad
from tracer.tui.lines import Lines, Prose

_MOST_LINES_OF_A_NOTICE = 6
# For a bar that cannot hold every name. The tab in view keeps its own.
_SHORT_NAMES = {
    "population": "pop.",
    "selection": "select.",
    "crossover": "cross.",
    "mutation": "mut.",
    "survival": "surv.",
    "iteration": "iter.",
}


class Bar(Lines):
    def set_line(self, line: Marked) -> None:
        self.show(1, lambda at: line)


class TitleBar(Bar):
    def show_heading(self, title: str, status: str) -> None:
        room = max(self.size.width - cell_len(status) - 3, 1)
        title = pad(cropped(one_line(title), room), room, right=False)
        self.set_line(joined(" ", title, " ", status))


class Notice(Prose):
    """The latest message, until the next key. It takes room of its own, so that it covers nothing."""

    def tell(self, message: str, bad: bool = False) -> None:
        self.set_class(bad, "bad")
        self.display = bool(message)
        self.say([message] if message else [])

    def scrolled(self) -> None:
        self.styles.height = min(max(self.count, 1), _MOST_LINES_OF_A_NOTICE)
        super().scrolled()


class TabBar(Bar):
    def show_tabs(self, tabs: Sequence[str], active: str) -> None:
        roomy = sum(len(tab) + 2 for tab in tabs) <= self.size.width
        names = _SHORT_NAMES if sum(len(tab) + 1 for tab in tabs) >= self.size.width else {}
        labels = [f"[{t.title()}]" if t == active else f" {names.get(t, t).title()}" + " " * roomy for t in tabs]
        self._owners = [tab for tab, label in zip(tabs, labels, strict=True) for _ in label]
        self.set_line(joined(*(marked(label, "h" if label[0] == "[" else " ") for label in labels)))

    def tab_at(self, x: int) -> str | None:
        return self._owners[x] if x < len(self._owners) else None


class Timeline(Bar):
    def show_time(self, step: int, steps: int, keys: str) -> None:
        self._length = max(self.size.width - cell_len(keys) - 4, 2)
        knob = round((step - 1) / max(steps - 1, 1) * (self._length - 1))
        self.set_line(
            joined(" ", marked("━" * knob + "●", "h"), marked("─" * (self._length - knob - 1), "d"), "  ", keys)
        )

    def share_at(self, x: int) -> float | None:
        return max(x - 1, 0) / (self._length - 1) if x <= self._length else None
