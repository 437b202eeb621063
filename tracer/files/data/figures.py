"""The cells of one list as numbers. They are read together, since a list has one unit and one way of writing."""

import re
from collections.abc import Sequence

from tracer.files.numbers import is_ambiguous, read_number

_WITH_UNIT = re.compile(r"([A-Z]{1,3}\$|[A-Z]{3} |[¥₽₺])?\s*([-−+]?\d[\d.,]*(?: \d{3})*)\s*([^\W\d][\w/²³]{0,11}\.?)?")
_MULTIPLIERS = ("k", "K", "M", "mln", "bn")
# These currencies are written with a decimal point, so a comma can only group thousands.
_POINT_CURRENCY = re.compile(r"\s*[-−]?[$£₹]")


def is_number(text: str) -> bool:
    return read_number(text) is not None


def is_quantity(text: str) -> bool:
    return is_number(text) or bool(_WITH_UNIT.fullmatch(text))


def is_figure(text: str) -> bool:
    """Also one that cannot be read alone, like `6 kg`, so that it is not taken for a word."""
    return is_quantity(text) or bool(re.match(r"\W{0,2}\d", text))


def bare(text: str) -> str:
    """Without Markdown's emphasis or quotation marks, and with a minus sign next to its digits."""
    return re.sub(r"^([-−])([$€£₹])", r"\2\1", text.strip('*_`" '))


def without_unit(texts: Sequence[str]) -> list[str]:
    """Only one that every figure has: 6 kg and 500 g must not become 6 and 500, nor a mistyped 3O become 3."""
    found = [None if is_number(text) else _WITH_UNIT.fullmatch(text) for text in texts]
    units = {(each[1], (each[3] or "").removesuffix("s")) for each in found if each}
    is_everywhere = all(each or text == "0" for each, text in zip(found, texts, strict=True))
    if len(units) != 1 or not is_everywhere or any(after in _MULTIPLIERS for _, after in units):
        return list(texts)
    return [each[2] if each else text for each, text in zip(found, texts, strict=True)]


def own_mark(texts: Sequence[str]) -> str | None:
    """The decimal mark that a list's own figures point to, where each could be read two ways."""
    if any(_POINT_CURRENCY.match(text) for text in texts) or looks_grouped(texts, ","):
        return "."
    return None


def looks_grouped(texts: Sequence[str], sign: str) -> bool:
    """Like 3,100 beside 950. Decimals would be padded with zeros in every cell or in none."""
    doubtful = [text for text in texts if sign in text and is_ambiguous(text)]
    hundreds = any(re.fullmatch(r"\D{0,3}[1-9]\d\d\D{0,3}", text) for text in texts)
    return hundreds and any(re.search(r"0\D*$", text) for text in doubtful)
