"""What every kind of file is turned into."""

from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple


class Style(Enum):
    TEXT = auto()
    TITLE = auto()
    ROW = auto()  # of a table, and perhaps its headings
    HEADINGS = auto()  # where the file says so
    NOTE = auto()  # on a row of the table above, whose label it opens with
    MORE_OF_A_NOTE = auto()


class Line(NamedTuple):
    number: int
    cells: list[str]  # one for text; none for a gap
    style: Style = Style.TEXT


def gap(number: int) -> Line:
    return Line(number, [])


def table_lines(rows: Iterable[tuple[int, Sequence[str]]]) -> Iterator[Line]:
    """A table whose ends are known, set off from what is around it."""
    number = 0
    for at, (number, cells) in enumerate(rows):
        if at == 0:
            yield gap(number)
        yield Line(number, list(cells), Style.ROW)
    yield gap(number)
