"""A worksheet that was filled in, and perhaps saved again by another program, as lines of cells with their places."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from unicodedata import normalize

from tracer.export.forms.form import CODE, NAME
from tracer.notation.table import label_column
from tracer.notation.written import StringFinder, no_strings
from tracer.sheets.formats.choice import read_lines
from tracer.sheets.formats.pdf import Piece, pdf_pieces

_LONGEST_LINE = 400  # that is compared, since a longer one may be cut short or run over a page
_LINES_OF_THE_HEAD = 12  # among which the name stands


def comparable(text: str) -> str:
    """Without what a format may change: case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", normalize("NFKC", text).casefold())


class Strip(NamedTuple):
    """A line of the file."""

    number: int
    cells: list[Piece]  # those that are filled. Outside a PDF, both ends of each are the number of its column.

    @property
    def text(self) -> str:
        return " ".join(cell.text for cell in self.cells)


class Filled(NamedTuple):
    """A file's lines."""

    strips: list[Strip]
    is_printed: bool  # so that a cell stands only near its heading

    @property
    def texts(self) -> list[str]:
        return [strip.text for strip in self.strips]

    @property
    def name(self) -> str:
        found = (re.fullmatch(rf"{NAME}\b:?(.*?)(?:{CODE}.*)?", text) for text in self.texts[:_LINES_OF_THE_HEAD])
        return next((each[1].strip() for each in found if each), "")

    def reworded(self, statement: Sequence[str]) -> Iterator[str]:
        """The label of each line, such as `Problem: maximise x^2`, that is still there but says something else."""

        def in_ascii(text: str) -> str:
            """A file that was saved in a code page has lost its other letters."""
            return comparable(text).encode("ascii", "ignore").decode()

        whole = in_ascii("".join(self.texts))
        labels = {comparable(label) for label, _, rest in (text.partition(":") for text in self.texts) if rest}
        for line, label in ((line, line.partition(":")[0]) for line in statement):
            if comparable(label) in labels and in_ascii(line)[:_LONGEST_LINE] not in whole:
                yield label


def read_filled(data: bytes, suffix: str, find: StringFinder = no_strings) -> Filled:
    if is_printed := data.startswith(b"%PDF"):
        strips = [Strip(*each) for each in enumerate(pdf_pieces(data), 1)]
    else:
        strips = [
            Strip(row.number, [Piece(text, at, at) for at, text in enumerate(row.cells) if text])
            for row in read_lines(data, suffix, find, label_column().heading)
        ]
    return Filled([strip for strip in strips if strip.cells], is_printed)
