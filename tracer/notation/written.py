"""A string of genes as it stands in someone's text."""

from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto
from typing import Literal, NamedTuple


class Certainty(Enum):
    """How far its looks alone show that some text is a string of genes."""

    SURE = auto()
    UNLESS_DENIED = auto()  # a list of numbers or a word, which the words before it may call something else
    ONLY_IF_SAID = auto()  # a single number


class Rounded(str):
    """Real genes as someone wrote them. It knows how far each may be from the value that it stands for."""

    unit: float  # one in the finest place that any of them shows
    slacks: Sequence[float]  # for each, a miss that is still only rounding

    def misses(self, due: str) -> list[Literal["right", "rounding"] | None]:
        """For each gene. None is a slip."""
        if len(due.split()) != len(self.slacks):
            return [None] * len(self.slacks)
        found: list[Literal["right", "rounding"] | None] = []
        for own, other, slack in zip(self.split(), due.split(), self.slacks, strict=True):
            off, noise = abs(float(own) - float(other)), 1e-6 * self.unit
            is_near = off < max(self.unit - noise, slack)
            found.append("right" if off <= self.unit / 2 + noise else "rounding" if is_near else None)
        return found


class WrittenString(NamedTuple):
    start: int
    end: int
    genes: str  # as the log would have them; they may be one too many or too few
    cuts: tuple[int, ...] = ()  # for each bar in it, the number of genes on its left
    certainty: Certainty = Certainty.SURE


StringFinder = Callable[[str], Iterator[WrittenString]]


def no_strings(text: str) -> Iterator[WrittenString]:
    """The finder for a file that is read before its kind of gene is known."""
    return iter(())


def is_one_string(text: str, find: StringFinder) -> bool:
    found = next(find(text), None)
    return found is not None and not (text[: found.start] + text[found.end :]).strip(" []()<>⟨⟩{}\"'“”")
