"""Bit strings as people write them: `01101`, `0 1 1 0 | 1`, `(0,1,1,0,1)`, `0110 1001`."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from tracer.notation.written import WrittenString, is_one_string

_PIECE = re.compile(r"(?<![0-9A-Za-z_.#^/])(?:0b)?([01]+)(?:_2|₂)?(?![0-9A-Za-z%^/]|\.[0-9])")
_BAR = re.compile(r" {0,2}[|¦│‖┃]{1,2} {0,2}|\] ?\[")
_BETWEEN_SINGLE_BITS = re.compile(r" {1,3}|[,;] ?")
# A shorter run of 0s and 1s with the wrong length is likelier to be a number, such as 1000.
_LEAST_FOR_A_WRONG_LENGTH = 5
_SPREADSHEET_DIGITS = 15

Piece = re.Match[str]


def find_bit_strings(text: str, widths: Sequence[int]) -> Iterator[WrittenString]:
    """`widths` are those of the variables, which people may write apart."""
    pieces, at, last_end = list(_PIECE.finditer(text)), 0, -2
    while at < len(pieces):
        run = _run_from(text, pieces, at, widths)
        if run and _starts_with_a_number(text, pieces, at, widths):
            run = []
        start = pieces[at].start()
        is_decimal_part = re.fullmatch(r"[0-9],", text[max(start - 2, 0) : start]) and last_end != start - 1
        if not run or is_decimal_part:
            at += 1
            continue
        counts = list(accumulate(len(piece[1]) for piece in run))
        cuts = tuple(count for count, gap in zip(counts, _gaps(text, run), strict=False) if _BAR.fullmatch(gap))
        last_end = run[-1].end()
        yield WrittenString(start, last_end, "".join(piece[1] for piece in run), cuts)
        at += len(run)


def _gaps(text: str, run: Sequence[Piece]) -> list[str]:
    return [text[left.end() : right.start()] for left, right in pairwise(run)]


def _run_from(text: str, pieces: Sequence[Piece], start: int, widths: Sequence[int]) -> list[Piece]:
    """The pieces from `start` that make one string, or none."""
    length, count = sum(widths), 0
    run: list[Piece] = []
    for at in range(start, len(pieces)):
        gap = text[run[-1].end() : pieces[at].start()] if run else " "
        if count >= length or not (_BAR.fullmatch(gap) or _BETWEEN_SINGLE_BITS.fullmatch(gap)):
            break
        run.append(pieces[at])
        count += len(pieces[at][1])
    if count == length and _belong_together(text, run, widths):
        return run
    barred = next((at for at, gap in enumerate(_gaps(text, run), 1) if not _BAR.fullmatch(gap)), len(run))
    count = sum(len(piece[1]) for piece in run[:barred])
    is_off_by_one = abs(count - length) == 1 and count not in widths and len(run[0][1]) + barred > 2
    is_no_number = count >= _LEAST_FOR_A_WRONG_LENGTH or (count > 2 and run[0][1][0] == "0")
    return run[:barred] if is_off_by_one and is_no_number else []


def _belong_together(text: str, run: Sequence[Piece], widths: Sequence[int]) -> bool:
    """False for neighbours that only add up to the length by chance, as x = 10 and its square 100 do."""
    sizes, gaps = [len(piece[1]) for piece in run], _gaps(text, run)
    if all(_BAR.fullmatch(gap) for gap in gaps):
        return True
    if any(gap[0] in ",;" for gap in gaps):
        is_bracketed = text[: run[0].start()].rstrip().endswith(("(", "[", "{", "<"))
        return (is_bracketed and max(sizes) == 1) or (is_bracketed and sizes == list(widths))
    if max(sizes) == 1:
        return True
    spaces = {count for count, gap in zip(accumulate(sizes), gaps, strict=False) if not _BAR.fullmatch(gap)}
    if any(len(gap) > 1 and not _BAR.fullmatch(gap) for gap in gaps):
        return False
    has_no_number_among_them = min(sizes) > 1 and (sum(sizes) > 6 or any(piece[1][0] == "0" for piece in run))
    return spaces <= set(accumulate(widths)) or has_no_number_among_them or len({*sizes}) == 1


def _starts_with_a_number(text: str, pieces: Sequence[Piece], at: int, widths: Sequence[int]) -> bool:
    """As `Parent 1 0 1 1 0 1` does."""
    first = pieces[at]
    after_word = re.fullmatch(r"[^\W\d] ", text[max(first.start() - 2, 0) : first.start()])
    if first[1] != "1" or not after_word or text[first.end() : first.end() + 1] != " " or at + 1 == len(pieces):
        return False
    rest = _run_from(text, pieces, at + 1, widths)
    is_next = not text[first.end() : pieces[at + 1].start()].strip()
    return is_next and sum(len(piece[1]) for piece in rest) == sum(widths)


def with_zeros_restored(text: str, length: int) -> str | None:
    digits = re.sub(r"\.0$", "", text)
    is_whole = len(digits) == length or (len(digits) < length and (digits[:1] == "1" or digits == "0"))
    return digits.zfill(length) if is_whole and not digits.strip("01") else None


def joined_cells(cells: Sequence[Sequence[str]], widths: Sequence[int]) -> list[str] | None:
    """For strings that are typed one variable to a cell, or one bit to a cell."""
    own = list(widths) if len(cells[0]) == len(widths) else [1] * sum(widths)
    joined = [" ".join(map(str.zfill, row, own)) if all(row) else "".join(row) for row in cells]
    rows = [text for text, row in zip(joined, cells, strict=True) if all(row)]
    are_full = all(list(map(len, text.split())) == own for text in rows)
    are_strings = are_full and all(is_one_string(text, lambda each: find_bit_strings(each, widths)) for text in rows)
    return joined if are_strings and len(rows) > len(cells) / 2 else None


def is_cut_short(text: str, length: int) -> bool:
    """A spreadsheet keeps 15 digits of a number. It shows the rest as zeros, or the whole with an exponent."""
    if found := re.fullmatch(r"1(?:[.,][01]*)?[eE]\+?([0-9]{2,3})", text):
        return int(found[1]) < length
    return bool(re.fullmatch(rf"1[01]{{{_SPREADSHEET_DIGITS - 1}}}0+", text)) and len(text) <= length
