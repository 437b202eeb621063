"""Why a figure is wrong. A cause is named only if it gives the very value that was written, and not by chance."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import log10

from tracer.marking.book import Book, Placed
from tracer.marking.conventions import Convention, conventions_of, value_under
from tracer.marking.gene_by_gene import flaw_of
from tracer.marking.marks import Habit, Mark
from tracer.marking.members import Member
from tracer.marking.quantities import NUMBER_KINDS, kind_of
from tracer.marking.reading.dispatch.mistakes import EXTRA_FACTOR_TWO, FACTOR_TWO
from tracer.marking.slots import Amount, Slot, closeness

Rows = Sequence[tuple[Slot, Member]]
_ROWS_TRIED = 60
# A miss of fewer units than this fits one of so many conventions by chance.
_NEAR_MISS = 20
_ADVICE = {
    FACTOR_TWO: "; if the book means that, halve the P^2 term of dispatch.cost",
    EXTRA_FACTOR_TWO: "; if the book means that, double the P^2 term of dispatch.cost",
}


def decimal_places(amount: Amount, scale: float = 1) -> int:
    return min(max(0, round(-log10(max(amount.unit * abs(scale), 1e-30)))), 20)


def find_causes(book: Book, columns: Iterable[Placed]) -> list[Habit]:
    """Gives each slip its cause, and returns those that explain a whole column."""
    habits: list[Habit] = []
    decoding: dict[Slot, list[str]] = {}
    for placed in columns:
        rows = _decoded_rows(placed)
        if not any(_is_wrong(slot) for slot, _ in rows):
            continue
        if convention := _column_convention(book, placed.role, rows):
            explained = [
                slot for slot, member in rows if _is_wrong(slot) and _fits(convention, placed.role, slot, member)
            ]
            _add_habit(habits, [slot.mark for slot in explained if slot.mark], convention.cause, convention.settings)
        for slot, member in rows[:_ROWS_TRIED]:
            if _is_wrong(slot) and slot.mark and not slot.mark.by_convention:
                decoding[slot] = _decoding_causes(book, placed.role, slot, member, rows)
    for slot in book.graph.written:
        if slot.mark and _is_wrong(slot) and not slot.mark.cause:
            fitting = (each for each in slot.variants() if closeness(slot.written, each[2]) == "right")
            if variant := next(fitting, None):
                _add_habit(habits, [slot.mark], variant[1], [variant[0]])
            else:
                causes = _cause_of(slot, decoding.get(slot, [])), flaw_of(book, slot.mark)
                slot.mark.cause = "; ".join(filter(None, causes)) or None
    for field in book.sheet.fields:
        wrong = [
            mark
            for figure in field.filled
            if (mark := book.marks[figure]).verdict == "wrong" and not mark.by_convention
        ]
        if len(wrong) > 1 and (cause := wrong[0].cause) and all(mark.cause == cause for mark in wrong):
            _add_habit(habits, wrong, cause + _ADVICE.get(cause, ""), [])
    return habits


def _is_wrong(slot: Slot) -> bool:
    return bool(slot.mark and slot.mark.verdict == "wrong" and slot.written is not None)


def _decoded_rows(placed: Placed) -> Rows:
    if kind_of(placed.role) not in NUMBER_KINDS:
        return []
    pairs = zip(placed.slots, placed.members, strict=False)
    return [(slot, member) for slot, member in pairs if slot and member and isinstance(slot.written, Amount)]


def _fits(convention: Convention, role: str, slot: Slot, member: Member) -> str | None:
    return closeness(slot.written, value_under(convention, member, role))


def _column_convention(book: Book, role: str, rows: Rows) -> Convention | None:
    """The simplest that explains the column."""
    rows = rows[:_ROWS_TRIED]
    if len({slot.written for slot, _ in rows if _is_wrong(slot)}) < 2:
        return None
    best, best_score = None, (0, 0, 0)
    for convention in conventions_of(book, most_changes=2):
        fits = [_fits(convention, role, slot, member) for slot, member in rows]
        score = (sum(map(bool, fits)), -len(convention.changes), fits.count("right"))
        mended = {slot.written for (slot, _), fit in zip(rows, fits, strict=True) if fit and _is_wrong(slot)}
        # One further slip in the column need not hide its convention.
        is_whole = score[0] == len(rows) and len(mended) >= 2
        if (is_whole or (score[0] >= 0.75 * len(rows) and len(mended) >= 3)) and score > best_score:
            best, best_score = convention, score
    return best


def _decoding_causes(book: Book, role: str, slot: Slot, member: Member, rows: Rows) -> list[str]:
    """Single conventions that give this one figure."""
    is_near = abs(slot.written.value - slot.true) < _NEAR_MISS * slot.written.unit
    causes: dict[str, str] = {}
    for convention in conventions_of(book, most_changes=1):
        (change,) = convention.changes
        if _fits(convention, role, slot, member) != "right":
            continue
        others = [(each, own) for each, own in rows[:_ROWS_TRIED] if not _is_wrong(each)]
        is_contradicted = not all(_fits(convention, role, *other) for other in others)
        is_far_and_one_off = change.is_one_off and (not is_near or slot.written.unit >= 1)
        if is_far_and_one_off or not (is_contradicted or is_near):
            is_several = change.topic in causes and change.topic == "pi"
            causes[change.topic] = "a rounded pi" if is_several else convention.cause
    return list(causes.values())


def _copying_slips(slot: Slot) -> Iterator[str]:
    written, value = slot.written, slot.true
    if not isinstance(written, Amount) or not isinstance(value, int | float) or abs(value) > 1e300:
        return
    places = decimal_places(written, slot.scale)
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


def _cause_of(slot: Slot, extra: list[str]) -> str | None:
    usual = (
        cause for cause, value in slot.mistakes() if value is not None and closeness(slot.written, value) == "right"
    )
    causes = list(dict.fromkeys([*extra, *usual, *_copying_slips(slot)]))
    # With three stories that all fit, naming any would be a guess.
    return ", or else ".join(causes) if 0 < len(causes) <= 2 else None


def _add_habit(habits: list[Habit], marks: list[Mark], cause: str, settings: list[str]) -> None:
    for mark in marks:
        mark.cause, mark.by_convention = cause, True
    if same := next((habit for habit in habits if habit.cause == cause), None):
        same.cells += marks
    else:
        habits.append(Habit(marks, cause, settings))
