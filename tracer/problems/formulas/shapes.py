"""Whether a formula gives a number, a row or a matrix, and whether its rows fit together."""

from collections.abc import Mapping

import numpy as np

from tracer.errors import InputError, excerpt, located
from tracer.model.arrays import Shape
from tracer.problems.formulas.evaluation import evaluate
from tracer.problems.formulas.puzzles import PUZZLES
from tracer.problems.formulas.rows import is_reduction
from tracer.problems.formulas.syntax import INDEX, Apply, Literal, Name, Node, Text, names_in
from tracer.problems.formulas.writing import write


def shape_in_words(shape: Shape) -> str:
    if len(shape) == 2:
        return f"a {shape[0]} by {shape[1]} matrix"
    return f"a row of {shape[0]}" if shape else "one number"


def _quoted(node: Node) -> str:
    return excerpt(write(node, {}, alone=True))


def shape_of(node: Node, shapes: Mapping[str, Shape]) -> Shape:
    if isinstance(node, Literal):
        return ()
    if isinstance(node, Text):
        return (len(node.letters),) if len(node.letters) > 1 else ()
    if isinstance(node, Name):
        return shapes.get(node.written or node.name, ())
    found = [shape_of(operand, shapes) for operand in node.operands]
    if is_reduction(node):
        return ()
    if isinstance(node, Apply) and node.operator in PUZZLES:
        return _shape_of_puzzle(node, found)
    if isinstance(node, Apply) and node.operator == INDEX:
        _check_index(node, *found)
        return found[0][1:]
    rows = [(operand, shape) for operand, shape in zip(node.operands, found, strict=True) if shape]
    for operand, shape in rows[1:]:
        if shape != rows[0][1]:
            cure = "Make them the same size" if len(shape) == len(rows[0][1]) else "Take one row of a matrix as m[1]"
            raise InputError(
                f"in {_quoted(node)}, {_quoted(rows[0][0])} is {shape_in_words(rows[0][1])} and {_quoted(operand)} is "
                f"{shape_in_words(shape)}, so their elements do not pair off. {cure}."
            )
    return rows[0][1] if rows else ()


def _shape_of_puzzle(node: Apply, found: list[Shape]) -> Shape:
    puzzle = PUZZLES[node.operator]
    with located(f"in {_quoted(node)}"):
        shape = puzzle.shape(*found) if puzzle.least <= len(found) <= puzzle.most else None
        if shape is None:
            raise InputError(f"{node.operator} takes {puzzle.usage}.")
        for depot in node.operands[2:]:
            if names_in(depot) or float(np.ravel(evaluate(depot, {}))[0]) not in range(1, found[1][0] + 1):
                raise InputError(f"the fixed start is a row of the matrix. Give a number from 1 to {found[1][0]}.")
    return shape


def _check_index(node: Apply, shape: Shape, index_shape: Shape) -> None:
    row, index = node.operands
    if index_shape:
        raise InputError(f"in {_quoted(node)}, the index is {shape_in_words(index_shape)}. Give one number.")
    if not names_in(index) and float(np.ravel(evaluate(index, {}))[0]) not in range(1, shape[0] + 1):
        raise InputError(
            f"there is no {_quoted(node)}, as {_quoted(row)} is {shape_in_words(shape)}. Count from 1 to {shape[0]}."
        )
