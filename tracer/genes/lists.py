"""Lists of genes as people write them: `[12; 5; 23]`, `1 2 | 3 4`, `A-C-B`, `247|48552`."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from tracer.notation.written import WrittenString

_BAR = "[|¦│‖┃]{1,2}"
# What may stand between two genes. One list keeps to one of them, but for the bars at its cuts.
SPACE, WIDE_SPACE, COMMA, SEMICOLON = " ", " {1,4}", ", ?", " ?; ?"
DASH, ARROW, NOTHING = " ?- ?", " ?(?:→|-+>|>) ?", ""
# With fewer genes, a list that is one too long or short is likelier to be of something else.
LEAST_FOR_A_WRONG_LENGTH = 5
_BRACKETS = dict(zip("([{<⟨\"'“", ")]}>⟩\"'”", strict=True))


class Run(NamedTuple):
    """Some genes in a row, which may or may not be a chromosome."""

    text: str  # all of the line or cell
    start: int
    end: int
    genes: list[str]
    cuts: tuple[int, ...]
    gap: str

    @property
    def is_bracketed(self) -> bool:
        opening = self.text[: self.start].rstrip(" |")[-1:]
        return opening in _BRACKETS and self.text[self.end :].lstrip(" |").startswith(_BRACKETS[opening])

    @property
    def is_alone(self) -> bool:
        return not (self.text[: self.start] + self.text[self.end :]).strip(" |")

    @property
    def is_set_off(self) -> bool:
        """Something shows that these genes are meant as one list."""
        return self.is_bracketed or self.is_alone or bool(self.cuts)


@lru_cache(maxsize=256)
def _patterns(gene: str, gap: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    own = gap.replace(" ?", "") if gap not in (SPACE, WIDE_SPACE, NOTHING) else ""
    cut = rf" {{0,2}}(?:{own})? ?{_BAR} ?(?:{own})? {{0,2}}" if own else rf" {{0,2}}{_BAR} {{0,2}}"
    edge = r"(?![\w%/^]|[.][0-9])"
    whole = rf"(?<![\w.#^/])(?<![0-9],(?=[0-9]{{3}}))(?:{gene})(?:(?:{cut}|{gap})(?:{gene}))+{edge}"
    return re.compile(whole), re.compile(rf"(?:(?P<cut>{cut})|{gap})??(?P<gene>{gene}){edge if gap else ''}")


def runs_in(text: str, gene: str, gap: str) -> Iterator[Run]:
    """`gene` and `gap` are patterns."""
    whole, piece = _patterns(gene, gap)
    for found in whole.finditer(text):
        pieces = list(piece.finditer(text, found.start(), found.end()))
        cuts = [at for at, each in enumerate(pieces) if each["cut"]]
        if len(cuts) == 1 and text[: found.start()].endswith("|") != text[found.end() :].startswith("|"):
            cuts = sorted([*cuts, 0 if text[: found.start()].endswith("|") else len(pieces)])
        is_all_bars = len(cuts) == len(pieces) - 1 > 2
        yield Run(text, *found.span(), [each["gene"] for each in pieces], () if is_all_bars else tuple(cuts), gap)


def find_lists(
    text: str, styles: Iterable[tuple[str, str]], read: Callable[[Run], WrittenString | None], length: int
) -> list[WrittenString]:
    """`styles` are patterns for a gene and for a gap. Of two readings that overlap, one of the right length wins."""
    found = [(run, each) for gene, gap in styles for run in runs_in(text, gene, gap) if (each := read(run))]
    kept: list[WrittenString] = []
    for _, each in sorted(found, key=lambda pair: abs(len(pair[0].genes) - length)):
        if all(each.end <= other.start or other.end <= each.start for other in kept):
            kept.append(each)
    return sorted(kept)
