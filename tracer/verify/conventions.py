"""Other ways of decoding and evaluating that people use, knowingly or not."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from tracer.genes.bits.segments import Segment
from tracer.genes.bits.strings import BitStrings, as_bit_strings
from tracer.problems.formulas.formula import Formula
from tracer.problems.formulas.syntax import Apply, Chain, Literal, Node, walk
from tracer.problems.problem import Problem
from tracer.problems.working import fitness_rule
from tracer.verify.members import Member

_PI = Literal(math.pi, "pi")
_ROUNDED_PI = {"3.14": 3.14, "3.142": 3.142, "3.141": 3.141, "3.1416": 3.1416, "3.1415": 3.1415, "(22/7)": 22 / 7}
_TRIG = ("sin", "cos", "tan")


class Change(NamedTuple):
    topic: str  # two changes on one topic never combine
    cause: str
    segment: Callable[[Segment], Segment] = lambda segment: segment
    node: Callable[[Node], Node] | None = None
    setting: str = ""  # after the section's name, as --set takes it
    reverse: bool = False


class Convention(NamedTuple):
    changes: tuple[Change, ...]
    problem: Problem

    @property
    def cause(self) -> str:
        return " and ".join(change.cause for change in self.changes)

    @property
    def settings(self) -> list[str]:
        section = "dispatch" if self.problem.dispatch else "problem"
        found = [f"{section}.{change.setting}" for change in self.changes if change.setting]
        if self.problem.formula and any(change.node for change in self.changes):
            typed = self.problem.formula.written().replace("×", "*")
            found.append(f"problem.fitness={typed}")
        return found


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


def _changes(encoding: BitStrings, formula: Formula | None) -> Iterator[Change]:
    first = encoding.segments[0]
    if any(segment.bounds for segment in encoding.segments):
        other = "2^n-1" if first.full_divisor else "2^n"
        flip = lambda segment: replace(segment, full_divisor=not segment.full_divisor)  # noqa: E731
        yield Change("divisor", f"divisor {other}", flip, setting=f"divisor={other}")
    if any(segment.bounds and segment.bounds[0] for segment in encoding.segments):
        from_zero = lambda g: replace(g, bounds=g.bounds and (0, g.bounds[1] - g.bounds[0]))  # noqa: E731
        yield Change("range", "the minimum not added in decoding", from_zero)
    yield Change("order", "bits read from the right", reverse=True)
    coding = "binary" if first.gray else "gray"
    recode = lambda segment: replace(segment, gray=not segment.gray)  # noqa: E731
    yield Change(
        "coding", "plain binary for Gray code" if first.gray else "Gray code", recode, setting=f"coding={coding}"
    )
    if formula:
        angles = [
            Change("angle", "degrees in place of radians", node=_in_degrees),
            Change("angle", "radians in place of degrees", node=_in_radians),
        ]
        pis = [Change("pi", f"pi = {t.strip('()')}", node=_with_pi(Literal(v, t))) for t, v in _ROUNDED_PI.items()]
        if any(_is_pi(node) and node != _PI for node in walk(formula.tree)):
            pis.append(Change("pi", "the true pi", node=_with_pi(_PI)))
        yield from (change for change in angles + pis if change.node and formula.rewritten(change.node) != formula)


@lru_cache(maxsize=8)
def _combinations(encoding: BitStrings, formula: Formula | None) -> list[tuple[tuple[Change, ...], Problem]]:
    changes = list(_changes(encoding, formula))
    pairs = [pair for pair in combinations(changes, 2) if pair[0].topic != pair[1].topic]
    found = []
    for chosen in [*((change,) for change in changes), *pairs]:
        recoded, changed = encoding, formula
        for change in chosen:
            recoded = recoded.changed(change.segment)
            changed = changed.rewritten(change.node) if changed and change.node else changed
        found.append((chosen, Problem(recoded, formula=changed)))
    return found


def conventions(problem: Problem, most_changes: int) -> Iterator[Convention]:
    """The simplest first."""
    for changes, changed in _combinations(as_bit_strings(problem.encoding), problem.formula):
        if len(changes) <= most_changes:
            yield Convention(
                changes, replace(changed, dispatch=problem.dispatch, terms=problem.terms, data=problem.data)
            )


def value_under(convention: Convention, member: Member, role: str) -> float | None:
    """What the writer would have got for an integer, a value or a fitness, from their own earlier cells."""
    problem = convention.problem
    bits = member.written
    reverse = any(change.reverse for change in convention.changes)

    def earlier(name: str) -> float | None:
        slot = member.slots.get(name)
        return slot.as_written if slot and slot.written is not None and name != role else None

    def integer(segment: Segment) -> float | None:
        if (written := earlier(f"integer:{segment.name}")) is not None or not bits:
            return written
        return replace(segment, start=0).integer(segment.part(bits)[::-1]) if reverse else segment.integer(bits)

    def value(segment: Segment) -> float | None:
        written, whole = earlier(f"value:{segment.name}"), integer(segment)
        return written if written is not None or whole is None else segment.scale(whole)

    kind, _, name = role.partition(":")
    if kind != "fitness":
        segment = next(segment for segment in as_bit_strings(problem.encoding).listed if segment.name == name)
        return integer(segment) if kind == "integer" else value(segment)
    values = [value(segment) for segment in as_bit_strings(problem.encoding).listed]
    if None in values or not problem.computable or (not bits and problem.encoding.needs_chromosome(problem.used)):
        return None
    return float(fitness_rule(problem).compute(bits, *values))


def decoded_variants(member: Member, role: str, most_changes: int) -> Iterator[tuple[Convention, float | None]]:
    for convention in conventions(member.problem, most_changes):
        yield convention, value_under(convention, member, role)
