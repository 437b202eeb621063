"""A roster with no headings that are known: a name on each line, or columns that must be told by what they hold."""

import re
from collections.abc import Sequence

from tracer.errors import InputError, suggest
from tracer.files.rows import Row
from tracer.teaching.classes.roster.headings import is_no_one
from tracer.teaching.classes.roster.student import EMAIL, Read, Student

_ITEM = re.compile(r"^(?:\(?\d{1,4} ?[.)、．-]\s*(?!\d)|\d{1,3}\s+|[-*•·–]\s+|•)")
_ID = re.compile(r"[(\[]?\b([A-Za-z]{0,4}[0-9][0-9A-Za-z/-]{3,}[0-9A-Za-z])\b[)\]]?")
_FIGURE = re.compile(r"[\d@]")
LETTER = re.compile(r"[^\W\d]")
_CLEAR_MAJORITY = 0.7  # of a column's cells, which leaves room for gaps and odd entries


def count_filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def column_index(number: str) -> int:
    """From 0, for a `--name-column` from 1. Six digits are past any column, and `int` refuses thousands of them."""
    return int(number[:6]) - 1


def on_a_line(text: str) -> Student | str:
    """As in `3. Chidi Okafor (20231234) <chidi@example.edu>`."""
    name = _ITEM.sub("", text)
    if name.startswith("="):
        return Student(name)
    aliases = [*_ID.findall(EMAIL.sub("", name)), *EMAIL.findall(name)]
    bare = " ".join(_ID.sub("", EMAIL.sub("", name)).split()).strip(' ,;:-–—"') if aliases else name
    is_a_remark = name.endswith((":", "：")) or name.startswith("#") or not re.search(r"[^\W_]", name)
    return text if is_a_remark or is_no_one(name) else Student.known_as(bare or aliases[0], aliases)


def has_only_figures(row: Row, name: str) -> bool:
    """Besides its name."""
    return all(cell == name or not LETTER.search(cell) for cell in row.cells)


def is_a_closing_summary(row: Row, name: str, rows: Sequence[Row]) -> bool:
    """A label with small figures after it, which stands alone under a table that has no other gap."""
    is_a_label_with_more = row.cells[:1] == [name] and len(row.cells) > 1
    if row is not rows[-1] or len(rows) < 4 or not is_a_label_with_more:
        return False
    is_set_apart = row.line - 1 > rows[-2].line == rows[0].line + len(rows) - 2
    return is_set_apart and has_only_figures(row, name) and not any(map(_ID.fullmatch, row.cells))


def of_a_list(rows: Sequence[Row], name_columns: Sequence[str]) -> Read:
    for wanted in (each for each in name_columns if not each.isdecimal()):
        widest = max((row.cells for row in rows), key=len, default=[])
        raise InputError(f"--name-column {wanted}: no row has this heading. {suggest(wanted, filter(None, widest))}")
    wide = [row for row in rows if count_filled(row) > 1]
    if len(wide) <= len(rows) / 2:
        yield from _of_lines([(row.line, row.text) for row in rows])
        return
    columns = [column_index(each) for each in name_columns] or _columns_of_names(wide)
    first_line = wide[0].line + _stands_over_figures(wide[0], wide[1:])
    for row in rows:
        name = " ".join(filter(None, (row.cells[at] for at in columns if 0 <= at < len(row.cells))))
        aliases = [cell for cell in row.cells if _ID.fullmatch(cell) or EMAIL.fullmatch(cell)]
        is_student = name and row.line >= first_line and not (is_no_one(name) or is_a_closing_summary(row, name, rows))
        yield row.line, Student.known_as(_ITEM.sub("", name), aliases) if is_student else row.text


def _stands_over_figures(first: Row, rest: Sequence[Row]) -> bool:
    """Whether it has words above a column of numbers, dates or addresses, and so is of headings."""
    for at, top in enumerate(first.cells):
        under = [row.cells[at] for row in rest if at < len(row.cells) and _FIGURE.search(row.cells[at])]
        if top and not _FIGURE.search(top) and len(under) > _CLEAR_MAJORITY * len(rest):
            return True
    return False


def _columns_of_names(rows: Sequence[Row]) -> list[int]:
    """The first that hold words, and mostly different ones. A whole name needs no second column."""
    found: list[int] = []
    for at in range(max(len(row.cells) for row in rows)):
        cells = [row.cells[at] for row in rows if at < len(row.cells) and row.cells[at]]
        words = [each for each in cells if len(each) > 1 and not _FIGURE.search(_ITEM.sub("", each))]
        if len(words) > len(rows) / 2 and len({*words}) > len(words) / 2:
            found.append(at)
            if len(found) == 2 or sum(" " in each for each in words) > _CLEAR_MAJORITY * len(words):
                break
        elif found:
            break
    return found


def _of_lines(lines: Sequence[tuple[int, str]]) -> Read:
    """Where many lines are numbered or bulleted, the others are a title or the rest of a message."""
    has_items = sum(bool(_ITEM.match(text)) for _, text in lines) > len(lines) / 3
    read = [(line, text if has_items and not _ITEM.match(text) else on_a_line(text)) for line, text in lines]
    if read and not has_items and isinstance(read[0][1], Student) and _opens_with_a_title(lines, read):
        read[0] = lines[0]
    yield from read


def _opens_with_a_title(lines: Sequence[tuple[int, str]], read: Sequence[tuple[int, Student | str]]) -> bool:
    """One such as `Year 8 Set 2`, which is unlike the names in standing apart, or in having figures."""
    numbers, names = [line for line, _ in lines], [each.name for _, each in read if isinstance(each, Student)]
    stands_apart = len(lines) > 3 and numbers[1] > numbers[0] + 1 and numbers[-1] - numbers[1] == len(lines) - 2
    with_figures = [name for name in names if re.search("[0-9]", name) and not name.startswith("=")]
    return stands_apart or (len(names) > 2 and with_figures == names[:1] and " " in names[0])
