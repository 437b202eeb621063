"""Find every number, string and label in a piece of text."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from tracer.files.numbers import Number, readings
from tracer.sheets.figures import Cell, Figure, Kind, Lexicon, stem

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
_POINTED = r"(?:[0-9]+|(?<![.A-Za-z]))\.[0-9]+"  # but not the end of the range 0..15, or of Q.5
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
# Whatever the sheet's decimal mark, a cell of 4,0 or 1,05 is no list of two positions.
_COMMA_NOUGHT = re.compile(r"-?[0-9]+,0[0-9]?")


def is_spreadsheet_error(text: str) -> bool:
    return bool(re.fullmatch(_ERROR, text))


def decimal_mark(texts: Collection[str]) -> str:
    text = "\n".join(texts)
    points = re.findall(r"(?<![\w.])(?:0?\.[0-9]+|[0-9]+\.(?:[0-9]{1,2}|[0-9]{4,}))(?![0-9.])", text)
    commas = re.findall(
        r"(?<![\w.,(\[])(?:0,[0-9]+|[0-9]{2,},[0-9]{1,2}|[0-9]+,[0-9]{1,2} ?%)(?![0-9]|[.,][0-9])", text
    )
    commas += [] if points else re.findall(r"(?<![\w.,(\[])[0-9],[0-9]{2}(?![0-9]|[.,][0-9])", text)
    whole_cells = [each for each in texts if re.fullmatch(r"-?[0-9]+,([0-9]{2}|[0-9]{4,})", each)]
    return "," if len(commas) + len(whole_cells) > len(points) else "."


@dataclass
class Scanner:
    lexicon: Lexicon
    mark: str = "."  # the sheet's decimal mark
    letters: Collection[str] = ()  # the single letters that this sheet uses as labels

    def figures(self, cell: Cell) -> list[Figure]:
        text = cell.plain
        strings = list(self.lexicon.find_strings(text, cell.heading))
        is_one_number = _GROUPED.fullmatch(text) or _COMMA_NOUGHT.fullmatch(text)
        if not strings and cell.column is not None and is_one_number:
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
