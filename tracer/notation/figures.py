"""Numbers as the tables and the working print them."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

from tracer.model.events import Source


def fixed(value: float, places: int = 6) -> str:
    """Whole numbers bare, others to `places` decimals, as in the paper's tables."""
    if isinstance(value, int):
        return str(value)
    if value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if not 1e-4 <= abs(value) < 1e15:
        return f"{value:.{places - 1}e}"
    digits = len(str(int(abs(value))))
    return f"{value:.{min(places, max(places + 4 - digits, 2))}f}"


def short(value: float, places: int = 6) -> str:
    """Without trailing zeros."""
    text = fixed(value, places)
    mantissa, e, exponent = text.partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + e + exponent


def typed(value: float) -> str:
    """A figure from the scenario, with all the digits that its writer gave it."""
    return f"{value:.12g}"


def in_full(value: float) -> str:
    """The fewest digits that read back as the same number, with no exponent."""
    text = repr(value + 0)  # which also turns -0.0 into 0.0
    return (format(Decimal(text), "f") if "e" in text else text).removesuffix(".0")


def written_row(value: Any, show: Callable[[float], str] = short, most: int = 24) -> str:
    """A number as it is, and a row or a matrix in square brackets, with only the ends of a long one."""
    if not isinstance(value, list):
        return value if isinstance(value, str) else show(value)
    if len(value) <= most:
        return f"[{', '.join(written_row(each, show, most) for each in value)}]"
    *first, last = (written_row(each, show, most) for each in (*value[: most // 2], value[-1]))
    return f"[{', '.join(first)}, …, {last}]"


def term(text: str) -> str:
    return f"({text})" if text.startswith("-") else text


def compared(left: float, right: float) -> str:
    """`left < right` and so on, with enough digits to show why."""
    sign = "=" if left == right else "<" if left < right else ">"
    for places in (6, 9, 12):
        if sign == "=" or float(fixed(left, places)) != float(fixed(right, places)):
            return f"{fixed(left, places)} {sign} {fixed(right, places)}"
    return f"{left!r} {sign} {right!r}"


def counted(count: int, noun: str) -> str:
    plural = noun + ("ren" if noun == "child" else "es" if noun.endswith("x") else "s")
    return f"{count:,} {noun if count == 1 else plural}"


def listed(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, numbers))


def either(words: Iterable[str]) -> str:
    """`a, b or c`."""
    *first, last = words
    return f"{', '.join(first)} or {last}" if first else last


def origin(source: Source | None) -> str:
    """Where a draw came from, as a remark to follow it."""
    return {
        None: "",
        "given": " (given by the scenario)",
        "filled": " (filled in: the source does not print it)",
        "changed": " (changed by a what-if)",
    }[source]
