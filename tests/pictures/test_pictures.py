"""Expected places and marks are worked by hand."""

import shutil
import subprocess
from collections import Counter
from xml.etree import ElementTree

import numpy as np
import pytest
from helpers import marks_of, scenario_of, trace_of
from openpyxl import load_workbook
from rich.cells import cell_len

import tracer
from tracer.export.runs import export_run
from tracer.model.events import Crossed, Mutated, Selected
from tracer.pictures.choice import picture_of
from tracer.pictures.sketch import key, sketch
from tracer.pictures.subjects import Subject
from tracer.trace.trace import Trace

CORNERS = [[0, 0], [4, 0], [4, 3], [0, 3]]
SCATTER = np.random.default_rng(0).integers(0, 1000, (500, 2)).tolist()


def problem(fitness, variables, goal="max", **more):
    section = {"fitness": fitness, "goal": goal, "variables": variables, **more}
    return {"problem": section, "ga": {"population": 4, "generations": 2, "selection": "tournament"}}


def route(of, fitness="tour_length(t, distances(d))", d=CORNERS):
    return problem(fitness, {"t": {"kind": "permutation", "of": of}}, "min", data={"d": d})


def queens(**variable):
    return problem("attacks(q)", {"q": variable}, "min")


def surface(fitness, goal="max"):
    return problem(fitness, {name: {"kind": "real", "min": 0, "max": 10} for name in "xy"}, goal)


ODD = {
    "three cities": route(3, d=CORNERS[:3]),
    "500 cities": route(500, d=SCATTER),
    "numbered cities": route(12, d=SCATTER[:12]),
    "long and wide names": route(["東京", "Llanfairpwllgwyngyllgogerychwyrndrobwll", "São_Paulo", "x_1"]),
    "open from a depot": route(["A", "B", "C"], "path_length(t, distances(d), 2)"),
    "coincident": route(4, d=[[0, 0], [0, 0], [1, 1], [2, 0]]),
    "all in one place": route(4, d=[[1, 1]] * 4),
    "upright line": route(4, d=[[1, 0], [1, 1], [1, 5], [1, 9]]),
    "one dimension": route(4, d=[[0], [1], [5], [9]]),
    "three dimensions": route(4, d=[[0, 0, 0], [4, 0, 1], [4, 3, 0], [0, 3, 2]]),
    "one-way matrix": route(3, "tour_length(t, d)", [[0, 1, 9], [2, 0, 3], [4, 7, 0]]),
    "rows from 0": queens(kind="integer", min=0, max=3, count=4),
    "12 queens": queens(kind="permutation", of=12),
    "120 queens": queens(kind="permutation", of=120),
    "queens in bits": queens(bits=2, min=1, max=4, count=4),
    "holes": surface("sqrt(x - 0.2) + 1 / y"),
    "flat": surface("1 + 0 * x * y"),
    "a row of two": problem("sum(x ** 2)", {"x": {"kind": "real", "min": -1e-3, "max": 1e-3, "count": 2}}, "min"),
}


def opened(source, **settings):
    trace = trace_of(scenario_of(source, **settings))
    return trace, picture_of(trace.problem)


def at_first(kind, source):
    trace, picture = opened(source)
    return picture.of_step(trace.state(trace.find([kind], 1)))


def spots(drawing, symbol):
    return [point for each in drawing.spots if each.symbol == symbol for point in each.points.tolist()]


def legs(picture, subject):
    """By mark, as the names of their ends."""
    names = dict(zip(map(tuple, picture.points.tolist()), picture.route.cities, strict=True))
    found = picture.portrait(subject).strokes
    return {s.mark: {names[tuple(a)] + names[tuple(b)] for a, b in s.ends.tolist()} for s in found if len(s.ends)}


def test_the_problem_chooses_the_picture():
    names = ["tour", "queens", "real-surface", "equation", "target-word", "two-variables"]
    pictures = [opened(name, ga__generations=1)[1] for name in names]
    assert [each and each.name for each in pictures] == ["map", "board", "surface", None, None, None]


def test_legs_are_marked_by_the_parent_that_has_them():
    _, picture = opened(route(list("ABCDE"), d=[*CORNERS, [2, 5]]))
    child = Subject("", "A B C E D", "g", [("a", "A B C D E"), ("b", "A C E B D")])
    assert legs(picture, child) == {"a": {"AB", "BC", "DE"}, "b": {"CE", "AD"}}
    mutant = Subject("", "A C B D E", "g", [(" ", "A B C D E")])
    assert legs(picture, mutant) == {" ": {"BC", "DE", "AE"}, "g": {"AC", "BD"}}
    assert picture.portrait(mutant._replace(chromosome="E D C B A")).title == ": same legs"


def test_an_open_path_leaves_its_depot_and_does_not_return():
    _, picture = opened(ODD["open from a depot"])
    assert legs(picture, Subject("", "C A B")) == {" ": {"startC", "AC", "AB"}}
    assert spots(picture.portrait(Subject("", "C A B")), "■") == [[4, 0]]


def test_a_matrix_is_laid_out_from_its_distances():
    _, picture = opened(route(4, "tour_length(t, d)", [[0, 4, 5, 3], [4, 0, 3, 5], [5, 3, 0, 4], [3, 5, 4, 0]]))
    assert picture.points == pytest.approx(np.array(CORNERS) - [2, 1.5]) and "approximate" in picture.note


def test_equal_distances_give_a_circle():
    _, picture = opened(route(4, "tour_length(t, d)", (1 - np.eye(4)).tolist()))
    assert picture.points == pytest.approx(np.array([[0, 1], [1, 0], [0, -1], [-1, 0]])) and "circle" in picture.note


def test_a_board_in_characters():
    _, picture = opened(ODD["rows from 0"])
    assert [line.text for line in sketch([picture.portrait(Subject("Four", "1 3 0 0"))], 12, 6)] == [
        "Four",
        "3 · Q · ·",
        "2 · · · ·",
        "1 Q · · ·",
        "0 · · Q!Q!",
        "  1 2 3 4",
    ]


def test_the_textbook_crossover_and_mutation_of_queens():
    child = at_first(Crossed, "queens")[2]  # 327|48552
    assert spots(child, "A") == [[1, 3], [2, 2], [3, 7]] and len(spots(child, "B")) == 5
    assert spots(child, "B!") == [[4, 4], [6, 5], [7, 5], [8, 2]] and child.title == "Child 1"
    before, after = at_first(Mutated, "queens")
    assert (spots(before, "O"), spots(after, "N"), spots(after, "N!")) == ([[6, 5]], [[6, 1]], [])


@pytest.mark.parametrize(("goal", "row"), [("max", "  ··::░░▒▒"), ("min", "▒▒░░::··")])
def test_the_fitter_side_is_darker(goal, row):
    trace, picture = opened(surface("x + 0 * y", goal))
    assert sketch(picture.of_step(trace.state(1)), 10, 4, with_figures=False)[1].text == row


def test_a_surface_says_where_it_has_no_fitness():
    trace, picture = opened(
        surface("sqrt(x - 5) + 0 * y") | {"given": {"population": [[6, 1]] * 4}},
    )
    drawings = picture.of_step(trace.state(1))
    assert sketch(drawings, 10, 4, with_figures=False)[1].text == "///// ·:░▒" and "/ no fitness" in key(drawings).text


def test_the_surface_has_only_the_parents_and_children_so_far():
    (picked,), (crossed,) = (at_first(kind, "real-surface") for kind in (Selected, Crossed))
    assert [len(spots(picked, symbol)) for symbol in "●Pc★"] == [10, 1, 0, 1]
    assert [len(spots(crossed, symbol)) for symbol in "●PcABN"] == [10, 8, 2, 1, 1, 2]


def test_a_python_fitness_has_its_members_alone(tmp_path):
    tracer.run(tracer.load_scenario("real-surface"), fitness=lambda x, y: x + y).save(tmp_path / "run.jsonl")
    trace = Trace.open(tmp_path / "run.jsonl").load()
    picture = picture_of(trace.problem)
    last = picture.of_run(trace)[-1]
    assert last.shades is None and len(spots(last, "●")) == 10 and "Python" in picture.note
    export_run(trace, tmp_path / "run.svg")


@pytest.mark.parametrize("name", ODD)
def test_every_step_fits_its_room(name):
    trace, picture = opened(ODD[name])
    for step in range(1, len(trace) + 1):
        for width, height in ((80, 11), (84, 25), (1, 1)):
            lines = sketch(picture.of_step(trace.state(step)), width, height)
            assert width == 1 or (len(lines) <= height and max(cell_len(line.text) for line in lines) <= width)


@pytest.mark.sweep
@pytest.mark.parametrize("name", ["numbered cities", "rows from 0", "12 queens", "a row of two"])
@pytest.mark.parametrize("suffix", [".md", ".tex"])
def test_a_picture_changes_no_verdict_on_its_report(name, suffix, tmp_path, monkeypatch):
    trace, _ = opened(ODD[name])
    export_run(trace, tmp_path / f"with{suffix}")
    monkeypatch.setattr("tracer.export.runs.picture_of", lambda problem: None)
    export_run(trace, tmp_path / f"without{suffix}")
    pictured, bare = ((tmp_path / f"{each}{suffix}").read_bytes() for each in ("with", "without"))
    verdicts = [Counter(c.verdict for c in marks_of(each, trace.scenario, suffix).cells) for each in (pictured, bare)]
    assert b"first population" in pictured and verdicts[0] == verdicts[1]


def test_reports_have_the_picture_and_names_stay_text(tmp_path):
    trace, _ = opened(ODD["long and wide names"])
    for suffix in (".svg", ".html", ".xlsx", ".md"):
        export_run(trace, tmp_path / f"run{suffix}")
    assert {"東京", "x_1", "Best of the last population"} <= {
        *ElementTree.parse(tmp_path / "run.svg").getroot().itertext()
    }
    assert 'alt="Best of the first population' in (tmp_path / "run.html").read_text("utf-8")
    assert len(load_workbook(tmp_path / "run.xlsx")["About"]._images) == 1
    assert any(
        line.startswith("    ") and "東京" in line for line in (tmp_path / "run.md").read_text("utf-8").split("\n")
    )


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("name", ["long and wide names", "120 queens", "holes"])
def test_latex_compiles(name, tmp_path):
    export_run(opened(ODD[name])[0], tmp_path / "run.tex")
    subprocess.run(["pdflatex", "-halt-on-error", "run.tex"], cwd=tmp_path, check=True, capture_output=True, input=b"")


def test_show_ends_with_the_picture_unless_one_table_is_asked_for(cli):
    assert cli("show", "queens", "--generation", 0).out.endswith("Q queen  ! attacked\n")
    assert "Q queen" not in cli("show", "queens", "--table", "start").out
