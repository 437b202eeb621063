"""Expected places are worked by hand, or are Saadat's in examples 7.4 and 7.7."""

import math
import shutil
import subprocess
from collections import Counter
from xml.etree import ElementTree

import numpy as np
import pytest
from helpers import marks_of, scenario_of, trace_of, with_verdict
from rich.cells import cell_len

from tracer.export.runs import export_run
from tracer.pictures.choice import picture_of
from tracer.pictures.sketch import run_sketch, sketch
from tracer.tables.steps import table
from tracer.tables.text import table_lines

QUADRATIC = "a + b*P + c*P^2"
RIPPLED = QUADRATIC + " + abs(e*sin(f*(Pmin - P)))"
UNLIMITED = [{"a": 500, "b": 5.3, "c": 0.004}, {"a": 400, "b": 5.5, "c": 0.006}, {"a": 200, "b": 5.8, "c": 0.009}]
LOSSY = [
    {"a": 200, "b": 7, "c": 0.008, "Pmin": 10, "Pmax": 85},
    {"a": 180, "b": 6.3, "c": 0.009, "Pmin": 10, "Pmax": 80},
    {"a": 140, "b": 6.8, "c": 0.007, "Pmin": 10, "Pmax": 70},
]
NAMES = ["東京", r"$\alpha_1$ & <b>", "[bold]50%", "Llanfairpwllgwyngyllgogerychwyrndrobwll"]


def dispatch(demand, units, cost=QUADRATIC, **more):
    section = {"demand": demand, "units": units, **({"cost": cost} if cost else {}), **more}
    return {"dispatch": section, "ga": {"population": 4, "generations": 1}}


def alike(count, **more):
    return [{"a": 100, "b": 7 + at / 10, "c": 0.01, "Pmin": 50, "Pmax": 200, **more} for at in range(count)]


def named(units):
    return [unit | {"name": name} for unit, name in zip(units, NAMES, strict=True)]


SYSTEMS = {
    "no limits": dispatch(800, UNLIMITED),
    "losses": dispatch(150, LOSSY, loss={"base_mva": 100, "B": np.diag([0.0218, 0.0228, 0.0179]).tolist()}),
    "incremental": dispatch(
        237.04,
        [{"b": 16, "d": 0.02}, {"b": 20, "d": 0.04}],
        None,
        incremental_cost="b + d*P",
        loss={"B": [[0.001, 0], [0, 0]]},
    ),
    "two genes": dispatch(250, alike(2), encoding="outputs"),
    "zones": dispatch(700, alike(6, zones=[[100, 120]]), encoding="outputs"),
    "a fixed unit": dispatch(500, [*alike(4), *alike(1, Pmax=50)]),
    "ten": dispatch(1200, alike(10)),
    "valves": dispatch(400, alike(3, e=150, f=0.063), RIPPLED, encoding="outputs", bits=8),
    "forty valves": dispatch(5000, alike(40, e=150, f=0.063), RIPPLED, encoding="outputs"),
    "names": dispatch(500, named(alike(4))),
    "names on tiles": dispatch(500, named(alike(4, zones=[[100, 120]])), encoding="outputs"),
}


def opened(source):
    trace = trace_of(scenario_of(source))
    return trace, picture_of(trace.problem)


def first_drawn(source, chromosome):
    trace, picture = opened(source | {"given": {"population": [chromosome] * 4}})
    return picture.of_step(trace.state(2))


def points(drawing, symbol):
    return np.concatenate([each.points for each in drawing.spots if each.symbol == symbol])


def test_each_unit_is_named_at_its_output_beside_the_optimum():
    costs, slopes = first_drawn(dispatch(800, UNLIMITED, lambda_range=[7, 9]), "0" * 12)
    assert points(costs, "○") == pytest.approx(np.array([[400, 3260], [250, 2150], [150, 1272.5]]))
    assert points(slopes, "●") == pytest.approx(np.array([[212.5, 7], [125, 7], [200 / 3, 7]]))
    assert costs.spots[-1].names == ["1", "2", "3"] and slopes.strokes[0].ends[0, :, 1].tolist() == [7, 7]


def test_with_losses_the_penalised_curves_meet_lambda_at_the_optimum():
    trace, picture = opened(SYSTEMS["losses"])
    _, slopes = picture.of_step(trace.state(1))
    line, *curves = slopes.strokes
    met = [np.interp(7.678935, *each.ends[:, 0].T[::-1]) for each in curves]
    assert met == pytest.approx([35.0907, 64.1318, 52.4767], abs=0.01)
    assert line.meaning == "optimum's λ" and line.ends[0, 0, 1] == pytest.approx(7.678935)


def test_a_zone_is_a_marked_gap_and_a_moved_gene_is_shown():
    first, second, *_ = first_drawn(SYSTEMS["zones"], [105, 95, 125, 125, 125, 130])
    outputs = first.strokes[0].ends[..., 0]
    assert (outputs.min(), outputs.max()) == (50, 200)
    assert ((outputs.max(axis=1) <= 100) | (outputs.min(axis=1) >= 120)).all()
    assert [points(first, symbol)[:, 0].tolist() for symbol in "×+●"] == [[110], [105], [100]]
    assert first.full_title == "Unit 1: 100 MW" and not len(points(second, "+"))


def test_the_curve_follows_the_ripples():
    trace, picture = opened(SYSTEMS["valves"])
    across, up = picture.of_run(trace)[0].strokes[0].ends[:, 0].T
    for output in range(50, 200):
        cost = 100 + 7 * output + 0.01 * output**2 + abs(150 * math.sin(0.063 * (50 - output)))
        assert np.interp(output, across, up) == pytest.approx(cost, abs=4)


def test_a_steep_unit_does_not_flatten_the_incremental_costs():
    trace, picture = opened(dispatch(800, [*alike(5), *alike(1, c=0.5, Pmin=1)]))
    assert picture.of_step(trace.state(1))[0].up.high < 20


def test_two_real_genes_get_costs_and_not_a_surface():
    assert opened(SYSTEMS["two genes"])[1].name == "costs"


def test_notes_say_what_is_left_out():
    assert "Fixed costs" in opened(SYSTEMS["incremental"])[1].note
    trace, picture = opened(dispatch(7000, alike(70)))
    assert "first 60 units" in picture.note and len(picture.of_run(trace)) == 61


@pytest.mark.parametrize("name", SYSTEMS)
def test_every_point_is_in_view_and_every_line_fits(name):
    trace, picture = opened(SYSTEMS[name])
    for step in (1, 2, 3, len(trace)):
        drawings = picture.of_step(trace.state(step))
        assert all((abs(each.shares(s.points) - 0.5) < 0.5001).all() for each in drawings for s in each.spots)
        for width, height in ((80, 11), (84, 25), (1, 1)):
            assert max(cell_len(line.text) for line in sketch(drawings, width, height)) <= max(width, 12)


def test_six_units_fit_a_small_screen():
    trace, picture = opened(SYSTEMS["zones"])
    assert len(sketch(picture.of_run(trace), 80, 11)) == 11


@pytest.mark.parametrize("name", ["no limits", "two genes", "ten"])
def test_the_sketch_adds_no_figure_to_mark(name):
    trace, picture = opened(SYSTEMS[name])
    sheet = "\n".join(table_lines(table("dispatch", trace.state()), False)) + "\n\n"
    drawn = sheet + "\n".join(line.text for line in run_sketch(picture, trace))
    bare, pictured = (Counter(c.verdict for c in marks_of(each, trace.scenario).cells) for each in (sheet, drawn))
    assert pictured == bare


@pytest.mark.parametrize("name", ["names", "names on tiles"])
def test_names_stay_text_in_a_figure(name, tmp_path):
    export_run(opened(SYSTEMS[name])[0], tmp_path / "run.svg")
    text = " ".join(ElementTree.parse(tmp_path / "run.svg").getroot().itertext())
    assert all(each[:12] in text for each in NAMES) and "optimum" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("name", ["names", "names on tiles", "losses", "forty valves"])
def test_latex_compiles(name, tmp_path):
    export_run(opened(SYSTEMS[name])[0], tmp_path / "run.tex")
    subprocess.run(["pdflatex", "-halt-on-error", "run.tex"], cwd=tmp_path, check=True, capture_output=True, input=b"")
    assert "U+2202" not in (tmp_path / "run.tex").read_text("utf-8").replace(r"\codepoint{", "U+")


@pytest.mark.parametrize("name", ["no limits", "losses"])
def test_what_show_prints_has_the_picture_and_no_slip(name, cli, tmp_path):
    trace, _ = opened(SYSTEMS[name])
    export_run(trace, tmp_path / "run.jsonl")
    out = cli("show", "run.jsonl", "--no-working").out
    assert "○ optimum" in out and not with_verdict(marks_of(out, trace.scenario), "wrong")
