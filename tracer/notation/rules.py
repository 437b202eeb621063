"""How a cell of a hand table follows from others, and that step in words."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from tracer.notation.figures import fixed, short, term

_MOST_LISTED = 6  # figures in one line of working


class Rule(NamedTuple):
    name: str
    compute: Callable[..., Any]
    words: Callable[..., str]  # the right-hand side, with the numbers put in
    show: Callable[[Any], str] = fixed

    def working(self, *inputs: Any, result: Any = None) -> str:
        """`result` is the logged value, where there is one."""
        shown = self.show(self.compute(*inputs) if result is None else result)
        words = self.words(*inputs)
        return f"{self.name} = {shown}" if words in ("", shown) else f"{self.name} = {words} = {shown}"


def four_places(value: float) -> str:
    return f"{value:.4f}" if value == 0 or abs(value) >= 5e-5 else f"{value:.2e}"


def _listing(*values: float, between: str = " + ") -> str:
    """Of many, only the first three and the last."""
    if len(values) <= _MOST_LISTED:
        return between.join(term(fixed(value)) for value in values)
    *first, last = (term(fixed(value)) for value in (*values[:3], values[-1]))
    return between.join([*first, "…", last])


def _ratio(top: float, bottom: float) -> str:
    return f"{fixed(top)}/{term(fixed(bottom))}"


SUM = Rule("sum", lambda *values: math.fsum(values), _listing)
AVERAGE = Rule("average", lambda total, count: total / count, _ratio, short)
MAX = Rule("max", lambda *values: max(values), lambda *values: f"the largest of {_listing(*values, between=', ')}")
MIN = Rule("min", lambda *values: min(values), lambda *values: f"the least of {_listing(*values, between=', ')}")
SHARE = Rule("share", lambda weight, total: weight / total, _ratio, four_places)
RUNNING = Rule("running total", lambda before, value: before + value, _listing)
CUMULATIVE = Rule("cumulative", RUNNING.compute, lambda a, b: f"{four_places(a)} + {four_places(b)}", four_places)
EXPECTED = Rule("expected count", lambda share, size: share * size, lambda s, n: f"{short(s)} × {n}", four_places)
