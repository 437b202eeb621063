"""A formula's tree as text: as it was understood, or with one member's numbers put in."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from tracer.notation.figures import short, typed
from tracer.problems.formulas.evaluation import evaluate
from tracer.problems.formulas.puzzles import MATCHES, PUZZLES, ROUTES, TOUR_LENGTH, legs
from tracer.problems.formulas.rows import is_reduction
from tracer.problems.formulas.syntax import INDEX, Apply, Chain, Literal, Name, Node, Text

_SHOWN = {"*": "×", "<=": "≤", ">=": "≥", "!=": "≠", "==": "="}
# A sum over a longer row gives only its parts that are not 0, and of those only this many.
_MOST_PARTS = 12


def write(node: Node, texts: Mapping[str, str], alone: bool = False) -> str:
    if isinstance(node, Literal):
        return node.text
    if isinstance(node, Text):
        return f"'{node.letters}'" if '"' in node.letters else f'"{node.letters}"'
    if isinstance(node, Name):
        text = texts.get(node.name, node.written or node.name)
        return f"({text})" if text.startswith("-") and not alone else text
    if isinstance(node, Chain):
        parts = [write(node.operands[0], texts)]
        for sign, operand in zip(node.operators, node.operands[1:], strict=True):
            parts.append(("/" if sign == "/" else f" {_SHOWN.get(sign, sign)} ") + write(operand, texts))
        return "".join(parts)
    shapes = {"-": "-{}", "^": "{}^{}", "not": "not {}", "if": "{} if {} else {}", INDEX: "{}[{}]"}
    if node.operator in shapes:
        return shapes[node.operator].format(*(write(operand, texts) for operand in node.operands))
    arguments = ", ".join(write(operand, texts, alone=True) for operand in node.operands)
    return f"{node.operator.strip('()')}({arguments})"


def with_numbers(node: Node, values: Mapping[str, Any], data: Mapping[str, Any], at: int = 0) -> Node:
    """The tree with numbers for its names, and its sums spelled out. A row gives its element `at`.

    `values` holds one member. Those in `data` keep all the digits that their writer gave them.
    """
    if isinstance(node, Literal):
        return node
    if isinstance(node, Apply) and node.operator in (MATCHES, *ROUTES):
        return _added(_listed(_counted_parts(node, values)))
    if isinstance(node, Name | Text) or (isinstance(node, Apply) and node.operator in (INDEX, *PUZZLES)):
        found = np.ravel(evaluate(node, values))
        show = typed if isinstance(node, Name) and node.name in data else short
        return Name(show(float(found[at % len(found)])))
    if not (isinstance(node, Apply) and is_reduction(node)):
        return replace(node, operands=tuple(with_numbers(operand, values, data, at) for operand in node.operands))
    parts = _parts(node, values, data)
    if node.operator != "sum":
        return Apply(node.operator, tuple(parts))
    return _added([Apply("()", (part,)) if _binds_looser_than_a_product(part) else part for part in parts])


def _added(parts: list[Node]) -> Node:
    return Apply("()", (Chain(("+",) * (len(parts) - 1), tuple(parts)),))


def _counted_parts(call: Apply, values: Mapping[str, Any]) -> Any:
    """A 1 or a 0 for each letter, or the length of each leg."""
    row, other, *depot = (evaluate(operand, values) for operand in call.operands)
    if call.operator == MATCHES:
        return np.ravel(row == other).astype(np.float64)
    return np.ravel(legs(row, other, next(iter(depot), None), call.operator == TOUR_LENGTH))


def _parts(reduction: Apply, values: Mapping[str, Any], data: Mapping[str, Any]) -> list[Node]:
    row = reduction.operands[0]
    elements = np.ravel(evaluate(row, values))
    if len(elements) <= _MOST_PARTS:
        return [with_numbers(row, values, data, at) for at in range(len(elements))]
    if reduction.operator == "sum":
        elements = elements[elements != 0] if elements.any() else elements[:1]
    return _listed(elements)


def _listed(elements: Any) -> list[Node]:
    texts = [short(value) for value in elements[: _MOST_PARTS + 1].tolist()]
    if len(elements) > _MOST_PARTS:
        texts[_MOST_PARTS // 2 :] = ["…", short(float(elements[-1]))]
    return list(map(Name, texts))


def _binds_looser_than_a_product(node: Node) -> bool:
    if isinstance(node, Chain):
        return node.operators[0] not in ("*", "/", "%")
    return isinstance(node, Apply) and node.operator in ("if", "not", "-")
