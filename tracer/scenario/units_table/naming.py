"""A name for each column, from the one or more rows of headings above it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from tracer.errors import InputError, excerpt
from tracer.scenario.units_table.columns import BOUNDS, LIMITS, NAME, RANGE, ZONES, column_name
from tracer.scenario.units_table.headings import Claim, Fit, Vocabulary, is_of_other_subject
from tracer.scenario.units_table.markup import plain
from tracer.scenario.units_table.scales import Scale, doubtful_scale, scale_of


class Column(NamedTuple):
    at: int
    heading: str  # in full
    label: str  # as short as will tell it from the others
    claim: Claim | None

    @property
    def name(self) -> str:
        return self.claim.name if self.claim else ""

    @property
    def fit(self) -> Fit:
        return self.claim.fit if self.claim else Fit.OTHER_SUBJECT


def single_column(at: int, heading: str, vocabulary: Vocabulary) -> Column:
    return Column(at, heading, heading, vocabulary.claim(heading))


def headed_columns(band: Sequence[Sequence[str]], main: int, vocabulary: Vocabulary) -> list[Column]:
    """`band` has rows of one length, and its `main` row has most of the names."""
    columns: list[Column] = []
    spans = [""] * len(band)  # a merged heading is written in the first of its columns only
    for at, own in enumerate(zip(*band, strict=True)):
        parts = list(own)
        for level, text in enumerate(own):
            if text or any(parts[:level]) != any(spans[:level]) or any(own[:level]):
                spans[level] = text if any(own[level + 1 :]) and _is_group(text, vocabulary) else ""
            if not text and any(own[level + 1 :]):
                parts[level] = spans[level]
        columns.append(_stacked_column(at, parts, own, main, vocabulary))
    return columns


def _is_group(text: str, vocabulary: Vocabulary) -> bool:
    claim = vocabulary.claim(text)
    return not claim or claim.name in (RANGE, ZONES) or claim.fit == Fit.LOOSE


def _stacked_column(at: int, parts: list[str], own: Sequence[str], main: int, vocabulary: Vocabulary) -> Column:
    filled = list(dict.fromkeys(filter(None, parts)))
    if len(filled) < 2:
        return single_column(at, "".join(filled), vocabulary)
    claims = [(text, claim) for text in (parts[main], *reversed(filled)) if (claim := vocabulary.claim(text))]
    lead, claim = min(claims, key=lambda each: (each[1].name == RANGE, each[1].fit >= Fit.LOOSE), default=("", None))
    others = " ".join(text for text in filled if text != lead)
    whole = vocabulary.claim(" ".join(re.sub(r"[\[(](?![Mm](?:in|ax)).*", "", text) for text in filled))
    is_bare_side = bool(claim and claim.name in LIMITS and not re.match(r"(?i)\W*p", lead))
    if whole and (not claim or (whole.name in BOUNDS and (is_bare_side or claim.name in (RANGE, NAME)))):
        return Column(at, " ".join(filled), " ".join(filled), whole)
    if claim and is_of_other_subject(others) and (is_bare_side or claim.name not in (NAME, *BOUNDS)):
        claim = None if is_bare_side else Claim(Fit.OTHER_SUBJECT, claim.name)
    if not lead:
        return Column(at, " ".join(filled), " ".join(filter(None, own)), None)
    # A scale or a unit above or below a name is a remark on it, as one in brackets is.
    return Column(
        at, f"{lead} ({others})", lead if claim and claim.fit < Fit.OTHER_SUBJECT else " ".join(filled), claim
    )


def settled(columns: Sequence[Column]) -> list[Column]:
    """A name stays with the columns that fit it most closely, so that B is not b where there is a b."""
    claims = sorted((column.claim for column in columns if column.claim), reverse=True)
    best = {claim.name: claim.fit for claim in claims}

    def holds(claim: Claim) -> bool:
        is_outdone = claim.name == RANGE and any(best.get(limit, Fit.LOOSE) < Fit.LOOSE for limit in LIMITS)
        is_outdone |= claim.name in LIMITS and claim.fit == Fit.LOOSE and RANGE in best
        return (claim.fit == best[claim.name] or claim.name == ZONES) and not is_outdone

    return [column if column.claim and holds(column.claim) else column._replace(claim=None) for column in columns]


def names_of(columns: Sequence[Column], vocabulary: Vocabulary) -> tuple[str, ...]:
    """As a formula could use them. A column that lost a name to another has none."""
    names: list[str] = []
    for column in columns:
        if column.claim:
            names += LIMITS if column.name == RANGE else [column.name]
        elif (name := column_name(plain(column.label))) not in (*vocabulary.words, *BOUNDS):
            names.append(name)
    return tuple(dict.fromkeys(filter(None, names)))


def written_scale(column: Column) -> Scale:
    # A coefficient may itself be called x10.
    return scale_of(re.sub(rf"^{re.escape(column.name)}\b", "c", plain(column.heading)))


def power_of_ten(column: Column, vocabulary: Vocabulary) -> int:
    """That its figures are multiplied by. Refuses a heading whose scale is in doubt."""
    heading, scale = column.heading, written_scale(column)
    if column.name in BOUNDS and "%" in heading.lstrip("%") and "MW" not in heading:
        raise InputError(f"the heading '{excerpt(heading)}' has %, but a dispatch works in MW. Convert the figures.")
    names_the_product = scale.is_product and column_name(heading) == column.name
    if scale.power == 0 or names_the_product or vocabulary.rescales(column.name):
        return 0
    # Only the factors of P are so small that a table would magnify them. Elsewhere the sign may mean "in thousands".
    if scale.power is None or (scale.is_product and not vocabulary.multiplies_output(column.name)):
        raise doubtful_scale(heading, column.name)
    return scale.power


def about_scale(column: Column, vocabulary: Vocabulary) -> str | None:
    """A warning, where a heading's scale is not simply applied."""
    heading, scale = f"'{excerpt(column.heading)}'", written_scale(column)
    if scale.power != 0 and vocabulary.rescales(column.name):
        return f"{heading} is read as written, since the cost has its own power of ten for {column.name}."
    if scale.is_product and (power := power_of_ten(column, vocabulary)):
        return f"{heading} is read as {column.name} times 10^{-power}, so its figures are divided by that."
    return None
