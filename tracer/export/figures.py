"""The charts of a run as matplotlib figures, and any figure as the bytes of an image."""

import warnings
from collections.abc import Callable, Sequence
from io import BytesIO
from typing import TYPE_CHECKING, Any

from tracer.errors import excerpt
from tracer.export.matplotlib_drawing import inches_for, plot_drawings
from tracer.files.text import one_line
from tracer.model.scenario import heading_of
from tracer.pictures.drawing import Drawing, Picture
from tracer.tables.curve import fitness_curve
from tracer.trace.trace import Trace

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Titles are never read as mathematics or TeX, and the same run gives the same bytes.
_STYLE: Any = {
    "text.parse_math": False,
    "text.usetex": False,
    "svg.hashsalt": "",
    "svg.fonttype": "none",
    "font.size": 9,
    "legend.fontsize": 8,
}
_PANEL_INCHES = 3.6
_NO_DATES: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}


def image_bytes(draw: Callable[[], "Figure"], kind: str) -> bytes:
    import matplotlib

    out = BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about glyphs that the font lacks
        draw().savefig(out, format=kind, dpi=160, metadata=_NO_DATES[kind])
    return out.getvalue()


def panels(title: str, count: int, above: Sequence[Drawing] = (), note: str = "") -> tuple["Figure", list[Any]]:
    """The drawings `above` and their `note` stand over the panels."""
    from matplotlib.figure import Figure

    heights = inches_for(above), _PANEL_INCHES
    size = (10, sum(heights)) if above else (6.4, 4) if count == 1 else (10, _PANEL_INCHES)
    figure = Figure(figsize=size, layout="constrained")
    figure.suptitle(excerpt(one_line(title), 90), fontweight="bold")
    below: Any = figure
    if above:
        halves = figure.add_gridspec(2, height_ratios=heights)
        plot_drawings(figure.add_subfigure(halves[0]), above, note)
        below = figure.add_subfigure(halves[1])
    axes = list(below.subplots(1, count, squeeze=False)[0])
    for each in axes:
        each.spines[["top", "right"]].set_visible(False)
        each.ticklabel_format(useOffset=False)
        each.grid(alpha=0.25)
    return figure, axes


def by_generation(axes: Any, quantity: str) -> None:
    from matplotlib.ticker import MaxNLocator

    axes.set(xlabel="generation", ylabel=quantity)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def _fitsum(axes: Any, trace: Trace) -> None:
    state, size, known = trace.state(), trace.scenario.ga.population, trace.problem.known_best
    if not trace.summaries:
        members = state.members
        axes.step(
            [each.id for each in members], [each.fitness for each in members], "o-", where="post", label="accepted"
        )
        axes.set(xlabel="draw (the run ended before a population was complete)", ylabel="fitness")
        size = 1
    else:
        axes.plot(
            [each.fitsum for each in trace.summaries], marker="o" * (len(trace.summaries) < 70), ms=3, label="fitsum"
        )
        by_generation(axes, "fitsum")
    best = known if known is not None else state.best_ever.fitness if state.best_ever else 0
    which = "known best" if known is not None else "best found"
    label = f"convergence: {size:,} × {which}" if trace.summaries else which
    axes.axhline(size * best, color="0.35", linestyle="--", linewidth=1, label=label)
    if state.ended and state.ended.reason == "converged":
        number = len(trace.summaries) - 1
        axes.axvline(number, color="C2", linestyle=":", label=f"converged at generation {number}")
    axes.legend()


def _drawn(trace: Trace, shown: Picture | None) -> tuple[Sequence[Drawing], str]:
    return (shown.of_run(trace), shown.note) if shown else ((), "")


def fitsum_figure(trace: Trace, shown: Picture | None) -> "Figure":
    figure, (axes,) = panels(heading_of(trace.scenario), 1, *_drawn(trace, shown))
    _fitsum(axes, trace)
    return figure


def report_figure(trace: Trace, shown: Picture | None) -> "Figure":
    figure, axes = panels("", 3 if trace.summaries else 2, *_drawn(trace, shown))
    _fitsum(axes[0], trace)
    if trace.summaries:
        marker = "o" * (len(trace.summaries) < 20)
        axes[1].plot([each.best for each in trace.summaries], marker=marker, ms=3, label="best")
        axes[1].plot([each.mean for each in trace.summaries], linestyle="--", marker=marker, ms=3, label="mean")
        by_generation(axes[1], "fitness")
        axes[1].legend()
    curve = fitness_curve(trace.problem, trace.state().members)
    for points, style, label in ((curve.line, "-", "fitness"), (curve.members, "o", "last population")):
        axes[-1].plot([x for x, _ in points], [y for _, y in points], style, ms=4, label=label)
    axes[-1].set(xlabel=curve.axis, ylabel="fitness")
    axes[-1].legend()
    return figure
