"""The cost curves of a dispatch, and where one chromosome runs each unit."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tracer.model.arrays import Floats
from tracer.model.events import Generated
from tracer.notation.figures import short
from tracer.pictures.drawing import DOT, RING, Axis, Drawing, Picture, Spots, Strokes, axis_around, named_points
from tracer.pictures.subjects import NONE_DRAWN, PLAIN
from tracer.pictures.unit_curves import Heights, curve, drawn_highs, incremental_costs, points_on
from tracer.problems.dispatch.dispatch import ByLambda, ByOutputs, Dispatch
from tracer.problems.dispatch.system import Schedule
from tracer.problems.problem import Problem
from tracer.tables.steps import in_focus
from tracer.trace.outcome import Outcome
from tracer.trace.state import State
from tracer.trace.trace import Trace

# More curves than this on one pair of axes cannot be told apart.
_MOST_TOGETHER = 4
_MOST_DRAWN = 60
_LANE = 0.8  # of the room between one unit and the next
_RIPPLED_ROWS = 6
_MOST_REMEMBERED = 64
# By symbol, in the order of drawing: the mark and the meaning.
_SPOTS = {"×": ("x", "prohibited zone"), "+": ("c", "gene"), RING: ("g", "optimum"), DOT: ("h", "output")}


class _Plotted(NamedTuple):
    """One unit's curve, and by their symbol the points on it."""

    name: str
    ends: Floats
    points: dict[str, Floats]

    @property
    def all_points(self) -> Floats:
        return np.concatenate([self.ends.reshape(-1, 2), *self.points.values()])

    def in_lane(self, number: int, ceiling: float) -> "_Plotted":
        """With its whole range of output squeezed in around its own number, and its curve cut off at `ceiling`."""
        outputs = self.all_points[:, 0]
        middle, span = (outputs.min() + outputs.max()) / 2, np.ptp(outputs) or 1

        def moved(points: Floats) -> Floats:
            return (points - (middle, 0)) * (_LANE / span, 1) + (number, 0)

        ends = self.ends[self.ends[..., 1].max(axis=1) <= ceiling]
        return _Plotted(self.name, moved(ends), {symbol: moved(each) for symbol, each in self.points.items()})


def _drawing(title: str, units: Sequence[_Plotted], up: str, levels: Sequence[float] = ()) -> Drawing:
    """`levels` must be in view too."""
    everything = np.concatenate([each.all_points for each in units])
    outputs, names = named_points((point, each.name) for each in units for point in each.points[DOT].round(6).tolist())
    spots = [
        Spots(np.concatenate([each.points[symbol] for each in units]), symbol, *_SPOTS[symbol]) for symbol in _SPOTS
    ]
    spots[-1] = spots[-1]._replace(points=outputs, names=names)
    axes = axis_around(everything[:, 0], "MW"), axis_around(np.append(everything[:, 1], levels), up)
    return Drawing(title, *axes, [Strokes(each.ends, PLAIN) for each in units], spots)


class CostCurves(Picture):
    name = "costs"
    looks_like_working = True
    subject = "cost curves"
    of_run_in_words = "The cost curves are drawn for the best of the last population."

    def __init__(self, problem: Problem, dispatch: Dispatch) -> None:
        self.problem, self.dispatch, self.system = problem, dispatch, dispatch.system
        self._units = self.system.units[:_MOST_DRAWN]
        self._highs = drawn_highs(dispatch)
        self._has_lambda = isinstance(dispatch, ByLambda) or dispatch.goes_by_lambda
        # Ripples and gaps are lost where another unit's curve runs through them.
        is_smooth = not any(unit.curve or unit.zones for unit in self._units)
        self._is_together = is_smooth and len(self._units) <= _MOST_TOGETHER
        # The members of a population soon become alike.
        self._drawn = lru_cache(_MOST_REMEMBERED)(self._untitled)

    @property
    def note(self) -> str:
        notes = {
            f"Only the first {_MOST_DRAWN} units are drawn.": len(self.system.units) > _MOST_DRAWN,
            "Fixed costs are unknown, and left out.": self.system.costing.is_incremental,
            "A curve with no Pmax goes on.": np.isinf(self.system.highs).any(),
            "Each unit's cost has its own scale.": not self._is_together,
        }
        return " ".join(note for note, holds in notes.items() if holds)

    def _plotted(self, at: int, heights: Heights, found: Schedule | None, gene: Sequence[float] = ()) -> _Plotted:
        unit, exact = self._units[at], self.dispatch.exact
        outputs = {
            "×": [(start + end) / 2 for start, end in unit.zones],
            "+": gene,
            RING: [exact.outputs[at]] if exact else [],
            DOT: [found.outputs[at]] if found else [],
        }
        points = {symbol: points_on(heights, each) for symbol, each in outputs.items()}
        ends = curve(unit, heights, max([self._highs[at], *gene, *outputs[DOT]]))
        return _Plotted(unit.name, ends, {symbol: each[np.isfinite(each[:, 1])] for symbol, each in points.items()})

    def _moved_genes(self, chromosome: str | None, found: Schedule | None) -> dict[int, list[float]]:
        """By unit, those that the balance did not leave as they are."""
        if not (chromosome and found and isinstance(self.dispatch, ByOutputs)):
            return {}
        genes = self.dispatch.genes(self.problem.encoding.values(chromosome)).tolist()
        pairs = zip(self.dispatch.balance.coded, genes, strict=True)
        return {at: [gene] for at, gene in pairs if not np.isclose(gene, found.outputs[at])}

    def _costs(self, chromosome: str | None, found: Schedule | None) -> list[Drawing]:
        genes = self._moved_genes(chromosome, found)
        units = [self._plotted(at, unit.costs, found, genes.get(at, ())) for at, unit in enumerate(self._units)]
        if self._is_together:
            return [_drawing("", units, "cost")]
        tiles = []
        for at, each in enumerate(units):
            tile = _drawing(f"Unit {each.name}", [each], "cost")
            tile = replace(tile, spots=[spots._replace(names=()) for spots in tile.spots])
            tile = replace(tile, reading=f"{short(found.outputs[at], 1)} MW") if found else tile
            tiles.append(replace(tile, least_rows=_RIPPLED_ROWS) if self._units[at].curve else tile)
        return tiles

    def _incremental(self, found: Schedule | None) -> Drawing:
        """The line is the chromosome's own lambda if it has one, and else the optimum's."""
        exact = self.dispatch.exact
        outputs = next((each.outputs for each in (found, exact) if each), self.system.lows.tolist())
        units = [
            self._plotted(at, incremental_costs(self.system, at, outputs), found) for at in range(len(self._units))
        ]
        lambdas = [each.lam for each in (found, exact) if each and each.lam is not None][:1]
        title = "Incr. cost × penalty factor" if self.system.losses else "Incremental cost"
        if self._is_together:
            drawing = _drawing(title, units, "per MW", lambdas)
        else:
            # One steep unit would flatten all the others.
            marked = [*lambdas, *(y for each in units for points in each.points.values() for y in points[:, 1])]
            ceiling = max(marked) + abs(max(marked)) / 2 if marked else np.inf
            lanes = [each.in_lane(number, ceiling) for number, each in enumerate(units, 1)]
            across = Axis(0, len(units) + 1, "unit, each from its lowest output upward")
            drawing = replace(_drawing(title, lanes, "per MW", lambdas), across=across)
        meaning = "λ" if found and found.lam is not None else "optimum's λ"
        lines = [Strokes(np.array([[[end, lam] for end in drawing.across[:2]]]), "x", meaning) for lam in lambdas]
        reading = "".join(f"λ = {short(lam, 3)}" for lam in lambdas)
        return replace(drawing, strokes=[*lines, *drawing.strokes], reading=reading)

    def _untitled(self, chromosome: str | None) -> tuple[list[Drawing], list[Drawing]]:
        """The costs, and the incremental costs."""
        found = self.problem.schedule(chromosome) if chromosome else None
        return self._costs(chromosome, found), [self._incremental(found)] if self._has_lambda else []

    def _of_member(self, title: str, member: Generated | None) -> list[Drawing]:
        costs, incremental = self._drawn(member.bits if member else None)
        title = title if member else NONE_DRAWN
        if self._is_together:
            return [replace(costs[0], title=title), *incremental]
        # Behind many units' drawings it would be out of sight.
        return incremental + [replace(tile, heading=title) for tile in costs]

    def of_step(self, state: State, chosen: Generated | None = None) -> list[Drawing]:
        member = chosen or in_focus(state)
        return self._of_member(f"Costs for #{member.id}" if member else "", member)

    def depends_on(self, state: State) -> Hashable:
        return in_focus(state)

    def of_run(self, trace: Trace) -> list[Drawing]:
        which = "last" if len(trace.summaries) > 1 else "first"
        return self._of_member(f"Best of the {which} population", Outcome.of(trace.state()).best)
