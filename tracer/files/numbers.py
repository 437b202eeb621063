"""Numbers as people write them, with the precision that they chose."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple
from unicodedata import normalize

from tracer.errors import InputError, excerpt

_DASHES = str.maketrans(dict.fromkeys("−–—‐‑", "-"))
_SHAPE = re.compile(r"([-+]?)([0-9.,]*[0-9][.,]?)(?:(?:[eE]|[×x*]10\^?)([-+]?[0-9]{1,3}))?(%?)")
_MONEY = r"(?:[$€£₹]|Rs\.?)"
_UNITS = re.compile(rf"^[=≈~]?\s*{_MONEY}?\s*|\s*(?:MW|{_MONEY}(?:/\w+)?)$")
_GROUP_GAP = re.compile(r"(?<=[0-9])[ '’_](?=[0-9]{3}(?![0-9]))")


class Number(NamedTuple):
    value: float
    unit: float  # one in the last place written
    percent: bool = False  # written with a % sign; value and unit are already divided by 100


def read_number(text: str, mark: str = ".") -> Number | None:
    """`text` as a number. `mark` is the decimal mark to assume where both would do, as in 1,170."""
    found = readings(text)
    return found.get(mark) or next(iter(found.values()), None)


@lru_cache(maxsize=4096)
def readings(text: str) -> dict[str, Number]:
    """What `text` means under each decimal mark that makes sense of it."""
    if len(text) > 400 or re.search(r"(?<!10)(?<!⁻)(?<![⁰¹²³⁴-⁹])[⁰¹²³⁴-⁹]", text):
        return {}
    plain = _UNITS.sub("", normalize("NFKC", text).translate(_DASHES).strip().lstrip("'"))
    plain = re.sub(r"(?<![0-9]) | (?![0-9])", "", _GROUP_GAP.sub("", plain))
    shape = _SHAPE.fullmatch(plain)
    if not shape:
        return {}
    sign, digits, exponent, percent = shape.groups()
    power = int(exponent or 0) - (2 if percent else 0)
    found = {}
    for mark, grouping in (".,", ",."):
        whole, _, places = digits.partition(mark)
        if places and not places.isdigit():
            continue
        if grouping in whole and not re.fullmatch(rf"[1-9]\d{{0,2}}(\{grouping}\d{{2,3}})*\{grouping}\d{{3}}", whole):
            continue
        value = float(f"{sign}{whole.replace(grouping, '') or 0}.{places or 0}e{power}")
        if math.isfinite(value):
            found[mark] = Number(value, float(f"1e{power - len(places)}"), bool(percent))
    return found


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark that most of the unambiguous numbers use."""
    votes = [next(iter(found)) for text in texts if len(found := readings(text)) == 1]
    return max(".,", key=votes.count) if votes else None


def is_ambiguous(text: str) -> bool:
    return len({number.value for number in readings(text).values()}) > 1


def not_a_number(text: str, place: str, column: str) -> InputError:
    found = f"has '{excerpt(text)}', not a number," if text else "has nothing"
    return InputError(f"{place} {found} in column {column}. Type a number there.")


def required_number(text: str, mark: str | None, place: str, column: str) -> float:
    """The number in a cell that must hold one. `mark` is its file's decimal mark, if that is known."""
    number = read_number(text, mark or ".")
    if number is None:
        raise not_a_number(text, place, column)
    if mark is None and "," in text and is_ambiguous(text):
        raise InputError(f"{place}: '{text}' in column {column} can be read two ways. Drop the comma or use a point.")
    return number.value
