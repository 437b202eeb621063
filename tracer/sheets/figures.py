"""A number, a string or a label, with its place, its precision and the words beside it."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple
from unicodedata import combining, normalize

from tracer.files.numbers import Number
from tracer.notation.written import WrittenString


class Lexicon(NamedTuple):
    """What a reader must be told about the subject of a sheet."""

    find_strings: Callable[..., Iterator[WrittenString]]  # in a text, and perhaps under a heading
    restore: Callable[[str], str | None]  # the genes of a cell from which a spreadsheet has dropped the first zeros
    widths: tuple[int, ...]  # of the parts of a string, which may have a cell each
    # One text for each row of some columns that hold a string between them. No headings: its row says that they do.
    join_cells: Callable[[Sequence[Sequence[str]], Sequence[str] | None], list[str] | None]
    are_gene_names: Callable[[Sequence[str]], bool]  # one for each gene, in order
    names_a_string: Callable[[str], bool]
    names: Collection[str]  # that are words, although they look like labels, as x1 does
    functions: Collection[str]
    spelled_numbers: Callable[[str], Iterator[tuple[int, int, int]]]  # the start, end and value of each, as in 'third'
    is_margin: Callable[[str], bool]  # whether a heading is that of a column which numbers blocks of rows
    is_quantity: Callable[[str], bool]  # whether words name something that a column could hold
    rules_out_strings: Callable[[str], bool]  # whether a heading shows that no columns of its table make up a string


class Kind(Enum):
    NUMBER = auto()
    STRING = auto()
    LABEL = auto()
    ERROR = auto()  # a spreadsheet's, such as #DIV/0!
    WORD = auto()  # all of a table's cell that has no other figure
    BLANK = auto()


@dataclass(eq=False)
class Cell:
    """A cell of a table, or a whole line of working."""

    text: str
    line: int
    figures: list["Figure"] = field(default_factory=list)
    heading: str = ""
    column: int | None = None  # None outside a table

    @cached_property
    def plain(self) -> str:
        """As long as `text`, with one spelling for each digit and sign."""
        text = re.sub(r"(?<=[^\W\d₀-₉])[₀-₉]+", lambda found: normalize("NFKC", found[0]), self.text)
        return re.sub(r"(?<=[0-9)])( ?)[xX](\1)(?=[0-9(])", r"\1×\2", text.translate(_PLAIN))


@dataclass(eq=False)
class Expression:
    """Written arithmetic, such as `169/1170`."""

    start: int
    end: int
    operands: list["Figure"]
    is_remark: bool = False  # it stands in brackets after its result, and no sign says that they are equal


@dataclass(eq=False)
class Figure:
    kind: Kind
    cell: Cell
    start: int
    end: int
    numbers: list[Number] = field(default_factory=list)  # its readings as a number, the likeliest first
    genes: str = ""
    cuts: tuple[int, ...] = ()
    before: str = ""  # what parts it from the figure before
    caption: str = ""  # the words that lead up to it, which names and working do not interrupt
    name: str = ""  # how other places may refer to it, if it could be a name: c1, or child1 for the 1 of Child 1
    is_name: bool = False
    working: list[Expression] = field(default_factory=list)
    is_operand: bool = False  # of written arithmetic, or a constant of a formula

    @property
    def text(self) -> str:
        return self.cell.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.cell.line + self.cell.text.count("\n", 0, self.start)

    @property
    def is_in_table(self) -> bool:
        return self.cell.column is not None

    @property
    def after(self) -> str:
        return self.cell.plain[self.end : self.end + 60]

    @property
    def number(self) -> Number | None:
        return self.numbers[0] if self.numbers else None

    @property
    def is_spelled(self) -> bool:
        return self.kind is Kind.NUMBER and self.text.isalpha()

    @cached_property
    def whole(self) -> int | None:
        """Its value, if it is written as a count or a position is."""
        if self.is_spelled:
            return int(self.numbers[0].value)
        found = re.fullmatch(r"([0-9]{1,9})([.,]0)?", self.cell.plain[self.start : self.end])
        return int(found[1]) if found else None

    @cached_property
    def index(self) -> int | None:
        """The number that a label or a name ends in."""
        found = re.search(r"[0-9]+", self.name)
        return int(found[0]) if found else None


ARROW = re.compile(r"[→⇒⟶➜]|-+>|=+>")
_PLAIN = {
    ord(wide): normalize("NFKC", wide) for wide in "０１２３４５６７８９＝：，；（）［］＋／％．｜\u2009\u202f\xa0"
}
_PLAIN |= dict.fromkeys(map(ord, "−–—‐‑－"), "-") | dict.fromkeys(map(ord, "′’"), "'") | {ord("、"): ","}
# Words are compared by their beginning, since many languages change the end: Potomek, Potomka.
_STEM_LETTERS = 4


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Lower case and without accents, for matching words."""
    plain = normalize(
        "NFKD", re.sub("[fF]\u0304", "f avg", text).replace("²", "^2").replace("ł", "l").replace("ı", "i")
    )
    return normalize("NFC", "".join(c for c in plain if not combining(c))).lower().strip()


def stem(text: str) -> str:
    """The beginning of the last word."""
    words = re.findall(r"[^\W\d_]+", folded(text[-40:]))
    return words[-1][:_STEM_LETTERS] if words else ""
