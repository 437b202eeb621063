"""What a problem's formulas show it to be about: a route between cities, or queens on a board."""

from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from tracer.genes.encoding import Encoding, places_name
from tracer.genes.permutations import Permutations
from tracer.model.arrays import Floats
from tracer.notation.figures import counted, short
from tracer.problems.formulas.evaluation import evaluate
from tracer.problems.formulas.puzzles import ATTACKS, DISTANCES, ROUTES, TOUR_LENGTH, stops
from tracer.problems.formulas.syntax import Apply, Name, calls_in
from tracer.problems.problem import Problem

_MOST_LISTED = 30


class Leg(NamedTuple):
    start: int  # places among `Route.cities`, from 0
    end: int
    length: float


@dataclass(frozen=True, eq=False)
class Route:
    encoding: Permutations
    matrix: Floats
    points: Floats | None  # a row for each city, if the distances come from coordinates
    depot: int | None  # the row, from 1, of a fixed start that is no item
    is_closed: bool

    @property
    def cities(self) -> list[str]:
        """In the order of the matrix's rows."""
        names = list(self.encoding.items)
        if self.depot:
            numbers = {*range(1, len(names) + 2)} - {self.depot}
            names.insert(self.depot - 1, str(self.depot) if {*names} == {*map(str, numbers)} else "start")
        return names

    def legs(self, chromosome: str) -> list[Leg]:
        visited = stops(self.encoding.to_matrix([chromosome]).T + 1, self.depot, self.is_closed).ravel().tolist()
        return [Leg(start, end, float(self.matrix[start, end])) for start, end in pairwise(visited)]

    def working(self, chromosome: str) -> str:
        cities, legs = self.cities, self.legs(chromosome)
        said = [f"{cities[leg.start]} to {cities[leg.end]} is {short(leg.length)}" for leg in legs]
        if len(said) > _MOST_LISTED:
            said[_MOST_LISTED // 2 : -1] = ["…"]
        return f"The legs: {'; '.join(said[:-1])}; and {'back from ' * self.is_closed}{said[-1]}."


@dataclass(frozen=True, eq=False)
class Board:
    encoding: Encoding
    variable: str

    def rows(self, chromosome: str) -> list[float]:
        """Of the queen in each column."""
        inputs = self.encoding.inputs(self.encoding.to_matrix([chromosome]), {self.variable})
        return inputs[self.variable].ravel().tolist()

    def attacks(self, chromosome: str) -> list[tuple[int, int]]:
        """Pairs of columns, from 1."""
        queens = combinations(enumerate(self.rows(chromosome), 1), 2)
        return [(a, b) for (a, own), (b, other) in queens if abs(own - other) in (0, b - a)]

    def working(self, chromosome: str) -> str:
        pairs = [f"{a} and {b}" for a, b in self.attacks(chromosome)]
        if not pairs:
            return "No two queens share a row or a diagonal."
        named = "; ".join(pairs[:_MOST_LISTED]) + "; …" * (len(pairs) > _MOST_LISTED)
        return f"A row or a diagonal is shared by {counted(len(pairs), 'pair')} of queens, in columns {named}."


def scene_of(problem: Problem) -> Route | Board | None:
    formulas = filter(None, (problem.formula, *problem.terms.values()))
    for call in (call for formula in formulas for call in calls_in(formula.tree, (ATTACKS, *ROUTES))):
        first, encoding = call.operands[0], problem.encoding
        if call.operator == ATTACKS and isinstance(first, Name) and first.name in encoding.shapes:
            return Board(encoding, first.name)
        if call.operator in ROUTES and isinstance(encoding, Permutations) and first == Name(places_name(encoding.name)):
            return _route(problem, encoding, call)
    return None


def _route(problem: Problem, encoding: Permutations, call: Apply) -> Route:
    _, matrix, *depot = call.operands
    measured = calls_in(matrix, [DISTANCES])
    points = next((evaluate(node.operands[0], problem.data)[..., 0] for node in measured), None)
    row = int(np.ravel(evaluate(depot[0], {}))[0]) if depot else None
    return Route(encoding, evaluate(matrix, problem.data)[..., 0], points, row, call.operator == TOUR_LENGTH)
