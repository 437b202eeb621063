"""How an operator says that a logged event does not follow."""

import math
from typing import Any

BY_THE_WHAT_IF = "the what-if makes it"


class DoesNotFollow(Exception):
    pass


def require(holds: bool, problem: str) -> None:
    if not holds:
        raise DoesNotFollow(problem)


def expect(what: str, logged: Any, due: Any, why: str = "") -> None:
    if logged == due:
        return
    # Another machine's sine may differ in its last digits.
    close = (
        isinstance(logged, float) and isinstance(due, float) and math.isclose(logged, due, rel_tol=1e-11, abs_tol=1e-14)
    )
    require(close, f"{what} is logged as {logged}, but {why or 'it should be'} {due}.")
