"""A comparison in words, tables and charts."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from textwrap import wrap
from typing import TYPE_CHECKING, Any

from tracer.export import figures
from tracer.export.document import Document, Grid, Section
from tracer.export.formats import WRITERS, suffix_of
from tracer.export.spreadsheets import csv_lines, harmless
from tracer.files.text import one_line
from tracer.notation.figures import counted, short, typed
from tracer.notation.table import Column, label_column
from tracer.problems.dispatch.gap import NO_FIXED_COSTS
from tracer.study.comparisons import Comparison
from tracer.study.statistics import Result, Spread, wilson_interval
from tracer.tables import charts
from tracer.tables.text import aligned

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SUFFIXES = (*WRITERS, ".json")
_Cells = dict[str, Callable[[Result], str]]  # by heading
_CHARTS = {
    "median": "Median fitsum by generation (an ended run keeps its last)",
    "typical": "Fitsum in the typical run",
}


def _whole(value: float) -> str:
    return f"{value:,.1f}".removesuffix(".0") if value < 1000 else f"{value:,.0f}"


def _spread(spread: Spread) -> str:
    return f"{_whole(spread.median)} ({_whole(spread.q1)}–{_whole(spread.q3)})"


def _share(result: Result, field: str) -> str:
    return f"{result.count(field) / len(result.trials):.0%}"


def _converged(result: Result) -> str:
    low, high = wilson_interval(result.count("converged"), len(result.trials))
    return f"{_share(result, 'converged')} ({low * 100:.0f}–{high:.0%})"


def _grid(results: Sequence[Result], title: str, cells: _Cells, notes: Sequence[str]) -> Grid:
    columns = [label_column("Method"), *(Column("", heading) for heading in cells)]
    return Grid(title, columns, [[r.method.name, *(cell(r) for cell in cells.values())] for r in results], [], notes)


def _percent(gap: float | None) -> str:
    return "none" if gap is None else f"{round(gap, 4) + 0.0:.4f}"  # a published cost is rounded, so no -0.0000


def _dispatch_grid(results: Sequence[Result]) -> Grid:
    cells: _Cells = {
        "Known cost": lambda r: "not known" if r.known_cost is None else typed(round(r.known_cost, 4)),
        "Median gap, %": lambda result: _percent(result.median_gap),
        "Best gap, %": lambda result: _percent(result.best_gap),
        "Feasible": lambda result: f"{result.count('feasible')} of {len(result.trials)}",
    }
    notes = [
        "Gap: how far a run's best lies above the known cost. Feasible: runs whose best meets the balance. "
        "The others count in the median with their penalty, and never as the best."
    ]
    if any(result.known_cost is None for result in results):
        notes.append("For a gap, give best_known_cost under [dispatch].")
    if any(r.problem.dispatch and r.problem.dispatch.system.costing.is_incremental for r in results):
        notes.append(NO_FIXED_COSTS)
    notes += [
        f"{r.method.name}: in {counted(r.unfilled, 'run')} the start never filled the population, so nothing was bred "
        "and the best is a random draw."
        for r in results
        if r.unfilled
    ]
    return _grid(results, "What the dispatch costs", cells, notes)


def _grids(results: Sequence[Result]) -> list[Grid]:
    unconverged = [
        f"{result.method.name}: {counted(count, 'run')} did not converge ({reason})."
        for result in results
        for reason, count in result.unconverged.items()
    ]
    cost: _Cells = {
        "Converged": _converged,
        "Generations": lambda result: _spread(result.spread("generations")),
        "Evaluations": lambda result: _spread(result.spread("evaluations")),
    }
    quality: _Cells = {
        "Known best": lambda r: "not known" if r.problem.known_best is None else _share(r, "found_known_best"),
        "Median best": lambda result: short(result.spread("best").median),
        "Best": lambda result: short(result.best),
        "Fitsum fell": lambda result: _share(result, "fell"),
        "Time, ms": lambda result: f"{result.spread('seconds').median * 1000:,.1f}",
    }
    brackets = (
        "In brackets: the 95% interval of a share, and the quartiles of a median. "
        "Every run counts, and evaluations include discards."
    )
    shares = (
        "Known best: runs that found it. Fitsum fell: runs in which the sum of the population's fitness ever got "
        "worse. Time is the median."
    )
    by_outputs = [result for result in results if result.is_by_outputs]
    return [
        *([_dispatch_grid(by_outputs)] if by_outputs else []),
        _grid(results, "What it took", cost, [brackets, *unconverged]),
        _grid(results, "What it reached", quality, [shares]),
    ]


def _how_often_found(result: Result) -> str:
    problem, stated = result.problem, result.method.plan.scenario.dispatch
    if problem.known_best is None:
        return "no optimum is known"
    # A run that misses the demand may cost less than the optimum, and has not found it.
    found = sum(trial.found_known_best and trial.feasible is not False for trial in result.trials)
    runs = f"in {found:,} of {counted(len(result.trials), 'run')} ({found / len(result.trials):.0%})"
    if result.is_by_outputs and problem.dispatch and not problem.dispatch.exact:
        return f"reached the best known cost {runs}, but no optimum is proved"
    if stated and not result.is_by_outputs:
        if stated.known_best is not None:
            return f"reached the stated best fitness {runs}"
        return f"found the optimum, as nearly as {stated.bits} bits can, {runs}"
    return f"found the optimum {runs}"


def _claims(comparison: Comparison, results: Sequence[Result]) -> list[str]:
    """A method that claims nothing is what the others are measured against, so it has its line too."""

    def measured(result: Result) -> str:
        generations, evaluations = (_whole(result.spread(field).median) for field in ("generations", "evaluations"))
        parts = [f"median {generations} generations and {evaluations} evaluations"]
        if result.is_by_outputs and result.unfilled:  # or its 0 generations would seem to bear the claim out
            parts.append(f"no population in {counted(result.unfilled, 'run')}")
        if result.median_gap is not None:
            parts.append(f"median gap {_percent(result.median_gap)}%")
        return "; ".join([*parts, _how_often_found(result), f"fitsum fell in {_share(result, 'fell')}"])

    def line(result: Result) -> str:
        opening = f"Claimed: {result.method.claim}. Measured" if result.method.claim else "For comparison"
        return f"{result.method.name}. {opening}: {measured(result)}."

    return list(map(line, results)) if comparison.claim or any(r.method.claim for r in results) else []


def _seeds(results: Sequence[Result]) -> list[list[str]]:
    return [
        [f"{result.method.name}, {which}:", result.method.replay_command(trial.seed)]
        for result in results
        for which, trial in (("typical", result.typical), ("worst", result.worst))
    ]


def _opening(comparison: Comparison, results: Sequence[Result]) -> str:
    trials = results[0].trials
    claim = f" Claimed: {comparison.claim}" if comparison.claim else ""
    return f"{counted(len(trials), 'run')} of each method, on seeds {trials[0].seed} to {trials[-1].seed}.{claim}"


def _chart(comparison: Comparison, results: Sequence[Result], width: int) -> Iterator[str]:
    import plotext

    curves = [r.fitsum_band()[0] if comparison.chart == "median" else r.typical.fitsums for r in results]
    series = [charts.by_generation(r.method.name, c.tolist()) for r, c in zip(results, curves, strict=True) if len(c)]
    if not series:
        return
    plotext.clear_figure()
    plotext.limit_size(False, False)
    plotext.plot_size(width, 16)
    charts.draw(plotext, series)
    yield from ("", _CHARTS[comparison.chart])
    yield from (line.rstrip() for line in re.sub(r"\x1b\[[0-9;]*m", "", plotext.build()).rstrip().split("\n"))
    yield charts.legend(series)


def as_text(comparison: Comparison, results: Sequence[Result], width: int) -> Iterator[str]:
    yield comparison.title
    yield from wrap(_opening(comparison, results), width)
    for grid in _grids(results):
        yield ""
        yield from aligned([grid.headings, *grid.rows], [column.kind == "number" for column in grid.columns])
        yield from (line for note in grid.notes for line in wrap(note, width))
    if claims := _claims(comparison, results):
        yield ""
        yield from (line for claim in claims for line in wrap(claim, width, subsequent_indent="    "))
    yield from _chart(comparison, results, width)
    yield ""
    yield from aligned(_seeds(results))


def as_json(comparison: Comparison, results: Sequence[Result]) -> dict[str, Any]:
    return {"title": comparison.title, "claim": comparison.claim or None, "methods": [r.as_json() for r in results]}


def _figure(comparison: Comparison, results: Sequence[Result]) -> "Figure":
    figure, (medians, typical) = figures.panels(comparison.title, 2)
    lines = []
    for at, result in enumerate(results):
        style: dict[str, Any] = {"color": f"C{at}", "linestyle": ("-", "--", "-.", ":")[at % 4]}
        median, low, high = result.fitsum_band()
        lines += medians.plot(median, marker="o" * (len(median) == 1), **style)
        medians.fill_between(range(len(median)), low, high, color=f"C{at}", alpha=0.15, linewidth=0)
        typical.plot(result.typical.fitsums, marker="o", ms=2, **style)
    for axes, title in ((medians, "Median and quartiles"), (typical, "The typical run")):
        figures.by_generation(axes, "fitsum")
        axes.set_title(title)
        for level in {r.problem.known_best * r.method.plan.ga.population for r in results if r.problem.known_best}:
            axes.axhline(level, color="0.35", linewidth=0.6, zorder=0)
    names = [one_line(r.method.name) + ("" if r.fitsum_band().size else " (ends before a population)") for r in results]
    medians.legend(lines, names)
    return figure


def _runs_as_csv(results: Sequence[Result]) -> bytes:
    fields = ["seed", "stop", "converged", "found_known_best", "generations", "evaluations", "seconds", "best", "fell"]
    has_costs = any(result.is_by_outputs for result in results)
    rows: list[list[Any]] = [["method", *fields, *["gap_percent", "feasible"] * has_costs]]
    for result in results:
        for trial in result.trials:
            of_the_cost = [result.gap(trial.best), trial.feasible] * has_costs
            rows.append([harmless(result.method.name), *(getattr(trial, field) for field in fields), *of_the_cost])
    return csv_lines(rows)


def as_file(comparison: Comparison, results: Sequence[Result], path: Path) -> bytes:
    suffix = suffix_of(path, SUFFIXES)
    if suffix == ".json":
        return json.dumps(as_json(comparison, results), indent=2).encode() + b"\n"
    if suffix == ".csv":
        return _runs_as_csv(results)
    sections = [
        Section("Results", (), _grids(results)),
        Section("Runs to replay", list(map(" ".join, _seeds(results)))),
    ]
    if claims := _claims(comparison, results):
        sections.insert(1, Section("Claims", claims))
    opening = _opening(comparison, results)
    figure, sketch = partial(_figure, comparison, results), list(_chart(comparison, results, 90))[1:]
    return WRITERS[suffix](Document(comparison.title, opening, sections, figure, sketch))
