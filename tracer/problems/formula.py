"""A parsed formula: evaluated on arrays, and written out with numbers put in."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tracer.problems.parser import parse
from tracer.problems.syntax import COMPARISONS, FUNCTIONS, Apply, Chain, Literal, Name, Node, names_in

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


def evaluate(node: Node, values: Mapping[str, Any]) -> Any:
    if isinstance(node, Literal):
        return np.float64(node.value)
    if isinstance(node, Name):
        return values[node.name]
    operands = [evaluate(operand, values) for operand in node.operands]
    if isinstance(node, Apply):
        return _APPLIED[node.operator](*operands)
    if node.operators[0] in _TESTS:
        result: Any = 1.0
        for sign, left, right in zip(node.operators, operands, operands[1:], strict=False):
            result = result * _truth(_TESTS[sign](left, right), left, right)
        return result
    result = operands[0]
    for sign, operand in zip(node.operators, operands[1:], strict=True):
        result = _JOINS[sign](result, operand)
    return result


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

    def __call__(self, values: Mapping[str, Floats], count: int) -> Floats:
        """`count` results. Where the formula has no value the result is nan or inf, for the caller to report."""
        with np.errstate(all="ignore"):
            return np.zeros(count) + evaluate(self.tree, values)  # type: ignore[no-any-return]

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
