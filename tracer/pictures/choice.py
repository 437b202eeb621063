"""The picture that suits a problem."""

from tracer.genes.reals import Reals
from tracer.pictures.board import QueensBoard
from tracer.pictures.costs import CostCurves
from tracer.pictures.drawing import Picture
from tracer.pictures.route import RouteMap
from tracer.pictures.surface import Surface
from tracer.problems.problem import Problem
from tracer.problems.scenes import Route, scene_of

PICTURE_NAMES = (RouteMap.name, QueensBoard.name, Surface.name, CostCurves.name)


def picture_of(problem: Problem) -> Picture | None:
    if problem.dispatch:
        return CostCurves(problem, problem.dispatch)
    if scene := scene_of(problem):
        return RouteMap(scene) if isinstance(scene, Route) else QueensBoard(scene)
    encoding = problem.encoding
    return Surface(problem, encoding) if isinstance(encoding, Reals) and encoding.length == 2 else None
