"""Checks that several operators make of their given draws, and draws made short for a worksheet."""

from collections.abc import Sequence, Sized
from typing import TypeVar

from tracer.chance import passes
from tracer.errors import KeyProblem
from tracer.model.scenario import GivenGeneration

T = TypeVar("T")


def check_count(entries: Sized, wanted: int, key: str, why: str, other_cure: str = "") -> None:
    if len(entries) != wanted:
        raise KeyProblem(key, f"has {len(entries)} entries, but {why} {wanted}. Give exactly {wanted}{other_cure}.")


def check_places(places: Sequence[int], most: int, key: str, noun: str) -> None:
    for at, place in enumerate(places, 1):
        if place > most:
            raise KeyProblem(f"{key}[{at}]", f"there is no {noun} {place}. Count from 1 to {most}.")


def check_one_of(given: GivenGeneration, names: Sequence[str], key: str) -> None:
    present = [name for name in names if getattr(given, name) is not None]
    if len(present) > 1:
        raise KeyProblem(f"{key}.{present[1]}", f"{' and '.join(present)} decide the same thing. Keep one.")


def says_none(text: str) -> bool:
    return text.strip().lower() in ("", "none", "no", "given", "-")


def with_entry(entries: Sequence[T], at: int, entry: T) -> list[T]:
    return [*entries[:at], entry, *entries[at + 1 :]]


def agreeing_draw(draw: float, passed: bool, rate: float) -> float:
    """`draw`, or the nearest short one if it is on the wrong side of the rate."""
    return draw if passes(draw, rate) == passed else short_draw(draw, passed, rate)


def short_draw(draw: float, passed: bool, rate: float) -> float:
    """Two digits, on the side of the rate that `passed` asks for, and never equal to it."""
    side = [n / 100 for n in range(100) if (n / 100 < rate) == passed and n / 100 != rate]
    return min(side or [1.0], key=lambda short: abs(short - draw))
