"""Functions that take whole rows, for the classic problems: a target word, queens on a board, and a tour."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from tracer.errors import InputError
from tracer.model.arrays import Shape
from tracer.model.scenario import MAX_DATA_NUMBERS
from tracer.problems.formulas.rows import total

MATCHES, ATTACKS, TOUR_LENGTH, PATH_LENGTH, DISTANCES = "matches", "attacks", "tour_length", "path_length", "distances"
ROUTES = (TOUR_LENGTH, PATH_LENGTH)


class Puzzle(NamedTuple):
    compute: Callable[..., Any]
    shape: Callable[..., Shape | None]  # from those of its arguments; None if it cannot take them
    least: int
    most: int
    usage: str


def _matches(row: Any, target: Any) -> Any:
    return np.atleast_2d(row == target).sum(axis=0, dtype=np.float64)


def _attacks(rows: Any) -> Any:
    """Queen i stands in column i. Every pair on one row or diagonal counts, whatever stands between them."""
    pairs = np.zeros(rows.shape[-1])
    for apart in range(1, len(rows)):
        rise = np.abs(rows[apart:] - rows[:-apart])
        pairs += ((rise == 0) | (rise == apart)).sum(axis=0)
    return pairs


def stops(places: Any, depot: Any, is_closed: bool) -> Any:
    """The matrix's rows that a route visits, from 0. The items stand for all the rows but the depot's."""
    visited = places - 1
    if depot is not None:
        home = np.full((1, places.shape[-1]), depot - 1)
        visited = np.concatenate((home, visited + (visited >= home)))
    return np.concatenate((visited, visited[:1])) if is_closed else visited


def legs(places: Any, matrix: Any, depot: Any, is_closed: bool) -> Any:
    """A leg to or from something that is no city has no length."""
    route, size = stops(places, depot, is_closed), len(matrix)
    cities = np.clip(route, 0, size - 1).astype(np.intp)
    found = matrix[..., 0].take(cities[:-1] * size + cities[1:], mode="clip")
    exists = cities == route
    return found if exists.all() else np.where(exists[:-1] & exists[1:], found, np.nan)


def _route_length(is_closed: bool) -> Callable[..., Any]:
    def length(places: Any, matrix: Any, depot: Any = None) -> Any:
        # Shortest first, so that a tour has the very same length from any start and in either direction.
        return total(np.sort(legs(places, matrix, depot, is_closed), axis=0))

    return length


def _route_shape(tour: Shape, matrix: Shape, *depot: Shape) -> Shape | None:
    if len(tour) != 1 or len(matrix) != 2 or any(depot):
        return None
    wanted = tour[0] + len(depot)
    if matrix != (wanted, wanted):
        is_one_over = matrix == (wanted + 1, wanted + 1) and not depot
        cure = "Give the row of the fixed start as a third value, like 1" if is_one_over else "Make them agree"
        raise InputError(
            f"a route through {wanted} cities needs a {wanted} by {wanted} matrix, and this one is {matrix[0]} by "
            f"{matrix[1]}. {cure}."
        )
    return ()


def _distances(points: Any) -> Any:
    return np.sqrt(np.square(points[:, None] - points[None]).sum(axis=2))


def _distances_shape(points: Shape) -> Shape | None:
    if len(points) != 2 or points[1] > 3:
        return None
    if points[0] ** 2 > MAX_DATA_NUMBERS:
        raise InputError(f"{points[0]:,} points pass the limit of {int(MAX_DATA_NUMBERS**0.5)}. Use fewer.")
    return points[0], points[0]


def _matches_shape(row: Shape, target: Shape) -> Shape | None:
    if len(row) > 1 or len(target) > 1:
        return None
    if (row or (1,)) != (target or (1,)):
        raise InputError(
            f"matches compares place by place, and these have {(row or (1,))[0]} and {(target or (1,))[0]} places. "
            "Make the variable's count the length of the target."
        )
    return ()


_ROUTE = "a permutation and a square matrix of distances, like {}(tour, d)"
PUZZLES = {
    MATCHES: Puzzle(_matches, _matches_shape, 2, 2, 'a row and its target, like matches(word, "hello")'),
    ATTACKS: Puzzle(
        _attacks, lambda rows: () if len(rows) == 1 else None, 1, 1, "one row, with a queen for each column"
    ),
    TOUR_LENGTH: Puzzle(_route_length(True), _route_shape, 2, 3, _ROUTE.format(TOUR_LENGTH)),
    PATH_LENGTH: Puzzle(_route_length(False), _route_shape, 2, 3, _ROUTE.format(PATH_LENGTH)),
    DISTANCES: Puzzle(_distances, _distances_shape, 1, 1, "a list of points, like [[0, 0], [3, 4], [6, 0]]"),
}
