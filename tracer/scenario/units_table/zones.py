"""Ranges of output: a unit's prohibited zones, or both of its limits in one cell."""

import re
from collections.abc import Sequence
from itertools import pairwise

from tracer.errors import InputError, excerpt
from tracer.files.numbers import required_number
from tracer.model.scenario import UnitCell
from tracer.scenario.units_table.cells import LONGEST_FIGURES, is_nothing, is_number, number_in
from tracer.scenario.units_table.columns import LARGEST_FIGURE, ZONES
from tracer.scenario.units_table.markup import plain

Zones = tuple[tuple[float, float], ...]

MAX_ZONES = 100  # for one unit; published systems have three at most

_TO = re.compile(r"(?i) ?(?:-+|~|\bto\b|\.{2,3}|(?:≤|<=?) ?P\w{0,3} ?(?:≤|<=?)) ?")
_BETWEEN_RANGES = re.compile(r"[\[\](){};|&∪]|\band\b|\bor\b")
# A comma parts two figures, unless the cell only makes sense with decimal commas or thousands.
_FIGURES = (r"(?:0|[1-9]\d*)(?:\.\d*)?", r"\d+(?:[.,]\d+)*")
_UPPER_END = re.compile(r"(?i)(?<![a-z])(?:upper|high|hi|up|max|to|end|ub|u|h)(?![a-z])")


def checked_zones(cell: UnitCell, place: str) -> Zones:
    """Sorted, with those that overlap merged. Two that only touch stay apart, as a unit may run where they meet."""
    pairs = _zones_in(cell, None, place) if isinstance(cell, str) else _listed(cell, place)
    if len(pairs) > MAX_ZONES:
        raise InputError(f"{place} has more than the limit of {MAX_ZONES} zones. Use fewer.")
    merged: list[tuple[float, float]] = []
    for low, high in sorted(pairs):
        if not -LARGEST_FIGURE <= low < high <= LARGEST_FIGURE:
            raise InputError(f"{place} has a zone from {low:g} to {high:g}. Write its low end, then a higher one.")
        if merged and low < merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], high))
        else:
            merged.append((low, high))
    return tuple(merged)


def _listed(cell: float | list[float | list[float]], place: str) -> list[tuple[float, float]]:
    listed = cell if isinstance(cell, list) else [cell]
    ends = [each for each in listed if not isinstance(each, list)]
    pairs = [each for each in listed if isinstance(each, list)]
    zones = [ends] if ends else pairs
    if (ends and pairs) or any(len(zone) != 2 for zone in zones):
        raise _not_zones(cell, place)
    return [(float(low), float(high)) for low, high in zones]


def _not_zones(cell: object, place: str) -> InputError:
    return InputError(f"{place} has '{excerpt(cell)}' for its zones. Write them as in [[210, 240], [350, 380]].")


def _zones_in(cell: str, mark: str | None, place: str) -> list[tuple[float, float]]:
    if is_nothing(cell):
        return []
    if not (ends := range_ends(cell)):
        raise _not_zones(cell, place)
    figures = [required_number(end, mark, place, ZONES) for end in ends]
    return list(zip(figures[::2], figures[1::2], strict=True))


def zones_across(cells: Sequence[tuple[str, str]], mark: str | None, place: str) -> list[tuple[float, float]]:
    """From several columns, as (heading, cell). A cell holds whole zones, or one end of a zone."""
    whole = [(heading, cell) for heading, cell in cells if range_ends(cell) or not is_number(cell)]
    zones = [zone for _, cell in whole for zone in _zones_in(cell, mark, place)]
    ends = [(heading, cell) for heading, cell in cells if not range_ends(cell) and is_number(cell)]
    is_high = [bool(_UPPER_END.search(re.sub(r"(?i)zone|poz|\(.*", " ", heading))) for heading, _ in ends]
    if not any(is_high):
        is_high = [at % 2 == 1 for at in range(len(ends))]
    lows, highs = (
        [number_in(cell, mark, place, ZONES) for (_, cell), high in zip(ends, is_high, strict=True) if high == side]
        for side in (False, True)
    )
    if len(lows) != len(highs):
        raise InputError(
            f"{place} has a zone with only one end, among {excerpt(' '.join(dict(ends).values()))}. Add it."
        )
    # Tables that need a figure in every cell write 0 to 0 for no zone.
    return [zone for zone in (*zones, *zip(lows, highs, strict=True)) if any(zone)]


def range_ends(cell: str) -> list[str]:
    """Low, high, low, high and so on. There are none unless all of the cell is ranges."""
    if len(cell) > LONGEST_FIGURES:
        return []
    text = _TO.sub("-", plain(cell).replace("MW", "").strip())
    text = re.sub(r"([\[(][\d., ]+);([\d., ]+[\])])", _one_pair, text)
    groups = [group for each in _BETWEEN_RANGES.split(text) if (group := each.strip(" ,"))]
    for figure in _FIGURES:
        ends = [_ends(group, figure) for group in groups]
        if all(ends):
            return [end for each in ends for end in each]
    return []


def _one_pair(found: re.Match[str]) -> str:
    """[210; 240] is one range, and [210 240; 350 380] is two."""
    is_one = all(re.fullmatch(_FIGURES[1], side.strip("[]() ")) for side in found.groups())
    return f"{found[1].rstrip()}-{found[2].lstrip()}" if is_one else found[0]


def _ends(group: str, figure: str) -> list[str]:
    dashed = rf"{figure} ?- ?{figure}"
    if re.fullmatch(rf"{dashed}(?:[ ,/]+{dashed})*|{figure}[ ,/:]+{figure}", group):
        return re.findall(figure, group)
    ends = re.findall(figure, group) if re.fullmatch(rf"{figure}(?:,? {figure})+", group) else []
    is_rising = figure == _FIGURES[0] and all(float(low) < float(high) for low, high in pairwise(ends))
    return ends if is_rising and len(ends) % 2 == 0 else []
