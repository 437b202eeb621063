"""How the page holds what it shows: each piece of markup once, and the steps at which a part of the page changes."""

import json
from typing import Any

from tracer.export.markup import Markup

EMPTY = 0


class Pool:
    """An entry is some markup, or the numbers of the entries that make it up."""

    def __init__(self) -> None:
        self._numbers: dict[str | tuple[int, ...], int] = {"": EMPTY}
        self.size = 0  # in bytes, roughly

    def add(self, markup: Markup) -> int:
        if isinstance(markup, str):
            entry: str | tuple[int, ...] = markup
        else:
            entry = tuple(filter(None, map(self.add, markup)))
            if len(entry) < 2:
                return entry[0] if entry else EMPTY
        number = self._numbers.get(entry)
        if number is None:
            number = self._numbers[entry] = len(self._numbers)
            self.size += len(entry.encode() if isinstance(entry, str) else str(entry).replace(" ", "")) + 3
        return number

    @property
    def entries(self) -> list[str | tuple[int, ...]]:
        return list(self._numbers)


class Track:
    """A value that holds from one step until the next at which it is set. Steps must come in order."""

    def __init__(self) -> None:
        self.steps: list[int] = []
        self.values: list[Any] = []

    def set(self, step: int, value: Any) -> None:
        if not self.values or self.values[-1] != value:
            self.steps.append(step)
            self.values.append(value)


def as_json(data: Any) -> str:
    """Safe inside a script element, which only its end tag or a comment could upset."""
    written = json.dumps(data, ensure_ascii=False, separators=(",", ":"), default=lambda t: [t.steps, t.values])
    return written.replace("</", "<\\/").replace("<!", "\\u003c!")
