"""The charts of a run."""

from collections.abc import Sequence

from rich.text import Text
from textual_plotext import PlotextPlot

from tracer.tables.charts import Series, by_generation, draw, legend
from tracer.tables.curve import fitness_curve
from tracer.tables.discards import is_start_worth_a_chart, start_charts
from tracer.trace.state import State
from tracer.trace.trace import Trace


class Chart(PlotextPlot):
    def show_chart(self, title: str, series: Sequence[Series], whole_x: bool = True) -> None:
        self.border_title = Text(title if any(each.points for each in series) else f"{title}: none yet")
        self.border_subtitle = Text(legend(series))
        self.plt.clear_figure()
        draw(self.plt, series, whole_x)
        self.refresh()


def show_progress(left: Chart, right: Chart, trace: Trace, state: State) -> None:
    if not state.population or is_start_worth_a_chart(state):
        for pane, chart in zip((left, right), start_charts(trace, state), strict=True):
            pane.show_chart(chart.title, chart.series)
        return
    summaries = trace.summaries[: state.population.number + 1]
    left.show_chart("Fitsum: all the fitness added up", [by_generation("fitsum", [each.fitsum for each in summaries])])
    best, mean = [each.best for each in summaries], [each.mean for each in summaries]
    right.show_chart("Fitness by generation", [by_generation("best", best), by_generation("mean", mean)])


def show_both(left: Chart, right: Chart, original: Trace, what_if: Trace) -> None:
    """Two whole runs, since where they end up is the point of a what-if."""
    runs = {"what-if": what_if, "original": original}
    for chart, field in ((left, "fitsum"), (right, "best")):
        series = [by_generation(name, [getattr(each, field) for each in run.summaries]) for name, run in runs.items()]
        chart.show_chart(f"{field.title()} by generation", series)


def show_curve(chart: Chart, state: State) -> None:
    curve = fitness_curve(state.problem, state.members)
    number = state.population.number if state.population else 0
    series = [Series("fitness", curve.line), Series(f"members of generation {number}", curve.members, joined=False)]
    chart.show_chart(f"Fitness against {curve.axis}", series, whole_x=curve.is_whole)
