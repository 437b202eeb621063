"""A rectangle of characters to draw on. Places are shares of its width and height, from the bottom left."""

import numpy as np
from rich.cells import cell_len

from tracer.model.arrays import Floats
from tracer.notation.table import Marked

_BRAILLE = 0x2800
_DOT_BITS = np.array([[1, 8], [2, 16], [4, 32], [64, 128]])  # by row and column within a character


def _places(shares: Floats, width: int, height: int) -> tuple[np.ndarray, np.ndarray]:
    """Rows from the top, and columns."""
    columns, rows = np.clip(shares * (width, height) + 1e-9, 0, (width - 1, height - 1)).astype(np.intp).T
    return height - 1 - rows, columns


class Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.texts = np.full((height, width), " ", object)
        self.marks = np.full((height, width), "d", object)
        self._dots = np.zeros((height, width), np.intp)
        self._written = np.zeros((height, width), bool)
        self._beside_label = np.zeros((height, width), bool)

    def cells(self, shares: Floats) -> list[tuple[int, int]]:
        return list(zip(*(each.tolist() for each in _places(shares, self.width, self.height)), strict=True))

    def lines(self, ends: Floats, mark: str, spacing: int = 1, sign: str = "") -> None:
        """In braille, with a dot at every `spacing` places; or else in `sign`."""
        width, height = 2 * self.width, 4 * self.height
        starts, moves = ends[:, 0], ends[:, 1] - ends[:, 0]
        counts = np.ceil(np.abs(moves * (width, height)).max(axis=1) / spacing).astype(np.intp) + 1
        line = np.arange(len(ends)).repeat(counts)
        along = (np.arange(len(line)) - (counts.cumsum() - counts)[line]) / np.maximum(counts - 1, 1)[line]
        rows, columns = _places(starts[line] + along[:, None] * moves[line], width, height)
        cells, crossed = (rows // 4, columns // 2), np.zeros_like(self._written)
        np.bitwise_or.at(self._dots, cells, _DOT_BITS[rows % 4, columns % 2])
        crossed[cells] = True
        self.texts[crossed] = sign or [chr(_BRAILLE + dots) for dots in self._dots[crossed].tolist()]
        self.marks[crossed] = mark

    def write(self, row: int, column: int, text: str, mark: str) -> None:
        """The first cell holds it all, so that wide letters keep the others in line."""
        span = row, slice(column, column + cell_len(text))
        self.texts[span], self._written[span] = "", True
        self.texts[row, column], self.marks[row, column] = text, mark

    def label(self, row: int, column: int, text: str) -> None:
        """Beside a cell, where it hides the fewest lines. It is left out if it would hide or run into other writing."""
        size = cell_len(text)
        centred = min(max(column - size // 2, 0), self.width - size)
        free = [
            (y, x)
            for y, x in ((row, column + 1), (row, column - size), (row - 1, centred), (row + 1, centred))
            if 0 <= y < self.height and 0 <= x <= self.width - size
            if not (self._written[y, x : x + size] | self._beside_label[y, x : x + size]).any()
        ]
        if free:
            y, x = min(free, key=lambda at: np.count_nonzero(self._dots[at[0], at[1] : at[1] + size]))
            self.write(y, x, text, "h")
            self._beside_label[y, max(x - 1, 0) : x + size + 1] = True

    def rows(self) -> list[Marked]:
        return [
            Marked("".join(texts), "".join(mark * len(text) for text, mark in zip(texts, marks, strict=True)))
            for texts, marks in zip(self.texts.tolist(), self.marks.tolist(), strict=True)
        ]
