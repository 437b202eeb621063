"""The value of a formula's tree, for a whole population at once."""

from collections.abc import Callable, Mapping
from operator import is_, itemgetter
from typing import Any

import numpy as np

from tracer.problems.formulas.puzzles import PUZZLES, ROUTES
from tracer.problems.formulas.rows import REDUCTIONS, element, is_reduction
from tracer.problems.formulas.syntax import COMPARISONS, FUNCTIONS, INDEX, Apply, Literal, Name, Node, Text, names_in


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
    INDEX: element,
    **{name: function.compute for name, function in FUNCTIONS.items()},
    **{name: puzzle.compute for name, puzzle in PUZZLES.items()},
}


def _worked_once(part: Callable[[Mapping[str, Any]], Any], names: list[str]) -> Callable[[Mapping[str, Any]], Any]:
    """A matrix of distances rests on data alone, and would cost more to work out again than all the tours do."""
    last: list[tuple[list[Any], Any]] = []

    def remembered(values: Mapping[str, Any]) -> Any:
        inputs = [values[name] for name in names]
        if not last or not all(map(is_, inputs, last[0][0])):
            last[:] = [(inputs, part(values))]
        return last[0][1]

    return remembered


def compiled(node: Node) -> Callable[[Mapping[str, Any]], Any]:
    """Nested functions, so that the tree is looked at once and not for every generation."""
    if isinstance(node, Literal):
        number = np.array(node.value)  # NumPy would otherwise convert it at every call
        return lambda values: number
    if isinstance(node, Text):
        points = np.array([[ord(letter)] for letter in node.letters], np.float64)
        return lambda values: points if len(points) > 1 else points[0]
    if isinstance(node, Name):
        return itemgetter(node.name)
    parts = list(map(compiled, node.operands))
    if isinstance(node, Apply):
        if node.operator in ROUTES:
            parts[1] = _worked_once(parts[1], sorted(names_in(node.operands[1])))
        function = (REDUCTIONS if is_reduction(node) else _APPLIED)[node.operator]
        if len(parts) == 1:
            return lambda values: function(parts[0](values))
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


@np.errstate(all="ignore")
def evaluate(node: Node, values: Mapping[str, Any]) -> Any:
    return compiled(node)(values)
