"""A parsed formula: evaluated on arrays, and written out with numbers put in."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tracer.problems.formulas.parser import parse
from tracer.problems.formulas.syntax import COMPARISONS, FUNCTIONS, Apply, Chain, Literal, Name, Node, names_in

Floats = NDArray[np.float64]


def _truth(test: Any, *operands: Any) -> Any:
    # A test on an undefined value is undefined; false would hide the fault.
    return np.where(np.isnan(operands[0]) | np.isnan(operands[-1]), np.nan, test)


def _choose(value: Any, condition: Any, other: Any) -> Any:
    return np.where(np.isnan(condition), np.nan, np.where(condition != 0, value, other))


_TESTS = dict(
    zip(COMPARISONS, (np.less, np.less_equal, np.greater, np.greater_equal, np.equal, np.not_equal), strict=True)
)
_JOINS: dict[str, Callable[[Any, Any], Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "%": np.mod,
    "and": lambda left, right: _choose(_truth(right != 0, right), left, 0.0),
    "or": lambda left, right: _choose(1.0, left, _truth(right != 0, right)),
}
_APPLIED: dict[str, Callable[..., Any]] = {
    "()": lambda value: value,
    "-": np.negative,
    "^": np.power,
    "not": lambda value: _truth(value == 0, value),
    "if": _choose,
    **{name: function.compute for name, function in FUNCTIONS.items()},
}
_SHOWN = {"*": "×", "<=": "≤", ">=": "≥", "!=": "≠", "==": "="}


def _compiled(node: Node) -> Callable[[Mapping[str, Any]], Any]:
    """Nested functions, so that the tree is looked at once and not for every generation."""
    if isinstance(node, Literal):
        return lambda values: node.value
    if isinstance(node, Name):
        return itemgetter(node.name)
    parts = list(map(_compiled, node.operands))
    if isinstance(node, Apply):
        function = _APPLIED[node.operator]
        return lambda values: function(*[part(values) for part in parts])
    joins = [(_JOINS.get(sign) or _TESTS[sign], part) for sign, part in zip(node.operators, parts[1:], strict=True)]

    def joined(values: Mapping[str, Any]) -> Any:
        result = parts[0](values)
        for join, part in joins:
            result = join(result, part(values))
        return result

    def compared(values: Mapping[str, Any]) -> Any:
        result, left = 1.0, parts[0](values)
        for test, part in joins:
            right = part(values)
            result, left = result * _truth(test(left, right), left, right), right
        return result

    return compared if node.operators[0] in _TESTS else joined


def evaluate(node: Node, values: Mapping[str, Any]) -> Any:
    return _compiled(node)(values)


def _write(node: Node, texts: Mapping[str, str], alone: bool = False) -> str:
    if isinstance(node, Literal):
        return node.text
    if isinstance(node, Name):
        text = texts.get(node.name, node.name)
        return f"({text})" if text.startswith("-") and not alone else text
    if isinstance(node, Chain):
        parts = [_write(node.operands[0], texts)]
        for sign, operand in zip(node.operators, node.operands[1:], strict=True):
            parts.append(("/" if sign == "/" else f" {_SHOWN.get(sign, sign)} ") + _write(operand, texts))
        return "".join(parts)
    shapes = {"-": "-{}", "^": "{}^{}", "not": "not {}", "if": "{} if {} else {}"}
    if node.operator in shapes:
        return shapes[node.operator].format(*(_write(operand, texts) for operand in node.operands))
    arguments = ", ".join(_write(operand, texts, alone=True) for operand in node.operands)
    return f"{node.operator.strip('()')}({arguments})"


@dataclass(frozen=True)
class Formula:
    tree: Node

    @classmethod
    def parse(cls, source: str, variables: Collection[str], counts_ones: bool = True) -> "Formula":
        return cls(parse(source, variables, counts_ones))

    @cached_property
    def names(self) -> set[str]:
        return names_in(self.tree)

    @cached_property
    def _evaluate(self) -> Callable[[Mapping[str, Any]], Any]:
        return _compiled(self.tree)

    @np.errstate(all="ignore")
    def __call__(self, values: Mapping[str, Floats], count: int) -> Floats:
        """`count` results. Where the formula has no value the result is nan or inf, for the caller to report."""
        return np.zeros(count) + self._evaluate(values)  # type: ignore[no-any-return]

    def written(self, texts: Mapping[str, str] | None = None) -> str:
        """The formula as it was understood, with `texts` in place of names."""
        return _write(self.tree, texts or {}, alone=True)

    def rewritten(self, change: Callable[[Node], Node]) -> "Formula":
        """The formula with `change` applied to every node, from the leaves up."""

        def visit(node: Node) -> Node:
            if isinstance(node, Apply | Chain):
                node = replace(node, operands=tuple(visit(operand) for operand in node.operands))
            return change(node)

        return Formula(visit(self.tree))
