"""Prohibited operating zones."""

import re

from tracer.errors import InputError, excerpt
from tracer.scenario.units_table.columns import UnitCell

Zones = tuple[tuple[float, float], ...]


def checked_zones(cell: UnitCell, place: str) -> Zones:
    """Sorted, with those that overlap merged."""
    if isinstance(cell, str):
        cell = [float(each) for each in re.findall(r"\d+\.?\d*", cell)]
    listed = cell if isinstance(cell, list) else [cell]
    ends = [end for each in listed for end in (each if isinstance(each, list) else [each])]
    if len(ends) % 2 or any(low >= high for low, high in zip(ends[::2], ends[1::2], strict=True)):
        raise InputError(f"{place} has the zones {excerpt(cell)}. Write each as [low, high].")
    merged: list[tuple[float, float]] = []
    for low, high in sorted(zip(ends[::2], ends[1::2], strict=True)):
        if merged and low < merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], float(high)))
        else:
            merged.append((float(low), float(high)))
    return tuple(merged)
