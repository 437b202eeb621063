"""Where to draw the cities of a route."""

import numpy as np

from tracer.model.arrays import Floats
from tracer.problems.scenes import Route

_NEGLIGIBLE = 1e-9


def positions(route: Route) -> tuple[Floats, str]:
    """A row of x and y for each city, and a warning if those are not the scenario's own."""
    points = route.points
    dimensions = 0 if points is None else np.linalg.matrix_rank(points - points[0])
    if points is not None and dimensions == points.shape[1] == 2:
        return points, ""
    if points is not None and dimensions == 1:
        widest = points[:, np.ptp(points, axis=0).argmax()]
        along = 2 * (widest - widest.min()) / np.ptp(widest) - 1
        return np.column_stack((along, (1 - along**2) / 2)), "The cities lie on a line, bent here to part the legs."
    return _from_distances(route.matrix)


def _from_distances(matrix: Floats) -> tuple[Floats, str]:
    """Classical multidimensional scaling."""
    count, known = len(matrix), np.isfinite(matrix) & ~np.eye(len(matrix), dtype=bool)
    longest = np.abs(matrix[known]).max(initial=0) or 1
    distances = np.where(known, matrix / longest, 1 - np.eye(count))
    squares = ((distances + distances.T) / 2) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    first, second, third = [*values[::-1], 0][:3]
    if second - max(third, 0) <= _NEGLIGIBLE * abs(first):  # no plane fits better than another
        angles = 2 * np.pi * np.arange(count) / count
        return np.column_stack((np.sin(angles), np.cos(angles))), "The circle does not show the distances."
    points = (vectors[:, :-3:-1] * np.sqrt([first, second])).round(9)
    # An eigenvector's sign is arbitrary. The first city that is off each axis settles it.
    signs = -np.sign(points[(points != 0).argmax(axis=0), (0, 1)])
    return points * signs * longest, "Positions are approximate, worked out from the distances."
