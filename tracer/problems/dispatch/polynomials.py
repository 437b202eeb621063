"""The coefficients of a fuel cost, found by multiplying its formula out."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from tracer.model.arrays import Floats
from tracer.problems.formulas.evaluation import evaluate
from tracer.problems.formulas.formula import Formula
from tracer.problems.formulas.syntax import Apply, Chain, Name, Node, names_in

OUTPUT = "P"
_MAX_DEGREE = 12


class _NoPolynomial(Exception):
    pass


def coefficients(cost: Formula, columns: Mapping[str, Floats], count: int) -> list[Floats] | None:
    """For each power of P from 0 up (three at least), its coefficient for every unit. None if it is no polynomial."""
    try:
        with np.errstate(all="ignore"):
            return [np.zeros(count) + term for term in _add(_expand(cost.tree, columns), [0.0] * 3)]
    except _NoPolynomial:
        return None


def _add(left: list[Any], right: list[Any]) -> list[Any]:
    shared = [a + b for a, b in zip(left, right, strict=False)]
    return shared + left[len(shared) :] + right[len(shared) :]


def _multiply(left: list[Any], right: list[Any]) -> list[Any]:
    if len(left) + len(right) - 2 > _MAX_DEGREE:
        raise _NoPolynomial
    product: list[Any] = []
    for power, term in enumerate(left):
        product = _add(product, [0.0] * power + [term * other for other in right])
    return product


def _expand(node: Node, columns: Mapping[str, Floats]) -> list[Any]:
    if OUTPUT not in names_in(node):
        return [evaluate(node, columns)]
    if isinstance(node, Name):
        return [0.0, 1.0]
    if isinstance(node, Apply) and node.operator in ("()", "-"):
        return _multiply([-1.0 if node.operator == "-" else 1.0], _expand(node.operands[0], columns))
    if isinstance(node, Apply) and node.operator in ("^", "pow") and not names_in(node.operands[1]):
        exponent = float(evaluate(node.operands[1], columns))
        if exponent in range(_MAX_DEGREE + 1):
            base, terms = _expand(node.operands[0], columns), [1.0]
            for _ in range(int(exponent)):
                terms = _multiply(terms, base)
            return terms
    if isinstance(node, Chain) and set(node.operators) <= set("+-*/"):
        parts = [_expand(operand, columns) for operand in node.operands]
        if all(len(part) == 1 for sign, part in zip(node.operators, parts[1:], strict=True) if sign == "/"):
            terms = parts[0]
            for sign, part in zip(node.operators, parts[1:], strict=True):
                if sign in "+-":
                    terms = _add(terms, part if sign == "+" else [-term for term in part])
                else:
                    terms = _multiply(terms, part) if sign == "*" else [np.divide(term, part[0]) for term in terms]
            return terms
    raise _NoPolynomial
