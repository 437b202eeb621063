"""A parsed formula: evaluated on arrays, and written out with numbers put in."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from tracer.model.arrays import Floats, Shape
from tracer.problems.formulas.evaluation import compiled
from tracer.problems.formulas.parser import parse
from tracer.problems.formulas.puzzles import PUZZLES, ROUTES
from tracer.problems.formulas.shapes import shape_of
from tracer.problems.formulas.syntax import INDEX, Apply, Chain, Node, calls_in, names_in
from tracer.problems.formulas.writing import with_numbers, write


def _without_its_matrix(node: Node) -> Node:
    return node.operands[0] if isinstance(node, Apply) and node.operator in ROUTES else node


@dataclass(frozen=True)
class Formula:
    tree: Node
    shape: Shape = ()

    @classmethod
    def parse(
        cls, source: str, names: Mapping[str, Shape], counted: Collection[str] = (), ordered: Collection[str] = ()
    ) -> "Formula":
        """`names` are all that it may mention. It may count the ones of those `counted`; `ordered` are permutations."""
        tree = parse(source, names, counted, ordered)
        return cls(tree, shape_of(tree, names))

    @cached_property
    def names(self) -> set[str]:
        return names_in(self.tree)

    @property
    def spread_names(self) -> set[str]:
        """Those that arithmetic may repeat for every member. A route only looks up its legs in its matrix."""
        return self.rewritten(_without_its_matrix).names

    @property
    def has_index(self) -> bool:
        return bool(calls_in(self.tree, [INDEX]))

    @cached_property
    def _evaluate(self) -> Callable[[Mapping[str, Any]], Any]:
        return compiled(self.tree)

    @np.errstate(all="ignore")
    def __call__(self, values: Mapping[str, Floats], count: int) -> Floats:
        """`count` results. Where the formula has no value the result is nan or inf, for the caller to report."""
        return np.zeros(count) + self._evaluate(values)  # type: ignore[no-any-return]

    def written(self, texts: Mapping[str, str] | None = None) -> str:
        """The formula as it was understood, with `texts` in place of names."""
        return write(self.tree, texts or {}, alone=True)

    def worked(self, values: Mapping[str, Any], data: Mapping[str, Any]) -> str:
        """The formula with one member's `values` put in, and its sums spelled out."""
        tree = with_numbers(self.tree, values, data)
        if isinstance(tree, Apply) and isinstance(self.tree, Apply) and self.tree.operator in ("sum", *PUZZLES):
            tree = tree.operands[0]  # a sum that stands alone needs no brackets
        return write(tree, {}, alone=True)

    def rewritten(self, change: Callable[[Node], Node]) -> "Formula":
        """The formula with `change` applied to every node, from the leaves up."""

        def visit(node: Node) -> Node:
            if isinstance(node, Apply | Chain):
                node = replace(node, operands=tuple(visit(operand) for operand in node.operands))
            return change(node)

        return Formula(visit(self.tree), self.shape)
