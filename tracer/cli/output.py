"""Everything that the commands print goes through here, so that users' text is never markup or control codes."""

import json
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import TYPE_CHECKING, TextIO

from tracer.files.text import printable
from tracer.notation.table import Marked, plain

if TYPE_CHECKING:
    from rich.console import Console

_STYLES = {"h": "bold", "d": "dim", "g": "green", "x": "bold red"}
_PROGRESS_DELAY = 0.5


@cache
def _console(stream: TextIO) -> "Console":
    """Rich knows what each terminal can show, the old console of Windows too."""
    from rich.console import Console

    return Console(file=stream, soft_wrap=True, markup=False, emoji=False, highlight=False)


def _say_in_colour(line: Marked) -> None:
    from rich.text import Text

    runs = ((printable(text), _STYLES.get(mark, "")) for mark, text in line.runs())
    _console(sys.stdout).print(Text.assemble(*runs))


def say(lines: Iterable[str | Marked]) -> None:
    has_colour = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    for line in lines:
        if has_colour and isinstance(line, Marked):
            _say_in_colour(line)
        else:
            print(printable(plain(line)))


def say_pairs(pairs: Iterable[tuple[str, str]]) -> None:
    from tracer.tables.text import aligned

    say(aligned(list(pairs)))


def say_json(data: object) -> None:
    print(json.dumps(data, indent=2))


def warn(message: str) -> None:
    print(printable(message), file=sys.stderr)


def say_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        warn(f"ga-tracer: warning: {warning}")


@contextmanager
def progress(what: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
    """Gives a function to call with the amount done. A bar appears on a terminal once the job proves long."""
    due = time.monotonic() + _PROGRESS_DELAY if sys.stderr.isatty() else float("inf")
    updates: list[Callable[[int], None]] = []
    with ExitStack() as stack:

        def report(done: int) -> None:
            if not updates and time.monotonic() > due:
                updates.append(_start_bar(stack, what, total))
            if updates:
                updates[0](done)

        yield report


def _start_bar(stack: ExitStack, what: str, total: int | None) -> Callable[[int], None]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    count = TextColumn("{task.completed:,.0f}" + (f" of {total:,}" if total else "") + f" {what}")
    bar = Progress(
        BarColumn(), count, TimeElapsedColumn(), console=Console(stderr=True), transient=True, redirect_stdout=False
    )
    task = stack.enter_context(bar).add_task("", total=total)
    return lambda done: bar.update(task, completed=done)
