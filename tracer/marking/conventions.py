"""Other ways of decoding and evaluating that people use, knowingly or not."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any, NamedTuple

from tracer.genes.encoding import CHROMOSOME, Encoding
from tracer.marking.book import Book
from tracer.marking.members import Member
from tracer.marking.quantities import NUMBER_KINDS, Quantities, kind_of, quantities
from tracer.marking.slots import Amount, closeness
from tracer.problems.formulas.formula import Formula
from tracer.problems.formulas.puzzles import ROUTES
from tracer.problems.formulas.syntax import Apply, Chain, Literal, Node, walk
from tracer.problems.problem import Problem

_PI = Literal(math.pi, "pi")
_ROUNDED_PI = {"3.14": 3.14, "3.142": 3.142, "3.141": 3.141, "3.1416": 3.1416, "3.1415": 3.1415, "(22/7)": 22 / 7}
_TRIG = ("sin", "cos", "tan")


class Change(NamedTuple):
    topic: str  # two changes on one topic never combine
    cause: str
    recode: Callable[[Encoding], Encoding] = lambda encoding: encoding
    setting: str = ""  # after the section's name, as --set takes it
    is_one_off: bool = True  # someone could do it for one member and not for the next
    node: Callable[[Node], Node] | None = None


class Convention(NamedTuple):
    changes: tuple[Change, ...]
    problem: Problem
    steps: Quantities
    stated: Problem

    @property
    def cause(self) -> str:
        return " and ".join(change.cause for change in self.changes)

    @property
    def settings(self) -> list[str]:
        section = "dispatch" if self.problem.dispatch else "problem"
        found = [f"{section}.{change.setting}" for change in self.changes if change.setting]
        for key, formula in _formulas(self.problem).items():
            if formula != _formulas(self.stated)[key]:
                found.append(f"problem.{key}={formula.written().replace('×', '*')}")
        return found


def _formulas(problem: Problem) -> dict[str, Formula]:
    """By their keys."""
    terms = {f"terms.{name}": term for name, term in problem.terms.items()}
    return terms | {"fitness": problem.formula} if problem.formula else terms


def _scaled(operand: Node, top: Literal, bottom: Literal) -> Node:
    inner = Apply("()", (operand,)) if isinstance(operand, Chain) else operand
    return Chain(("*", "/"), (inner, top, bottom))


def _is_pi(node: Node) -> bool:
    return isinstance(node, Literal) and 3.139 < node.value < 3.143


def _with_pi(pi: Literal) -> Callable[[Node], Node]:
    def change(node: Node) -> Node:
        if isinstance(node, Apply) and node.operator == "radians":
            return Apply("()", (_scaled(node.operands[0], pi, Literal(180, "180")),))
        if isinstance(node, Apply) and node.operator[:-1] in _TRIG and node.operator.endswith("d"):
            return Apply(node.operator[:-1], (_scaled(node.operands[0], pi, Literal(180, "180")),))
        return pi if _is_pi(node) else node

    return change


def _in_degrees(node: Node) -> Node:
    return Apply(node.operator + "d", node.operands) if isinstance(node, Apply) and node.operator in _TRIG else node


def _in_radians(node: Node) -> Node:
    """The angle in degrees, fed to a calculator that is set to radians."""
    if not isinstance(node, Apply):
        return node
    if node.operator.endswith("d") and node.operator[:-1] in _TRIG:
        return Apply(node.operator[:-1], node.operands)
    if node.operator == "radians":
        return Apply("()", node.operands)
    pi = next((part for part in walk(node) if isinstance(part, Literal) and _is_pi(part)), None)
    if node.operator in _TRIG and pi and any(isinstance(part, Literal) and part.value == 180 for part in walk(node)):
        return Apply(node.operator, (_scaled(node.operands[0], Literal(180, "180"), pi),))
    return node


def _renamed(old: str, new: str) -> Callable[[Node], Node]:
    return lambda node: Apply(new, node.operands) if isinstance(node, Apply) and node.operator == old else node


def _changes(problem: Problem) -> Iterator[Change]:
    yield from (Change(*each) for each in problem.encoding.other_decodings())
    if formulas := _formulas(problem).values():
        changes = [
            Change("angle", "degrees in place of radians", node=_in_degrees),
            Change("angle", "radians in place of degrees", node=_in_radians),
            Change("route", "a tour left open: the leg back to the start is missing", node=_renamed(*ROUTES)),
            Change("route", "a leg back to the start, which this path lacks", node=_renamed(*ROUTES[::-1])),
        ]
        pis = {f"pi = {text.strip('()')}": Literal(value, text) for text, value in _ROUNDED_PI.items()}
        if any(_is_pi(node) and node != _PI for formula in formulas for node in walk(formula.tree)):
            pis["the true pi"] = _PI
        changes += [Change("pi", cause, is_one_off=False, node=_with_pi(pi)) for cause, pi in pis.items()]
        yield from (
            change for change in changes if change.node and any(f.rewritten(change.node) != f for f in formulas)
        )


def _convention(problem: Problem, changes: tuple[Change, ...]) -> Convention:
    encoding, formula, terms = problem.encoding, problem.formula, problem.terms
    for change in changes:
        encoding = change.recode(encoding)
        formula = formula.rewritten(change.node) if formula and change.node else formula
        terms = {name: term.rewritten(change.node) if change.node else term for name, term in terms.items()}
    changed = replace(problem, encoding=encoding, formula=formula, terms=terms)
    return Convention(changes, changed, quantities(changed), problem)


def conventions_of(book: Book, most_changes: int) -> list[Convention]:
    """The simplest first."""

    def work() -> list[Convention]:
        changes = list(_changes(book.problem))
        chosen = (each for count in range(1, most_changes + 1) for each in combinations(changes, count))
        apart = (each for each in chosen if len({change.topic for change in each}) == len(each))
        return [_convention(book.problem, each) for each in apart]

    return book.remembered(("conventions", most_changes), work)


def value_under(convention: Convention, member: Member, role: str) -> Any:
    """What the writer would have got for a quantity, from their own earlier figures."""

    def value(name: str) -> Any:
        slot = member.slots.get(name)
        if name == CHROMOSOME or (name != role and slot and slot.written is not None):
            return member.slot(name).as_written
        step = convention.steps.get(name)
        inputs = list(map(value, step.inputs)) if step else [None]
        return None if not step or None in inputs else step.rule.compute(*inputs)

    return value(role)


def fits_another_convention(book: Book, member: Member, role: str, written: Amount) -> bool:
    if kind_of(role) not in NUMBER_KINDS or (book.problem.dispatch and role == "fitness"):
        return False
    return any(closeness(written, value_under(each, member, role)) == "right" for each in conventions_of(book, 1))
