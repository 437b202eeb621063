"""What a box's text says. Its column tells what kind of figure that is, and the worksheet how precise it must be."""

import math
import re
from collections.abc import Iterator, Sequence
from unicodedata import normalize

from tracer.files.numbers import Number, readings
from tracer.files.workbook import ShownNumber
from tracer.genes.direct import Direct
from tracer.genes.encoding import Encoding
from tracer.genes.reals import Reals
from tracer.marking import words
from tracer.marking.slots import Amount
from tracer.notation.table import Column
from tracer.notation.written import Rounded
from tracer.teaching.worksheets.boxes import SIGNIFICANT_DIGITS, USUAL_PLACES, gene_places
from tracer.teaching.worksheets.calculation import Misshapen
from tracer.teaching.worksheets.survival import KEPT, REJECTED
from tracer.teaching.worksheets.variation import NO_MATE
from tracer.teaching.worksheets.verdict_words import goes_on

Answer = Amount | str | int

_OF_A_PLACE = ("member", "replaced-member", "mate", "rank", "j")
_A_PLACE = re.compile(r"(?:[^\W\d]+\.? ?|[#№] ?|[Nn]° ?)?([0-9]{1,6})(?:[.,]0*|st|nd|rd|th)?")
_A_REMARK = re.compile(r"(?<=\S) +\([^()]*\)$|(?<!\s)\s*+(?<![✓✔?!°])[✓✔?!°]++$")
_AROUND_GENES = "()[]{}<>\"'“”‘’ "
_NOISE = 1e-9
_MOST_PLACES = 300


def is_left_empty(text: str) -> bool:
    """A dash or a question mark is no answer."""
    return not any(each.isalnum() for each in text)


def _results(text: str) -> Iterator[str]:
    """The parts of a cell that could be its answer, the likeliest first: 169 in `13^2 = 169 (the best)`."""
    if isinstance(text, ShownNumber):
        yield text.stored
        return
    yield text
    for whole in (text, _A_REMARK.sub("", text)):
        yield from (part.strip() for part in reversed(re.split(r"=|≈|→|->", whole)) if part.strip())


def _numbers(text: str) -> list[Number]:
    if found := readings(text):
        return list(found.values())
    top, _, bottom = (readings(part).get(".") for part in text.partition("/"))
    return [Number(top.value / bottom.value, 0)] if top and bottom and bottom.value else []


def _number_in(text: str) -> list[Number]:
    """The ways to read the likeliest part of a cell that is a number. Empty if no part is."""
    return next(filter(None, map(_numbers, _results(text))), [])


def _unit(value: float, places: int) -> float:
    """One in the last place that counts."""
    last_digit = math.floor(math.log10(abs(value))) + 1 - SIGNIFICANT_DIGITS if value else -places
    return float(10.0 ** max(-places, last_digit))


def _magnitude(value: float) -> float:
    return math.log(abs(value) or 1)


def as_precise_as_asked(places: int, value: float) -> float:
    return round(value, -round(math.log10(_unit(value, places))))


def amount_in(text: str, due: float, places: int) -> Amount | None:
    if not (found := _number_in(text)):
        return None
    # 1,170 can be read two ways, which are a thousand times apart.
    value = min((each.value for each in found), key=lambda each: abs(_magnitude(each) - _magnitude(due)))
    is_whole = value.is_integer() and float(due).is_integer() and abs(due) < 1e15
    return Amount(value, 10.0**-places if is_whole else _unit(value, places)) if math.isfinite(value) else None


def says_a_number(text: str) -> bool:
    return bool(_number_in(text))


def places_in(text: str) -> int:
    """The decimal places that a number is written to. A fraction such as 1/3 has all that count."""
    units = [number.unit or 10.0**-SIGNIFICANT_DIGITS for number in _number_in(text)[:1]]
    return max((min(-round(math.log10(unit)), _MOST_PLACES) for unit in units if math.isfinite(unit)), default=0)


def _place_in(text: str) -> int | None:
    return next((int(found[1]) for each in _results(text) if (found := _A_PLACE.fullmatch(each))), None)


def _bits_in(encoding: Encoding, text: str) -> str | None:
    if bits := encoding.from_cell(text):
        return bits
    bits = re.sub(r"[\s|¦│,;_*-]", "", normalize("NFKC", text).strip(_AROUND_GENES).removeprefix("0b"))
    if not re.fullmatch("[0-9]+", bits):
        return None
    return bits if encoding.is_chromosome(bits) else Misshapen(bits)


def _as_typed(encoding: Direct, genes: Sequence[str]) -> str | None:
    known = [encoding.from_text(gene) for gene in genes]
    return encoding.join(filter(None, known)) if known and None not in known else None


def _ways_to_read(encoding: Direct, text: str) -> Iterator[str | None]:
    """The likeliest first."""
    bare = text.strip(_AROUND_GENES)
    if isinstance(encoding, Reals):  # a comma between digits may be a decimal one
        yield _as_typed(encoding, re.split(r"[\s,;|/]+", re.sub(r"(?<=\d),(?=\d)", ".", bare)))
    yield from (_as_typed(encoding, encoding.typed_genes(each)) for each in (text, bare, bare.lower(), bare.upper()))
    found = list(encoding.find_written(text))
    if len(found) == 1 and not re.search(r"\d", text[found[0].end :]):
        yield found[0].genes
    # One character to a gene, however they are grouped: 601, or H ELLY.
    if not isinstance(encoding, Reals) and len(run := re.sub(r"[\s|,]", "", bare)) == encoding.length:
        yield from (_as_typed(encoding, [*each]) for each in (run, run.lower(), run.upper()))


def _genes_in(encoding: Direct, text: str) -> str | None:
    read = list(filter(None, _ways_to_read(encoding, text if encoding.kind == "letter" else text.replace("−", "-"))))
    for is_fit in (encoding.is_chromosome, encoding.is_readable):
        if fit := next(filter(is_fit, read), None):
            return _with_the_stated_precision(encoding, fit) if isinstance(encoding, Reals) else str(fit)
    return Misshapen(read[0]) if read else None


def _with_the_stated_precision(encoding: Reals, genes: str) -> Rounded:
    written, places = Rounded(genes), gene_places(encoding)
    pairs = zip(genes.split(), encoding.decimals, strict=True)
    units = [_unit(float(gene), min(places, kept)) for gene, kept in pairs]
    written.unit, written.slacks = min(units), [unit * (1 - 1e-6) for unit in units]
    return written


def genes_in(encoding: Encoding, text: str) -> str | None:
    """Misshapen if they are genes, but too many or too few."""
    read = [
        _genes_in(encoding, each) if isinstance(encoding, Direct) else _bits_in(encoding, each)
        for each in _results(text)
    ]
    return next((each for each in read if each and not isinstance(each, Misshapen)), None) or next(
        filter(None, read), None
    )


def is_of_full_length(encoding: Encoding, text: str) -> bool:
    """As it stands, with no zeros put back in front."""
    genes = genes_in(encoding, text)
    return bool(genes) and not isinstance(genes, Misshapen) and sum(each != " " for each in text) >= encoding.length


def is_cut_short(encoding: Encoding, text: str) -> bool:
    """By a spreadsheet, which took a long string of bits for a number."""
    return (isinstance(text, ShownNumber) or "e" in text.lower()) and encoding.lost_in_spreadsheet(text)


def answer_in(text: str, column: Column, due: object, places: int, encoding: Encoding) -> Answer | None:
    """None if it cannot be read. `due` only tells a decimal comma from one between thousands."""
    if column.kind == "genes":
        genes = None if is_cut_short(encoding, text) else genes_in(encoding, text)
        return None if isinstance(genes, Misshapen) and is_left_empty(text) else genes
    if column.role == "verdict":
        return {True: KEPT, False: REJECTED, None: None}[goes_on(text)]
    if column.role == "mate" and text and words.says_nothing_happens(text):
        return NO_MATE
    if column.role in _OF_A_PLACE and (place := _place_in(text)) is not None:
        return place
    assert isinstance(due, int | float | str)
    return amount_in(text, 0 if isinstance(due, str) else due, places)


def is_as_given(text: str, given: str, column: Column, encoding: Encoding) -> bool:
    """Whether a given box still says what it did, however a program has written that."""
    if text.casefold().split() == given.casefold().split():
        return True
    if column.kind == "genes" or column.role == "mask":
        if encoding.kind != "bit" and column.role == "mask":
            return re.sub(r"\D", "", text).zfill(len(given)) == given
        return is_cut_short(encoding, text) or genes_in(encoding, text) == (genes_in(encoding, given) or given)
    if issued := readings(given).get("."):
        texts = (text, text.stored) if isinstance(text, ShownNumber) else (text,)
        return any(_stands_for(each, issued.value) for own in texts for each in readings(own).values())
    # A list such as 2, 4 may have been taken for a number with a decimal comma.
    return re.findall(r"-|[^\W_]+", text.casefold()) == re.findall(r"-|[^\W_]+", given.casefold())


def _stands_for(shown: Number, value: float) -> bool:
    """A narrow column may show fewer digits than it holds."""
    has_digits_enough = shown.unit <= _unit(value, USUAL_PLACES) * (1 + _NOISE) and shown.value != 0
    return abs(shown.value - value) <= _NOISE * abs(value) + has_digits_enough * shown.unit / 2
