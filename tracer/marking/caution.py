"""A cross needs a sure reading. With no scenario, or no known word on the sheet, a misfit may be no slip."""

from collections.abc import Iterable, Sequence
from math import isclose

from tracer.marking import words
from tracer.marking.arithmetic import ARITHMETIC, OPERAND
from tracer.marking.book import Book
from tracer.marking.marks import CHECKED, Mark
from tracer.marking.quantities import kind_of
from tracer.marking.reading.cues import cues_of
from tracer.marking.reading.quantity_offers import OF_A_WHEEL
from tracer.marking.slots import Amount, Slot, is_one_slip_of_the_pen
from tracer.sheets.figures import Kind
from tracer.sheets.series import Field

_OWN_WHEEL = 'the sheet may size its wheel by a rule of its own. State it, as in --set ga.weight="fitness + 1"'
_OWN_PROBLEM = "it may follow from the fitness or the coding, which were not given. Add --fitness"
_NO_PROBLEM = "it may follow from the fitness, the goal or the bounds, which were not given. Add --scenario"
_NO_WORDS = "it does not fit, but no word that is known here says what it is. Name it with --column"
_LIKENESS_BEYOND_CHANCE = 10  # the information of a string that is not nearly another by accident
_OF_A_WHEEL = (*OF_A_WHEEL, "weight", "rank")
_PICKS = ("member", "parent")
_ROUNDED_INPUTS = 0.002  # of a figure, by which it may miss if it was worked from finer values than those written
_LINES_BEFORE = 8  # in which a lone figure's inputs are likely to stand


def withdraw_unfounded_crosses(book: Book) -> None:
    if book.scheme.open_keys:
        _for_want_of_a_scenario(book)
    if book.scheme.open_keys and not book.problem.computable and book.encoding.kind != "bit":
        _for_want_of_a_problem(book)
    if not book.has_known_words and not book.scheme.roles:
        _for_want_of_words(book)


def _for_want_of_words(book: Book) -> None:
    """Then only the figures around it can show what a figure is."""
    for field in (each for each in book.sheet.fields if not _has_words(book, each)):
        marks = [mark for figure in field.filled if (mark := book.marks[figure]).verdict in CHECKED]
        slips = [mark for mark in marks if mark.verdict == "wrong" and not _speaks_for_itself(book, mark)]
        are_too_many = len(slips) == len(marks) or len(slips) >= max(2, len(marks) / 2)
        for mark in slips:
            beside = (book.marks[each] for each in field.record_of(mark.figure))
            if are_too_many or (mark.figure.genes and any(map(_is_unplaced, beside))):
                _withdraw(book, [mark], _NO_WORDS)


def _has_words(book: Book, field: Field) -> bool:
    cues, line = cues_of(book, field), field.first.cell.text
    if field.first.cell in book.of_trials:  # whose figures are crossed only by their labels
        return True
    return bool(cues.main or cues.string_role or words.mentions(words.CROSSOVER_OR_MUTATION, line))


def _speaks_for_itself(book: Book, mark: Mark) -> bool:
    if mark.figure.kind is Kind.STRING:
        return book.encoding.information > _LIKENESS_BEYOND_CHANCE
    slot = book.slot_of.get(mark.figure)
    is_of_a_member = kind_of(mark.role or "") in (*book.scheme.steps, "integer", "value", "term", *_OF_A_WHEEL)
    if not slot or not is_of_a_member or not isinstance(slot.written, Amount):
        return True
    is_long = abs(slot.written.value) >= 100 * slot.written.unit
    return bool(mark.figure.working) or (is_long and is_one_slip_of_the_pen(slot.written, slot.true))


def _for_want_of_a_scenario(book: Book) -> None:
    for field in book.sheet.fields:
        marks = [mark for figure in field.filled if (mark := book.marks[figure]).verdict in CHECKED]
        slips = _wrong_numbers(marks)
        if not slips or len(slips) < len(marks) / 2:
            continue
        if slips[0].role in _OF_A_WHEEL and len(slips) > 1:
            _withdraw(book, marks, _OWN_WHEEL)
        elif not book.problem.computable and (len(slips) > 1 or not _is_sure_alone(slips[0])):
            _withdraw(book, marks, _OWN_PROBLEM)
    if any(mark.cause == _OWN_WHEEL for mark in book.marks.values()):
        picks = (book.slot_of[each].mark for each in book.member_of if each in book.slot_of)
        _withdraw(
            book, [mark for mark in picks if mark and mark.verdict == "wrong" and mark.role in _PICKS], _OWN_WHEEL
        )
    if not book.problem.computable:
        unplaced = {mark.line for mark in book.marks.values() if _is_unplaced(mark)}
        slips = _wrong_numbers(book.marks.values())
        _withdraw(book, [mark for mark in slips if _may_rest_on_the_unknown(mark, unplaced)], _OWN_PROBLEM)


def _for_want_of_a_problem(book: Book) -> None:
    """Other genes than bits say nothing of their fitness, goal or bounds. The operators can still be judged."""
    slips = [mark for mark in book.marks.values() if mark.verdict == "wrong" and mark.figure in book.slot_of]
    _withdraw(book, [mark for mark in slips if not _stands_without_a_problem(book, mark)], _NO_PROBLEM)


def _stands_without_a_problem(book: Book, mark: Mark) -> bool:
    slot = book.slot_of[mark.figure]
    if isinstance(slot.written, Amount):
        return bool(mark.figure.working) or is_one_slip_of_the_pen(slot.written, slot.true)
    if not isinstance(slot.written, str):  # a pick: who wins a tournament depends on the goal
        return not any(pick.contestants for own in book.rounds for pick in own.picks)
    if _may_be_at_a_bound(book, slot):
        return False
    is_one_step = len(book.rounds[0].members) <= 2 and not book.rounds[0].picks
    sources = [each.mark for each in slot.inputs if isinstance(each, Slot)]
    are_in_sight = all(each and each.figure.genes and mark.line - each.line <= _LINES_BEFORE for each in sources)
    is_bred = mark.role in ("child", "child2", "mutated")
    return is_one_step or (is_bred and are_in_sight and not _is_in_a_table_of_members(book, mark))


def _may_be_at_a_bound(book: Book, slot: Slot) -> bool:
    if book.encoding.kind != "real" or not isinstance(slot.true, str):
        return False
    genes = book.encoding.split(slot.written)
    return all(float(genes[at]).is_integer() for at in book.encoding.differences(slot.written, slot.true))


def _is_in_a_table_of_members(book: Book, mark: Mark) -> bool:
    beside = (figure for cell in book.cells_on.get(mark.line, ()) for figure in cell.figures)
    return mark.is_in_table and any(book.marks[figure].role == "fitness" for figure in beside)


def _wrong_numbers(marks: Iterable[Mark]) -> list[Mark]:
    return [mark for mark in marks if mark.verdict == "wrong" and mark.figure.kind is Kind.NUMBER]


def _is_sure_alone(mark: Mark) -> bool:
    """Whether it needs no others like it to show what it is."""
    return mark.role in (ARITHMETIC, *_PICKS) or " of " in (mark.role or "")


def _is_unplaced(mark: Mark) -> bool:
    return mark.figure.kind is Kind.NUMBER and mark.verdict == "unchecked" and not mark.figure.is_operand


def _may_rest_on_the_unknown(mark: Mark, unplaced: set[int]) -> bool:
    """`unplaced` are the lines that have a number which nothing explains."""
    role = mark.role or ""
    if role in (ARITHMETIC, OPERAND):
        return role == OPERAND
    written = mark.figure.numbers[0]
    if (
        written.unit < 1
        and isinstance(mark.expected, float)
        and isclose(written.value, mark.expected, rel_tol=_ROUNDED_INPUTS)
    ):
        return True
    is_a_summary = " of " in role
    if is_a_summary or kind_of(role) == "fitness":
        return any(line in unplaced for line in range(mark.line - _LINES_BEFORE, mark.line + 1))
    return mark.line in unplaced and (not mark.is_in_table or kind_of(role) in ("integer", "value"))


def _withdraw(book: Book, marks: Sequence[Mark], why: str) -> None:
    """What follows from them is then as uncertain."""
    doubted = set(marks)
    for mark in book.marks.values() if doubted else ():
        if mark in doubted or mark.source in doubted:
            mark.overrule("unchecked", why)
