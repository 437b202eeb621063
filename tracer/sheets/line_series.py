"""Lines as series: runs of lines that are alike, and lists within one line."""

import re
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise

from tracer.sheets.figures import Figure, Kind, folded
from tracer.sheets.passages import Passage
from tracer.sheets.series import Record, Series, principal, with_fields, with_repeats_counted

LIST_GAP = re.compile(r"[\s,;&/()\[\]{}'\"]*(?:[^\W\d]{1,3}\s)?[\s()\[\]{}]*")
_LONGEST_REPEAT = 8  # in figures
_LONGEST_OPENING = 3
_NUMBERED_STEP = re.compile(r"([0-9]{1,2}\)|(?i:step) [0-9]{1,2} ?[.:]) [^\W\d]{5}")  # 4) Mutation, pm = 0.3


def _sort_of(figure: Figure) -> str:
    return "string" if figure.kind is Kind.STRING else "name" if figure.is_name else "number"


def _words(text: str) -> str:
    return " ".join(word[:4] for word in re.findall(r"[^\W\d_]+(?:_?\d+)?", folded(text))[-2:])


def _lead(record: Record) -> str:
    first = record[0]
    return first.before + (first.text if first.is_name else "")


def _lead_word(record: Record) -> str:
    first = record[0]
    label = re.sub(r"[\d']", "", first.name) if first.kind is Kind.LABEL and first.index is not None else ""
    return f"{_words(first.before)} {label}".strip()


def _are_alike(one: Record, other: Record) -> bool:
    """Remarks at the end of a line, and the words at the start of one that gives a string, make no difference."""
    left, right = principal(one), principal(other)
    sorts = [[_sort_of(each) for each in side] for side in (left, right)]
    shared = min(len(left), len(right))
    has_same_lead = _lead_word(one) == _lead_word(other)
    if not shared or (not has_same_lead and "string" not in sorts[0][:shared]):
        return False
    if not has_same_lead:
        return sorts[0] == sorts[1] and all(
            _words(a.before) == _words(b.before) for a, b in zip(left[1:], right[1:], strict=True)
        )
    same = next((at for at in range(shared) if sorts[0][at] != sorts[1][at]), shared)
    strings = [each.count("string") for each in sorts]
    has_a_value = any(sort != "name" for sort in sorts[0][:same]) or same > 2
    return has_a_value and (same == shared or (same > 1 and strings[0] == strings[1]))


def _line_keys(records: Sequence[Record]) -> list[list[Hashable]]:
    """Places decide between lines of the very same shape. Otherwise the words before a figure do too."""
    figures = list(map(principal, records))
    sorts = [[_sort_of(each) for each in record] for record in figures]
    if all(each == sorts[0] for each in sorts):
        return [with_repeats_counted(each) for each in sorts]
    shortest = min(sorts, key=len)
    same = next((at for at, sort in enumerate(shortest) if any(each[at] != sort for each in sorts)), len(shortest))
    agreed = next((at for at in range(1, same) if len({_words(r[at].before) for r in figures}) > 1), same)

    def key(at: int, figure: Figure) -> Hashable:
        return (
            _sort_of(figure) if at < agreed or figure.kind is Kind.STRING else (_sort_of(figure), _words(figure.before))
        )

    return [with_repeats_counted([key(at, figure) for at, figure in enumerate(record)]) for record in figures]


def _joint(figure: Figure) -> str:
    """The letters and arrows that part it from the figure before."""
    return "".join(re.findall(r"[^\W\d_]|[→⇒]|->", figure.before))


def _repeats(figures: Record, start: int, period: int) -> int:
    """How many times the `period` figures from `start` come in a row."""

    def shape(at: int) -> list[tuple[str, str]]:
        unit = figures[at : at + period]
        sorts = [(each.kind.name, _joint(each) if place else "") for place, each in enumerate(unit)]
        return [*sorts, (re.sub(r"[\d']", "", unit[0].name) * (period > 1 and unit[0].index is not None), "")]

    def is_parted(at: int) -> bool:
        """By no more than a comma and the words that the first one opens with."""
        gap, words = figures[at].before, _words(figures[at].before).split()
        is_list = LIST_GAP.fullmatch(gap) and not re.search(r"\b(vs?|x|to)\b", gap)
        has_same_words = words and words[-1:] == _words(figures[start].before).split()[-1:]
        return bool(
            is_list or (has_same_words and not re.search(r"→|[-=]>|\bvs\b", gap) and re.search(r"[,;]|\s{2}|^\s", gap))
        )

    count = 1
    while (at := start + count * period) + period <= len(figures) and shape(at) == shape(start) and is_parted(at):
        count += 1
    return count


def _pieces(record: Record, is_alone: bool) -> list[list[Record]]:
    """A line that says the same thing several times holds a series of its own."""
    figures = principal(record)
    for start in range(min(len(figures), _LONGEST_OPENING + 1)):
        for period in range(1, min(_LONGEST_REPEAT, (len(figures) - start) // 2) + 1):
            count = _repeats(figures, start, period)
            end = start + count * period
            is_all = end == len(figures) and (is_alone or start == 0)
            is_the_whole_line = is_alone and end == len(figures) and start == 0
            is_a_list = count > 2 and (end == len(figures) or is_alone)
            is_said_twice = count == 2 and is_all and (period > 1 or is_the_whole_line)
            if is_a_list or is_said_twice:
                # Working stands before its result, so each piece runs on from the end of the one before.
                cuts = [record.index(figures[at - 1]) + 1 if at else 0 for at in range(start, end + 1, period)]
                repeats = [record[a:b] for a, b in pairwise(cuts)]
                rest = _pieces(record[cuts[-1] :], True) if record[cuts[-1] :] else []
                return [*([[record[: cuts[0]]]] if start else []), repeats, *rest]
    pairs = [_repeats(figures, at, 1) == 2 for at in range(0, len(figures), 2)]
    if is_alone and len(figures) == len(record) == 4 and all(pairs):  # Spins 0.56 and 0.38 give A and B.
        return [[record[::2], record[1::2]]]
    return [[record]]


def line_series(passage: Passage, titles: tuple[str, ...]) -> Iterator[Series]:
    lines = [row[0] for row in passage.rows]
    groups: list[tuple[list[Record], tuple[str, ...]]] = []
    may_go_on, above = False, ""
    for at, line in enumerate(lines):
        if not line.figures:
            may_go_on, above = False, line.text
            continue
        neighbours = (each.figures for each in (*lines[max(at - 1, 0) : at], *lines[at + 1 : at + 2]) if each.figures)
        pieces = _pieces(line.figures, not any(_are_alike(line.figures, each) for each in neighbours))
        for records in pieces:
            is_whole_line = len(pieces) == 1 and (len(records) == 1 or not _opens_a_list(records))
            if may_go_on and is_whole_line and _are_alike(groups[-1][0][-1], records[0]):
                groups[-1][0].extend(records)
            else:
                groups.append((list(records), (above, *titles)))
            may_go_on = is_whole_line
        opens_a_step = _NUMBERED_STEP.match(line.text) and not any(each.genes for each in line.figures)
        if all(_sort_of(figure) == "name" for figure in line.figures) or line.text.endswith(":") or opens_a_step:
            above = line.text
    for records, own_titles in groups:
        series = Series(passage, records, list(map(_lead, records)), tuple(filter(None, own_titles)))
        yield with_fields(series, _line_keys(records))


def note_series(note: Passage) -> Iterator[Series]:
    """Each line of a note stands alone."""
    for (line,) in note.rows:
        if line.figures:
            yield with_fields(Series(note, [line.figures], [_lead(line.figures)]), _line_keys([line.figures]))


def _opens_a_list(records: list[Record]) -> bool:
    """Whether the first has words that the others lack, as in `Shares: 0.1, 0.4, 0.5`."""
    return _words(records[0][0].before) != _words(records[1][0].before)
