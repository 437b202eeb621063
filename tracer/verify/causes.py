"""Why a cell is wrong. A cause is named only if it gives the very value that was written."""

from collections.abc import Iterator
from itertools import pairwise
from math import log10

from tracer.files.numbers import Number
from tracer.genes.bits.strings import as_bit_strings
from tracer.verify.conventions import Convention, conventions, decoded_variants, value_under
from tracer.verify.offers import Offer
from tracer.verify.slots import Slot, closeness


def places_of(number: Number, scale: float = 1) -> int:
    return min(max(0, round(-log10(max(number.unit * scale, 1e-30)))), 20)


def _copying_slips(slot: Slot) -> Iterator[str]:
    written, value = slot.written, slot.read("reworked" if slot.judge().verdict != "wrong" else "true").value
    if not isinstance(written, Number) or not isinstance(value, int | float):
        return
    places = places_of(written, slot.scale)
    typed, due = (f"{each * slot.scale:.{places}f}" for each in (written.value, value))
    digits, due_digits = typed.replace(".", ""), due.replace(".", "")
    differing = [at for at, pair in enumerate(zip(digits, due_digits, strict=False)) if len(set(pair)) == 2]
    if len(typed) == len(due) and len(differing) == 2 and sorted(digits) == sorted(due_digits):
        yield from (f"swapped digits: {typed} for {due}" for left, right in pairwise(differing) if right == left + 1)
    if len(digits.strip("-0")) >= 2:
        if closeness(written, -value) == "right":
            yield "the wrong sign"
        if any(closeness(written, value * 10.0**shift) == "right" for shift in (-2, -1, 1, 2)):
            yield "the decimal point in the wrong place"


def cause_of(slot: Slot, extra: list[str]) -> str | None:
    found = [
        cause for cause, value in slot.mistakes() if value is not None and closeness(slot.written, value) == "right"
    ]
    causes = list(dict.fromkeys([*extra, *found]))
    causes = list(dict.fromkeys([*causes, *_copying_slips(slot)]))
    # With three stories that all fit, naming any would be a guess.
    return ", or else ".join(causes) if 0 < len(causes) <= 2 else None


def decoding_causes(offer: Offer, row: int) -> list[str]:
    """Single conventions that give this one cell."""
    assert offer.group
    slot, member = offer.taken[row], offer.group.members[row]
    if not isinstance(slot.written, Number):
        return []
    encoding = as_bit_strings(member.problem.encoding)
    is_near = abs(slot.written.value - slot.true) < 20 * slot.written.unit
    causes: dict[str, str] = {}
    for convention, value in decoded_variants(member, offer.role, most_changes=1):
        topic = convention.changes[0].topic
        # A near miss, or a small number, fits one of so many conventions by chance.
        by_chance = (topic == "pi" and is_near) or (topic == "coding" and not encoding.segments[0].gray)
        if closeness(slot.written, value) == "right" and not by_chance:
            causes[topic] = "a rounded pi" if topic in causes and topic == "pi" else convention.cause
    if offer.kind == "fitness" and member.written and member.problem.formula and member.fitness.rule:
        segments = encoding.listed
        unscaled = member.fitness.rule.compute(
            member.written, *(segment.integer(member.written) for segment in segments)
        )
        if any(segment.bounds for segment in segments) and closeness(slot.written, unscaled) == "right" and unscaled:
            causes["scale"] = "the integer used in place of the scaled value"
    return list(causes.values())


def column_convention(offer: Offer) -> tuple[Convention, list[Slot]] | None:
    """The simplest convention that explains a column, with the wrong cells that it accounts for."""
    assert offer.group
    rows = [
        (slot, member)
        for slot, member in zip(offer.taken, offer.group.members, strict=True)
        if isinstance(slot.written, Number)
    ][:60]
    if len({slot.written for slot, _ in rows if slot.judge().verdict == "wrong"}) < 2:
        return None
    best, best_score = None, (0, 0, 0)
    for convention in conventions(offer.group.problem, most_changes=2):
        fits = [closeness(slot.written, value_under(convention, member, offer.role)) for slot, member in rows]
        score = (sum(map(bool, fits)), -len(convention.changes), fits.count("right"))
        mended = {
            slot.written for (slot, _), fit in zip(rows, fits, strict=True) if fit and slot.judge().verdict == "wrong"
        }
        # One further slip in the column need not hide its convention.
        whole = score[0] == len(rows) and len(mended) >= 2
        if (whole or (score[0] >= 0.75 * len(rows) and len(mended) >= 3)) and score > best_score:
            best, best_score = convention, score
    if best is None:
        return None
    return best, [
        slot
        for slot, member in zip(offer.taken, offer.group.members, strict=True)
        if slot.written is not None
        and slot.judge().verdict == "wrong"
        and closeness(slot.written, value_under(best, member, offer.role))
    ]
