"""The charts of a run so far, as drawings."""

from collections.abc import Sequence

import numpy as np

from tracer.model.arrays import Floats
from tracer.pictures.drawing import DOT, Axis, Drawing, Spots, Strokes, axis_around
from tracer.tables.charts import by_generation
from tracer.tables.curve import fitness_curve
from tracer.tables.discards import StartChart, is_start_worth_a_chart, start_charts
from tracer.trace.state import State
from tracer.trace.trace import Trace

_LEAST_WHOLE_SPAN = 5  # of an axis that counts, so that its ticks are whole


def _points(pairs: Sequence[tuple[float, float]]) -> Floats:
    return np.array(pairs, np.float64).reshape(-1, 2)


def _line(points: Floats, mark: str, meaning: str = "") -> Strokes:
    return Strokes(np.stack((points[:-1], points[1:]), axis=1), mark, meaning)


def _by_generation(quantity: str, series: dict[tuple[str, str], list[float]]) -> Drawing:
    """`series` goes by mark and meaning."""
    lines = {style: _points(by_generation("", values).points) for style, values in series.items()}
    everything = np.concatenate(list(lines.values()))
    return Drawing(
        f"{quantity.title()} by generation",
        Axis(0, max(everything[-1, 0], _LEAST_WHOLE_SPAN), "generation"),
        axis_around(everything[:, 1], quantity),
        [_line(points, *style) for style, points in lines.items()],
        [Spots(points[-1:], DOT, mark) for (mark, _), points in lines.items()],
    )


def _scattered(chart: StartChart) -> Drawing:
    styles = zip(chart.series, ((DOT, "h"), ("×", "d")), strict=False)
    spots = [Spots(_points(each.points), symbol, mark, each.label) for each, (symbol, mark) in styles]
    everything = np.concatenate([each.points for each in spots])
    across = axis_around(np.append(everything[:, 0], (0, _LEAST_WHOLE_SPAN)), chart.across)
    return Drawing(chart.title, across, axis_around(everything[:, 1], chart.up), spots=spots[::-1])


def progress(trace: Trace, state: State) -> list[Drawing]:
    """None until a draw is accepted."""
    if not state.population or is_start_worth_a_chart(state):
        return [_scattered(chart) for chart in start_charts(trace, state)] if state.start.accepted else []
    so_far = trace.summaries[: state.population.number + 1]
    fitness = {("h", "best"): [each.best for each in so_far], ("b", "mean"): [each.mean for each in so_far]}
    return [_by_generation("fitsum", {(" ", ""): [each.fitsum for each in so_far]}), _by_generation("fitness", fitness)]


def curve(state: State) -> list[Drawing]:
    """None while there is neither a curve nor a member."""
    found = fitness_curve(state.problem, state.members)
    line, members = _points(found.line), _points(found.members)
    everything = np.concatenate((line, members))
    if not len(everything):
        return []
    across, up = axis_around(everything[:, 0], found.axis), axis_around(everything[:, 1], "fitness")
    if found.is_whole:
        across = across._replace(high=max(across.high, across.low + _LEAST_WHOLE_SPAN))
    meaning = f"members of generation {state.population.number if state.population else 0}"
    spots = Spots(np.unique(members, axis=0), DOT, "h", meaning)
    return [Drawing(f"Fitness against {found.axis}", across, up, [_line(line, "d", "fitness")], [spots])]
