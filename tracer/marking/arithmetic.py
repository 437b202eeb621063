"""Written arithmetic, worked by the formula parser, and the verdicts on its result and its operands."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Literal

import numpy as np

from tracer.errors import InputError
from tracer.marking.book import Book
from tracer.marking.marks import CHECKED, Mark
from tracer.marking.quantities import kind_of
from tracer.marking.slots import Amount, Slot, closeness, is_one_slip_of_the_pen
from tracer.notation.figures import short
from tracer.problems.formulas.formula import Formula
from tracer.sheets.figures import Expression, Figure

ARITHMETIC, OPERAND = "arithmetic", "operand"
_DEPTH = 4  # how far back among a result's inputs an operand is looked for
_MOST_VALUES = 200


@lru_cache(maxsize=1024)
def _formulas(source: str, count: int) -> list[Formula]:
    """People mean either kind of angle, and either base of logarithm."""
    variants = [source, re.sub(r"\b(sin|cos|tan)\b", r"\1d", source), re.sub(r"\blog\b", "log10", source)]
    try:
        return [Formula.parse(each, {f"n{at}_": () for at in range(count)}) for each in dict.fromkeys(variants)]
    except InputError:
        return []


def _source(expression: Expression) -> str:
    """With a name in place of each operand."""
    text, at, parts = expression.operands[0].cell.plain, expression.start, []
    for number, operand in enumerate(expression.operands):
        sign = "-" * (text[operand.start] == "-")
        parts += [text[at : operand.start], f"{sign} n{number}_ "]
        at = operand.end
    return "".join([*parts, text[at : expression.end]]).replace("°", "")


def _worked(expression: Expression) -> list[np.ndarray]:
    """For each formula: its value, and then its value with each operand in turn one unit larger."""
    numbers = [operand.numbers[0] for operand in expression.operands if operand.numbers]
    count = len(numbers)
    if count != len(expression.operands):
        return []
    nudged = np.abs([[number.value] for number in numbers]) + np.eye(count, count + 1, 1) * [[n.unit] for n in numbers]
    values = {f"n{at}_": row for at, row in enumerate(nudged)}
    results = (formula(values, count + 1) for formula in _formulas(_source(expression), count))
    return [each for each in results if math.isfinite(each[0])]


def _results(book: Book, expression: Expression) -> list[np.ndarray]:
    return book.remembered(expression, lambda: _worked(expression))


def values_of(book: Book, expression: Expression) -> list[float]:
    return [float(each[0]) for each in _results(book, expression)]


def _agreement(book: Book, expression: Expression, result: Figure) -> Literal["right", "rounding"] | None:
    """Whether the working gives its result: right, rounding, or None."""
    found: set[str | None] = {None}
    for worked in _results(book, expression):
        # Operands with decimals were themselves rounded.
        is_rounded = [operand.numbers[0].unit < 1 for operand in expression.operands]
        leeway = float(np.nansum(np.abs(worked[1:] - worked[0])[is_rounded])) / 2
        for number in result.numbers:
            for factor in (1, 0.01) if number.percent else (1, 100) if "/" in _source(expression) else (1,):
                amount = Amount(number.value, number.unit, number.unit / 2 + leeway * factor)
                found.add(closeness(amount, float(worked[0]) * factor))
    return "right" if "right" in found else "rounding" if "rounding" in found else None


def inputs_of(slot: Slot) -> list[tuple[Slot | None, Sequence[object]]]:
    """What the result is worked from, the nearest first, each with the values that it could be given as."""
    found: list[tuple[Slot | None, Sequence[object]]] = []
    level = [slot, *slot.other_ways]
    for _ in range(_DEPTH):
        inputs = [each for above in level for each in above.inputs][:_MOST_VALUES]
        level = list(dict.fromkeys(each for each in inputs if isinstance(each, Slot)))
        found += [(each, each.values()) for each in level]
        found += [(None, [each]) for each in inputs if not isinstance(each, Slot)]
    return found


def is_one_of(operand: Figure, values: Sequence[object]) -> bool:
    numbers = (
        n._replace(value=abs(n.value) / scale, unit=n.unit / scale) for n in operand.numbers for scale in (1, 100)
    )
    amounts = [Amount(number.value, number.unit) for number in numbers]
    sizes = [abs(value) for value in values if isinstance(value, int | float)]
    return any(closeness(each, size) and (each.value or not size) for each in amounts for size in sizes)


def working_holds(book: Book, figure: Figure) -> bool:
    """Whether it has working that gives it."""
    return any(_agreement(book, each, figure) for each in figure.working)


def working_draws_on(book: Book, figure: Figure, slot: Slot) -> bool:
    """Whether a figure's working, if it has any that holds, takes something that the slot is worked from."""
    holding = [each for each in figure.working if _agreement(book, each, figure)]
    operands = [operand for expression in holding for operand in expression.operands]
    inputs = [values for source, values in inputs_of(slot) if source] if operands else []
    # The legs of a tour are no figures of the sheet.
    has_only_genes = not book.encoding.number_names and book.encoding.kind != "bit" and len(slot.inputs) == 1
    return (
        not operands or has_only_genes or any(is_one_of(operand, values) for operand in operands for values in inputs)
    )


def mark_arithmetic(book: Book, constants: Sequence[float]) -> None:
    """Once every figure that is tied to a quantity has its verdict. `constants` are the scenario's figures."""
    for figure in book.marks:
        for expression in figure.working:
            if _results(book, expression):
                _mark_expression(book, expression, figure, constants)


def _text(expression: Expression) -> str:
    return " ".join(expression.operands[0].cell.text[expression.start : expression.end].split())


def _mark_expression(book: Book, expression: Expression, result: Figure, constants: Sequence[float]) -> None:
    mark, agreement = book.marks[result], _agreement(book, expression, result)
    value = values_of(book, expression)[0] * (100 if result.text.endswith("%") and _is_share(book, expression) else 1)
    gives = f"{_text(expression)} = {short(value)}"
    slot = book.slot_of.get(result) if mark.verdict in CHECKED else None
    for operand in expression.operands:
        book.marks[operand].of_result = mark
    if expression.is_remark and not agreement:
        return
    if slot is None:
        # Nothing on the sheet says what the result is, so only its arithmetic can be judged.
        if not agreement or mark.verdict in ("unchecked", "input"):
            mark.role, mark.expected, mark.shown = mark.role or ARITHMETIC, value, short(value)
            mark.verdict, mark.cause, mark.working = agreement or "wrong", None, [gives].copy
        return
    inputs = inputs_of(slot)
    depth = {operand: _depth(operand, inputs, constants) for operand in expression.operands}
    if _blame_a_miscopy(book, expression, depth, slot):
        if agreement and mark.verdict == "wrong":
            source = next(book.marks[each] for each in expression.operands if book.marks[each].verdict == "wrong")
            mark.carry(source)
            pass_the_blame(book, mark, source)
        agreement = agreement or "rounding"
    is_due = any(closeness(Amount(value, result.numbers[0].unit), each) for each in slot.values())
    is_vouched_for = is_due and not agreement if mark.verdict == "wrong" else bool(agreement)
    for operand, is_felt in zip(expression.operands, _would_show_a_slip(book, expression, result), strict=True):
        own = book.marks[operand]
        if own.role is None and (is_vouched_for or depth[operand] is not None):
            own.role = OPERAND
            own.verdict = "right" if is_felt and is_vouched_for else "input"
            _carry_into(own, slot)
    if not agreement and mark.verdict != "wrong":
        _blame_an_operand(book, expression, depth, f"{gives}, and not {result.text}.")
    elif agreement and mark.verdict == "wrong" and not mark.cause:
        worked = mark.working
        mark.working = lambda: [*worked(), f"{gives} holds, so the slip is in the figures that were put in."]


def _carry_into(operand: Mark, result: Slot) -> None:
    """An operand that is copied from a wrong figure is no more right than that is."""
    inputs = [each for each in result.inputs if isinstance(each, Slot)]
    if operand.verdict != "right" or is_one_of(operand.figure, [each.true for each in inputs]):
        return
    for each in inputs:
        value, slip = each.read("written")
        if slip and slip.verdict == "wrong" and is_one_of(operand.figure, [value]):
            operand.carry(slip)
            operand.expected, operand.shown = each.true, short(each.true) if each.true is not None else ""


def pass_the_blame(book: Book, result: Mark, operand: Mark) -> None:
    for mark in book.marks.values():
        if mark.source is result:
            mark.source = operand


def _is_share(book: Book, expression: Expression) -> bool:
    return abs(values_of(book, expression)[0]) <= 1


def _would_show_a_slip(book: Book, expression: Expression, result: Figure) -> Iterator[bool]:
    """For each operand, whether a slip in it would show. One in the 8 of 0 × 8 would not."""
    worked = _results(book, expression)[0]
    for operand, nudged in zip(expression.operands, worked[1:], strict=True):
        digits = max(abs(operand.numbers[0].value) / operand.numbers[0].unit / 10, 1) if operand.numbers[0].unit else 1
        yield not abs(nudged - worked[0]) * digits < result.numbers[0].unit


def _depth(
    operand: Figure, inputs: Sequence[tuple[Slot | None, Sequence[object]]], constants: Sequence[float]
) -> int | None:
    """How far down the list of inputs it is found; 0 for a constant of the scenario."""
    found = next((at for at, (_, values) in enumerate(inputs) if is_one_of(operand, values)), None)
    return 0 if found is None and is_one_of(operand, constants) else found


def _blame_a_miscopy(book: Book, expression: Expression, depth: dict[Figure, int | None], slot: Slot) -> bool:
    """One input of the result is missing from its working, and one operand is that input with a slip of the pen."""
    direct = [each for each in slot.inputs if isinstance(each, Slot) and isinstance(each.as_written, int | float)]
    missing = [each for each in direct if not any(is_one_of(operand, each.values()) for operand in expression.operands)]
    needed = len(direct) + sum(not isinstance(each, Slot) for each in slot.inputs)
    if len(missing) != 1 or needed > len(depth):
        return False
    if slot.mark and kind_of(slot.mark.role or "") in ("fitness", "term"):
        return False  # its working may show squares and products, and not the values themselves
    is_accounted_for = slot.mark and slot.mark.verdict != "wrong" and None not in depth.values()
    if book.problem.dispatch and is_accounted_for:
        return False  # a demand is nearly its total output, and working may spell a total out
    due = missing[0].as_written
    for operand in sorted(expression.operands, key=lambda each: depth[each] is not None):
        number = operand.numbers[0]
        is_an_input = any(is_one_of(operand, each.values()) for each in direct)
        is_of_the_step = len(direct) > 1 or depth[operand] is None
        if (
            is_of_the_step
            and not is_an_input
            and is_one_slip_of_the_pen(Amount(abs(number.value), number.unit), abs(due))
        ):
            mark = book.marks[operand]
            mark.role, mark.verdict, mark.expected, mark.shown = OPERAND, "wrong", due, short(due)
            mark.working = missing[0].working
            return True
    return False


def _blame_an_operand(book: Book, expression: Expression, depth: dict[Figure, int | None], why: str) -> None:
    """The result is right and its working does not give it, so something in the working was miscopied."""
    strangers = [operand for operand in expression.operands if depth[operand] is None]
    mark = book.marks[strangers[0] if strangers else max(expression.operands, key=lambda each: depth[each] or 0)]
    mark.role, mark.verdict, mark.shown, mark.working = OPERAND, "wrong", "", lambda: [why]
    if len(strangers) != 1:
        mark.working = lambda: [why, "The slip may be in another figure of this working."]
