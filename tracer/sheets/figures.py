"""Every number, string and label in a piece of text, with its place, its precision and the words beside it."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple
from unicodedata import combining, normalize

from tracer.files.numbers import Number, readings
from tracer.notation.written import StringFinder


class Lexicon(NamedTuple):
    """What a reader must be told about the subject of a sheet."""

    find_strings: StringFinder
    restore: Callable[[str], str | None]  # the genes of a cell from which a spreadsheet has dropped the first zeros
    widths: tuple[int, ...]  # of the parts of a string, which may have a cell each
    names: Collection[str]  # that are words, although they look like labels, as x1 does
    functions: Collection[str]
    spelled_numbers: Callable[[str], Iterator[tuple[int, int, int]]]  # the start, end and value of each, as in 'third'
    is_margin: Callable[[str], bool]  # whether a heading is that of a column which numbers blocks of rows
    is_quantity: Callable[[str], bool]  # whether words name something that a column could hold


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
    result: "Figure | None" = None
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
_LETTER = "A-Za-zÀ-ÖØ-öø-ɏͰ-ϿЀ-ӿ"
_ERROR = (
    r"#(?:DIV/0!|VALUE!|REF!|NAME\?|NUM!|N/A|NULL!|¡[\w/]+!|[^\W\d]{3,6}(?:/0)?[!?])|Err:5[0-9]{2}|(?<!\w)NaN(?!\w)"
)
_LABEL = (
    rf"(?<![{_LETTER}0-9_])(?:#[0-9]{{1,7}}|[{_LETTER}]{{1,12}}['″]*_?[0-9]{{1,4}})(?![{_LETTER}0-9]|\.[0-9])['″*]*"
)
_CAPITAL = rf"(?<![{_LETTER}0-9_'])[A-Z](?![{_LETTER}0-9_])(?:['″*]+(?![a-z]))?"
_SMALL_LETTER = rf"(?<![{_LETTER}0-9_'.])[a-z](?![{_LETTER}0-9_'(]|\.\w)"
# A small letter is also a word in many languages, so it is a label only where no sentence goes on from it.
_AFTER_A_SMALL_LABEL = re.compile(r"\s*($|[,;:=)\]}→]|\.(\s|$)|->|vs\b|\S{1,5} [a-z]\b(?! \w))|\s+[(\[]?[01]{3}")
_WORD = rf"[{_LETTER}_][{_LETTER}0-9_]*|(?<![0-9.,])[0-9]+-[{_LETTER}]{{3,}}"
_POINTED = r"(?:[0-9]+|(?<!\.))\.[0-9]+"  # but not the end of the range 0..15
_WITH_THOUSANDS = {
    ".": r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9])(?:\.[0-9]+)?",
    ",": r"[1-9][0-9]{0,2}(?:\.[0-9]{3})+,[0-9]+",
}
# By the sheet's decimal mark. The other mark is still read where it can be nothing else.
_DIGITS = {
    ".": rf"{_WITH_THOUSANDS['.']}|(?<![0-9],)0,[0-9]+(?![.,]?[0-9])|{_POINTED}|[0-9]+",
    ",": rf"{_WITH_THOUSANDS[',']}|{_POINTED}|(?<![0-9],)[0-9]+,[0-9]+(?!,?[0-9])|[0-9]+",
}
_SIGN = rf"(?:(?<![{_LETTER}0-9)%\]²³-])-)?"
_TOKENS = {
    mark: re.compile(
        rf"(?P<ERROR>{_ERROR})|(?P<LABEL>{_LABEL})|(?P<letter>{_CAPITAL}|{_SMALL_LETTER})|{_WORD}"
        rf"|(?P<NUMBER>{_SIGN}(?:{digits})(?:[eE][-+]?[0-9]{{1,3}}(?![0-9]))?(?: ?%)?)"
    )
    for mark, digits in _DIGITS.items()
}
_GROUPED = re.compile(r"-? ?[1-9][0-9]{0,2}([ '][0-9]{3})+([.,][0-9]+)?|- [0-9.,]+")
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


def decimal_mark(texts: Collection[str]) -> str:
    text = "\n".join(texts)
    points = re.findall(r"(?<![\w.])(?:0?\.[0-9]+|[0-9]+\.(?:[0-9]{1,2}|[0-9]{4,}))(?![0-9.])", text)
    commas = re.findall(
        r"(?<![\w.,(\[])(?:0,[0-9]+|[0-9]{2,},[0-9]{1,2}|[0-9]+,[0-9]{1,2} ?%)(?![0-9]|[.,][0-9])", text
    )
    whole_cells = [each for each in texts if re.fullmatch(r"-?[0-9]+,([0-9]{2}|[0-9]{4,})", each)]
    return "," if len(commas) + len(whole_cells) > len(points) else "."


@dataclass
class Scanner:
    lexicon: Lexicon
    mark: str = "."  # the sheet's decimal mark
    letters: Collection[str] = ()  # the single letters that this sheet uses as labels

    def figures(self, cell: Cell) -> list[Figure]:
        text = cell.plain
        strings = list(self.lexicon.find_strings(text))
        if not strings and cell.column is not None and _GROUPED.fullmatch(text):
            return [Figure(Kind.NUMBER, cell, 0, len(text), self._numbers(text))]
        figures: list[Figure] = []
        at = 0
        for found in strings:
            figures += self._between(cell, at, found.start)
            written = text[found.start : found.end]
            numbers = self._numbers(written) if written.isdigit() and written[0] != "0" else []
            figures.append(Figure(Kind.STRING, cell, found.start, found.end, numbers, found.genes, found.cuts))
            at = found.end
        figures += self._between(cell, at, len(text))
        for start, end, value in self.lexicon.spelled_numbers(text):
            figures.append(Figure(Kind.NUMBER, cell, start, end, [Number(value, 1)]))
        return sorted(figures, key=lambda figure: figure.start)

    def _numbers(self, text: str) -> list[Number]:
        found = readings(text)
        return list(dict.fromkeys(found[mark] for mark in sorted(found, key=lambda mark: mark != self.mark)))

    def _between(self, cell: Cell, start: int, end: int) -> Iterator[Figure]:
        for token in _TOKENS[self.mark].finditer(cell.plain, start, end):
            kind, text = token.lastgroup, token[0]
            if kind == "NUMBER" and (numbers := self._numbers(text)):
                yield Figure(Kind.NUMBER, cell, *token.span(), numbers)
            elif kind == "ERROR":
                yield Figure(Kind.ERROR, cell, *token.span())
            elif (kind == "LABEL" and not self._is_word(text)) or (kind == "letter" and self._is_label(token)):
                yield Figure(Kind.LABEL, cell, *token.span(), name=_label_name(text), is_name=True)

    def _is_word(self, text: str) -> bool:
        plain = text.replace("_", "").rstrip("'")
        return plain in self.lexicon.names or plain in self.lexicon.functions

    def _is_label(self, letter: re.Match[str]) -> bool:
        if letter[0][0] not in self.letters:
            return False
        before, after = letter.string[: letter.start()], letter.string[letter.end() :]
        if letter[0].islower():
            return bool(_AFTER_A_SMALL_LABEL.match(after))
        opens_a_sentence = re.search(r"(^|[.!?] )$", before[-3:]) and re.match(r" [a-zà-ÿ]{3,} [a-zà-ÿ]", after)
        is_function = re.match(r"\([^\W\d]", after)
        return not opens_a_sentence and not is_function


def _label_name(text: str) -> str:
    primes = text.count("'") + 2 * text.count("″") + text.count("*")
    return stem(text) + "".join(re.findall(r"#|[0-9]", text)) + "'" * primes


def describe(cell: Cell) -> None:
    """Give each figure the words before it, and find the numbers that are names."""
    text, last_end, caption_start = cell.plain, 0, 0
    for at, figure in enumerate(cell.figures):
        figure.before, figure.caption = text[last_end : figure.start], text[caption_start : figure.start][-200:]
        if figure.working and figure.working[0].start < figure.start:
            figure.caption = text[caption_start : figure.working[0].start][-200:]
        if figure.kind is Kind.NUMBER and figure.whole is not None and not (figure.is_operand or figure.working):
            _name_number(figure, cell.figures[at + 1] if at + 1 < len(cell.figures) else None)
        last_end = figure.end
        is_argument = re.search(r"\w\([^()]*$", text[caption_start : figure.start][-60:])
        if not (figure.is_name or figure.is_operand or is_argument):
            caption_start = figure.end


def _name_number(figure: Figure, following: Figure | None) -> None:
    if figure.is_spelled:
        figure.name = f"{stem(figure.after.split()[0]) if figure.after.strip() else ''}{figure.whole}"
        return
    word = re.search(r"((?!ke-)[^\W\d]{2,}\.?|[^\x00-\u2fff])\s{0,2}(?:[(\[]|n[o°º]\.? ?|№ ?|ke-)?$", figure.before)
    primes = re.match(r"['″*]*", figure.after)
    assert primes
    figure.name = f"{stem(word[1]) if word else ''}{figure.whole}" + "'" * len(primes[0])
    between = figure.cell.plain[figure.end : following.start].strip("' ") if following else "none"
    leads_a_string = bool(following and following.kind is Kind.STRING and between in ("", "(", "[", ",", "→", "->"))
    if re.fullmatch(r" [^\W\d]{1,3} (\w+ )?", figure.before) and figure.after[:1] == ":":
        return  # the end of a list, as in `bits 2 and 6:`
    if word or re.search(r"[^\W\d]\[$", figure.before):
        heads_its_line = re.fullmatch(r"[^\W\d]+ ", figure.cell.plain[: figure.start]) and re.match(
            r"\s[-&]\s|[.)]\s|,\s", figure.after
        )
        leads_a_string |= figure.before.endswith("[") and figure.after.startswith("]") and bool(word)
        leads_a_string |= (
            figure.cell.column == 0 and len(figure.cell.figures) == 1 and len(figure.cell.text.split()) < 3
        )
        figure.is_name = (
            leads_a_string or bool(heads_its_line) or bool(re.match(r"['″*]*\]?\s*(:|=|\([^\W\d])|['″]", figure.after))
        )
    elif figure.start == 0 and figure.cell.column is None:
        figure.is_name = bool(re.match(r"[.):]|\s{2}", figure.after)) or leads_a_string
