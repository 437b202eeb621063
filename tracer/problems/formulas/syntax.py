"""The tree of a formula, and the functions and constants that it may use."""

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from functools import reduce
from typing import Any, NamedTuple

import numpy as np


@dataclass(frozen=True)
class Literal:
    value: float
    text: str


@dataclass(frozen=True)
class Text:
    """Letters in quotation marks: a row of their code points, or one number for one letter."""

    letters: str


@dataclass(frozen=True)
class Name:
    name: str  # a variable, a term, data, or something else that the genes give, such as "ones(x)"
    written: str | None = field(default=None, compare=False)  # the variable that it stands in for


@dataclass(frozen=True)
class Apply:
    """A function, a sign, a power, brackets, an index or a choice, applied to its operands."""

    operator: str
    operands: tuple["Node", ...]


@dataclass(frozen=True)
class Chain:
    """Operands joined by operators of one precedence. Flat, so that a long sum is not a deep tree."""

    operators: tuple[str, ...]
    operands: tuple["Node", ...]


Node = Literal | Text | Name | Apply | Chain


class Function(NamedTuple):
    compute: Callable[..., Any]
    least: int = 1
    most: int = 1


def _exact_in_degrees(function: Callable[..., Any]) -> Function:
    def compute(angle: Any) -> Any:
        value = function(np.radians(angle))
        # sind(180) is 0, not 1e-16, and tand(90) has no value.
        square = np.where(np.abs(value) > 2, np.nan, np.round(value) + 0.0)
        return np.where(np.mod(angle, 90) == 0, square, value)

    return Function(compute)


def _round(value: Any, places: Any = 0.0) -> Any:
    scale = np.power(10.0, places)
    return np.sign(value) * np.floor(np.abs(value) * scale + 0.5) / scale


INDEX = "[]"
CONSTANTS = {"pi": math.pi, "e": math.e}
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
FUNCTIONS = {
    **{name: Function(getattr(np, name)) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "sqrt")},
    **{name: Function(getattr(np, name)) for name in ("cbrt", "log10", "log2", "abs", "floor", "ceil", "sign")},
    **{name: Function(getattr(np, name)) for name in ("radians", "degrees")},
    **{prefix + name: Function(getattr(np, "arc" + name)) for name in ("sin", "cos", "tan") for prefix in ("a", "arc")},
    **{name + "d": _exact_in_degrees(getattr(np, name)) for name in ("sin", "cos", "tan")},
    "asind": Function(lambda value: np.degrees(np.arcsin(value))),
    "acosd": Function(lambda value: np.degrees(np.arccos(value))),
    "atand": Function(lambda value: np.degrees(np.arctan(value))),
    "atan2": Function(np.arctan2, 2, 2),
    "ln": Function(np.log),
    "log": Function(lambda value, base=None: np.log(value) / (1 if base is None else np.log(base)), 1, 2),
    "pow": Function(np.power, 2, 2),
    "mod": Function(np.mod, 2, 2),
    "round": Function(_round, 1, 2),
    "min": Function(lambda *values: reduce(np.minimum, values), 2, 1000),
    "max": Function(lambda *values: reduce(np.maximum, values), 2, 1000),
}


def walk(node: Node) -> Iterator[Node]:
    yield node
    if isinstance(node, Apply | Chain):
        for operand in node.operands:
            yield from walk(operand)


def calls_in(node: Node, operators: Collection[str]) -> list[Apply]:
    return [part for part in walk(node) if isinstance(part, Apply) and part.operator in operators]


def names_in(node: Node) -> set[str]:
    return {part.name for part in walk(node) if isinstance(part, Name)}
