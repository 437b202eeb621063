"""The power of ten that a heading gives its figures."""

import re
from decimal import Decimal
from typing import NamedTuple

from tracer.errors import InputError, excerpt

_POWER = (
    r"(?<![\d.])(?:10 ?(?:\^|\*\*) ?[({]? ?(?P<raised>[-+]? ?\d{1,2})(?:(?<=[({].)[)}]|(?<=[({]..)[)}])?"
    r"|10 ?(?P<flattened>-\d)"
    r"|(?:1(?:\.0+)?|(?<![^\W_x]))[eE](?P<exponent>[-+]\d{1,2}|(?<=[10][eE])\d{1,2})"
    r"|(?:0[.,]|\.)(?P<fraction>0*1)"
    r"|(?<![A-WYZa-wyz_])1(?P<zeros>(?:[, ]?000)+0{0,2}|00))(?![.,]?\d)"
)
_SCALE = re.compile(rf"(?P<before>[×*·/÷]|[xX]|\btimes)? ?{_POWER}(?! ?(?:MVA|kV|km|%))(?P<after> ?[×*·]| ?x )?")
_OTHER_FACTOR = re.compile(
    r"(?:(?<!W)(?<!W\*)[×*÷]|\bx) ?\.?\d|10 ?\^|\d[eE][-+]\d|‰|\bm\$|(?i:thousandths|millionths|scaled)"
)
_MILLION_BTU = re.compile(r"(?i)10 ?\^ ?6 ?(?=Btu|k?cal)")  # a unit of heat, and no scale
_IN_PROSE = re.compile(
    r"10 ?\^|[×x*] ?10+\b(?! ?[kMG]W)|\b1[eE]-\d|"
    r"(?i:(?:multipl|divid|scal)\w+ (?:\w+ ){0,3}by (?:\w+ ){0,3}(?:\.?\d|ten|hundred|thousand|million))"
)
_INSTRUCTION = re.compile(r"(?i)multipl|divid|scaled")


class Scale(NamedTuple):
    rest: str  # the heading without it
    power: int | None = 0  # of the ten that the figures are multiplied by; None where that is in doubt
    is_product: bool = False  # as in c*1000, whose column holds a thousand times c


def scale_of(heading: str) -> Scale:
    heading = _MILLION_BTU.sub("M", heading)
    found = _SCALE.search(heading)
    if not found:
        other = _OTHER_FACTOR.search(heading)
        return Scale(heading[: other.start()], None) if other else Scale(heading)
    left, right = heading[: found.start()], heading[found.end() :]
    rest, power = f"{left} {right}".strip(), _exponent(found)
    if _SCALE.search(rest) or _INSTRUCTION.search(rest):
        return Scale(left or right, None)
    # In brackets, or after a comma, it is a remark on the figures and no part of an expression.
    is_remark = bool(re.search(r"[\[(][^\])]*$|,\s*$|\bin\s*$", left))
    name_follows = bool(re.match(r"\W*[^\W\d]", right)) and not re.search(r"\w", left)
    if found["before"] in ("/", "÷"):
        return Scale(rest, power if power < 0 and not is_remark else None)
    if name_follows:
        return Scale(rest, -power if power > 0 and not is_remark else None, is_product=True)
    if power <= 0:
        return Scale(rest, power)
    if is_remark:
        counts_money = found["before"] is None and re.match(r"\s*(?:[$€£₹]|Rs|USD)", right)
        return Scale(rest, power if counts_money else None)
    return Scale(rest, -power if found["before"] else None, is_product=True)


def _exponent(found: re.Match[str]) -> int:
    if found["fraction"]:
        return -len(found["fraction"])
    if found["zeros"]:
        return found["zeros"].count("0")
    return int((found["raised"] or found["flattened"] or found["exponent"]).replace(" ", ""))


def doubtful_scale(heading: str, name: str) -> InputError:
    return InputError(
        f"the heading '{excerpt(heading)}' has a scale that can be read two ways. Write the figures in full, or head "
        f"them as in '{name} (×10^-3)', which multiplies each by 0.001."
    )


def speaks_of_a_scale(remark: str) -> bool:
    return bool(_IN_PROSE.search(_MILLION_BTU.sub("M", remark)))


def scaled(value: float, power: int) -> float:
    """In decimal, so that 1.562 × 10^-3 is the very number that 0.001562 is."""
    return float(Decimal(repr(value)).scaleb(power)) if power else value
