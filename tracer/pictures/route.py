"""A tour on its map."""

import numpy as np

from tracer.pictures.drawing import DOT, Axis, Drawing, Spots, Strokes, named_points
from tracer.pictures.positions import positions
from tracer.pictures.subjects import MEANINGS, NEW, PLAIN, Portraits, Subject
from tracer.problems.scenes import Route

_MOST_NAMED = 60


class RouteMap(Portraits):
    name = "map"

    def __init__(self, route: Route) -> None:
        self.route = route
        self.points, self._caveat = positions(route)
        self._is_symmetric = np.array_equal(route.matrix, route.matrix.T)
        margin = np.ptp(self.points, axis=0).max() / 25
        self._across, self._up = (Axis(each.min() - margin, each.max() + margin) for each in self.points.T)
        places, names = named_points(zip(self.points.tolist(), route.cities, strict=True))
        self._cities = Spots(places, DOT, PLAIN, names=names if len(names) <= _MOST_NAMED else [])

    @property
    def note(self) -> str:
        return self._caveat

    def _roads(self, chromosome: str) -> list[tuple[int, ...]]:
        """A leg walked backwards is the same leg, unless its length may differ."""
        return [tuple(sorted(leg[:2])) if self._is_symmetric else leg[:2] for leg in self.route.legs(chromosome)]

    def portrait(self, subject: Subject) -> Drawing:
        if not subject.chromosome:
            return Drawing(subject.title, self._across, self._up, (), [self._cities])
        ends, marks = self.points[np.array(self._roads(subject.chromosome))], np.array(subject.marks(self._roads))
        strokes = [Strokes(ends[marks == mark], mark, meaning) for mark, meaning in MEANINGS.items()]
        first = self.route.legs(subject.chromosome)[0].start
        start = Spots(self.points[[first]], "■", "h", "depot" if self.route.depot else "start")
        is_in_vain = subject.own_mark == NEW and (marks == PLAIN).all()  # such as a mutation that reverses the tour
        return Drawing(
            subject.title + ": same legs" * bool(is_in_vain), self._across, self._up, strokes, [self._cities, start]
        )
