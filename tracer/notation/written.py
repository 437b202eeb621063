"""A string of genes as it stands in someone's text."""

from collections.abc import Callable, Iterator
from typing import NamedTuple


class WrittenString(NamedTuple):
    start: int
    end: int
    genes: str  # as the log would have them; they may be one too many or too few
    cuts: tuple[int, ...] = ()  # for each bar in it, the number of genes on its left


StringFinder = Callable[[str], Iterator[WrittenString]]


def is_one_string(text: str, find: StringFinder) -> bool:
    found = next(find(text), None)
    return found is not None and not (text[: found.start] + text[found.end :]).strip(" []()")
