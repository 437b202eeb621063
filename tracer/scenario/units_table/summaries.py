"""Rows that sum up the units, as against units whose names begin like them."""

import re
from collections.abc import Callable, Sequence
from statistics import fmean

from tracer.files.numbers import read_number
from tracer.scenario.units_table.cells import number_text

_WORD = (
    r"(?:(?:sub-?)?totals?|tot|sums?|average|avg|ave|mean|median|std|stdev|sd|standard deviation|variance|count|"
    r"overall|all|totale|totaal|suma|somme|summe|gesamt|razem|jumlah|toplam|moyenne|promedio|mittelwert|"
    r"durchschnitt|итого|всего|合计|总计|平均|[σ∑])"
)
_EXTREME = r"(?:min|max|minimum|maximum|lowest|highest|range)"
_FILLER = r"(?:grand|sub|system|plant|station|fleet|installed|weighted|capacity|generation|units?|values?|dev|mw|\d+)"
_SURELY = re.compile(
    rf"\W*(?:{_FILLER}\W+)*{_WORD}(?:\W+(?:{_FILLER}|{_WORD}))*(?:\W*| ?\(.*| (?:of|for|over|per) .*)|"
    rf"\W*{_EXTREME}(?: values?)?\W*"
)
_PERHAPS = re.compile(rf"(?<!\w)(?:{_WORD}|{_EXTREME}|soma)(?!\w)")  # Soma is also a power station
_STATISTICS: tuple[Callable[[list[float]], float], ...] = (sum, fmean, min, max)


def is_called_a_summary(label: str) -> bool:
    return bool(_SURELY.fullmatch(label.lower()))


def may_be_a_summary(label: str) -> bool:
    """`Sum Creek`, `Total thermal` or `Max Lake`, which only its figures can tell."""
    return bool(_PERHAPS.search(label.lower()))


def sums_up(cells: Sequence[str], above: Sequence[Sequence[str]], label: str) -> bool:
    """Whether every figure is one statistic, as rounded, of the rows `above`."""
    written = {at: number for at, cell in enumerate(cells) if (number := read_number(number_text(cell)))}
    # A unit that is like the others equals their mean and their extremes, so those need a label that says so.
    is_extreme = re.search(_EXTREME, label.lower())
    is_mean = re.search(r"\b(?:av|mean)", label.lower()) or (not label and len(set(map(tuple, above))) > 1)
    statistics = _STATISTICS[2:] if is_extreme else _STATISTICS[: 1 + bool(is_mean)]
    columns = {at: [each.value for row in above if (each := read_number(number_text(row[at])))] for at in written}
    return bool(written) and any(
        all(
            len(columns[at]) > 1 and abs(statistic(columns[at]) - number.value) <= _slack(number.value, number.unit)
            for at, number in written.items()
        )
        for statistic in statistics
    )


def _slack(value: float, last_place: float) -> float:
    """Half of the last place written, and the noise of a spreadsheet's arithmetic."""
    return last_place / 2 + abs(value) * 1e-9
