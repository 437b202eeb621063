"""A marked sheet in words."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from tracer.marking.marks import Habit, Mark, Marks
from tracer.marking.signed_cells import SIGNS, column_readings, shown_cell, shown_headings
from tracer.notation import glossary
from tracer.notation.figures import counted
from tracer.notation.table import Marked, Working, joined, marked
from tracer.sheets.lines import Line
from tracer.sheets.passages import Passage, Row
from tracer.shell import quoted
from tracer.tables.text import aligned

LEGEND = "✓ right   ≈ rounding   ↳ carried from a slip   ✗ wrong   ? unchecked   no mark: input"
NOT_PLACED = "nothing on the sheet says what it should be"
# The short report gives no more than these.
_MOST_SLIPS, _MOST_REASONS, _MOST_RUNS_OF_LINES, _MOST_FIGURES = 10, 5, 8, 6

_FIRST_LINE = re.compile(r"Checked [\d,]+ figures?, and (left none|could not check)")
_LAST_LINE = re.compile(r"([\d,]+ \w+, )*[\d,]+ wrong(,|\.|$)")

Lines = Iterator[str | Marked]


def tally(marks: Marks) -> str:
    counts = marks.tally
    return ", ".join(f"{counts[verdict]:,} {verdict}" for verdict in SIGNS if counts[verdict] or verdict == "wrong")


def lines_of(figures: Iterable[Mark]) -> str:
    """`line 4` or `lines 4-6, 9`."""
    numbers = sorted({mark.line for mark in figures})
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    texts = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:_MOST_RUNS_OF_LINES]]
    return f"line{'s' * (len(numbers) > 1)} {', '.join(texts)}" + ", …" * (len(runs) > len(texts))


def coverage(marks: Marks) -> str:
    """The report's first line."""
    count, unchecked = len(marks.slips), marks.unchecked
    clean = "No slip found." if unchecked or marks.faults else "Nothing is wrong."
    found = f"{counted(count, 'slip')} found." if count else clean
    rest = f"could not check {len(unchecked):,} ({lines_of(unchecked)})" if unchecked else "left none unchecked"
    return f"Checked {counted(marks.checked, 'figure')}, and {rest}. {found}"


def explanation(mark: Mark) -> Working:
    """What a teacher would write beside the figure."""
    written = mark.text or "nothing"
    opening = {
        "right": f"{written} is right.",
        "rounding": f"{written} is {mark.shown} but for rounding."
        if mark.shown
        else f"{written} is right but for rounding.",
        "carried": f"{written} {mark.cause}. Without that slip it is {mark.shown}.",
        "wrong": f"{written} should be {mark.shown}." if mark.shown else f"{written} is wrong.",
        "input": f"{written} is an input, taken as written.",
        "unchecked": f"Not checked: {mark.cause or NOT_PLACED}.",
    }[mark.verdict]
    cause = [f"Likely cause: {mark.cause}."] if mark.verdict == "wrong" and mark.cause else []
    place = mark.place[0].upper() + mark.place[1:]
    working = mark.working() if mark.verdict != "unchecked" or not mark.text else []
    return [joined(f"{place}: ", marked(opening, "x" if mark.verdict == "wrong" else " ")), *cause, *working]


def _habit(habit: Habit) -> Iterator[str]:
    columns = ", ".join(dict.fromkeys(f"'{mark.heading}'" for mark in habit.cells))
    yield f"One cause explains {counted(len(habit.cells), 'wrong figure')} in {columns}: {habit.cause}."
    if habit.settings:
        yield "    If that is meant, add: " + " ".join(f"--set {quoted(each)}" for each in habit.settings)


def words_of_slips(marks: Marks) -> list[str]:
    return [glossary.SLIP] * bool(marks.slips) + [glossary.CARRIED] * bool(marks.tally["carried"])


def slips(marks: Marks, most: int | None = None, after_the_first: Sequence[str] = ()) -> Lines:
    carried = Counter(mark.source for mark in marks.cells)
    firsts = {habit.cells[0]: habit for habit in marks.habits if habit.cells}
    told = [mark for at, mark in enumerate(marks.slips) if at == 0 or not mark.by_convention or mark in firsts]
    for at, mark in enumerate(told[:most]):
        first, *rest = explanation(mark)
        yield joined(marked("Next slip. " if at else "First slip. ", "h"), first)
        yield from (
            f"    {line}" for line in rest if not (mark.by_convention and line == f"Likely cause: {mark.cause}.")
        )
        if carried[mark]:
            yield f"    It is carried into {counted(carried[mark], 'later figure')}, and counts once."
        yield from _habit(firsts[mark]) if mark in firsts else ()
        yield from (marked(sentence, "d") for sentence in after_the_first if at == 0)
    if most and len(told) > most:
        yield f"There are {len(told) - most:,} more ({lines_of(told[most:])})."


def _coloured(line: str) -> Marked:
    return Marked(f"  {line}", "  " + "".join({"✗": "x", "✓": "g"}.get(sign, " ") for sign in line))


def _passage(marks: Marks, passage: Passage, rows: Sequence[Row]) -> Lines:
    if not passage.is_table:
        for (cell,) in rows:
            lines = enumerate(shown_cell(marks, cell).split("\n"), cell.line)
            yield from (_coloured(f"{number:>3}  {line.rstrip()}") for number, line in lines if line)
        return
    title = f": {passage.title}" if passage.title else ""
    yield marked(f"Table {passage.number}{title} (line {passage.line})", "h")
    cells = [shown_headings(passage), *([shown_cell(marks, cell) for cell in row] for row in rows)]
    yield from map(_coloured, aligned(cells, [True] * len(cells[0])))


def _around_slips(marks: Marks) -> Lines:
    """The records that hold a slip, each between its neighbours."""
    cells = {mark.figure.cell for mark in marks.slips[: 3 * _MOST_SLIPS]}
    for passage in marks.sheet.passages:
        wrong = {at for at, row in enumerate(passage.rows) if cells.intersection(row)}
        if near := [row for at, row in enumerate(passage.rows) if wrong & {at - 1, at, at + 1}]:
            yield ""
            yield from _passage(marks, passage, near)


def _whole_sheet(marks: Marks) -> Lines:
    for passage in marks.sheet.passages:
        if rows := [row for row in passage.rows if any(cell.figures for cell in row)]:
            yield ""
            yield from _passage(marks, passage, rows)
        if passage.is_table:
            yield "  Columns were read as:"
            readings = [[each.heading, each.in_words] for each in column_readings(marks, passage)]
            yield from (f"    {line}" for line in aligned(readings))


def remarks(marks: Marks, most: int | None = None) -> Iterator[str]:
    """Why figures were not checked, and what else the reading took for granted."""
    by_reason: dict[str, list[Mark]] = {}
    for mark in marks.unchecked:
        by_reason.setdefault(mark.cause or NOT_PLACED, []).append(mark)
    for reason, own in list(by_reason.items())[:most]:
        texts = [mark.text for mark in own if mark.text]
        figures = f" ({', '.join(texts[:_MOST_FIGURES])}{', …' * (len(texts) > _MOST_FIGURES)})" if texts else ""
        yield f"Not checked, {lines_of(own)}{figures}: {reason}."
    unplaced = (mark for mark in marks.unchecked if mark.role is None and mark.figure.cell.heading and not mark.cause)
    if first := next(unplaced, None):
        yield f"To say what a column holds, add --column {quoted(first.heading + '=ROLE')}."
    yield from marks.notes


def report(marks: Marks, is_full: bool = False) -> Lines:
    yield marked(coverage(marks), "x" if marks.slips or marks.faults else "h" if marks.unchecked else "g")
    yield from (marked(fault, "x") for fault in marks.faults)
    yield from marks.scheme.stated
    if marks.slips:
        yield ""
        yield from slips(marks, None if is_full else _MOST_SLIPS, words_of_slips(marks))
    yield from _whole_sheet(marks) if is_full else _around_slips(marks)
    said = list(remarks(marks, None if is_full else _MOST_REASONS))
    yield from ["", *said] if said else ()
    yield ""
    if is_full or marks.slips:
        yield marked(LEGEND, "d")
    yield tally(marks) + ("" if is_full else ". Add --full to see every figure marked.")


def quoted_report(lines: Sequence[Line]) -> range:
    """Where a sheet holds one of these reports, as the output of `show` may."""
    texts = [" ".join(line.cells) for line in lines]
    first = next((at for at, text in enumerate(texts) if _FIRST_LINE.match(text)), len(texts))
    last = next((at for at in range(first, len(texts)) if _LAST_LINE.match(texts[at])), None)
    return range(0) if last is None else range(first, last + 1)


def one_line_report(marks: Marks) -> str:
    said = [tally(marks), *(fault.removesuffix(".") for fault in marks.faults)]
    for first in marks.slips[:1]:
        verdict = f"should be {first.shown}" if first.shown else "is wrong"
        said.append(f"First slip: {first.place}: {first.text} {verdict}")
    return ". ".join(said)
