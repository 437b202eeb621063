"""The text of a PDF, laid out as on its pages. A PDF has no lines or cells, only letters at positions."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import Any, NamedTuple
from unicodedata import normalize

from tracer.errors import InputError

MAX_PAGES = 200
MAX_LETTERS = 1_000_000  # that many pages of small print
_WIDEST_LINE = 1000
_SHORTEST_TITLE = 8  # letters
# As shares of the height of a line's letters.
_WORD_GAP, _COLUMN, _SHIFT = 0.12, 0.3, 0.1
_CELL_GAP, _CELL_GAP_WITH_NO_SPACE = 0.6, 0.3
_WIDEST_SPACE = 0.8  # a typewriter's
_GAP_AFTER_A_COMMA = 0.22  # TeX sets a thin space after a decimal comma too
_SMALLER = 0.85  # than this share of that height, a letter may be raised or lowered


class _Letter(NamedTuple):
    text: str
    left: float
    bottom: float
    right: float
    top: float
    follows_a_space: bool  # that the file holds. TeX's hold none.

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


class Piece(NamedTuple):
    """Words that stand apart from the rest of their line, as a table's cell does."""

    text: str
    left: float
    right: float


def _pages(data: bytes) -> list[list[_Letter]]:
    import pypdfium2

    try:
        with pypdfium2.PdfDocument(data) as document:
            if len(document) > MAX_PAGES:
                raise InputError(f"this PDF passes the limit of {MAX_PAGES} pages. Save the pages to be marked.")
            texts, letters = [], 0
            for page in document:
                texts.append(page.get_textpage())
                if (letters := letters + texts[-1].count_chars()) > MAX_LETTERS:
                    raise InputError(
                        f"this PDF passes the limit of {MAX_LETTERS:,} letters. Save the pages to be marked."
                    )
            pages = [list(_letters(text)) for text in texts]
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower():
            raise InputError("this PDF needs a password. Save it again without one.") from None
        raise InputError("this PDF is damaged. Save it again, or copy its text into a text file.") from None
    if not any(pages):
        raise InputError("this PDF holds pictures and no text, as a scan does. Type the working into a text file.")
    return pages


def pdf_pieces(data: bytes) -> list[list[Piece]]:
    """Line by line, for a reader that knows which columns to look for."""
    return [list(_pieces(line)) for page in _pages(data) for line in _lines(page)]


def _pieces(line: Sequence[_Letter]) -> Iterator[Piece]:
    text, left = line[0].text, line[0].left
    for before, letter in pairwise(line):
        gap = (letter.left - before.right) / before.height
        if gap > (_WIDEST_SPACE if letter.follows_a_space else _CELL_GAP):
            yield Piece(text, left, before.right)
            text, left = letter.text, letter.left
        else:
            text += " " * (gap > _WORD_GAP) + letter.text
    yield Piece(text, left, line[-1].right)


def pdf_text(data: bytes) -> str:
    pages = _pages(data)
    column = _COLUMN * median(letter.height for page in pages for letter in page)
    has_spaces = any(letter.follows_a_space for page in pages for letter in page)
    texts = []
    for number, page in enumerate(pages, 1):
        lines = [_typed(line, column, has_spaces) for line in _with_titles_above(_lines(page))]
        texts += lines[:-1] if lines and lines[-1].strip() == str(number) else lines
    return re.sub("−→|=⇒", "→", "\n".join(texts))  # TeX builds a long arrow of two signs


def _letters(page: Any) -> Iterator[_Letter]:
    from pypdfium2.raw import FPDFText_GetUnicode, FPDFText_IsGenerated

    after_space = False
    for at in range(page.count_chars()):
        text = chr(FPDFText_GetUnicode(page, at))
        if text.isprintable() and not text.isspace():
            is_ligature = "\ufb00" <= text <= "\ufb06"
            left, bottom, right, top = page.get_charbox(at, loose=True)
            letter = _Letter(normalize("NFKC", text) if is_ligature else text, left, bottom, right, top, after_space)
            yield from [letter] if letter.height > 0 else []
        after_space = text.isspace() and not FPDFText_IsGenerated(page, at)


def _lines(letters: Sequence[_Letter]) -> list[list[_Letter]]:
    """From the top. A letter is in a line if its middle is within the height of the line's largest letter."""
    lines: list[list[_Letter]] = []
    largest = None
    for letter in sorted(letters, key=lambda letter: -letter.middle):
        if largest is None or letter.middle < largest.bottom:
            lines.append([])
            largest = letter
        largest = max(largest, letter, key=lambda each: each.height)
        lines[-1].append(letter)
    return [sorted(line, key=lambda letter: letter.left) for line in lines]


def _has_cells(line: Sequence[_Letter]) -> bool:
    return any(after.left - before.right > _CELL_GAP * before.height for before, after in pairwise(line))


def _title_beside(above: Sequence[_Letter], line: Sequence[_Letter], below: Sequence[_Letter]) -> list[_Letter]:
    """The words of a line that stand clear to the left of a table."""
    edge = min(above[0].left, below[0].left)
    title = [letter for letter in line if letter.right < edge]
    is_wordy = sum(letter.text.isalpha() for letter in title) >= _SHORTEST_TITLE and not _has_cells(title)
    is_clear = len(title) == len(line) or _has_cells(line[max(len(title) - 1, 0) : len(title) + 1])
    return title if is_wordy and is_clear and _has_cells(above) and _has_cells(below) else []


def _with_titles_above(lines: Sequence[list[_Letter]]) -> list[list[_Letter]]:
    """TeX sets a run-in title halfway down the table that follows it, where it would cut the table in two."""
    ordered = list(lines[:1])
    for at, line in enumerate(lines[1:], 1):
        title = _title_beside(lines[at - 1], line, lines[at + 1]) if at + 1 < len(lines) else []
        if title:
            top = len(ordered)
            while top and ordered[top - 1][0].left > title[-1].right:
                top -= 1
            ordered.insert(top, title)
        ordered += [line[len(title) :]] if len(line) > len(title) else []
    return ordered


def _may_be_in_a_number(text: str, letter: _Letter) -> bool:
    """Whether a comma before the letter may be a decimal one. Within brackets it is likelier to part a list."""
    is_between_digits = re.search(r"\d,$", text[-2:]) and letter.text.isdigit() and not letter.follows_a_space
    return bool(is_between_digits) and not re.search(r"[(\[{][^)\]}]*$", text)


def _typed(line: Sequence[_Letter], column: float, has_spaces: bool) -> str:
    """With enough spaces before each cell to put it under the cells above it. `column` is the width of one."""
    height, middle = median(each.height for each in line), median(each.middle for each in line)
    widths = [each.right - each.left for each in line]
    is_typewritten = max(widths) < 1.02 * min(widths) and any(each.text.isalpha() for each in line)
    text, last_shift = "", ""
    for before, letter in zip((None, *line), line, strict=False):
        gap = letter.left - before.right if before else 0
        rise = (letter.middle - middle) / height if letter.height < _SMALLER * height and letter.text.isdigit() else 0
        shift = "^" if rise > _SHIFT else "_" if rise < -_SHIFT else ""
        widest = _CELL_GAP_WITH_NO_SPACE if has_spaces and not letter.follows_a_space else _CELL_GAP
        if before and is_typewritten:
            text += " " * min(round(gap / widths[0]), _WIDEST_LINE)
        elif before is None or gap > widest * height:
            text = (text + "  " * bool(before)).ljust(min(round(letter.left / column), _WIDEST_LINE))
        elif gap > (_GAP_AFTER_A_COMMA if _may_be_in_a_number(text, letter) else _WORD_GAP) * height:
            text += " "
        elif shift != last_shift:
            text += shift
        text, last_shift = text + letter.text, shift
    return text
