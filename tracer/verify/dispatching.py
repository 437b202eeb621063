"""A table with one row for each generating unit."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from tracer.errors import InputError
from tracer.files.numbers import Number
from tracer.genes.bits.strings import as_bit_strings
from tracer.notation import rules
from tracer.notation.figures import short
from tracer.notation.rules import Rule
from tracer.problems.dispatch.system import Dispatch, Unit, make_units
from tracer.problems.dispatch.working import (
    balance_fitness_rule,
    cost_rule,
    error_rule,
    incremental_rule,
    limit_rule,
    megawatts,
    output_rule,
    raw_output_rule,
)
from tracer.scenario.units import column_name
from tracer.tables.dispatch import gap
from tracer.verify.book import Book, share
from tracer.verify.cells import Cell, folded
from tracer.verify.offers import Offer, place_columns, take, written_value
from tracer.verify.sheet import SheetColumn, SheetTable
from tracer.verify.slots import Slot, closeness

FACTOR_TWO = "a missing factor 2 in the incremental cost"


def _units_of(table: SheetTable, dispatch: Dispatch) -> list[Unit] | None:
    """The unit of each row, by name or number, or else by order."""
    names = {Cell(unit.name, 0).key: unit for unit in dispatch.units}
    keys = [cell.key for cell in table.columns[0].cells]
    for attempt in (keys, [re.sub(r"^\D+", "", key) for key in keys]):
        if all(key in names for key in attempt) and len(set(attempt)) == len(attempt):
            return [names[key] for key in attempt]
    return list(dispatch.units) if table.size == len(dispatch.units) else None


def is_unit_table(table: SheetTable, book: Book) -> bool:
    dispatch = book.problem.dispatch
    if not dispatch or not table.columns or table.column("chromosome") or not _units_of(table, dispatch):
        return False
    if any(column.role for column in table.columns) or any(
        re.search(r"^p_?g?\d", folded(c.heading)) for c in table.columns
    ):
        return False
    suggested = {hint for column in table.columns for hint in column.hints}
    return not {"fitness", "spin", "cumulative", "error"} & suggested or "unit" in folded(table.columns[0].heading)


def _figure_slots(table: SheetTable, book: Book, units: Sequence[Unit]) -> list[Slot]:
    """Each unit as the sheet has it: a miscopied coefficient is one slip, and is carried."""
    dispatch = book.problem.dispatch
    assert dispatch
    names = list(units[0].columns)
    figures = []
    for name in names:
        rule = Rule(name, lambda value: value, lambda value: "the scenario's figure", short)
        slots = [book.graph.slot(rule, unit.columns[name]) for unit in units]
        figures.append(slots)
        for column in table.unread:
            fit = share([bool(closeness(c.number, s.true)) for c, s in zip(column.cells, slots, strict=True)])
            named = column_name(column.heading).lower() == name.lower()
            if not column.forced and (fit >= 0.5 if named else fit > 0.9 and "output" not in column.hints):
                take(column, Offer(f"unit:{name}", tuple), "heading and values" if named else "values", slots)
                book.copied += slots
                break

    def rebuilt(unit: Unit, *values: float) -> Unit | None:
        try:
            return make_units([unit.name], [dict(zip(names, values, strict=True))], dispatch.cost)[0]
        except InputError:
            return None

    return [book.graph.step(partial(rebuilt, unit), *own) for unit, *own in zip(units, *figures, strict=True)]


def _per_unit(make: Callable[[Unit], Rule], sample: Unit) -> Rule:
    """A unit's rule, with the unit as its first input."""
    rule = make(sample)
    return rule._replace(compute=lambda u, x: make(u).compute(x), words=lambda u, x: make(u).words(x))


def _output_column(table: SheetTable, dispatch: Dispatch, units: Sequence[Unit]) -> SheetColumn | None:
    def likelihood(column: SheetColumn) -> float:
        pairs = [(cell.number.value, unit) for cell, unit in zip(column.cells, units, strict=True) if cell.number]
        within = share([unit.low - 0.5 <= value <= unit.high + 0.5 for value, unit in pairs])
        other = {"raw-output", "optimum", "cost", "incremental"} & {*column.hints[:1]}
        return within + ("output" in column.hints) - 0.6 * bool(other) + 9 * (column.forced == "output")

    best = max(table.unread, key=likelihood, default=None)
    return best if best and likelihood(best) > 0.35 else None


def _explained(lam: float, outputs: Sequence[tuple[Unit, Number]]) -> int:
    return sum(bool(closeness(written, unit.clamp(unit.raw_output(lam)))) for unit, written in outputs)


def _without_factor(dispatch: Dispatch, factor: float) -> Dispatch:
    return replace(dispatch, units=tuple(replace(unit, square=unit.square * factor) for unit in dispatch.units))


def _lambda(table: SheetTable, book: Book, outputs: Sequence[tuple[Unit, Number]]) -> Slot:
    """The lambda that the outputs should follow from: the sheet's, or the one that they imply, or the optimum."""
    dispatch, graph = book.problem.dispatch, book.graph
    assert dispatch
    exact = dispatch.exact.lam
    optimum = graph.slot(Rule("λ", lambda: exact, lambda: "the one at which the outputs meet the demand", short))
    implied = [unit.incremental_cost(n.value) for unit, n in outputs if unit.low < n.value < unit.high]
    total = math.fsum(number.value for _, number in outputs)
    segment = as_bit_strings(book.problem.encoding).listed[0]
    step = abs(segment.scale(1) - segment.scale(0)) * sum(
        0.5 / u.square for u, n in outputs if u.low < n.value < u.high
    )
    balanced = abs(total - dispatch.demand) <= max(step / 2, sum(number.unit for _, number in outputs) / 2)
    stated = next((each.cell for each in table.statements if each.kind == "lambda" and each.cell.number), None)
    bits = next((word for word in re.findall(r"\b[01]+\b", table.title) if len(word) == book.length > 3), None)
    if bits:
        slot = book.member(Cell(bits, table.line)).slot("value:lambda")
        book.graph.written.pop()
        return slot.write(stated, written_value(stated, slot)) if stated else slot
    if stated and isinstance(written := written_value(stated, optimum), Number):
        if not closeness(written, exact) and _explained(exact, outputs) == len(outputs) > _explained(
            written.value, outputs
        ):
            return optimum.write(stated, written)
        # Books print lambda rounded and work with more digits.
        near = [lam for lam in (exact, *implied) if closeness(written, lam)] if written.unit < 1 else []
        return graph.input(max([written.value, *near], key=lambda lam: _explained(lam, outputs))).write(stated, written)
    edges = [unit.incremental_cost(number.value) for unit, number in outputs]
    lam = max([exact, *implied, *edges][:200], key=lambda lam: _explained(lam, outputs))
    admits_error = any(each.kind in ("error", "fitness") for each in table.statements) or len(outputs) < len(
        dispatch.units
    )
    consistent = _explained(lam, outputs) == len(outputs)
    if lam != exact and ((admits_error and (consistent or len(implied) > 2)) or (consistent and balanced)):
        return graph.slot(Rule("λ", lambda: lam, lambda: "the one that the sheet's outputs imply", short))
    return optimum


def _output_mistakes(dispatch: Dispatch, unit: Unit, lam: Slot) -> Iterator[tuple[str, float]]:
    value = lam.as_written
    yield "a limit not applied", unit.raw_output(value)
    at = dispatch.units.index(unit)
    for factor, cause in ((0.5, FACTOR_TWO), (2, "an extra factor 2 in the incremental cost")):
        other = _without_factor(dispatch, factor)
        yield cause, other.schedule(value).outputs[at]
        yield cause, other.units[at].raw_output(value)
        if not lam.cell:
            yield cause, other.exact.outputs[at]
    if not lam.cell:
        unlimited = replace(dispatch, units=tuple(replace(each, low=-1e9, high=1e9) for each in dispatch.units))
        yield "a limit not applied", unlimited.exact.outputs[at]


def mark_units(table: SheetTable, book: Book) -> list[Offer]:
    dispatch, graph = book.problem.dispatch, book.graph
    assert dispatch
    units = _units_of(table, dispatch) or []
    first = table.columns[0]
    if (
        not first.is_numeric
        or all(cell.whole_numbers == [at] for at, cell in enumerate(first.cells, 1))
        or "label" in first.hints
    ):
        first.read_as("label", "values")
        first.take_as_input()
    own = _figure_slots(table, book, units)
    column = _output_column(table, dispatch, units)
    written = [(unit, c.number) for unit, c in zip(units, column.cells if column else (), strict=False) if c.number]
    lam = _lambda(table, book, written)

    def each_unit(make: Callable[[Unit], Rule], inputs: Sequence[Any]) -> list[Slot]:
        return [graph.slot(_per_unit(make, units[0]), unit, value) for unit, value in zip(own, inputs, strict=True)]

    raw = each_unit(raw_output_rule, [lam] * len(units))
    outputs = each_unit(output_rule, raw)
    costs = each_unit(partial(cost_rule, dispatch), outputs)
    slopes = each_unit(incremental_rule, outputs)
    best = Rule("optimum", lambda output: output, lambda output: "its output at the exact λ", megawatts)
    optimum = [graph.slot(best, dispatch.exact.outputs[dispatch.units.index(unit)]) for unit in units]
    leader = next((at for at, (u, n) in enumerate(written) if u.low < n.value < u.high), None)
    for at, unit in enumerate(units):
        raw[at].mistakes = outputs[at].mistakes = partial(_output_mistakes, dispatch, unit, lam)
        slopes[at].mistakes = partial(
            lambda u, p: [(FACTOR_TWO, u.linear + u.square * (p.as_written or 0))], unit, outputs[at]
        )
        if not lam.cell and leader is not None and at > leader and len(written) == len(units):
            # Outputs that all follow from one wrong lambda are one slip.
            follows = partial(lambda u, lead, p: u.clamp(u.raw_output(lead.incremental_cost(p))), unit, units[leader])
            outputs[at].other_ways.append(graph.step(follows, outputs[leader]))
    offers = [
        Offer(role, partial(list, slots))
        for role, slots in (
            ("raw-output", raw),
            ("output", outputs),
            ("cost", costs),
            ("incremental", slopes),
            ("optimum", optimum),
        )
    ]
    if column:
        take(column, offers[1], "heading" if "output" in column.hints else "values", outputs)
    _limits(table, each_unit(limit_rule, raw))
    place_columns(table, offers, trust_headings=True)
    if len(units) == len(dispatch.units):
        _balance(table, book, offers)
    if column and lam.true is not None:
        table.notes.append(_optimality(dispatch, written, len(written) == len(dispatch.units), lam.true))
    return offers


def _limits(table: SheetTable, slots: Sequence[Slot]) -> None:
    for column in table.unread:
        if "limit" in column.hints and not column.is_numeric:
            column.read_as("limit", "heading")
            for cell, slot in zip(column.cells, slots, strict=True):
                word = folded(cell.text)
                said = "Pmax" if re.search("max|upper", word) else "Pmin" if re.search("min|lower", word) else "free"
                slot.write(cell, said if word else None)
            return


def _balance(table: SheetTable, book: Book, offers: Sequence[Offer]) -> None:
    dispatch, graph = book.problem.dispatch, book.graph
    assert dispatch
    sums = {offer.role: graph.slot(rules.SUM, *offer.slots()) for offer in offers}
    error = graph.slot(error_rule(dispatch), sums["output"])
    # The sign of the error is a convention.
    error.other_ways = [graph.step(lambda total: total - dispatch.demand, sums["output"])]
    slots = {
        "sum": sums["output"],
        "cost": sums["cost"],
        "error": error,
        "fitness": graph.slot(balance_fitness_rule(dispatch), error),
        "demand": graph.slot(Rule("demand", lambda: dispatch.demand, lambda: "the scenario's figure")),
    }
    book.copied.append(slots["demand"])
    for kind, _, cell, column in table.statements:
        role = column.role if column else None
        slot = slots.get(kind or "sum")
        if kind in ("sum", None) and role and role not in ("output", "label"):
            slot = sums.get(role)
        elif kind == "lambda" and role == "optimum":
            slot = graph.slot(Rule("λ", lambda: dispatch.exact.lam, lambda: "the exact one", short))
        if slot and not slot.cell:
            slot.write(cell, written_value(cell, slot))


def _optimality(dispatch: Dispatch, written: Sequence[tuple[Unit, Number]], whole: bool, lam: float) -> str:
    exact = dispatch.exact
    if _explained(exact.lam, written) == len(written):
        return f"These outputs are the optimum, as far as they are written: λ = {short(exact.lam)}."
    found = dispatch.schedule(lam)
    if whole:
        total = math.fsum(number.value for _, number in written)
        found = replace(found, total=total, cost=math.fsum(unit.cost(number.value) for unit, number in written))
    return f"These outputs are not the optimum. {gap(dispatch, found)}"
