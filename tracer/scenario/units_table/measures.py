"""The units of power and of money that headings and remarks state. Figures are never converted between them."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tracer.errors import InputError, excerpt
from tracer.scenario.units_table.columns import BOUNDS
from tracer.scenario.units_table.headings import Vocabulary
from tracer.scenario.units_table.markup import plain
from tracer.scenario.units_table.naming import Column

_MEGAWATTS, _PER_UNIT = "MW", "per unit"
_POWERS = {
    "kW": r"kW(?=h|\b|\d)|kilowatt",
    "GW": r"GW(?=h|\b|\d)|gigawatt",
    _MEGAWATTS: r"MW|megawatt",
    "W": r"W\b(?!\.)|watts?\b",
    _PER_UNIT: r"p\.? ?u\b|per[ -]unit",
}
_HEAT = re.compile(r"(?i)Btu|cal\b|\b[kMG]?J\b")
_MONEY = re.compile(r"[$€£₹]|\b(?:Rs|USD|EUR|INR)\b")
_BULK_MONEY = re.compile(
    r"\b[kKM] ?(?:[$€£₹]|Rs|USD|EUR)|[$€£₹][kK]\b|'000|¢|(?i:\b(?:thousand|million|lakh|crore|cent|paise)s?\b)"
)


class _Stated(NamedTuple):
    measure: str
    words: str  # the heading or the remark that states it
    is_binding: bool  # so any other measure contradicts it


def check_measures(columns: Sequence[Column], remarks: Sequence[str], vocabulary: Vocabulary) -> None:
    """Refuse a mixture that is surely inconsistent, among the `columns` that are read."""
    powers, moneys = _powers(columns, remarks, vocabulary), list(_moneys(columns, vocabulary))
    _check_agree(powers, "Convert the figures to one unit of power, and say so in the headings.")
    _check_agree(moneys, "Write all the costs in one unit of money.")


def about_measures(columns: Sequence[Column], remarks: Sequence[str], vocabulary: Vocabulary) -> list[str]:
    """Warnings for a power that is not the MW, and for bulk money in only some of the costs."""
    others = [each for each in _powers(columns, remarks, vocabulary) if each.measure != _MEGAWATTS]
    warnings = [
        f"'{excerpt(other.words)}' is in {other.measure}, and the figures are read as written. The demand and the "
        f"cost must be in {other.measure} too; the results will still say MW."
        for other in others[:1]
    ]
    bulk = [column for column in columns if _BULK_MONEY.search(column.heading)]
    if bulk and len(bulk) < sum(column.name not in BOUNDS and "rad" not in column.heading for column in columns):
        warnings.append(f"'{excerpt(bulk[0].heading)}' is read as written, so all the costs must be in its money.")
    return warnings


def _check_agree(stated: Sequence[_Stated], cure: str) -> None:
    binding = [each for each in stated if each.is_binding]
    if odd := next((each for each in binding if each.measure != binding[0].measure), None):
        first = binding[0]
        raise InputError(
            f"'{excerpt(first.words)}' is in {first.measure}, but '{excerpt(odd.words)}' is in {odd.measure}. {cure}"
        )


def _power_in(text: str, after: str = "(?<![a-z])") -> str | None:
    return next((name for name, form in _POWERS.items() if re.search(rf"(?i){after}(?:{form})", text)), None)


def _powers(columns: Sequence[Column], remarks: Sequence[str], vocabulary: Vocabulary) -> list[_Stated]:
    """Remarks count only where the limits do not speak for themselves."""
    limits_say = any(column.name in BOUNDS and _power_in(column.heading) for column in columns)
    return [*_powers_in_headings(columns, vocabulary), *_powers_in_remarks([] if limits_say else remarks)]


def _powers_in_headings(columns: Sequence[Column], vocabulary: Vocabulary) -> Iterator[_Stated]:
    """Those of the limits first, as they are the demand's."""
    for column in sorted(columns, key=lambda column: column.name not in BOUNDS):
        text = plain(column.heading).replace(column.name, " ", 1)  # a coefficient may be called w
        power = _power_in(text)
        if column.name in BOUNDS:
            if power:
                yield _Stated(power, column.heading, True)
        elif power and not _HEAT.search(text) and (power != _PER_UNIT or vocabulary.multiplies_output(column.name)):
            # A price "per unit" may be one for each MWh, and a formula may do its own converting.
            is_binding = "per unit" not in text.lower() and not vocabulary.rescales(column.name)
            yield _Stated(power, column.heading, is_binding)


def _powers_in_remarks(remarks: Sequence[str]) -> Iterator[_Stated]:
    for remark in remarks:
        if power := _power_in(remark, after=r"\b(?:limits|outputs|Pmin|Pmax)(?: are)? in "):
            yield _Stated(power, remark, True)
        elif power := _power_in(remark, after=r"(?:\bin |^|, |[(/])"):
            yield _Stated(power, remark, False)


def _moneys(columns: Sequence[Column], vocabulary: Vocabulary) -> Iterator[_Stated]:
    for column in columns:
        bulk = _BULK_MONEY.search(column.heading)
        if column.name not in BOUNDS and (bulk or _MONEY.search(plain(column.heading))):
            yield _Stated(bulk[0] if bulk else "plain money", column.heading, not vocabulary.rescales(column.name))
