"""Whether a formula gives a number, a row or a matrix, and whether its rows fit together."""

from collections.abc import Mapping

from tracer.errors import InputError, excerpt
from tracer.model.arrays import Shape
from tracer.problems.formulas.evaluation import evaluate
from tracer.problems.formulas.rows import is_reduction
from tracer.problems.formulas.syntax import INDEX, Apply, Literal, Name, Node, names_in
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
    if isinstance(node, Name):
        return shapes.get(node.name, ())
    found = [shape_of(operand, shapes) for operand in node.operands]
    if is_reduction(node):
        return ()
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


def _check_index(node: Apply, shape: Shape, index_shape: Shape) -> None:
    row, index = node.operands
    if index_shape:
        raise InputError(f"in {_quoted(node)}, the index is {shape_in_words(index_shape)}. Give one number.")
    if not names_in(index) and float(evaluate(index, {})) not in range(1, shape[0] + 1):
        raise InputError(
            f"there is no {_quoted(node)}, as {_quoted(row)} is {shape_in_words(shape)}. Count from 1 to {shape[0]}."
        )
