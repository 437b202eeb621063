"""Figures and draws as people type them at a keyboard, put into the plain forms that the rest can read."""

import math
import re
from unicodedata import normalize

from tracer.errors import InputError
from tracer.files.numbers import read_number
from tracer.genes.encoding import Encoding
from tracer.notation.figures import in_full
from tracer.operators.given import says_none
from tracer.problems.formulas.formula import Formula
from tracer.teaching.worksheets.answers import says_a_number

_ENOUGH_DIGITS, _ENOUGH_PLACES = 3, 2  # either will do, as in the textbooks' tables: 293 for 292.5, 0.05 for 0.0547
_LEAST_FOR_TWO_PLACES = 0.02
_LONGEST_ARITHMETIC = 2_000
_DECIMAL_COMMA = re.compile(r"(?<=[0-9]),(?=[0-9])")
_FROM_0_TO_1 = ("spin", "crossover-draw", "mutation-draw")
_OF_WHOLE_NUMBERS = ("member", "contestants", "site", "flips")


def fewest_places(value: float) -> int:
    """That say enough of a number that is not whole."""
    for_digits = max(_ENOUGH_DIGITS - 1 - math.floor(math.log10(abs(value))), 0)
    return min(for_digits, _ENOUGH_PLACES if abs(value) >= _LEAST_FOR_TWO_PLACES else for_digits - 1)


def _worked_out(text: str) -> float | None:
    """Arithmetic on numbers alone, such as 16 + 2 + 1, 4½ or 0,14 × 4."""
    text = re.sub("[¼-¾⅐-⅞]", lambda found: " " + normalize("NFKC", found[0]).replace("⁄", "/"), text)
    text = re.sub(r"(?<![0-9.])([0-9]+) +([0-9]+/[0-9]+)", r"(\1+\2)", _DECIMAL_COMMA.sub(".", text))
    text = re.sub(r"(?<=[0-9)]) *x *(?=[0-9(])", "*", text)
    if len(text) > _LONGEST_ARITHMETIC:
        return None
    try:
        value = float(Formula.parse(text.strip("= "), {})({}, 1)[0])
    except InputError:
        return None
    return value if math.isfinite(value) else None


def plain_figure(text: str, role: str) -> str:
    """As it is, if nothing more can be made of it."""
    with_a_unit = re.fullmatch(r"(.*[0-9]) *(?!pi$|[eπx]$)[^\W\d²³½¼¾]{1,5}(/[^\W\d]+)?", text)
    text = with_a_unit[1] if with_a_unit and not says_a_number(text) and says_a_number(with_a_unit[1]) else text
    if says_a_number(text):
        number = read_number(text.rpartition("=")[2])
        # No share is above 1, so this one is a percentage.
        is_percentage = role in ("share", "cumulative") and number and not number.percent and 1.5 < number.value <= 101
        return text + "%" * bool(is_percentage)
    if (value := _worked_out(text)) is None:
        return text
    # Operands with decimals are rounded, so their result holds only a few digits.
    is_exact = value.is_integer() or not re.search("[0-9][.,][0-9]|[.][0-9]", text)
    return in_full(float(f"{value:.12g}")) if is_exact else f"{value:.{fewest_places(value) + 1}f}"


def _plain_number(text: str) -> str:
    number = read_number(_DECIMAL_COMMA.sub(".", text))
    value = number.value if number else _worked_out(text)
    return text if value is None else in_full(float(f"{value:.15g}"))


def _plain_numbers(text: str) -> list[str]:
    """A comma is a decimal one, unless there is a point too."""
    return [_plain_number(each) for each in re.split(r"[;,\s]+" if "." in text else r",?[;\s]+", text.strip("[]() "))]


def plain_draw(text: str, role: str, encoding: Encoding) -> str:
    """In the words of a what-if."""
    if role == "detail" and encoding.kind == "letter":
        cased = (each for each in (text, text.lower(), text.upper()) if encoding.is_chromosome(each * encoding.length))
        return next(cased, text)
    if says_none(text) or (role == "flips" and text == "0"):
        return "none"
    if role == "mask":
        return re.sub(r"[\s|,]", "", text)
    if role in _OF_WHOLE_NUMBERS or (encoding.kind == "permutation" and role == "detail"):
        # 1-3, 1 and 3, bit 4. A decimal or a negative number is left to be refused.
        groups = [", ".join(re.findall("[0-9]+", part)) for part in text.split(";")]
        return "; ".join(groups) if all(groups) and not re.search(r"^-|[.][0-9]", text) else text
    if role in _FROM_0_TO_1 and (number := read_number(text)) and number.value > 1 and "," not in text:
        raise InputError("Give a number from 0 to 1. On a wheel of 100 write 30%, and on one of 1170 write 351/1170.")
    return ("; " if role == "detail" else ", ").join(_plain_numbers(text))
