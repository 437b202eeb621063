"""Queens on their board."""

import numpy as np

from tracer.model.arrays import Floats
from tracer.pictures.drawing import Axis, Drawing, Spots, Strokes
from tracer.pictures.subjects import LETTERS, MEANINGS, PLAIN, Portraits, Subject
from tracer.problems.scenes import Board

_LETTERS = {PLAIN: "Q", **LETTERS}
_SAMPLES = 200


def _lines_of_attack(queens: Floats) -> list[tuple[int, int]]:
    """Each queen with the last before it on its row and diagonals. Trying every pair is too slow for a large board."""
    last: dict[tuple[int, float], int] = {}
    found = []
    for at, (column, row) in enumerate(queens.tolist()):
        for line in enumerate((row, row - column, row + column)):
            if line in last:
                found.append((last[line], at))
            last[line] = at
    return found


class QueensBoard(Portraits):
    name = "board"

    def __init__(self, board: Board) -> None:
        self.board = board
        # Any kind of gene may hold the rows, and a sample finds their range without asking which.
        sample = board.encoding.draw(np.random.PCG64(0), _SAMPLES)
        rows = board.encoding.inputs(sample, {board.variable})[board.variable]
        self._columns, self._rows = len(rows), [rows.min(), rows.max()]

    def _queens(self, chromosome: str) -> list[tuple[int, float]]:
        return list(enumerate(self.board.rows(chromosome), 1)) if chromosome else []

    def portrait(self, subject: Subject) -> Drawing:
        queens = np.array(self._queens(subject.chromosome)).reshape(-1, 2)
        has_gene_each = len(subject.sources) == self._columns
        marks = np.array(list(subject.sources) if has_gene_each else subject.marks(self._queens), str)
        pairs = np.array(_lines_of_attack(queens), np.intp).reshape(-1, 2)
        attacked = np.isin(np.arange(len(queens)), pairs)
        spots, warnings = [], []
        for mark, letter in _LETTERS.items():
            own, is_plain = marks == mark, mark == PLAIN
            spots.append(Spots(queens[own], letter, "h" if is_plain else mark, MEANINGS[mark] or "queen"))
            warnings.append(Spots(queens[own & attacked], f"{letter}!", "x" if is_plain else mark, "attacked"))
        rows = np.round([*self._rows, *queens[:, 1]])
        across, up = Axis(0.5, self._columns + 0.5, "column"), Axis(rows.min() - 0.5, rows.max() + 0.5, "row")
        return Drawing(subject.title, across, up, [Strokes(queens[pairs], "x")], spots + warnings, is_board=True)
