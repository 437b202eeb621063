"""The least of a convex quadratic within bounds on each variable."""

import numpy as np

from tracer.model.arrays import Floats

# Switching every wrong variable at once is quick and may cycle. One at a time always ends.
_ROUNDS_OF_MANY = 12
_ROUNDS_A_VARIABLE = 50
_HAIR = 1e-10


class Unsolved(ArithmeticError):
    """The method does not apply, or did not settle, so nothing is known."""


def is_convex(hessian: Floats) -> bool:
    """Strictly."""
    try:
        return bool(np.isfinite(np.linalg.cholesky(hessian)).all())
    except np.linalg.LinAlgError:
        return False


def box_minimum(hessian: Floats, linear: Floats, lows: Floats, highs: Floats) -> Floats:
    """Of x·hessian·x/2 + linear·x, by principal pivoting: guess which bounds hold, solve, and mend the guess."""
    if not is_convex(hessian):
        raise Unsolved
    found = np.clip(-linear / hessian.diagonal(), lows, highs)
    at_low, at_high = found <= lows, (found >= highs) & (found > lows)
    for turn in range(_ROUNDS_OF_MANY + _ROUNDS_A_VARIABLE * len(linear)):
        free = ~(at_low | at_high)
        found = np.where(at_low, lows, np.where(at_high, highs, 0.0))
        found[free] = np.linalg.solve(hessian[free][:, free], -(linear + hessian @ found)[free])
        hair, pull = _HAIR * (1 + np.abs(found)), -(linear + hessian @ found) / hessian.diagonal()
        below, above = free & (found < lows - hair), free & (found > highs + hair)
        released = ((at_low & (pull > hair)) | (at_high & (pull < -hair))) & (lows < highs)
        wrong = below | above | released
        if not wrong.any():
            return np.clip(found, lows, highs)
        if turn >= _ROUNDS_OF_MANY:
            wrong[wrong.argmax() + 1 :] = False
        at_low, at_high = np.where(wrong, below, at_low), np.where(wrong, above, at_high)
    raise Unsolved
